using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The space between two successive planes. Its centreline is straight if they are nearly parallel, and else an arc that meets both
/// at right angles. Its cross-section is a square.
/// </summary>
public readonly struct WakeVolume
{
    /// <summary>Far more than single precision can move a node (m).</summary>
    private const double RoundOff = 0.05;

    /// <summary>The volume between two planes.</summary>
    public WakeVolume(in PlaneView first, in PlaneView second, PlaneLayout layout)
        : this(first.Centre, first.Normal, second.Centre, second.Normal, layout, layout.RadiusOf(first, second))
    {
    }

    /// <summary>The volume between two places and normals, with the layout's radius unless another is given (m).</summary>
    public WakeVolume(Vec3 startCentre, Vec3 startNormal, Vec3 endCentre, Vec3 endNormal, PlaneLayout layout, double? halfSide = null)
    {
        var radius = halfSide ?? layout.Radius;
        (Start, Span, StartNormal, Turn) = (startCentre, endCentre - startCentre, startNormal, endNormal - startNormal);
        if (startNormal == endNormal)
        {
            // A rotor that stands still sheds all its planes alike, and the volumes between them are plain prisms.
            var reach = radius * PlaneFrame.Of(startNormal).SquareReach + new Vec3(RoundOff, RoundOff, RoundOff);
            (Bounds, Slack) = (BoundingBox.Around(startCentre, reach).Union(BoundingBox.Around(endCentre, reach)), RoundOff);
            return;
        }

        var (cosine, sine) = layout.RoundsNormals
            ? SingleNormals.Angle(startNormal, endNormal)
            : (startNormal.Dot(endNormal), startNormal.Cross(endNormal).Length);
        double startLength = Math.Abs(endNormal.Dot(Span)), endLength = Math.Abs(startNormal.Dot(Span));
        var bulge = 0.0;
        if (sine > 1e-7 && sine > Math.Max(startLength, endLength) / (100 * radius))
        {
            IsCurved = true;
            (StartRadius, RadiusChange) = (startLength / sine, (endLength - startLength) / sine);
            StartOutward = (cosine * startNormal - endNormal) / sine;
            OutwardChange = (startNormal - cosine * endNormal) / sine - StartOutward;
            var shortfall = Math.Max(Math.Abs(Shortfall(0)), Math.Abs(Shortfall(1))) + OutwardChange.Dot(OutwardChange) / 4;
            bulge = Math.Abs(RadiusChange) * OutwardChange.Length / 4 + Math.Max(startLength, endLength) / sine * shortfall;
        }

        // Between the planes the square strays from the hull of its two ends by terms of first and second order in its twist.
        PlaneFrame first = PlaneFrame.Of(startNormal), last = PlaneFrame.Of(endNormal);
        var twist = (last.Lateral - first.Lateral).Length + (last.Upward - first.Upward).Length + Turn.Length;
        var stray = bulge + twist * Span.Length + Math.Min(twist * twist, 2) * radius + RoundOff;
        Bounds = BoundingBox.Around(startCentre, radius * first.SquareReach).Union(BoundingBox.Around(endCentre, radius * last.SquareReach))
            .Padded(new(stray, stray, stray));
        Slack = bulge + twist * (1.5 * radius + Span.Length) + RoundOff;
    }

    /// <summary>A box that holds every point of the volume.</summary>
    public BoundingBox Bounds { get; }

    internal Vec3 Start { get; }

    /// <summary>From the first centre to the second.</summary>
    internal Vec3 Span { get; }

    internal Vec3 StartNormal { get; }

    /// <summary>The change of the normal.</summary>
    internal Vec3 Turn { get; }

    internal bool IsCurved { get; }

    /// <summary>The arc's radius at the first plane.</summary>
    internal double StartRadius { get; }

    internal double RadiusChange { get; }

    /// <summary>The vector from the arc's centre towards the first plane's centre, of unit length but for round-off.</summary>
    internal Vec3 StartOutward { get; }

    internal Vec3 OutwardChange { get; }

    /// <summary>How far a point's in-plane coordinates can be from those measured in the first plane's frame from the chord.</summary>
    private double Slack { get; }

    /// <summary>The centreline, a fraction of the way from the first plane to the second.</summary>
    public Vec3 Centre(double fraction)
    {
        var chord = Start + fraction * Span;
        if (!IsCurved)
        {
            return chord;
        }

        var outward = StartOutward + fraction * OutwardChange;
        var arms = Vec3.Lerp(StartRadius * StartOutward, (StartRadius + RadiusChange) * (StartOutward + OutwardChange), fraction);
        return chord - arms + (StartRadius + fraction * RadiusChange) * outward.Normalized();
    }

    /// <summary>How far the squared length of the interpolated outward vector is below 1.</summary>
    internal double Shortfall(double fraction)
    {
        var outward = StartOutward + fraction * OutwardChange;
        return 1 - outward.Dot(outward);
    }

    /// <summary>The grid nodes of either plane that merging can read at points in a region that touches the volume.</summary>
    public PlaneWindow WindowFor(in BoundingBox region, PlaneLayout layout)
    {
        if (layout.IsPolar)
        {
            return new(0, 0, layout.Side, layout.Side);
        }

        var frame = PlaneFrame.Of(StartNormal);
        var shared = Bounds.Intersection(region);
        var (firstColumn, columns) = NodesAlong(frame.Lateral, shared, layout);
        var (firstRow, rows) = NodesAlong(frame.Upward, shared, layout);
        return new(firstColumn, firstRow, columns, rows);
    }

    private (int First, int Count) NodesAlong(Vec3 axis, in BoundingBox region, PlaneLayout layout)
    {
        var (low, high) = region.Along(axis, Start);
        var shift = axis.Dot(Span);
        var first = (int)Math.Clamp(
            Math.Floor((low - Math.Max(shift, 0) - Slack) / layout.RadialStep) - layout.FirstNode, 0, layout.Side - 2);
        var last = (int)Math.Clamp(
            Math.Floor((high - Math.Min(shift, 0) + Slack) / layout.RadialStep) - layout.FirstNode, 0, layout.Side - 2);
        return (first, last + 2 - first);
    }
}
