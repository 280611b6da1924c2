using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// Writes a time series as <c>.out</c>, <c>.outb</c> or both. A refusal by the disk is an IOException that names the file.
/// </summary>
public sealed class TableWriter : IRowSink, IDisposable
{
    private readonly TextTable? text;
    private readonly ITableForm? binary;
    private readonly IReadOnlyList<Column> columns;
    private readonly string root;

    /// <summary>Opens the table's files.</summary>
    /// <param name="duration">The length of the run (s), which sets the width of the time column.</param>
    /// <param name="resume">Leave the existing files alone until <see cref="Sync"/> restores the table, which must come first.</param>
    public TableWriter(string rootWithoutExtension, TableSettings settings, double duration, bool resume)
    {
        root = rootWithoutExtension;
        columns = settings.Columns;
        text = settings.Text ? new TextTable(root + ".out", settings, duration) : null;
        binary = settings.Binary switch
        {
            BinaryTable.Packed => new PackedTable(root + ".outb", settings),
            BinaryTable.Exact => new ExactTable(root + ".outb", settings),
            _ => null,
        };
        if (!resume)
        {
            text?.Start();
            binary?.Start();
        }
    }

    /// <summary>Appends a row. A value that is not finite is a <see cref="ModelFailureException"/>, and its row is not written.</summary>
    public void Write(double time, ReadOnlySpan<float> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, columns.Count);
        for (var i = 0; i < values.Length; i++)
        {
            if (!float.IsFinite(values[i]))
            {
                throw new ModelFailureException(
                    $"{columns[i].Name} in the output of {Path.GetFileName(root)} is no longer a finite number; try a smaller time step.");
            }
        }

        text?.Write(time, values);
        binary?.Write(time, values);
    }

    /// <summary>Hands the rows so far to the operating system, so that other programs see them.</summary>
    public void Flush()
    {
        text?.Flush();
        binary?.Flush();
    }

    /// <summary>Saving stores the rows on disk and records their extent. Restoring cuts the files back to it, and carries on.</summary>
    public void Sync(StateArchive archive)
    {
        text?.Sync(archive);
        binary?.Sync(archive);
    }

    /// <summary>Completes the files with the rows written so far.</summary>
    public void Dispose()
    {
        using (binary)
        {
            text?.Dispose();
        }
    }
}
