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

    /// <summary>That point's displacement.</summary>
    OriginDisplacement,

    /// <summary>Its velocity.</summary>
    OriginVelocity,

    /// <summary>Its acceleration.</summary>
    OriginAcceleration,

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
public readonly record struct HydroChannel(HydroQuantity Quantity, int Index = 0, int Sign = 1);

/// <summary>A platform in the sea, with all that the turbines of one deck can share.</summary>
public sealed class HydrodynamicModel
{
    private readonly IReadOnlyList<WaveGauge> gauges;
    private readonly Lazy<RadiationKernel?> kernel;
    private readonly Lazy<StripHull> hull;
    private readonly Lazy<SeaTables> unshifted;

    /// <summary>Describes the platform. Nothing is computed until a turbine needs it.</summary>
    /// <param name="step">The turbine's time step (s).</param>
    public HydrodynamicModel(
        SeaParameters sea, PotentialFlowBody? body, IReadOnlyList<StripMember> members, IReadOnlyList<WaveGauge> gauges, double step)
    {
        (Sea, Body, this.gauges) = (sea, body, gauges);
        kernel = new(() => body is { Memory: > 0, Frequencies.Length: > 0 } ? new(body, step) : null);
        hull = new(() => new(sea, members));
        unshifted = new(() => Tabulate(default));
    }

    /// <summary>The water.</summary>
    public SeaParameters Sea { get; }

    internal PotentialFlowBody? Body { get; }

    internal RadiationKernel? Kernel => kernel.Value;

    internal StripHull Hull => hull.Value;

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
