namespace ClusterFarm.Studio.Comparison;

/// <summary>How far two runs may differ in one kind of result. docs/agreement.md has the measured differences behind the values.</summary>
/// <param name="Name">The name by which a user changes it.</param>
/// <param name="Usual">Its value unless they do.</param>
/// <param name="Meaning">What it is a limit of.</param>
public sealed record Limit(string Name, double Usual, string Unit, string Meaning)
{
    /// <summary>The unit of the limits that are shares of a channel's own size.</summary>
    public const string PerCent = "%";

    internal static readonly Limit Ambient = new("ambient", 0.01, "m/s", "RMS difference of the ambient wind");
    internal static readonly Limit Speed = new("speed", 0.1, "m/s", "RMS difference of disturbed winds, deficits and slices");
    internal static readonly Limit Radial = new("radial", 0.01, "m/s", "RMS difference of a wake's radial speed");
    internal static readonly Limit Position = new("position", 2, "m", "RMS difference of a wake's place and diameter");
    internal static readonly Limit Rotor = new("rotor", 0.2, "m", "RMS difference of a rotor's place and diameter");
    internal static readonly Limit Angle = new("angle", 1, "deg", "RMS difference of yaw errors and skew angles");
    internal static readonly Limit Viscosity = new("viscosity", 10, PerCent, "RMS difference of an eddy viscosity");
    internal static readonly Limit Other = new("other", 4, PerCent, "RMS difference of any other channel of the farm");
    internal static readonly Limit Mean = new("mean", 1, PerCent, "a turbine channel's mean");
    internal static readonly Limit Deviation = new("deviation", 5, PerCent, "its standard deviation");
    internal static readonly Limit Fatigue = new("fatigue", 5, PerCent, "its damage-equivalent load");
    internal static readonly Limit History = new("history", 2, PerCent, "RMS difference of waves, shaft speeds and GenPwr");
    internal static readonly Limit StruckMean = new("struck-mean", 2, PerCent, "the mean, for a turbine that a wake's front strikes");
    internal static readonly Limit StruckDeviation = new("struck-deviation", 20, PerCent, "the standard deviation, for such a turbine");
    internal static readonly Limit StruckFatigue = new("struck-fatigue", 50, PerCent, "the damage-equivalent load, for such a turbine");
    internal static readonly Limit StruckHistory = new("struck-history", 5, PerCent, "shaft speeds and GenPwr, for such a turbine");

    /// <summary>Every limit.</summary>
    public static IReadOnlyList<Limit> All { get; } =
    [
        Ambient, Speed, Radial, Position, Rotor, Angle, Viscosity, Other, Mean, Deviation, Fatigue, History,
        StruckMean, StruckDeviation, StruckFatigue, StruckHistory,
    ];
}
