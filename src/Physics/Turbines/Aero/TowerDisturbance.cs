using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>What a tower adds to the rotor-averaged wind, for a turbine of which only the nodes' places and winds are known.</summary>
public sealed class TowerDisturbance
{
    private readonly TowerInfluence influence;

    /// <summary>Prepares for a tower whose nodes may rise or fall.</summary>
    public TowerDisturbance(TowerAeroParameters tower)
    {
        var nodes = Array.ConvertAll(tower.Nodes, node => node with { Height = Math.Abs(node.Height - tower.Nodes[0].Height) });
        influence = new(tower with { Nodes = nodes }, TowerModel.Sections(nodes));
    }

    /// <summary>The mean change of the wind over the blades' nodes (m/s).</summary>
    /// <param name="tower">The place of each of the tower's nodes, and the wind there relative to it.</param>
    public Vec3 Mean(ReadOnlySpan<(Vec3 Place, Vec3 Flow)> tower, ReadOnlySpan<Vec3> bladeNodes)
    {
        var (origin, up) = (tower[0].Place, (tower[^1].Place - tower[0].Place).Normalized());
        var left = up.Cross(Vec3.UnitX).Normalized();
        var ahead = left.Cross(up);
        for (var index = 0; index < influence.Sections.Length * Count; index++)
        {
            var (place, flow) = tower[Math.Min(index, tower.Length - 1)];
            ref var section = ref influence.Sections[index / Count];
            Put(ref section.Place, index % Count, place);
            (At(ref section.FlowX, index % Count), At(ref section.FlowY, index % Count)) = ((float)flow.Dot(ahead), (float)flow.Dot(left));
        }

        Vec3 sum = default;
        for (var first = 0; first < bladeNodes.Length; first += Count)
        {
            Triple places = default, change = default;
            var used = Math.Min(Count, bladeNodes.Length - first);
            for (var lane = 0; lane < used; lane++)
            {
                Put(ref places, lane, bladeNodes[first + lane]);
            }

            // Whether a blade strikes the tower is for the turbine's own model to say.
            _ = influence.AddDisturbance(places, ref change);
            for (var lane = 0; lane < used; lane++)
            {
                sum += change.X[lane] * ahead + change.Y[lane] * left;
            }
        }

        return sum / bladeNodes.Length;

        void Put(ref Triple lanes, int lane, Vec3 place)
        {
            var arm = place - origin;
            (At(ref lanes.X, lane), At(ref lanes.Y, lane)) = ((float)arm.Dot(ahead), (float)arm.Dot(left));
            At(ref lanes.Z, lane) = (float)arm.Dot(up);
        }
    }
}
