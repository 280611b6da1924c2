using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>What a tower adds to the rotor-averaged wind, for a turbine of which only the nodes' places and winds are known.</summary>
public sealed class TowerDisturbance
{
    private readonly TowerInfluence influence;
    private readonly LaneBlocks<Lane3Field> places = new(1), changes = new(1);

    /// <summary>Prepares for a tower whose nodes may rise or fall.</summary>
    public TowerDisturbance(TowerAeroParameters tower)
    {
        var nodes = Array.ConvertAll(tower.Nodes, node => node with { Height = Math.Abs(node.Height - tower.Nodes[0].Height) });
        influence = new(new(tower with { Nodes = nodes }));
    }

    /// <summary>The mean change of the wind over the blades' nodes (m/s).</summary>
    /// <param name="tower">The place of each of the tower's nodes, and the wind there relative to it.</param>
    public Vec3 Mean(ReadOnlySpan<(Vec3 Place, Vec3 Flow)> tower, ReadOnlySpan<Vec3> bladeNodes)
    {
        var (origin, up) = (tower[0].Place, (tower[^1].Place - tower[0].Place).Normalized());
        var left = up.Cross(Vec3.UnitX).Normalized();
        var ahead = left.Cross(up);
        for (var lane = 0; lane < influence.Sections.Blocks * Lanes.Count; lane++)
        {
            var (place, flow) = tower[Math.Min(lane, tower.Length - 1)];
            ref var section = ref influence.Sections.Node(lane);
            section.Place.Vector = Local(place);
            (section.FlowX.Scalar, section.FlowY.Scalar) = ((float)flow.Dot(ahead), (float)flow.Dot(left));
        }

        Vec3 sum = default;
        for (var first = 0; first < bladeNodes.Length; first += Lane.Width)
        {
            var used = Math.Min(Lane.Width, bladeNodes.Length - first);
            for (var lane = 0; lane < used; lane++)
            {
                places.Node(lane).Vector = Local(bladeNodes[first + lane]);
            }

            // Whether a blade strikes the tower is for the turbine's own model to say.
            changes.Span.Clear();
            _ = influence.AddDisturbance(places[0], ref changes[0]);
            for (var lane = 0; lane < used; lane++)
            {
                sum += changes.Node(lane).X.Scalar * ahead + changes.Node(lane).Y.Scalar * left;
            }
        }

        return sum / bladeNodes.Length;

        Vector3 Local(Vec3 place) =>
            new((float)(place - origin).Dot(ahead), (float)(place - origin).Dot(left), (float)(place - origin).Dot(up));
    }
}
