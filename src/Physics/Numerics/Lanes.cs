using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ClusterFarm.Physics.Numerics;

/// <summary>The few operations on 16 lanes that the wake and wind kernels need beyond .NET's own.</summary>
internal static unsafe class Lanes
{
    public const int Count = 16;

    /// <summary>The longest table that fits the registers of <see cref="RegisterTable"/>.</summary>
    public const int RegisterTableLength = 64;

    public static int RoundUp(int count, int multiple = Count) => (count + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> All(float value) => Vector512.Create(value);

    /// <summary>a·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Fma(Vector512<float> a, Vector512<float> b, Vector512<float> c) =>
        Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Lerp(Vector512<float> a, Vector512<float> b, Vector512<float> t) =>
        Vector512.FusedMultiplyAdd(t, b - a, a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Lerp(Vector256<float> a, Vector256<float> b, Vector256<float> t) =>
        Vector256.FusedMultiplyAdd(t, b - a, a);

    /// <summary>The smallest of the lanes.</summary>
    public static float Min(Vector512<float> values)
    {
        var half = Vector256.Min(values.GetLower(), values.GetUpper());
        var quarter = Vector128.Min(half.GetLower(), half.GetUpper());
        return Math.Min(Math.Min(quarter[0], quarter[1]), Math.Min(quarter[2], quarter[3]));
    }

    /// <summary>The largest of the lanes.</summary>
    public static float Max(Vector512<float> values) => -Min(-values);

    /// <summary>Asks for a line of memory that is wanted soon, where the processor can be asked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(float* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>table[index] in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Gather(float* table, Vector512<int> index) => Avx2.IsSupported
        ? Vector512.Create(Avx2.GatherVector256(table, index.GetLower(), 4), Avx2.GatherVector256(table, index.GetUpper(), 4))
        : GatherByLane(table, index);

    /// <summary>
    /// Transposes the 4 × 4 blocks in each quarter of four vectors: element 4q + e of vector v trades places with element 4q + v of
    /// vector e. It turns four components of 16 nodes into 16 nodes of four components, and back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(
        Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d, float* destination, int stride)
    {
        if (!Avx512F.IsSupported)
        {
            TransposeByHalves(a, b, c, d, destination, stride);
            return;
        }

        var lowAB = Avx512F.UnpackLow(a, b).AsDouble();
        var highAB = Avx512F.UnpackHigh(a, b).AsDouble();
        var lowCD = Avx512F.UnpackLow(c, d).AsDouble();
        var highCD = Avx512F.UnpackHigh(c, d).AsDouble();
        Avx512F.UnpackLow(lowAB, lowCD).AsSingle().Store(destination);
        Avx512F.UnpackHigh(lowAB, lowCD).AsSingle().Store(destination + stride);
        Avx512F.UnpackLow(highAB, highCD).AsSingle().Store(destination + 2 * stride);
        Avx512F.UnpackHigh(highAB, highCD).AsSingle().Store(destination + 3 * stride);
    }

    /// <summary>Transposes, in place, four vectors that follow each other in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(float* block) => Transpose(
        Vector512.Load(block), Vector512.Load(block + Count), Vector512.Load(block + 2 * Count), Vector512.Load(block + 3 * Count),
        block, Count);

    /// <summary>Where a lane's four components belong in a block, so that <see cref="Transpose(float*)"/> puts them in that lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PlaceInBlock(int lane) => ((lane & 3) << 4) | (lane & 12);

    private static Vector512<float> GatherByLane(float* table, Vector512<int> index)
    {
        var values = Vector512<float>.Zero;
        for (var lane = 0; lane < Count; lane++)
        {
            ((float*)&values)[lane] = table[((int*)&index)[lane]];
        }

        return values;
    }

    private static void TransposeByHalves(
        Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d, float* destination, int stride)
    {
        if (Avx.IsSupported)
        {
            TransposeHalf(a.GetLower(), b.GetLower(), c.GetLower(), d.GetLower(), destination, stride);
            TransposeHalf(a.GetUpper(), b.GetUpper(), c.GetUpper(), d.GetUpper(), destination + 8, stride);
            return;
        }

        for (var lane = 0; lane < Count; lane++)
        {
            var node = destination + (lane & 3) * stride + (lane & 12);
            (node[0], node[1], node[2], node[3]) = (((float*)&a)[lane], ((float*)&b)[lane], ((float*)&c)[lane], ((float*)&d)[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeHalf(
        Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d, float* destination, int stride)
    {
        var lowAB = Avx.UnpackLow(a, b).AsDouble();
        var highAB = Avx.UnpackHigh(a, b).AsDouble();
        var lowCD = Avx.UnpackLow(c, d).AsDouble();
        var highCD = Avx.UnpackHigh(c, d).AsDouble();
        Avx.UnpackLow(lowAB, lowCD).AsSingle().Store(destination);
        Avx.UnpackHigh(lowAB, lowCD).AsSingle().Store(destination + stride);
        Avx.UnpackLow(highAB, highCD).AsSingle().Store(destination + 2 * stride);
        Avx.UnpackHigh(highAB, highCD).AsSingle().Store(destination + 3 * stride);
    }

    /// <summary>A table of up to 64 floats held in AVX-512 registers, where a look-up is two permutes in place of a gather.</summary>
    public readonly struct RegisterTable(float* table)
    {
        private readonly Vector512<float> first = Vector512.Load(table);
        private readonly Vector512<float> second = Vector512.Load(table + Count);
        private readonly Vector512<float> third = Vector512.Load(table + 2 * Count);
        private readonly Vector512<float> fourth = Vector512.Load(table + 3 * Count);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<float> At(Vector512<int> index) => Vector512.ConditionalSelect(
            Vector512.LessThan(index, Vector512.Create(2 * Count)).AsSingle(),
            Avx512F.PermuteVar16x32x2(first, index, second),
            Avx512F.PermuteVar16x32x2(third, index, fourth));
    }
}
