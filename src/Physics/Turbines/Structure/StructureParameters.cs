using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Beams;
using ClusterFarm.Physics.Turbines.Dampers;
using ClusterFarm.Physics.Turbines.Foundations;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// The generalised coordinates. A blade's are <see cref="Flap1"/>, <see cref="Flap2"/> or <see cref="Edge"/> plus its index.
/// </summary>
public enum Coordinate
{
    /// <summary>The tower top's downwind displacement in the first mode (m).</summary>
    ForeAft1,

    /// <summary>The same in the second mode.</summary>
    ForeAft2,

    /// <summary>The tower top's displacement towards +y in the first mode (m).</summary>
    SideSide1,

    /// <summary>The same in the second mode.</summary>
    SideSide2,

    /// <summary>The nacelle's yaw (rad).</summary>
    Yaw,

    /// <summary>The generator's azimuth on the low-speed side (rad); zero is blade 1 up.</summary>
    Generator,

    /// <summary>The twist of the drivetrain (rad).</summary>
    Drivetrain,

    /// <summary>The platform's displacement along x (m).</summary>
    Surge = 8,

    /// <summary>Along y.</summary>
    Sway,

    /// <summary>Along z.</summary>
    Heave,

    /// <summary>The platform's rotation about x (rad).</summary>
    PlatformRoll,

    /// <summary>About y.</summary>
    PlatformPitch,

    /// <summary>About z.</summary>
    PlatformYaw,

    /// <summary>Blade 1's first flap mode (m).</summary>
    Flap1 = 16,

    /// <summary>Its second flap mode.</summary>
    Flap2 = 20,

    /// <summary>Its edge mode.</summary>
    Edge = 24,
}

/// <summary>The scheme that advances the structure.</summary>
public enum IntegrationMethod
{
    /// <summary>Classical Runge-Kutta.</summary>
    RungeKutta = 1,

    /// <summary>Adams-Bashforth of fourth order.</summary>
    AdamsBashforth,

    /// <summary>Adams-Bashforth-Moulton of fourth order.</summary>
    AdamsMoulton,

    /// <summary>A pair that is stable at twice that one's step. No deck asks for it; it spares a foundation half its substeps.</summary>
    Nystrom,
}

/// <summary>An assumed mode.</summary>
/// <param name="Shape">The coefficients of η² to η⁶, η being the fraction of the flexible length.</param>
/// <param name="Damping">The fraction of critical damping of the bare beam.</param>
/// <param name="Tuner">A factor on the modal stiffness.</param>
public sealed record BeamMode(double[] Shape, double Damping, double Tuner = 1);

/// <summary>Bending in one direction: the stiffness (N·m²) at each station, and one or two modes.</summary>
public sealed record BendingFamily(double[] Stiffness, BeamMode[] Modes);

/// <summary>A blade or a tower, by stations from the root (fraction 0) to the tip (1).</summary>
/// <param name="Mass">Mass per length (kg/m).</param>
/// <param name="Twist">The structural twist (rad); null for a tower.</param>
/// <param name="AlongX">Flap or fore-aft bending, with two modes.</param>
/// <param name="AlongY">Edge or side-side bending.</param>
/// <param name="PointMasses">Further masses (kg), each spread over the element that holds it.</param>
public sealed record BeamProperties(
    double[] Fraction, double[] Mass, double[]? Twist, BendingFamily AlongX, BendingFamily AlongY,
    (double Fraction, double Mass)[] PointMasses)
{
    /// <summary>A blade that adds nothing to the hub, and stands in for an exact one.</summary>
    public static BeamProperties Massless { get; } = new(
        [0], [0], [0], new([1], [new([1, 0, 0, 0, 0], 0), new([0, 1, 0, 0, 0], 0)]), new([1], [new([1, 0, 0, 0, 0], 0)]), []);
}

/// <summary>One blade, with its cone angle and initial pitch (rad) and its tip mass (kg).</summary>
public sealed record BladeParameters(BeamProperties Beam, double Cone, double Pitch, double TipMass);

