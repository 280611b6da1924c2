using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Numerics;

// Moving numbers between lanes and memory. Without AVX-512, .NET's own shuffles of 16 lanes go lane by lane, so these take their place.
internal static unsafe partial class Lanes
{
    /// <summary>The longest table that fits the registers of <see cref="RegisterTable"/>.</summary>
    public const int RegisterTableLength = 64;

    /// <summary>Lane i of the result is lane index[i] modulo 16 of the table.</summary>
    [MethodImpl(Inline)]
    public static Wide Permute(Wide table, Vector512<int> index) =>
        Avx512F.IsSupported ? Avx512F.PermuteVar16x32(table, index) : PermuteByHalves(table, index);

    /// <summary>Reorders each quarter alike: its lane i becomes its lane order[i].</summary>
    [MethodImpl(Inline)]
    public static Wide PermuteQuarters(Wide values, Vector128<int> order) => Avx512F.IsSupported
        ? Avx512F.PermuteVar4x32(values, Vector512.Create(order))
        : Vector512.Create(PermuteQuarters(values.GetLower(), order), PermuteQuarters(values.GetUpper(), order));

    /// <summary>Asks for a line of memory that is wanted soon, where the processor can be asked.</summary>
    [MethodImpl(Inline)]
    public static void Prefetch(float* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>Eight floats from each of two places. It needs AVX-512.</summary>
    [MethodImpl(Inline)]
    public static Wide LoadHalves(float* lower, float* upper) =>
        Avx512F.InsertVector256(Vector256.Load(lower).ToVector512Unsafe(), Vector256.Load(upper), 1);

    /// <summary>table[index] in every lane.</summary>
    [MethodImpl(Inline)]
    public static Wide Gather(float* table, Vector512<int> index) => Avx2.IsSupported
        ? Vector512.Create(Avx2.GatherVector256(table, index.GetLower(), 4), Avx2.GatherVector256(table, index.GetUpper(), 4))
        : GatherByLane(table, index);

    /// <summary>
    /// Transposes the 4 × 4 blocks in each quarter of four vectors: element 4q + e of vector v trades places with element 4q + v of
    /// vector e. It turns four components of 16 nodes into 16 nodes of four components, and back.
    /// </summary>
    [MethodImpl(Inline)]
    public static void Transpose(Wide a, Wide b, Wide c, Wide d, float* destination, int stride)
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
    [MethodImpl(Inline)]
    public static void Transpose(float* block) => Transpose(
        Vector512.Load(block), Vector512.Load(block + Count), Vector512.Load(block + 2 * Count), Vector512.Load(block + 3 * Count),
        block, Count);

    /// <summary>Where a lane's four components belong in a block, so that <see cref="Transpose(float*)"/> puts them in that lane.</summary>
    [MethodImpl(Inline)]
    public static int PlaceInBlock(int lane) => ((lane & 3) << 4) | (lane & 12);

    [MethodImpl(Kernel)]
    private static Wide PermuteByHalves(Wide table, Vector512<int> index) => Avx2.IsSupported
        ? Vector512.Create(PermuteHalf(table, index.GetLower()), PermuteHalf(table, index.GetUpper()))
        : Vector512.Shuffle(table, index & Vector512.Create(Count - 1));

    [MethodImpl(Inline)]
    private static Vector256<float> PermuteHalf(Wide table, Vector256<int> index) =>
        Avx.BlendVariable(
            Avx2.PermuteVar8x32(table.GetLower(), index), Avx2.PermuteVar8x32(table.GetUpper(), index), (index << 28).AsSingle());

    [MethodImpl(Inline)]
    private static Vector256<float> PermuteQuarters(Vector256<float> values, Vector128<int> order) => Avx.IsSupported
        ? Avx.PermuteVar(values, Vector256.Create(order))
        : Vector256.Create(Vector128.ShuffleNative(values.GetLower(), order), Vector128.ShuffleNative(values.GetUpper(), order));

    private static Wide GatherByLane(float* table, Vector512<int> index)
    {
        var values = Wide.Zero;
        for (var lane = 0; lane < Count; lane++)
        {
            ((float*)&values)[lane] = table[((int*)&index)[lane]];
        }

        return values;
    }

    private static void TransposeByHalves(Wide a, Wide b, Wide c, Wide d, float* destination, int stride)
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

    [MethodImpl(Inline)]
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
        private readonly Wide first = Vector512.Load(table);
        private readonly Wide second = Vector512.Load(table + Count);
        private readonly Wide third = Vector512.Load(table + 2 * Count);
        private readonly Wide fourth = Vector512.Load(table + 3 * Count);

        [MethodImpl(Inline)]
        public Wide At(Vector512<int> index) => Vector512.ConditionalSelect(
            Vector512.LessThan(index, Vector512.Create(2 * Count)).AsSingle(),
            Avx512F.PermuteVar16x32x2(first, index, second),
            Avx512F.PermuteVar16x32x2(third, index, fourth));
    }
}
