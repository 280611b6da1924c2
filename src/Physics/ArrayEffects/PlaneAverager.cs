using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// One rank's share of the weighted mean that moves a plane (equation 4.245). Each point's term is rounded to an integer before it is
/// added, so shares add up to the same bits however the domain is cut.
/// </summary>
public sealed unsafe class PlaneAverager(DomainWind wind, AveragingDisks disks)
{
    /// <summary>The integers in a share: three weighted components and the weight.</summary>
    public const int SumCount = 4;

    /// <summary>With this unit of weight, 16 terms of up to 256 m/s fit 32 bits.</summary>
    private const float Unit = 1 << 19;

    private readonly WeightedSamples samples = new(wind);
    private AlignedArray<float> ringWeights = new(4 * Lanes.Count);
    private (int LastRing, float RingShare) weighed = (-1, 0);

    /// <summary>The points sampled so far, those that only fill a vector included.</summary>
    public long PointsSampled { get; private set; }

    /// <summary>The plane's velocity (m/s) from the sum of all shares; zero where no point was in the domain.</summary>
    public static Vec3 Velocity(ReadOnlySpan<long> sums) => sums[3] == 0 ? default : new Vec3(sums[0], sums[1], sums[2]) / sums[3];

    /// <summary>Adds the points in the cells whose corners this rank owns, once the sweep has just passed the plane.</summary>
    public void Sum(in PlaneView plane, Span<long> sums) => Sum(plane, wind.Transport.Ring, sums);

    /// <summary>Adds the points in the cells that have a corner in the halo.</summary>
    public void SumAtHalo(in PlaneView plane, Span<long> sums)
    {
        foreach (var block in wind.Transport.Halo)
        {
            Sum(plane, block, sums);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Sum(in PlaneView plane, FieldBlock block, Span<long> sums)
    {
        Lanes.Prefetch((float*)Unsafe.AsPointer(ref sums[0]));
        var (alongX, alongY, alongZ) = disks.Axes(plane);
        var (lastRing, nodes) = (disks.LastVelocityRing(plane), block.Window);
        var (x, y) = (alongX.Corners(lastRing), alongY.Corners(lastRing));
        var read = nodes.Intersection(new(x.Start, x.End, y.Start, y.End));
        var isSection = wind.IsReadAtOneX(plane);
        if (read.CountX < 2 || read.CountY < 2 || (isSection && !(alongX.Centre >= nodes.StartX && alongX.Centre < nodes.EndX - 1)))
        {
            return;
        }

        var cells = isSection ? samples.UseSection(block, alongX.Centre, read.StartY, read.EndY) : samples.Use(block, read.StartX);
        var isWithin = read == new GridWindow(x.Start, x.End, y.Start, y.End);
        WeighRings(lastRing, disks.RingShare(plane));
        var total = Vector256<long>.Zero;
        var points = disks.Points(lastRing);
        for (var next = 0; next < points.Length;)
        {
            var (vectors, weight) = (isWithin, isSection) switch
            {
                (true, true) => Locate<Section>(points, ref next, alongX, alongY, alongZ, nodes, cells),
                (true, false) => Locate<Whole>(points, ref next, alongX, alongY, alongZ, nodes, cells),
                _ => Locate<Clipped>(points, ref next, alongX, alongY, alongZ, nodes, cells),
            };
            total += samples.Sum(vectors) + Vector256.Create(0L, 0, 0, weight);
            PointsSampled += vectors * Width;
        }

        (total + Vector256.Create<long>(sums)).CopyTo(sums);
    }

    private void WeighRings(int lastRing, float ringShare)
    {
        if ((lastRing, ringShare) == weighed)
        {
            return;
        }

        weighed = (lastRing, ringShare);
        if (ringWeights.Length <= lastRing)
        {
            ringWeights = new(2 * lastRing);
        }

        for (var ring = 0; ring <= lastRing; ring += Width)
        {
            var weight = disks.Weight(Min(Indices + ring, lastRing) * ringShare);
            LaneInt.Round(Unit * weight).AsNumbers().Store(ringWeights.Pointer + ring);
        }
    }

    /// <summary>
    /// Takes vectors of points until those that hold a wanted one fill a batch, and returns their number and their weight. The other points
    /// of such a vector weigh nothing, and lie in the first cell.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private (int Vectors, int Weight) Locate<TExtent>(
        DiskPoints points, ref int next, in DiskAxis alongX, in DiskAxis alongY, in DiskAxis alongZ, GridWindow nodes, in CellPlaces cells)
        where TExtent : struct
    {
        Lane startX = nodes.StartX, endX = nodes.EndX - 1, startY = nodes.StartY, endY = nodes.EndY - 1, endZ = wind.Grid.CountZ - 1;
        Lane3 axisX = alongX.InLanes, axisY = alongY.InLanes;
        Lane centreZ = alongZ.Centre, perUpward = alongZ.PerUpward, ringEnd = cells.RingEnd;
        LaneInt strideX = cells.StrideX, strideY = cells.StrideY, firstCell = cells.First, turnBack = cells.TurnBack, total = 0;
        float* weights = ringWeights.Pointer, laterals = points.Lateral, upwards = points.Upward;
        int* innermost = points.InnermostRing + next / Width, later = points.LaterRing;
        WeightedPoints first = samples.First, sample = first, full = samples.Full;
        nint at = next;
        for (nint end = points.Length; at < end && sample != full; at += Width, innermost++)
        {
            var upward = Load(upwards + at);
            var z = Fma(upward, perUpward, centreZ);
            var here = (z >= 0) & (z < endZ);
            if (!Any(here))
            {
                continue;
            }

            var lateral = Load(laterals + at);
            Lane x = DiskAxis.At(axisX, lateral, upward), y = DiskAxis.At(axisY, lateral, upward);
            if (typeof(TExtent) == typeof(Clipped))
            {
                here &= (x >= startX) & (x < endX) & (y >= startY) & (y < endY);
                if (!Any(here))
                {
                    continue;
                }
            }

            LaneInt k = LaneInt.Truncate(z), cell = LaneInt.Truncate(y) * strideY + (k + k - firstCell);
            if (typeof(TExtent) != typeof(Section))
            {
                cell += LaneInt.Truncate(x) * strideX - (turnBack & LaneInt.BitsOf(x >= ringEnd));
                sample.AlongX.Value = x - Floor(x);
            }

            var weight = Pick(Load(weights + *innermost), LaneInt.Load(later + at)) & here;
            var upper = (z - Floor(z)) * weight;
            sample.Cell.Value = cell.AsLane() & here;
            sample.AlongY.Value = y - Floor(y);
            sample.Lower.Value = weight - upper;
            sample.Upper.Value = upper;
            total += LaneInt.Truncate(weight);
            sample = sample.Next;
        }

        next = (int)at;
        return (sample - first, total.Sum());
    }

    /// <summary>A disk whose points are all wanted as far as x and y go.</summary>
    private struct Whole;

    /// <summary>One that also lies at one x.</summary>
    private struct Section;

    /// <summary>Any disk.</summary>
    private struct Clipped;
}
