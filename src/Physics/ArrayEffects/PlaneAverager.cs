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

    private const int Batch = 16;
    private readonly AlignedArray<Points> batch = new(Batch);

    /// <summary>The points sampled so far.</summary>
    public long PointsSampled { get; private set; }

    /// <summary>The plane's velocity (m/s) from the sum of all shares; zero where no point was in the domain.</summary>
    public static Vec3 Velocity(ReadOnlySpan<long> sums) => sums[3] == 0 ? default : new Vec3(sums[0], sums[1], sums[2]) / sums[3];

    /// <summary>Adds the points that lie in this rank's cells: in those that have a corner in the halo, or else in the others.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Sum(in PlaneView plane, bool atHalo, Span<long> sums)
    {
        var frame = PlaneFrame.Of(plane.Normal);
        DiskAxis alongX = disks.Axis(plane, frame, 0), alongY = disks.Axis(plane, frame, 1), alongZ = disks.Axis(plane, frame, 2);
        var nodes = wind.Nodes;
        Vector512<float> startX = All(nodes.StartX), startY = All(nodes.StartY);
        Vector512<float> endX = All(nodes.EndX - 1), endY = All(nodes.EndY - 1), endZ = All(wind.Grid.CountZ - 1);
        Vector512<int> strideX = Vector512.Create(nodes.CountY * wind.ColumnStride), strideY = Vector512.Create(wind.ColumnStride);
        Vector512<float> innerX = All(wind.Owned.EndX - 1), innerY = All(wind.Owned.EndY - 1);
        var unwanted = atHalo ? Vector512<float>.AllBitsSet : Vector512<float>.Zero;
        var (count, ringShare) = (0, disks.RingShare(plane));
        for (int ring = 0, lastRing = disks.LastVelocityRing(plane); ring <= lastRing; ring++)
        {
            var weight = MathF.Round(Unit * disks.Weight(ring * ringShare));
            var points = disks.Ring(ring);
            for (var end = points + 2 * AveragingDisks.PointCount(ring); points < end; points += 2 * Count)
            {
                Vector512<float> lateral = Vector512.Load(points), upward = Vector512.Load(points + Count);
                Vector512<float> x = alongX.At(lateral, upward), y = alongY.At(lateral, upward), z = alongZ.At(lateral, upward);
                var here = Vector512.GreaterThanOrEqual(x, startX) & Vector512.LessThan(x, endX)
                    & Vector512.GreaterThanOrEqual(y, startY) & Vector512.LessThan(y, endY)
                    & Vector512.GreaterThanOrEqual(z, Vector512<float>.Zero) & Vector512.LessThan(z, endZ)
                    & ((Vector512.LessThan(x, innerX) & Vector512.LessThan(y, innerY)) ^ unwanted);
                var active = (uint)here.ExtractMostSignificantBits();
                if (active == 0)
                {
                    continue;
                }

                Vector512<float> i = Vector512.Floor(x), j = Vector512.Floor(y), k = Vector512.Floor(z);
                var next = batch.Pointer + count;
                next->Cell = here.AsInt32() & (Vector512.ConvertToInt32Native(i - startX) * strideX
                    + Vector512.ConvertToInt32Native(j - startY) * strideY + Vector512.ConvertToInt32Native(k));
                var upper = (z - k) * weight;
                Transpose((x - i) & here, (y - j) & here, (All(weight) - upper) & here, upper & here, (float*)&next->Shares, Count);
                next->Active = active;
                next->Weight = (int)weight;
                if (++count == Batch)
                {
                    Add(count, sums);
                    count = 0;
                }
            }
        }

        Add(count, sums);
    }

    /// <summary>A point's term for the lower layer in the lower half, and for the upper layer in the upper half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Term(Points* points, int lane, Vector4* field, nint strideX, nint strideY)
    {
        var cell = field + ((int*)&points->Cell)[lane];
        var shares = (float*)&points->Shares + PlaceInBlock(lane);
        var alongX = Vector256.Create(shares[0]);
        var blend = Lerp(
            Lerp(Vector256.Load((float*)cell), Vector256.Load((float*)(cell + strideX)), alongX),
            Lerp(Vector256.Load((float*)(cell + strideY)), Vector256.Load((float*)(cell + strideX + strideY)), alongX),
            Vector256.Create(shares[1]));
        return blend * Vector256.Shuffle(Vector128.Load(shares).ToVector256Unsafe(), Vector256.Create(2, 2, 2, 2, 3, 3, 3, 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Rounded(Vector256<float> term) =>
        Avx.IsSupported ? Avx.ConvertToVector256Int32(term) : Vector256.ConvertToInt32Native(Vector256.Round(term));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Add(int count, Span<long> sums)
    {
        nint strideY = wind.ColumnStride, strideX = strideY * wind.Nodes.CountY;
        var field = wind.Transport;
        var hasTerrain = wind.MayHoldNaN;
        var total = Vector256<long>.Zero;
        long weight = 0, sampled = 0;
        for (var points = batch.Pointer; points < batch.Pointer + count; points++)
        {
            var sum = Vector256<int>.Zero;
            var used = BitOperations.PopCount(points->Active);
            sampled += used;
            for (var active = points->Active; active != 0; active &= active - 1)
            {
                var term = Term(points, BitOperations.TrailingZeroCount(active), field, strideX, strideY);
                if (hasTerrain && !Vector256.EqualsAll(term, term))
                {
                    used--;
                    continue;
                }

                sum += Rounded(term);
            }

            total += Vector256.WidenLower(sum) + Vector256.WidenUpper(sum);
            weight += (long)used * points->Weight;
        }

        (sums[0], sums[1], sums[2], sums[3]) = (sums[0] + total[0], sums[1] + total[1], sums[2] + total[2], sums[3] + weight);
        PointsSampled += sampled;
    }

    /// <summary>Sixteen points of a ring.</summary>
    private struct Points
    {
        /// <summary>The lowest corner of each point's cell.</summary>
        public Vector512<int> Cell;

        /// <summary>For each point: its fractions along x and y, and the weights of the lower and upper layer.</summary>
        public InlineArray4<Vector512<float>> Shares;

        public uint Active;
        public int Weight;
    }
}
