using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>
/// The inertia of all that moves with a hull: added mass, ballast and marine growth. A rigid platform's acceleration is linear in a
/// point's coordinates r̃ = (1, x, y, z), so the sums W_cd = Σ M r̃_c r̃_d over the masses M give the load in any attitude at a
/// cost that does not depend on their number.
/// </summary>
internal sealed class CarriedMass
{
    // The three columns of each W_cd. Coordinates count from the turbine's origin.
    private readonly Vec3[] moments = new Vec3[4 * 4 * 3];
    private double weighedMass;
    private Vec3 weighedMoment;

    public bool IsEmpty { get; private set; } = true;

    /// <summary>Adds a mass without weight, which follows one point and pushes on another.</summary>
    public void AddFluid(Axisymmetric mass, Vec3 follows, Vec3 pushes) => Add(mass, 1, pushes, 1, follows);

    /// <summary>Adds a thin ring with weight.</summary>
    public void AddRing(Ring ring)
    {
        var (mass, _, centre, axis, spread) = ring;
        weighedMass += mass;
        weighedMoment += mass * centre;
        Add(new(axis, mass, mass), 1, centre, 1, centre);
        var first = axis.Cross(Math.Abs(axis.Z) < 0.9 ? Vec3.UnitZ : Vec3.UnitX).Normalized();
        foreach (var diameter in (ReadOnlySpan<Vec3>)[first, axis.Cross(first)])
        {
            Add(new(axis, mass * spread, mass * spread), 0, diameter, 0, diameter);
        }
    }

    /// <summary>The weight, about the displaced reference point.</summary>
    public Vec6 Weight(in PlatformMotion motion, double gravity) => new(
        -weighedMass * gravity * Vec3.UnitZ, motion.Rotate(weighedMoment - weighedMass * motion.Reference).Cross(-gravity * Vec3.UnitZ));

    /// <summary>The load, about the displaced reference point, that it takes to give the masses the platform's acceleration.</summary>
    public Vec6 Inertia(in PlatformMotion motion)
    {
        var (spin, turning) = (motion.Velocity.Angular, motion.Acceleration.Angular);
        ReadOnlySpan<Vec3> arms = [motion.Arm(default), motion.AxisX, motion.AxisY, motion.AxisZ];
        Span<Vec3> forces = [default, default, default, default];
        for (var d = 0; d < 4; d++)
        {
            var acceleration = turning.Cross(arms[d]) + spin.Cross(spin.Cross(arms[d])) + (d == 0 ? motion.Acceleration.Linear : default);
            for (var c = 0; c < 4; c++)
            {
                var columns = moments.AsSpan(3 * (4 * c + d), 3);
                forces[c] += acceleration.X * columns[0] + acceleration.Y * columns[1] + acceleration.Z * columns[2];
            }
        }

        return new(forces[0], arms[0].Cross(forces[0]) + arms[1].Cross(forces[1]) + arms[2].Cross(forces[2]) + arms[3].Cross(forces[3]));
    }

    private void Add(Axisymmetric mass, double pushedOne, Vec3 pushed, double followedOne, Vec3 followed)
    {
        IsEmpty &= mass.Across == 0 && mass.Along == 0;
        for (var c = 0; c < 4; c++)
        {
            for (var d = 0; d < 4; d++)
            {
                var weight = (c == 0 ? pushedOne : pushed[c - 1]) * (d == 0 ? followedOne : followed[d - 1]);
                var columns = moments.AsSpan(3 * (4 * c + d), 3);
                columns[0] += weight * (mass * Vec3.UnitX);
                columns[1] += weight * (mass * Vec3.UnitY);
                columns[2] += weight * (mass * Vec3.UnitZ);
            }
        }
    }
}
