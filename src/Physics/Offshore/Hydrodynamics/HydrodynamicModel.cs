using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>What a hydrodynamic channel shows. All but the first have six components, in SI units and radians.</summary>
public enum HydroQuantity
{
    /// <summary>A wave gauge.</summary>
    Gauge,

    /// <summary>The whole load, about the platform's point that rests at the origin.</summary>
    TotalLoad,

    /// <summary>The displacement of the channel's point of the platform.</summary>
    PointDisplacement,

    /// <summary>Its velocity.</summary>
    PointVelocity,

    /// <summary>Its acceleration.</summary>
    PointAcceleration,

    /// <summary>The displacement of the potential-flow body's point.</summary>
    BodyDisplacement,

    /// <summary>Its velocity.</summary>
    BodyVelocity,

    /// <summary>Its acceleration.</summary>
    BodyAcceleration,

    /// <summary>The wave load on the body.</summary>
    Excitation,

    /// <summary>Its first-order part.</summary>
    FirstOrderExcitation,

    /// <summary>Its second-order part.</summary>
    SecondOrderExcitation,

    /// <summary>The body's buoyancy and hydrostatic stiffness.</summary>
    Hydrostatics,

    /// <summary>Its radiation memory and added mass.</summary>
    Radiation,

    /// <summary>Its additional preload, stiffness and damping.</summary>
    AdditionalLoad,

    /// <summary>Zero: a channel that is not known.</summary>
    None,
}

/// <summary>A hydrodynamic channel.</summary>
/// <param name="Index">The component, or the number of the gauge.</param>
/// <param name="Sign">−1 for a channel asked for with its sign reversed.</param>
public readonly record struct HydroChannel(HydroQuantity Quantity, int Index = 0, int Sign = 1)
{
    /// <summary>The undisplaced point whose motion is shown.</summary>
    public Vec3 Point { get; init; }

    /// <summary>Whether that point is on a member, which may bend, and not on the platform.</summary>
    public bool IsOnMember { get; init; }
}

/// <summary>A platform in the sea, with all that the turbines of one deck can share.</summary>
public sealed class HydrodynamicModel
{
    // Measured: the processor time in one step (µs) of the rest, of one lag of the radiation memory and of one node of a member.
    private const double StepCost = 1, LagCost = 0.001, NodeCost = 0.015;

    private readonly IReadOnlyList<WaveGauge> gauges;
    private readonly Lazy<RadiationKernel?> kernel;
    private readonly Lazy<StripHull> hull;
    private readonly Lazy<SeaTables> unshifted;

    /// <summary>Describes the platform. Nothing is computed until a turbine needs it.</summary>
    /// <param name="body">In the platform's axes, with its wave loads for the waves' heading relative to the platform.</param>
    /// <param name="step">The turbine's time step (s).</param>
    /// <param name="heading">The yaw (rad) about which the platform's rotations are small.</param>
    public HydrodynamicModel(
        SeaParameters sea, PotentialFlowBody? body, IReadOnlyList<StripMember> members, IReadOnlyList<WaveGauge> gauges, double step,
        double heading = 0)
    {
        (Sea, Heading, this.gauges) = (sea, new(heading), gauges);
        Body = body?.AtHeading(heading);
        kernel = new(() => Body is { Memory: > 0, Frequencies.Length: > 0 } ? new(Body, step) : null);
        hull = new(() => new(sea, StripMember.Turn(members, Heading)));
        unshifted = new(() => Tabulate(default));
        Cost = (StepCost + LagCost * (body?.Memory ?? 0) / step + NodeCost * members.Sum(member => member.Sections.Count)) / step;
    }

    /// <summary>The water.</summary>
    public SeaParameters Sea { get; }

    /// <summary>An estimate of the processor time per simulated second (µs).</summary>
    public double Cost { get; }

    internal Heading Heading { get; }

    internal PotentialFlowBody? Body { get; }

    internal RadiationKernel? Kernel => kernel.Value;

    internal StripHull Hull => hull.Value;

    /// <summary>The memory that the wave tables of a hull with some nodes take (bytes).</summary>
    public static double TableBytes(SeaParameters sea, int nodes)
    {
        // Two velocities for each node, and three vectors of series for the hull's sums, the body and the gauges.
        const int OtherSeries = 3 * 16;
        return sea.Waves is { } waves ? waves.Duration / waves.Step * sizeof(float) * (2.0 * nodes + OtherSeries) : 0;
    }

    /// <summary>The waves of a turbine that stands at <paramref name="origin"/> in a sea that crosses the farm.</summary>
    internal SeaTables WavesAt(Vec3 origin) => origin == default || Sea.Waves is null ? unshifted.Value : Tabulate(origin);

    private SeaTables Tabulate(Vec3 origin)
    {
        var train = new WaveTrain(Sea, origin);
        return new(Body is null ? null : WaveExcitation.Tabulate(train, Body), Hull.Tabulate(train), WaveGauges.Tabulate(train, gauges));
    }
}

/// <summary>Everything that the waves do to one turbine, as functions of time.</summary>
internal sealed record SeaTables(WaveTable? Body, WaveTable Hull, WaveTable Gauges);