/// <summary>The blades and the hub (m, kg, kg·m², rad).</summary>
/// <param name="HubCentre">The hub's centre of mass, downwind of the apex.</param>
/// <param name="HubInertia">The hub's inertia about the shaft.</param>
/// <param name="HubTeeterInertia">That about the teeter axis through its centre of mass; two blades only.</param>
/// <param name="Undersling">How far the teeter pin lies downwind of the apex; two blades only.</param>
/// <param name="Delta3">The turn of the hub on the shaft; two blades only.</param>
/// <param name="AzimuthOrigin">The azimuth that is reported while blade 1 points up.</param>
public sealed record RotorParameters(
    BladeParameters[] Blades, int Elements, double HubRadius, double TipRadius, double HubMass, double HubCentre, double HubInertia,
    double HubTeeterInertia = 0, double Undersling = 0, double Delta3 = 0, double AzimuthOrigin = 0)
{
    /// <summary>Exact blades, one for each; the beams of <see cref="Blades"/> are then massless. Null for assumed modes.</summary>
    public ExactBlade[]? Exact { get; init; }
}

/// <summary>The nacelle (m, kg, kg·m², rad). Points are given from the tower top, in the nacelle's axes.</summary>
/// <param name="YawInertia">The inertia about the yaw axis.</param>
/// <param name="Overhang">From the yaw axis along the shaft to the apex, or to the teeter pin of two blades.</param>
/// <param name="Tilt">The shaft's tilt; negative lifts an upwind hub.</param>
public sealed record NacelleParameters(
    double Mass, Vec3 Centre, double YawInertia, double BearingMass, double ShaftHeight, double Overhang, double Tilt);

/// <summary>The drivetrain. Stiffness and damping are on the low-speed side, the generator's inertia on the high-speed side.</summary>
public sealed record DrivetrainParameters(double GearRatio, double Efficiency, double GeneratorInertia, double Stiffness, double Damping);

/// <summary>The tower, between two heights (m).</summary>
public sealed record TowerParameters(BeamProperties Beam, int Elements, double Base, double Top);

/// <summary>The rigid body that carries the tower.</summary>
/// <param name="Inertia">The moments of inertia about the centre of mass.</param>
/// <param name="Products">The inertia matrix's elements yz, xz and xy.</param>
/// <param name="Reference">The point whose displacement is surge, sway and heave.</param>
/// <param name="EulerAngles">Whether roll, pitch and yaw are Euler angles rather than one small rotation.</param>
public sealed record PlatformParameters(double Mass, Vec3 Centre, Vec3 Inertia, Vec3 Products, Vec3 Reference, bool EulerAngles);

/// <summary>The state at t = 0 (m, rad, rad/s).</summary>
/// <param name="OutOfPlane">The tip's deflection along the coned x axis; <paramref name="InPlane"/> is that along y.</param>
public sealed record InitialConditions(
    double Azimuth, double RotorSpeed, double Yaw, double OutOfPlane = 0, double InPlane = 0, double ForeAft = 0, double SideSide = 0,
    Vec6 Platform = default);

/// <summary>The structure of a turbine.</summary>
/// <param name="Free">The coordinates that may accelerate; those of blade 1 stand for all blades.</param>
/// <param name="Gravity">The acceleration of gravity (m/s²).</param>
public sealed record StructureParameters(
    RotorParameters Rotor, NacelleParameters Nacelle, DrivetrainParameters Drivetrain, TowerParameters Tower, PlatformParameters Platform,
    InitialConditions Initial, Coordinate[] Free, double Gravity)
{
    /// <summary>The tuned masses that it carries.</summary>
    public DamperParameters[] Dampers { get; init; } = [];

    /// <summary>The frame that holds the platform, if one does.</summary>
    public FoundationModel? Foundation { get; init; }

    /// <summary>The undeflected apex at zero yaw.</summary>
    public Vec3 Apex => new Vec3(0, 0, Tower.Top + Nacelle.ShaftHeight)
        + (Nacelle.Overhang - Rotor.Undersling) * new Vec3(Math.Cos(Nacelle.Tilt), 0, Math.Sin(Nacelle.Tilt));

    /// <summary>Whether a coordinate may accelerate.</summary>
    public bool IsFree(Coordinate coordinate) => Array.IndexOf(Free, coordinate) >= 0;
}
