using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>One platform's side of a mooring: it moves the line ends that it holds, and sums their pulls.</summary>
public sealed class Fairleads
{
    private readonly MooringParameters parameters;
    private readonly Vec3 origin;
    private readonly MooringPoint[] points, distinct;

    /// <summary>Takes the ends that one turbine holds, and that turbine's position in the mooring's coordinates.</summary>
    public Fairleads(MooringParameters parameters, IReadOnlyList<LineEnd> ends, Vec3 origin)
    {
        (this.parameters, this.origin) = (parameters, origin);
        points = [.. ends.Select(parameters.PointAt)];
        distinct = [.. points.Distinct<MooringPoint>(ReferenceEqualityComparer.Instance)];
    }

    /// <summary>Writes the motion of each end.</summary>
    public void Move(in PlatformMotion platform, Span<PointMotion> destination)
    {
        for (var i = 0; i < points.Length; i++)
        {
            var motion = platform.Of(points[i].Position);
            destination[i] = motion with { Position = origin + motion.Position };
        }
    }

    /// <summary>
    /// The load about the displaced reference point: the ends' pulls, in their order, and the points' own weight and drag.
    /// </summary>
    public Vec6 Load(in PlatformMotion platform, ReadOnlySpan<Vec3> pulls)
    {
        Vec6 load = default;
        for (var i = 0; i < points.Length; i++)
        {
            load += RigidMotion.ForceAt(platform.Arm(points[i].Position), pulls[i]);
        }

        foreach (var point in distinct)
        {
            var motion = platform.Of(point.Position);
            var force = point.Force(parameters, motion.Velocity) - point.Inertia(parameters) * motion.Acceleration;
            load += RigidMotion.ForceAt(platform.Arm(point.Position), force);
        }

        return load;
    }
}
