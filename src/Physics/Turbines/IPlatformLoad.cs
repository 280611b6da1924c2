using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>Six platform components in inertial axes: surge, sway, heave, then roll, pitch, yaw.</summary>
public readonly record struct Vec6(Vec3 Linear, Vec3 Angular)
{
    /// <summary>Component 0 to 5.</summary>
    public double this[int component] => component < 3 ? Linear[component] : Angular[component - 3];

    /// <summary>The sum.</summary>
    public static Vec6 operator +(Vec6 a, Vec6 b) => new(a.Linear + b.Linear, a.Angular + b.Angular);

    /// <summary>The difference.</summary>
    public static Vec6 operator -(Vec6 a, Vec6 b) => new(a.Linear - b.Linear, a.Angular - b.Angular);
}

/// <summary>The rigid motion of a platform's reference point, in the turbine's coordinates (SI units, radians).</summary>
/// <param name="Reference">The undisplaced reference point.</param>
/// <param name="AxisX">The platform's x axis in inertial axes; likewise y and z.</param>
public readonly record struct PlatformMotion(
    Vec3 Reference, Vec6 Displacement, Vec6 Velocity, Vec6 Acceleration, Vec3 AxisX, Vec3 AxisY, Vec3 AxisZ);

/// <summary>Something that loads a platform: the sea, a turbine's own moorings, or the farm's.</summary>
public interface IPlatformLoad
{
    /// <summary>
    /// The added mass about the reference point at the latest step, 6 × 6 by rows, which joins the structure's mass matrix.
    /// It turns with a hull of slender members.
    /// </summary>
    ReadOnlySpan<double> AddedMass { get; }

    /// <summary>Sets the initial state, and returns the load at t = 0 as <see cref="Advance"/> does.</summary>
    Vec6 Start(in PlatformMotion motion);

    /// <summary>
    /// Advances one turbine step to <paramref name="time"/>, and returns the force and the moment about the displaced
    /// reference point, without the added-mass part.
    /// </summary>
    Vec6 Advance(double time, in PlatformMotion motion);

    /// <summary>The number of columns that this model adds at the end of the turbine's output row.</summary>
    int ChannelCount { get; }

    /// <summary>Writes those columns for the present instant, whose acceleration is now known.</summary>
    void ReadChannels(in PlatformMotion motion, Span<float> destination);

    /// <summary>Saves or restores the state.</summary>
    void Sync(StateArchive archive);
}

/// <summary>A turbine whose platform can move, so that shared moorings can attach to it.</summary>
public interface IFloatingTurbine : ITurbine
{
    /// <summary>The platform's motion at the present instant; before the start, its initial pose.</summary>
    PlatformMotion Platform { get; }
}
