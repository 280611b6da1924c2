using System.Text;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Checkpoints;

/// <summary>
/// The output tables of one turbine, or of the farm, across restarts. A table carries on in its file if it looks as it did. If not,
/// that file ends at the checkpoint and the table goes on in a new one, so that no row is lost and no file has two layouts.
/// </summary>
/// <param name="duration">The length of the run (s).</param>
/// <param name="rowTimes">The inputs that space the rows, in any form. A binary table cannot change its spacing.</param>
/// <param name="tell">Takes a note for the user.</param>
public sealed class TableSet(double duration, string rowTimes, Action<string> tell) : IDisposable
{
    private const string TableEntry = "table";

    private readonly List<(string Name, string Suffix, string Layout, TableWriter Writer)> open = [];
    private readonly Dictionary<string, (string Suffix, string Layout, StateReader Extent)> saved = [];
    private double? resumedAt;

    /// <summary>Reads what <see cref="Save"/> wrote at a time (s). Comes before any table is opened.</summary>
    public void Restore(StateReader state, double time)
    {
        resumedAt = time;
        while (state.NextName == TableEntry)
        {
            saved[Text(TableEntry)] = (Text("suffix"), Text("layout"), state.TakeSection("extent"));
        }

        string Text(string name) => Encoding.UTF8.GetString(state.Take(name).Span);
    }

    /// <summary>Opens a table at a path without extension.</summary>
    public IRowSink Open(string root, TableSettings settings)
    {
        var (name, layout) = (Path.GetFileName(root), Describe(settings));
        var known = saved.Remove(name, out var before);
        if (known && before.Layout == layout)
        {
            var resumed = new TableWriter(root + before.Suffix, settings, duration, resume: true);
            open.Add((name, before.Suffix, layout, resumed));
            resumed.Sync(before.Extent);
            return resumed;
        }

        var suffix = resumedAt is { } time ? $".from-{time:0.####}s" : "";
        if (known)
        {
            using var ended = new TableWriter(root + before.Suffix, Recall(before.Layout, settings), duration, resume: true);
            ended.Sync(before.Extent);
        }

        if (resumedAt is not null)
        {
            tell($"The outputs of {name} have changed, so its further rows go to {name}{suffix}{(settings.Text ? ".out" : ".outb")}.");
        }

        open.Add((name, suffix, layout, new(root + suffix, settings, duration, resume: false)));
        return open[^1].Writer;
    }

    /// <summary>Stores the rows so far on disk, and records how far each table has come.</summary>
    public void Save(StateWriter state)
    {
        foreach (var (name, suffix, layout, writer) in open)
        {
            var extent = new StateWriter();
            writer.Sync(extent);
            state.Add(TableEntry, Encoding.UTF8.GetBytes(name));
            state.Add("suffix", Encoding.UTF8.GetBytes(suffix));
            state.Add("layout", Encoding.UTF8.GetBytes(layout));
            state.Add("extent", extent.Bytes.Span);
        }
    }

    /// <summary>Completes every table, even if one cannot be.</summary>
    public void Dispose()
    {
        if (open is [.., var last])
        {
            open.RemoveAt(open.Count - 1);
            using (last.Writer)
            {
                Dispose();
            }
        }
    }

    private static TableSettings Recall(string layout, TableSettings now)
    {
        var lines = layout.Split('\n');
        return now with
        {
            Text = bool.Parse(lines[0]),
            Binary = Enum.Parse<BinaryTable>(lines[1]),
            TabDelimited = bool.Parse(lines[2]),
            NumberFormat = lines[3],
            Columns = [.. lines[5..].Chunk(2).Select(pair => new Column(pair[0], pair[1]))],
        };
    }

    private string Describe(TableSettings settings)
    {
        var spacing = settings.Binary == BinaryTable.None ? "" : rowTimes;
        var lines = new StringBuilder($"{settings.Text}\n{settings.Binary}\n{settings.TabDelimited}\n{settings.NumberFormat}\n{spacing}");
        foreach (var (name, unit) in settings.Columns)
        {
            lines.Append('\n').Append(name).Append('\n').Append(unit);
        }

        return lines.ToString();
    }
}
