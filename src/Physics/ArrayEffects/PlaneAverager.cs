using System.Numerics;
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

    /// <summary>The points sampled so far.</summary>
    public long PointsSampled { get; private set; }

    /// <summary>The plane's velocity (m/s) from the sum of all shares; zero where no point was in the domain.</summary>
    public static Vec3 Velocity(ReadOnlySpan<long> sums) => sums[3] == 0 ? default : new Vec3(sums[0], sums[1], sums[2]) / sums[3];

    /// <summary>Adds the points that lie in this rank's cells: in those that have a corner in the halo, or else in the others.</summary>
    public void Sum(in PlaneView plane, bool atHalo, Span<long> sums)
    {
        var frame = PlaneFrame.Of(plane.Normal);
        DiskAxis alongX = disks.Axis(plane, frame, 0), alongY = disks.Axis(plane, frame, 1), alongZ = disks.Axis(plane, frame, 2);
        var lastRing = disks.LastVelocityRing(plane);
        WeighRings(lastRing, disks.RingShare(plane));
        var total = Vector256.Create<long>(sums);
        for (var groups = disks.Groups(lastRing); !groups.IsEmpty;)
        {
            var (vectors, weight) = Locate(ref groups, alongX, alongY, alongZ, atHalo);
            total += samples.Sum(vectors) + Vector256.Create(0L, 0, 0, weight);
        }

        total.CopyTo(sums);
    }

    private void WeighRings(int lastRing, float ringShare)
    {
        if (ringWeights.Length <= lastRing)
        {
            ringWeights = new(2 * lastRing);
        }

        for (var ring = 0; ring <= lastRing; ring++)
        {
            ringWeights.Pointer[ring] = MathF.Round(Unit * disks.Weight(ring * ringShare));
        }
    }

    /// <summary>
    /// Takes groups until the vectors that hold a wanted point fill a batch, and returns their number and their weight. The other points
    /// of such a vector weigh nothing, and lie in the first cell.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private (int Vectors, int Weight) Locate(
        ref ReadOnlySpan<PointGroup> groups, in DiskAxis alongX, in DiskAxis alongY, in DiskAxis alongZ, bool atHalo)
    {
        var nodes = wind.Nodes;
        Lane startX = nodes.StartX, innerX = wind.Owned.EndX - 1, endX = (atHalo ? nodes.EndX : wind.Owned.EndX) - 1;
        Lane startY = nodes.StartY, innerY = wind.Owned.EndY - 1, endY = (atHalo ? nodes.EndY : wind.Owned.EndY) - 1;
        Lane endZ = wind.Grid.CountZ - 1;
        LaneInt strideX = nodes.CountY * wind.ColumnStride, strideY = wind.ColumnStride, total = 0;
        var weights = ringWeights.Pointer;
        var batch = samples.Points;
        nint taken = 0, vectors = 0, sampled = 0;
        fixed (PointGroup* first = groups)
        {
            var all = new LaneRecords<PointGroup>(first);
            for (nint end = groups.Length * Parts; taken < end && (vectors < WeightedSamples.Full || taken % Parts != 0); taken++)
            {
                ref var points = ref all[taken];
                var z = alongZ.At(points);
                var here = (z >= 0) & (z < endZ);
                if (!Any(here))
                {
                    continue;
                }

                Lane x = alongX.At(points), y = alongY.At(points);
                here &= (x >= startX) & (x < endX) & (y >= startY) & (y < endY);
                if (atHalo)
                {
                    here &= (x >= innerX) | (y >= innerY);
                }

                var found = BitOperations.PopCount(Bits(here));
                if (found == 0)
                {
                    continue;
                }

                Lane i = Floor(x), j = Floor(y), k = Floor(z);
                var node = LaneInt.Truncate(i - startX) * strideX + LaneInt.Truncate(j - startY) * strideY + LaneInt.Truncate(k);
                var rings = points.Ring.Integers;
                var weight = Pick(in *(Vector512<float>*)(weights + (uint)*rings / Lanes.Count), LaneInt.Load(rings)) & here;
                var upper = ((z - k) & here) * weight;
                ref var sample = ref batch[vectors++];
                sample.Cell.Value = (node + node).AsLane() & here;
                sample.AlongX.Value = (x - i) & here;
                sample.AlongY.Value = (y - j) & here;
                sample.Lower.Value = weight - upper;
                sample.Upper.Value = upper;
                total += LaneInt.Truncate(weight);
                sampled += found;
            }
        }

        groups = groups[(int)(taken / Parts)..];
        PointsSampled += sampled;
        return ((int)vectors, total.Sum());
    }
}
