using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;

namespace ClusterFarm.Studio.Report;

/// <summary>What the report keeps of one output table.</summary>
/// <param name="Knots">The times of its rows.</param>
internal sealed record TableSummary(string Name, IReadOnlyList<TimeKnot> Knots, IReadOnlyList<ChannelSummary> Channels)
{
    private static readonly string[] PowerChannels = ["GenPwr", "RotPwr", "LSShftPwr", "RtAeroPwr", "RtFldPwr", "ADPower"];
    private static readonly string[] Extensions = [".out", ".outb"];

    /// <summary>The time of its last row (s).</summary>
    public double End => Knots[^1].Time;

    /// <summary>The mean time between its rows (s); 0 if it has only one.</summary>
    public double Step => (End - Knots[0].Time) / Math.Max(1, Knots[^1].Row);

    /// <summary>The newer of a table's text and binary files; null if it has neither.</summary>
    /// <param name="stem">The path without extension.</param>
    public static string? Find(string stem) =>
        Extensions.Select(extension => stem + extension).Where(File.Exists).MaxBy(File.GetLastWriteTimeUtc);

    /// <summary>The time between a table's rows (s); 0 if it has only one.</summary>
    public static double StepOf(TableFile table) => (table.Times[^1] - table.Times[0]) / Math.Max(1, table.Times.Length - 1);

    /// <summary>Reads that file; null if there is none, or it has no rows.</summary>
    public static TableFile? Read(string stem, Problems problems)
    {
        if (Find(stem) is not { } path)
        {
            return null;
        }

        if (new FileInfo(path) is { Length: 0, LinkTarget: null })
        {
            problems.Warn(new(path), "the file is empty, as after a run that was killed at its start; it is left out");
            return null;
        }

        var table = TableFile.Read(path);
        if (table.IsCutShort)
        {
            problems.Warn(new(path), "the file is cut short; its whole rows are used");
        }

        return table.Times.Length > 0 ? table : null;
    }

    /// <summary>A turbine's power (kW), electrical if the table has it; null if it has none.</summary>
    public static (string Channel, float[] Values)? Power(TableFile table)
    {
        foreach (var index in PowerChannels.Select(table.IndexOf).Where(index => index >= 0))
        {
            var scale = table.Columns[index].Unit switch { "(W)" => 1e-3f, "(kW)" => 1f, _ => 0f };
            if (scale > 0)
            {
                return (table.Columns[index].Name, Array.ConvertAll(table.Values[index], value => scale * value));
            }
        }

        return table.Find("RotTorq") is { } torque && table.Find("RotSpeed") is { } speed
            ? ("RotTorq times RotSpeed", [.. torque.Zip(speed, (kilonewtonMetres, rpm) => kilonewtonMetres * rpm * float.Pi / 30)])
            : null;
    }

    /// <param name="table">A table with at least one row.</param>
    /// <param name="start">The start of the averaging period (s).</param>
    /// <param name="bytes">The room for all traces and spectra. A channel needs five bytes a row to stay whole.</param>
    /// <param name="isWanted">Whether the channel of a name stays whole whatever that takes.</param>
    public static TableSummary Of(string name, TableFile table, double start, int bytes, Func<string, bool>? isWanted = null)
    {
        var each = bytes / Math.Max(1, table.Values.Count(values => !Trace.IsConstant(values)));
        return new(name, TimeKnot.Of(table.Times), [.. table.Columns.Zip(table.Values, (column, values) => (column, values))
            .Where(entry => !entry.column.Unit.Contains("INVALID") && entry.column.Name != "Invalid")
            .Select(entry => ChannelSummary.Of(
                entry.column, table.Times, entry.values, start, isWanted?.Invoke(entry.column.Name) == true ? int.MaxValue : each))]);
    }
}
