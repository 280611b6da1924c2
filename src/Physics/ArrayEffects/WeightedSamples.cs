using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// A batch of weighted points, packed without gaps, and the sum of the transport field's trilinear samples at them. A point gives one
/// term for the lower layer of its cell and one for the upper, and each is rounded to an integer.
/// </summary>
internal sealed unsafe class WeightedSamples(DomainWind wind)
{
    /// <summary>A batch is summed once it has this many points.</summary>
    public const int Full = 16 * Count;

    // The arrays of a batch, one after the other: twice the index of the cell's lowest corner, which an address can scale by 8;
    // the fractions along x and y; the weights of the two layers.
    private const int Room = Full + 2 * Count;
    private const int AlongX = Room, AlongY = 2 * Room, Lower = 3 * Room, Upper = 4 * Room;
    private readonly AlignedArray<float> batch = new(5 * Room);

    public float* Start => batch.Pointer;

    /// <summary>Writes the chosen lanes at a place in the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pack(
        float* at, Vector512<float> chosen, Vector512<int> node,
        Vector512<float> alongX, Vector512<float> alongY, Vector512<float> lower, Vector512<float> upper)
    {
        var cell = (node + node).AsSingle();
        if (Avx512F.IsSupported)
        {
            Avx512F.Compress(cell, chosen, cell).Store(at);
            Avx512F.Compress(alongX, chosen, alongX).Store(at + AlongX);
            Avx512F.Compress(alongY, chosen, alongY).Store(at + AlongY);
            Avx512F.Compress(lower, chosen, lower).Store(at + Lower);
            Avx512F.Compress(upper, chosen, upper).Store(at + Upper);
            return;
        }

        cell.Store(at);
        alongX.Store(at + AlongX);
        alongY.Store(at + AlongY);
        lower.Store(at + Lower);
        upper.Store(at + Upper);
        CloseGaps((uint*)at, (uint)chosen.ExtractMostSignificantBits());
    }

    /// <summary>The sums of the first points' weighted u, v and w; and last, negated, the weight of any that touch terrain.</summary>
    public Vector256<long> Sum(int count) => Avx512F.IsSupported && !wind.MayHoldNaN ? SumPairs(count) : SumSingly(count);

    private static void CloseGaps(uint* at, uint chosen)
    {
        var kept = BitOperations.TrailingZeroCount(~chosen);
        var to = at + kept;
        for (chosen &= uint.MaxValue << kept; chosen != 0; chosen &= chosen - 1, to++)
        {
            var from = at + BitOperations.TrailingZeroCount(chosen);
            (to[0], to[AlongX], to[AlongY], to[Lower], to[Upper]) = (from[0], from[AlongX], from[AlongY], from[Lower], from[Upper]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Layers(double* field, nuint cell) => Vector256.Load((float*)(field + cell));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Layers(double* field, nuint first, nuint second) =>
        LoadHalves((float*)(field + first), (float*)(field + second));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector256<long> SumSingly(int count)
    {
        nint strideY = 2 * wind.ColumnStride, strideX = strideY * wind.Nodes.CountY;
        double* near = (double*)wind.Transport, ahead = near + strideX, beside = near + strideY, far = ahead + strideY;
        var hasTerrain = wind.MayHoldNaN;
        var (total, lost) = (Vector256<long>.Zero, 0L);
        for (float* point = batch.Pointer, last = point + count; point < last;)
        {
            var sum = Vector256<int>.Zero;
            for (var end = point + Count < last ? point + Count : last; point < end; point++)
            {
                var (cell, alongX) = (*(uint*)point, Vector256.Create(point[AlongX]));
                var term = Vector256.Create(Vector128.Create(point[Lower]), Vector128.Create(point[Upper])) * Lerp(
                    Lerp(Layers(near, cell), Layers(ahead, cell), alongX),
                    Lerp(Layers(beside, cell), Layers(far, cell), alongX),
                    Vector256.Create(point[AlongY]));
                if (hasTerrain && !Vector256.EqualsAll(term, term))
                {
                    lost -= (long)MathF.Round(point[Lower] + point[Upper]);
                    continue;
                }

                sum += Avx.IsSupported ? Avx.ConvertToVector256Int32(term) : Vector256.ConvertToInt32Native(Vector256.Round(term));
            }

            total += Vector256.WidenLower(sum) + Vector256.WidenUpper(sum);
        }

        return total.WithElement(3, lost);
    }

    /// <summary>The same arithmetic with two points in a vector. The last 16 are made up with points that weigh nothing.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector256<long> SumPairs(int count)
    {
        nint strideY = 2 * wind.ColumnStride, strideX = strideY * wind.Nodes.CountY;
        double* near = (double*)wind.Transport, ahead = near + strideX, beside = near + strideY, far = ahead + strideY;
        float* points = batch.Pointer, last = points + count;
        for (var array = 0; array <= Upper; array += Room)
        {
            Vector512<float>.Zero.Store(last + array);
        }

        var total = Vector512<long>.Zero;
        for (; points < last; points += Count)
        {
            Vector512<float> alongXs = Vector512.Load(points + AlongX), alongYs = Vector512.Load(points + AlongY);
            Vector512<float> lowers = Vector512.Load(points + Lower), uppers = Vector512.Load(points + Upper);

            // A permute of one vector ignores the 16 by which a permute of two takes from the second.
            var pick = Vector512.Create(0, 0, 0, 0, 16, 16, 16, 16, 1, 1, 1, 1, 17, 17, 17, 17);
            var sum = Vector512<int>.Zero;
            for (var cells = (uint*)points; cells < points + Count; cells += 2, pick += Vector512.Create(2))
            {
                nuint first = cells[0], second = cells[1];
                var alongX = Avx512F.PermuteVar16x32(alongXs, pick);
                sum += Avx512F.ConvertToVector512Int32(Avx512F.PermuteVar16x32x2(lowers, pick, uppers) * Lerp(
                    Lerp(Layers(near, first, second), Layers(ahead, first, second), alongX),
                    Lerp(Layers(beside, first, second), Layers(far, first, second), alongX),
                    Avx512F.PermuteVar16x32(alongYs, pick)));
            }

            total += Vector512.WidenLower(sum) + Vector512.WidenUpper(sum);
        }

        return (total.GetLower() + total.GetUpper()).WithElement(3, 0);
    }
}
