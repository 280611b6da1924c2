using ClusterFarm.Physics.Wakes.Models;

namespace ClusterFarm.Physics.Wakes;

/// <summary>The definitions of the wake diameter in equation 4.239 of the FAST.Farm manual.</summary>
public enum WakeDiameterMethod
{
    /// <summary>The rotor diameter.</summary>
    Rotor = 1,

    /// <summary>Where the speed recovers to a fraction of the ambient speed.</summary>
    Velocity = 2,

    /// <summary>The circle that holds a fraction of the deficit's mass flux.</summary>
    MassFlux = 3,

    /// <summary>The circle that holds a fraction of the deficit's momentum flux.</summary>
    MomentumFlux = 4,
}

/// <summary>A coefficient that ramps up with the distance from the rotor (equations 4.237 and 4.238).</summary>
/// <param name="Start">Where the ramp starts, in rotor diameters; <paramref name="End"/> is where it reaches 1.</param>
public readonly record struct DistanceRamp(double Coefficient, double Minimum, double Start, double End, double Exponent)
{
    /// <summary>The coefficient times the ramp, at a distance in rotor diameters.</summary>
    public double At(double diameters) => Coefficient * (
        diameters <= Start ? Minimum
        : diameters >= End || Minimum == 1 ? 1
        : Minimum + (1 - Minimum) * Math.Pow((diameters - Start) / (End - Start), Exponent));
}

/// <summary>The horizontal deflection correction of equation 4.225.</summary>
/// <param name="Offset">At the rotor (m).</param>
/// <param name="OffsetPerYaw">At the rotor, per yaw error (m/rad).</param>
/// <param name="Slope">Per distance travelled.</param>
/// <param name="SlopePerYaw">Per distance travelled and yaw error (1/rad).</param>
public readonly record struct WakeDeflection(double Offset, double OffsetPerYaw, double Slope, double SlopePerYaw);

/// <summary>The inputs of the curled and Cartesian models.</summary>
/// <param name="VortexDecay">The decay rate of the cross-flow (1/m).</param>
/// <param name="VortexWidth">The vortex core width, in rotor diameters.</param>
/// <param name="SmoothingNodes">The half-width of the box filter on the first plane; 0 for none.</param>
public sealed record CurlParameters(
    bool Swirl, double VortexDecay, int Vortices, double VortexWidth, int SmoothingNodes, double ViscosityScale)
{
    /// <summary>No swirl and no decay, and else FAST.Farm's defaults.</summary>
    public static CurlParameters None { get; } =
        new(Swirl: false, VortexDecay: 0, Vortices: 100, VortexWidth: 0.2, SmoothingNodes: 1, ViscosityScale: 2);
}

/// <summary>
/// The amplitude of wake-added turbulence on marched planes: one term from the deficit and one from its gradient. Shapes hold their own.
/// </summary>
public sealed record AddedTurbulenceParameters(DistanceRamp Deficit, DistanceRamp Gradient)
{
    /// <summary>FAST.Farm's calibration.</summary>
    public static AddedTurbulenceParameters Usual { get; } = new(new(0.6, 0, 0, 2, 1), new(3, 0, 0, 12, 0.65));
}

/// <summary>A wake that ends at a distance (m), and fades from <paramref name="Full"/> to <paramref name="End"/>.</summary>
public sealed record WakeLength(double Full, double End);

/// <summary>The inputs of wake dynamics, in SI units and radians. Those that only FAST.Farm's models read have defaults.</summary>
public sealed record WakeParameters
{
    /// <summary>FAST.Farm's defaults.</summary>
    public const double UsualNearWakeFactor = 1.8, UsualDiameterFraction = 0.95;

    /// <summary>The formulation.</summary>
    public required WakeModel Model { get; init; }

    /// <summary>The values of the constants that it declares.</summary>
    public ModelValues Inputs { get; init; } = new();

    /// <summary>The low-resolution time step (s).</summary>
    public required double TimeStep { get; init; }

    /// <summary>The spacing of a plane's nodes (m).</summary>
    public required double RadialStep { get; init; }

    /// <summary>The number of radial nodes, the axis included.</summary>
    public required int Radii { get; init; }

    /// <summary>The most planes that a wake keeps; storage grows only as planes are born.</summary>
    public required int MaxPlanes { get; init; }

    /// <summary>Where set, planes expire by distance and overtaking planes are removed, as in FAST.Farm 5.0.</summary>
    public WakeLength? Length { get; init; }

    /// <summary>The corner frequency of the time filters (Hz).</summary>
    public required double CutoffFrequency { get; init; }

    /// <summary>The deflection correction.</summary>
    public WakeDeflection Deflection { get; init; }

    /// <summary>The near-wake correction's factor, between 1 and 2.5.</summary>
    public double NearWakeFactor { get; init; } = UsualNearWakeFactor;

    /// <summary>The eddy viscosity of the marched models.</summary>
    public IViscosityModel Viscosity { get; init; } = FastFarmViscosity.Usual;

    /// <summary>The definition of the wake diameter.</summary>
    public WakeDiameterMethod DiameterMethod { get; init; } = WakeDiameterMethod.Rotor;

    /// <summary>The fraction in that definition.</summary>
    public double DiameterFraction { get; init; } = UsualDiameterFraction;

    /// <summary>The inputs of the curled and Cartesian models.</summary>
    public CurlParameters Curl { get; init; } = CurlParameters.None;

    /// <summary>Wake-added turbulence, or null for none.</summary>
    public AddedTurbulenceParameters? AddedTurbulence { get; init; }

    /// <summary>
    /// Whether plane normals, and the arcs between planes, carry FAST.Farm's single-precision round-off. That reproduces it only where
    /// the rotor's axis does to seven digits; elsewhere it would just add as much noise again.
    /// </summary>
    public bool RoundsNormals { get; init; }

    /// <summary>The radius of the outermost node, and half the side of a plane (m).</summary>
    public double PlaneRadius => (Radii - 1) * RadialStep;
}
