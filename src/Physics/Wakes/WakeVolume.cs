using System.Runtime.CompilerServices;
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
    [MethodImpl(Lanes.Kernel)]
    public WakeVolume(in PlaneView first, in PlaneView second, PlaneLayout layout)
        : this(first.Centre, first.Normal, second.Centre, second.Normal, layout, layout.RadiusOf(first, second))
    {
    }

    /// <summary>The volume between two places and normals, with the layout's radius unless another is given (m).</summary>
    [MethodImpl(Lanes.Inline)]
    public WakeVolume(Vec3 startCentre, Vec3 startNormal, Vec3 endCentre, Vec3 endNormal, PlaneLayout layout, double? halfSide = null)
    {
        Radius = halfSide ?? layout.Radius;
        (Start, Span, StartNormal, Turn) = (startCentre, endCentre - startCentre, startNormal, endNormal - startNormal);
        var (cosine, sine) = layout.RoundsNormals
            ? SingleNormals.Angle(startNormal, endNormal)
            : (startNormal.Dot(endNormal), startNormal.Cross(endNormal).Length);
        double startLength = Math.Abs(endNormal.Dot(Span)), endLength = Math.Abs(startNormal.Dot(Span));
        if (sine > 1e-7 && sine > double.MaxNative(startLength, endLength) / (100 * Radius))
        {
            IsCurved = true;
            (StartRadius, RadiusChange) = (startLength / sine, (endLength - startLength) / sine);
            StartOutward = (cosine * startNormal - endNormal) / sine;
            OutwardChange = (startNormal - cosine * endNormal) / sine - StartOutward;
        }
    }

    /// <summary>Half the side of its square (m).</summary>
    internal double Radius { get; }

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

    /// <summary>A box that holds every point of the volume.</summary>
    [MethodImpl(Lanes.Kernel)]
    public BoundingBox Bounds()
    {
        if (Turn is { X: 0, Y: 0, Z: 0 } && !IsCurved)
        {
            var reach = Radius * PlaneFrame.Of(StartNormal).SquareReach + new Vec3(RoundOff, RoundOff, RoundOff);
            return BoundingBox.Around(Start, reach).Union(BoundingBox.Around(Start + Span, reach));
        }

        // Between the planes the square strays from the hull of its two ends by terms of first and second order in its twist.
        PlaneFrame first = PlaneFrame.Of(StartNormal), last = PlaneFrame.Of(StartNormal + Turn);
        var twist = Twist(first, last);
        var stray = (IsCurved ? Bulge() : 0) + twist * Span.Length + double.MinNative(twist * twist, 2) * Radius + RoundOff;
        return BoundingBox.Around(Start, Radius * first.SquareReach).Union(BoundingBox.Around(Start + Span, Radius * last.SquareReach))
            .Padded(new(stray, stray, stray));
    }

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

        // The in-plane coordinates can be this far from those measured in the first plane's frame from the chord.
        var frame = PlaneFrame.Of(StartNormal);
        var slack = Bulge() + Twist(frame, PlaneFrame.Of(StartNormal + Turn)) * (1.5 * Radius + Span.Length) + RoundOff;
        var shared = Bounds().Intersection(region);
        var (firstColumn, columns) = NodesAlong(frame.Lateral, shared, slack, layout);
        var (firstRow, rows) = NodesAlong(frame.Upward, shared, slack, layout);
        return new(firstColumn, firstRow, columns, rows);
    }

    /// <summary>The most that the centreline leaves its chord (m).</summary>
    private double Bulge()
    {
        var shortfall = Math.Max(Math.Abs(Shortfall(0)), Math.Abs(Shortfall(1))) + OutwardChange.Dot(OutwardChange) / 4;
        return Math.Abs(RadiusChange) * OutwardChange.Length / 4 + (StartRadius + Math.Max(RadiusChange, 0)) * shortfall;
    }

    /// <summary>How far the three axes turn from one plane to the other, together (rad).</summary>
    [MethodImpl(Lanes.Inline)]
    private double Twist(in PlaneFrame first, in PlaneFrame last) =>
        (last.Lateral - first.Lateral).Length + (last.Upward - first.Upward).Length + Turn.Length;

    private (int First, int Count) NodesAlong(Vec3 axis, in BoundingBox region, double slack, PlaneLayout layout)
    {
        var (low, high) = region.Along(axis, Start);
        var shift = axis.Dot(Span);
        var first = (int)Math.Clamp(
            Math.Floor((low - Math.Max(shift, 0) - slack) / layout.RadialStep) - layout.FirstNode, 0, layout.Side - 2);
        var last = (int)Math.Clamp(
            Math.Floor((high - Math.Min(shift, 0) + slack) / layout.RadialStep) - layout.FirstNode, 0, layout.Side - 2);
        return (first, last + 2 - first);
    }
}
