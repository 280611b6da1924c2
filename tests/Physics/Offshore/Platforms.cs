using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Tests.Physics.Offshore;

/// <summary>Poses, seas and hulls that the offshore tests share.</summary>
internal static class Platforms
{
    public const double Gravity = 9.81, Density = 1025;

    public static SeaParameters StillWater { get; } = new(Gravity, Density, 200);

    /// <summary>A regular wave of 1 m amplitude with a crest at the origin at t = 0.</summary>
    public static SeaParameters Swell(double period, double depth = 200, double heading = 0) => new(Gravity, Density, depth)
    {
        Waves = new(SpectrumKind.Regular, 20 * period, period / 80, 2, period) { Phase = 0, Heading = heading },
    };

    /// <summary>A platform at rest, shifted and then pitched about its reference point, the origin.</summary>
    public static PlatformMotion Pose(Vec3 shift = default, double pitch = 0)
    {
        var (sin, cos) = Math.SinCos(pitch);
        return new(default, new(shift, new(0, pitch, 0)), default, default, new(cos, 0, -sin), Vec3.UnitY, new(sin, 0, cos));
    }

    /// <summary>A motion as it is when the whole scene is turned about the vertical through the origin.</summary>
    public static PlatformMotion Turned(PlatformMotion motion, double angle)
    {
        var heading = new Heading(angle);
        var reference = motion.Reference;
        return new(
            reference,
            new(heading.Turn(reference + motion.Displacement.Linear) - reference, motion.Displacement.Angular + angle * Vec3.UnitZ),
            Turned(motion.Velocity, angle), Turned(motion.Acceleration, angle),
            heading.Turn(motion.AxisX), heading.Turn(motion.AxisY), heading.Turn(motion.AxisZ));
    }

    public static Vec6 Turned(Vec6 value, double angle) =>
        new(new Heading(angle).Turn(value.Linear), new Heading(angle).Turn(value.Angular));

    /// <summary>A platform that swings in surge, heave and pitch.</summary>
    public static PlatformMotion Swinging(double time)
    {
        var (sin, cos) = Math.SinCos(0.7 * time);
        Vec6 Scaled(double factor) => new(factor * new Vec3(2, 0, 0.5), factor * 0.03 * Vec3.UnitY);
        return Pose(Scaled(sin).Linear, Scaled(sin).Angular.Y) with { Velocity = Scaled(0.7 * cos), Acceleration = Scaled(-0.49 * sin) };
    }

    public static StripMember Cylinder(
        Vec3 from, Vec3 to, double radius, int elements, MorisonCoefficients sides, MorisonCoefficients ends = default) =>
        new(
            new(from, ends), new(to, ends),
            [.. Enumerable.Repeat(new StripSection(radius, radius / 2, 0, 0, sides, default), elements + 1)]);

    public static HydrodynamicLoad Float(SeaParameters sea, PotentialFlowBody? body, double step, params StripMember[] members) =>
        new(new(sea, body, members, [], step), default, []);

    /// <summary>Reads a gauge of a turbine at a place in the farm, as a function of time.</summary>
    public static Func<double, double> Gauge(SeaParameters sea, WaveGauge gauge, Vec3 turbine = default)
    {
        var load = new HydrodynamicLoad(new(sea, null, [], [gauge], 1), turbine, [new(HydroQuantity.Gauge)]);
        var value = new float[1];
        return time =>
        {
            load.Advance(time, Pose());
            load.ReadChannels(Pose(), value);
            return value[0];
        };
    }

    public static void AssertClose(double expected, double actual, double fraction) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * fraction);
}
