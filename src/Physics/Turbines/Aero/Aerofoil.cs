namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The constants of the unsteady aerofoil models. Angles are in radians, and times in half chords travelled.</summary>
public enum StallConstant
{
    /// <summary>The angle of zero lift.</summary>
    ZeroLiftAngle,

    /// <summary>The slope of the normal force coefficient.</summary>
    NormalSlope,

    /// <summary>The slope of the lift coefficient.</summary>
    LiftSlope,

    /// <summary>The drag coefficient at zero lift.</summary>
    ZeroLiftDrag,

    /// <summary>The moment coefficient at zero lift.</summary>
    ZeroLiftMoment,

    /// <summary>The normal force coefficient at which the leading edge stalls.</summary>
    PositiveStall,

    /// <summary>The same at negative angles.</summary>
    NegativeStall,

    /// <summary>The first amplitude of the indicial lift.</summary>
    A1,

    /// <summary>The second.</summary>
    A2,

    /// <summary>The amplitude of the indicial moment.</summary>
    A5,

    /// <summary>The first decay rate of the indicial lift.</summary>
    B1,

    /// <summary>The second.</summary>
    B2,

    /// <summary>The decay rate of the indicial moment.</summary>
    B5,

    /// <summary>The lag of the separation point.</summary>
    SeparationTime,

    /// <summary>The decay time of vortex lift.</summary>
    VortexDecayTime,

    /// <summary>The lag of the leading edge's pressure.</summary>
    PressureTime,

    /// <summary>The time that a vortex takes to cross the chord.</summary>
    VortexTravelTime,

    /// <summary>The Strouhal number of shedding.</summary>
    Strouhal,

    /// <summary>The vortex's centre of pressure, in chords.</summary>
    VortexCentre,

    /// <summary>The reduced frequency of the filter on the angle of attack.</summary>
    FilterFrequency,

    /// <summary>The angle beyond which the polar is static.</summary>
    CutOut,

    /// <summary>The range over which the static polar is blended in below that.</summary>
    CutOutRange,

    /// <summary>The upper end of the linear range.</summary>
    LinearUpper,

    /// <summary>Its lower end.</summary>
    LinearLower,

    /// <summary>The positive angle at which the flow has separated over 30 % of the chord.</summary>
    SeparatedUpper,

    /// <summary>The negative one.</summary>
    SeparatedLower,
}

/// <summary>One table of an aerofoil, by rising angle of attack (rad).</summary>
/// <param name="Key">What chooses among tables: the logarithm of the Reynolds number, or the aerofoil command.</param>
/// <param name="Moment">Null if the pitching moment is left out.</param>
/// <param name="Given">The unsteady constants that are known; the others are derived from the table.</param>
public sealed record Polar(
    double Key, double[] Angle, double[] Lift, double[] Drag, double[]? Moment, IReadOnlyDictionary<StallConstant, double> Given);

/// <summary>An aerofoil's tables, by rising key.</summary>
/// <param name="cubic">Whether they are interpolated by natural cubic splines rather than straight lines.</param>
/// <param name="fittedSlopes">Whether missing lift slopes are fitted to the linear range, as OpenFAST does from release 4.0.</param>
public sealed class Aerofoil(Polar[] polars, bool cubic = false, bool fittedSlopes = false)
{
    private StallConstants[]? constants;
    private PolarTable[]? separation;

    internal Polar[] Polars => polars;

    internal bool IsCubic => cubic;

    internal PolarTable[] Tables { get; } = Array.ConvertAll(
        polars, polar => new PolarTable(polar.Angle, [polar.Lift, polar.Drag, polar.Moment], cubic));

    // Threads that race here compute the same values.
    internal StallConstants[] Constants => constants ??= Array.ConvertAll(polars, polar => new StallConstants(polar, fittedSlopes));

    /// <summary>For each table, the static separation point and the lift of fully separated flow.</summary>
    internal PolarTable[] Separation => separation ??= Array.ConvertAll(Constants, set => set.SeparationTable(cubic));
}
