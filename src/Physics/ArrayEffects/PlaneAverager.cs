using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lanes;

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
    private AlignedArray<float> ringWeights = new(RegisterTableLength);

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
            var (count, weight) = Locate(ref groups, alongX, alongY, alongZ, atHalo);
            total += samples.Sum(count) + Vector256.Create(0L, 0, 0, weight);
            PointsSampled += count;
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

    /// <summary>Takes groups until the wanted points among them fill a batch, and returns their number and their weight.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (int Count, int Weight) Locate(
        ref ReadOnlySpan<PointGroup> groups, DiskAxis alongX, DiskAxis alongY, DiskAxis alongZ, bool atHalo)
    {
        var nodes = wind.Nodes;
        Vector512<float> startX = All(nodes.StartX), startY = All(nodes.StartY);
        Vector512<float> innerX = All(wind.Owned.EndX - 1), innerY = All(wind.Owned.EndY - 1);
        Vector512<float> endX = atHalo ? All(nodes.EndX - 1) : innerX, endY = atHalo ? All(nodes.EndY - 1) : innerY;
        var endZ = All(wind.Grid.CountZ - 1);
        Vector512<int> strideX = Vector512.Create(nodes.CountY * wind.ColumnStride), strideY = Vector512.Create(wind.ColumnStride);
        WideAxis wideX = new(alongX), wideY = new(alongY), wideZ = new(alongZ);
        var left = groups;
        var weights = ringWeights.Pointer;
        var (table, fitsTable) = (new RegisterTable(weights), ringWeights.Length == RegisterTableLength);
        var batch = samples.Start;
        var (taken, count, total) = (0, 0, Vector512<int>.Zero);
        for (; taken < left.Length && count < WeightedSamples.Full; taken++)
        {
            ref readonly var group = ref left[taken];
            Vector512<float> x = wideX.At(group), y = wideY.At(group), z = wideZ.At(group);
            var here = Vector512.GreaterThanOrEqual(x, startX) & Vector512.LessThan(x, endX)
                & Vector512.GreaterThanOrEqual(y, startY) & Vector512.LessThan(y, endY)
                & Vector512.GreaterThanOrEqual(z, Vector512<float>.Zero) & Vector512.LessThan(z, endZ);
            if (atHalo)
            {
                here &= Vector512.GreaterThanOrEqual(x, innerX) | Vector512.GreaterThanOrEqual(y, innerY);
            }

            var found = BitOperations.PopCount(here.ExtractMostSignificantBits());
            if (found == 0)
            {
                continue;
            }

            Vector512<float> i = Vector512.Floor(x), j = Vector512.Floor(y), k = Vector512.Floor(z);
            var node = Vector512.ConvertToInt32Native(i - startX) * strideX + Vector512.ConvertToInt32Native(j - startY) * strideY
                + Vector512.ConvertToInt32Native(k);
            var weight = Avx512F.IsSupported && fitsTable ? table.At(group.Ring) : Gather(weights, group.Ring);
            var upper = (z - k) * weight;
            WeightedSamples.Pack(batch + count, here, node, x - i, y - j, weight - upper, upper);
            (count, total) = (count + found, total + Vector512.ConvertToInt32Native(weight & here));
        }

        groups = left[taken..];
        return (count, Vector512.Sum(total));
    }
}
