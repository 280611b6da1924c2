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
    private (int LastRing, float RingShare) weighed = (-1, 0);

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
        var isWithin = !atHalo && alongX.StaysWithin(lastRing, wind.Owned.StartX, wind.Owned.EndX - 1)
            && alongY.StaysWithin(lastRing, wind.Owned.StartY, wind.Owned.EndY - 1);
        var total = Vector256.Create<long>(sums);
        for (var groups = disks.Groups(lastRing); !groups.IsEmpty;)
        {
            var (vectors, weight) = Locate(ref groups, alongX, alongY, alongZ, atHalo, isWithin);
            total += samples.Sum(vectors) + Vector256.Create(0L, 0, 0, weight);
        }

        total.CopyTo(sums);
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

        for (var ring = 0; ring <= lastRing; ring++)
        {
            ringWeights.Pointer[ring] = MathF.Round(Unit * disks.Weight(ring * ringShare));
        }
    }

    /// <summary>
    /// Takes groups until the vectors that hold a wanted point fill a batch, and returns their number and their weight. The other points
    /// of such a vector weigh nothing, and lie in the first cell.
    /// </summary>
    /// <param name="isWithin">Whether all points are wanted as far as x and y go.</param>
    [MethodImpl(Lanes.Kernel)]
    private (int Vectors, int Weight) Locate(
        ref ReadOnlySpan<PointGroup> groups, in DiskAxis alongX, in DiskAxis alongY, in DiskAxis alongZ, bool atHalo, bool isWithin)
    {
        var (nodes, owned) = (wind.Nodes, wind.Owned);
        var wanted = atHalo ? nodes : owned;
        Lane startX = nodes.StartX, innerX = owned.EndX - 1, endX = wanted.EndX - 1;
        Lane startY = nodes.StartY, innerY = owned.EndY - 1, endY = wanted.EndY - 1;
        Lane endZ = wind.Grid.CountZ - 1;
        int stepY = CellLayers.UnitsPerNode * wind.ColumnStride, stepX = stepY * nodes.CountY;
        LaneInt strideX = stepX, strideY = stepY, firstCell = nodes.StartX * stepX + nodes.StartY * stepY, total = 0;
        var weights = ringWeights.Pointer;
        var batch = samples.Points;
        nint vectors = 0, sampled = 0;
        fixed (PointGroup* first = groups)
        {
            PointGroup* group = first, end = first + groups.Length;
            for (; group < end && vectors < WeightedSamples.Full; group++)
            {
                var nearRings = (Vector512<float>*)(weights + (uint)*group->Ring.Integers / Lanes.Count);
                for (nint part = 0; part < Parts; part++)
                {
                    ref var points = ref Part(ref *group, part);
                    var z = alongZ.At(points);
                    var here = (z >= 0) & (z < endZ);
                    if (!Any(here))
                    {
                        continue;
                    }

                    Lane x = alongX.At(points), y = alongY.At(points);
                    if (!isWithin)
                    {
                        here &= (x >= startX) & (x < endX) & (y >= startY) & (y < endY);
                        if (atHalo)
                        {
                            here &= (x >= innerX) | (y >= innerY);
                        }

                        if (!Any(here))
                        {
                            continue;
                        }
                    }

                    var k = LaneInt.Truncate(z);
                    var cell = LaneInt.Truncate(x) * strideX + LaneInt.Truncate(y) * strideY + (k + k - firstCell);
                    var weight = Pick(in *nearRings, LaneInt.Load(points.Ring.Integers)) & here;
                    var upper = (z - Floor(z)) * weight;
                    ref var sample = ref batch[vectors++];
                    sample.Cell.Value = cell.AsLane() & here;
                    sample.AlongX.Value = x - Floor(x);
                    sample.AlongY.Value = y - Floor(y);
                    sample.Lower.Value = weight - upper;
                    sample.Upper.Value = upper;
                    total += LaneInt.Truncate(weight);
                    sampled += BitOperations.PopCount(Bits(here));
                }
            }

            groups = groups[(int)(group - first)..];
        }

        PointsSampled += sampled;
        return ((int)vectors, total.Sum());
    }
}
