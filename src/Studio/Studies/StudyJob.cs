using System.Text.Json;
using System.Text.Json.Serialization;

namespace ClusterFarm.Studio.Studies;

/// <summary>What a job does.</summary>
public enum JobKind
{
    /// <summary>Runs the farm, and again without wakes.</summary>
    Plain,

    /// <summary>Runs the farm with yaw offsets.</summary>
    Steered,

    /// <summary>Searches for yaw offsets.</summary>
    Search,

    /// <summary>Runs one turbine alone in a steady wind, for a point of its power curve.</summary>
    Curve,
}

/// <summary>A wind that is simulated.</summary>
/// <param name="Direction">Where it comes from, clockwise from north (deg).</param>
/// <param name="Speed">Its mean at hub height (m/s).</param>
public readonly record struct Condition(double Direction, double Speed, double Intensity);

/// <summary>A piece of a study that one group of ranks does, and whose result is kept.</summary>
public sealed record StudyJob(JobKind Kind, Condition Wind, int Seed)
{
    /// <summary>The turbine, from 0, whose curve is wanted.</summary>
    public int Turbine { get; init; }

    /// <summary>The yaw offsets (deg) of a steered case.</summary>
    public double[]? Offsets { get; init; }

    /// <summary>The plain case from which a search starts.</summary>
    public JobResult? Baseline { get; init; }

    /// <summary>What messages, tables and its file call it.</summary>
    [JsonIgnore]
    public string Name => Kind == JobKind.Curve
        ? $"curve-T{Turbine + 1}-u{Wind.Speed}"
        : $"d{Wind.Direction}-u{Wind.Speed}-s{Seed}" + Kind switch { JobKind.Steered => "-yaw", JobKind.Search => "-search", _ => "" };
}

/// <summary>What is kept of one turbine in one run: figures over the averaging period.</summary>
/// <param name="Power">The mean power (kW).</param>
/// <param name="Wind">The mean wind through the rotor, without its own induction (m/s).</param>
/// <param name="Deviation">That wind's standard deviation (m/s).</param>
/// <param name="Thrust">The mean thrust coefficient.</param>
/// <param name="Loads">The 1-Hz equivalent load (kN m) of each of <see cref="TurbineMeter.Loads"/>; NaN for one that it lacks.</param>
public sealed record TurbineStatistics(double Power, double Wind, double Deviation, double Thrust, double[] Loads);

/// <summary>What a job has found.</summary>
public sealed record JobResult
{
    /// <summary>Each turbine in the farm; for a point of a curve, the one turbine.</summary>
    public TurbineStatistics[] Turbines { get; init; } = [];

    /// <summary>Each turbine in the same wind without wakes, if the job is a plain case.</summary>
    public TurbineStatistics[] Free { get; init; } = [];

    /// <summary>The yaw offsets (deg) that a search has found.</summary>
    public double[] Offsets { get; init; } = [];

    /// <summary>What the turbines' models had to say.</summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>Why there is no result; null if there is one.</summary>
    public string? Failure { get; init; }
}

/// <summary>A study's records as they travel between ranks and lie in files: JSON, which keeps every bit of a number.</summary>
public static class StudyJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    /// <summary>A record as one line of UTF-8.</summary>
    public static byte[] Encode<T>(T record) => JsonSerializer.SerializeToUtf8Bytes(record, Options);

    /// <summary>The record of some bytes from <see cref="Encode"/>.</summary>
    public static T Decode<T>(ReadOnlySpan<byte> bytes) => JsonSerializer.Deserialize<T>(bytes, Options)!;
}
