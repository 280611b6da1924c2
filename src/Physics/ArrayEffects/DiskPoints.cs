using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The points of an averaging disk, in ring steps from its centre, as vectors of nearby points. They are ordered up and down upright
/// strips, as the wind is stored, and not ring by ring, which would fetch each node several times. Padding lies far below any grid.
/// </summary>
internal sealed unsafe class DiskPoints
{
    private readonly AlignedArray<float> lateral, upward;
    private readonly AlignedArray<int> laterRing, innermostRing;

    /// <summary>The points of rings 0 to the last.</summary>
    public DiskPoints(int lastRing)
    {
        var vectors = InVectors(InOrder(lastRing));
        Length = vectors.Count * Width;
        (lateral, upward, laterRing, innermostRing) = (new(Length), new(Length), new(Length), new(vectors.Count));
        upward.Span.Fill(-1e30f);
        for (var vector = 0; vector < vectors.Count; vector++)
        {
            var innermost = innermostRing.Span[vector] = vectors[vector].Min(point => point.Ring);
            for (int lane = 0, at = vector * Width; lane < vectors[vector].Count; lane++, at++)
            {
                var point = vectors[vector][lane];
                (lateral.Span[at], upward.Span[at], laterRing.Span[at]) = (point.Lateral, point.Upward, point.Ring - innermost);
            }
        }
    }

    /// <summary>The points with their padding, which are whole vectors.</summary>
    public int Length { get; }

    public float* Lateral => lateral.Pointer;

    public float* Upward => upward.Pointer;

    /// <summary>The innermost ring of each vector.</summary>
    public int* InnermostRing => innermostRing.Pointer;

    /// <summary>How far beyond that each point's ring lies: by less than a vector has lanes, so one holds all their weights.</summary>
    public int* LaterRing => laterRing.Pointer;

    /// <summary>
    /// Nearly as many rings as a vector may span. The ground and the top of the domain cut each strip within a vector, so the fewer strips,
    /// the fewer lanes are wasted.
    /// </summary>
    private static float StripWidth => 0.75f * Width;

    private static Point[] InOrder(int lastRing)
    {
        List<Point> points = [];
        for (var ring = 0; ring <= lastRing; ring++)
        {
            for (int point = 0, count = Math.Max(1, (int)Math.Ceiling(Math.Tau * ring)); point < count; point++)
            {
                var (sin, cos) = Math.SinCos(Math.Tau * point / count);
                points.Add(new((float)(ring * cos), (float)(ring * sin), ring));
            }
        }

        var ordered = points.ToArray();
        var places = Array.ConvertAll(ordered, point =>
        {
            var strip = (int)MathF.Floor(point.Lateral / StripWidth);
            return strip * (2.0 * lastRing + 1) + (strip % 2 == 0 ? point.Upward : -point.Upward);
        });
        Array.Sort(places, ordered);
        return ordered;
    }

    private static List<ArraySegment<Point>> InVectors(Point[] points)
    {
        List<ArraySegment<Point>> vectors = [];
        for (var (start, end) = (0, 0); start < points.Length; start = end)
        {
            for (int least = points[start].Ring, most = least; end < Math.Min(start + Width, points.Length); end++)
            {
                (least, most) = (Math.Min(least, points[end].Ring), Math.Max(most, points[end].Ring));
                if (most - least >= Width)
                {
                    break;
                }
            }

            vectors.Add(new(points, start, end - start));
        }

        return vectors;
    }

    private readonly record struct Point(float Lateral, float Upward, int Ring);
}
