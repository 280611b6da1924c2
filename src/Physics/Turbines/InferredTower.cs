using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>A tower whose own motion is unknown, taken to be straight and to move and nod with the rotor's shaft (m, rad).</summary>
/// <param name="Heights">The heights of its nodes above the point where the shaft meets the yaw axis.</param>
/// <param name="Overhang">The distance along the shaft from that point to the hub.</param>
/// <param name="Tilt">The shaft's angle above the level while the tower is upright.</param>
public sealed record InferredTower(IReadOnlyList<double> Heights, double Overhang, double Tilt)
{
    /// <summary>The place of a node, given the hub and the unit vector along the shaft.</summary>
    public Vec3 Node(int index, Vec3 hub, Vec3 shaft)
    {
        var up = Math.Sin(Tilt) * shaft + Math.Cos(Tilt) * shaft.Cross(Vec3.UnitZ.Cross(shaft).Normalized());
        return hub - Overhang * shaft + Heights[index] * up;
    }
}
