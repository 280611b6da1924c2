using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>Sixteen nearby points of an averaging disk, in ring steps from its centre. Padding is NaN, which lies in no cell.</summary>
internal unsafe struct PointGroup
{
    public Vector512<float> Lateral;
    public Vector512<float> Upward;
    public Vector512<int> Ring;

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
        groups.Span[^1].Lateral = All(float.NaN);
        for (var at = 0; at < order.Length; at++)
        {
            var group = groups.Pointer + at / Count;
            var lane = at % Count;
            (((float*)&group->Lateral)[lane], ((float*)&group->Upward)[lane], ((int*)&group->Ring)[lane]) = points[order[at]];
        }

        return groups;
    }
}
