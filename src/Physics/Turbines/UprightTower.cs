using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>A tower whose own motion is unknown, taken to stand upright under the point where the shaft meets the yaw axis (m).</summary>
/// <param name="Heights">The heights of its nodes above that point.</param>
/// <param name="Overhang">The distance along the shaft from that point to the hub.</param>
public sealed record UprightTower(IReadOnlyList<double> Heights, double Overhang)
{
    /// <summary>The place of a node, given the hub and the unit vector along the shaft.</summary>
    public Vec3 Node(int index, Vec3 hub, Vec3 shaft) => hub - Overhang * shaft + Heights[index] * Vec3.UnitZ;
}
