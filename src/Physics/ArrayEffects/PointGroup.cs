using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>Sixteen nearby points of an averaging disk, in ring steps from its centre. Padding lies far below any grid.</summary>
internal unsafe struct PointGroup
{
    public LaneField Lateral;
    public LaneField Upward;

    /// <summary>16 times the group's innermost ring, plus how far beyond that each point's ring lies, which is less than 16.</summary>
    public LaneField Ring;

    /// <summary>
    /// The points of rings 0 to the last. They are ordered up and down narrow upright strips, as the wind is stored, and not ring by
    /// ring, which would fetch each node several times.
    /// </summary>
    public static AlignedArray<PointGroup> Disk(int lastRing)
    {
        const float StripWidth = 3;
        List<(float Lateral, float Upward, int Ring)> points = [];
        for (var ring = 0; ring <= lastRing; ring++)
        {
            for (int point = 0, count = Math.Max(1, (int)Math.Ceiling(Math.Tau * ring)); point < count; point++)
            {
                var (sin, cos) = Math.SinCos(Math.Tau * point / count);
                points.Add(((float)(ring * cos), (float)(ring * sin), ring));
            }
        }

        var places = new double[points.Count];
        var order = new int[points.Count];
        for (var at = 0; at < order.Length; at++)
        {
            var strip = (int)MathF.Floor(points[at].Lateral / StripWidth);
            (order[at], places[at]) = (at, strip * (2.0 * lastRing + 1) + (strip % 2 == 0 ? points[at].Upward : -points[at].Upward));
        }

        Array.Sort(places, order);
        var groups = new AlignedArray<PointGroup>(RoundUp(order.Length) / Count);
        groups.Span[^1].Upward.Block = All(-1e30f);
        var group = groups.Pointer;
        foreach (var members in order.Select(at => points[at]).Chunk(Count))
        {
            var innermost = members.Min(point => point.Ring);
            for (var lane = 0; lane < members.Length; lane++)
            {
                ((float*)&group->Lateral)[lane] = members[lane].Lateral;
                ((float*)&group->Upward)[lane] = members[lane].Upward;
                group->Ring.Integers[lane] = Count * innermost + members[lane].Ring - innermost;
            }

            group++;
        }

        return groups;
    }
}
