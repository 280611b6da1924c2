using System.Text.Json;
using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Report;

/// <summary>The time that the ranks spent in one phase of the step (s).</summary>
internal sealed record PhaseTime(string Name, double Mean, double Max);

/// <summary>What a ClusterFarm run says of itself in <c>case.run.json</c>.</summary>
/// <param name="Physics">Null in the records of runs that had no choice.</param>
internal sealed record RunRecord(int Ranks, double WallSeconds, PhaseTime[] Phases, string[] Warnings, string? Physics = null)
{
    private const int MostBytes = 16 << 20;

    private static readonly JsonSerializerOptions Settings = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Null if the run left no such file, as FAST.Farm does not.</summary>
    /// <param name="written">When the tables were last written. A run that is killed leaves the record of the one before.</param>
    public static RunRecord? Read(string root, DateTime written, Problems problems)
    {
        var file = new FileInfo(root + ".run.json");
        if (file.Exists && file.LastWriteTimeUtc < written - Caveats.Copying)
        {
            problems.Warn(new(root + ".run.json"), "this is older than the tables, and is left out as an earlier run's");
            return null;
        }

        try
        {
            var record = file.Exists && file.Length < MostBytes
                ? JsonSerializer.Deserialize<RunRecord>(file.Length > 0 ? File.ReadAllText(file.FullName) : "", Settings)
                : null;
            return record is null ? null : record with { Phases = [.. record.Phases.OfType<PhaseTime>()] };
        }
        catch (JsonException failure)
        {
            problems.Warn(new(root + ".run.json"), $"this is no whole record of a run (see {failure.Path}), so it is left out");
            return null;
        }
    }
}
