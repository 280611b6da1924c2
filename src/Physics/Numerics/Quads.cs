using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;
using Arm64 = System.Runtime.Intrinsics.Arm.AdvSimd.Arm64;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// A <see cref="Lane"/> seen as quads of four lanes, such as the components of a node or a row of a patch. Moves within a quad are cheap
/// at every width, and loading a quad at a time is quicker than the processors' gathers.
/// </summary>
internal static unsafe class Quads
{
    /// <summary>The quads in a vector.</summary>
    public static int PerVector
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported ? 4 : Vector<float>.Count / 4;
    }

    /// <summary>Each lane's place in its quad.</summary>
    public static Lane Places
    {
        [MethodImpl(Inline)]
        get => Lane.Indices - 4 * Numbers;
    }

    /// <summary>The number of each lane's quad.</summary>
    public static Lane Numbers
    {
        [MethodImpl(Inline)]
        get => Lane.Floor(Lane.Indices * 0.25f);
    }

    /// <summary>The same four values in every quad.</summary>
    [MethodImpl(Inline)]
    public static Lane Repeat(Vector128<float> quad)
    {
        Lane quads = default;
        if (Avx512F.IsSupported) { quads.Wide = Vector512.Create(quad); }
        else if (Vector<float>.Count == 8) { quads.Narrow = Vector256.Create(quad).AsVector(); }
        else { quads.Narrow = quad.AsVector(); }
        return quads;
    }

    /// <summary>Each lane takes the lane of its own quad that its place, from 0 to 3, names.</summary>
    [MethodImpl(Inline)]
    public static Lane Pick(Lane a, LaneInt place)
    {
        if (Avx512F.IsSupported) { a.Wide = Avx512F.PermuteVar4x32(a.Wide, place.Wide); }
        else if (Vector<float>.Count == 8) { a.Narrow = Avx.PermuteVar(a.Narrow.AsVector256(), place.Narrow.AsVector256()).AsVector(); }
        else { a.Narrow = Vector128.ShuffleNative(a.Narrow.AsVector128(), place.Narrow.AsVector128()).AsVector(); }
        return a;
    }

    /// <summary>Each quad's lane at one place, from 0 to 3, in all four of its lanes.</summary>
    [MethodImpl(Inline)]
    public static Lane Spread(Lane a, [ConstantExpected] byte place)
    {
#pragma warning disable CA1857 // The product is a constant once this is inlined.
        if (Avx512F.IsSupported) { a.Wide = Avx512F.Permute4x32(a.Wide, (byte)(place * 0b01_01_01_01)); }
        else if (Vector<float>.Count == 8) { a.Narrow = Avx.Permute(a.Narrow.AsVector256(), (byte)(place * 0b01_01_01_01)).AsVector(); }
        else { a.Narrow = Vector128.Shuffle(a.Narrow.AsVector128(), Vector128.Create((int)place)).AsVector(); }
#pragma warning restore CA1857
        return a;
    }

    /// <summary>Lanes (1, 0, 3, 2) of each quad.</summary>
    [MethodImpl(Inline)]
    public static Lane SwapNeighbours(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = Avx512F.Permute4x32(a.Wide, 0b10_11_00_01); }
        else if (Vector<float>.Count == 8) { a.Narrow = Avx.Permute(a.Narrow.AsVector256(), 0b10_11_00_01).AsVector(); }
        else { a.Narrow = Vector128.Shuffle(a.Narrow.AsVector128(), Vector128.Create(1, 0, 3, 2)).AsVector(); }
        return a;
    }

    /// <summary>Lanes (2, 3, 0, 1) of each quad.</summary>
    [MethodImpl(Inline)]
    public static Lane SwapPairs(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = Avx512F.Permute4x32(a.Wide, 0b01_00_11_10); }
        else if (Vector<float>.Count == 8) { a.Narrow = Avx.Permute(a.Narrow.AsVector256(), 0b01_00_11_10).AsVector(); }
        else { a.Narrow = Vector128.Shuffle(a.Narrow.AsVector128(), Vector128.Create(2, 3, 0, 1)).AsVector(); }
        return a;
    }

    /// <summary>The sum of each quad, in all four of its lanes.</summary>
    [MethodImpl(Inline)]
    public static Lane Sum(Lane a)
    {
        var pairs = a + SwapNeighbours(a);
        return pairs + SwapPairs(pairs);
    }

    /// <summary>The sum of all quads, place by place.</summary>
    [MethodImpl(Inline)]
    public static Vector128<int> Total(LaneInt a)
    {
        if (Avx512F.IsSupported || Vector<int>.Count == 8)
        {
            var half = Avx512F.IsSupported ? a.Wide.GetLower() + a.Wide.GetUpper() : a.Narrow.AsVector256();
            return half.GetLower() + half.GetUpper();
        }

        return a.Narrow.AsVector128();
    }

    /// <summary>
    /// Transposes the 4 × 4 block that each quad of four vectors forms. It turns the four components of a vector of nodes into four vectors
    /// of whole nodes, of which the first has nodes 0, 4, 8 and 12; and back.
    /// </summary>
    [MethodImpl(Inline)]
    public static void Transpose(ref Lane a, ref Lane b, ref Lane c, ref Lane d)
    {
        Lane evenAB = Evens(a, b), oddAB = Odds(a, b), evenCD = Evens(c, d), oddCD = Odds(c, d);
        a = Evens(evenAB, evenCD);
        b = Evens(oddAB, oddCD);
        c = Odds(evenAB, evenCD);
        d = Odds(oddAB, oddCD);
    }

    /// <summary>Stores the transpose of four vectors, a stride apart.</summary>
    [MethodImpl(Inline)]
    public static void StoreTransposed(Lane a, Lane b, Lane c, Lane d, float* destination, nint stride)
    {
        Transpose(ref a, ref b, ref c, ref d);
        a.Store(destination);
        b.Store(destination + stride);
        c.Store(destination + 2 * stride);
        d.Store(destination + 3 * stride);
    }

    /// <summary>The quad that holds a lane's four components once a transpose is stored without gaps.</summary>
    [MethodImpl(Inline)]
    public static int TransposedPlace(int lane) => (lane & 3) * PerVector + (lane >> 2);

    /// <summary>Quad q is the four floats from table[index[4q]] on.</summary>
    [MethodImpl(Inline)]
    public static Lane Load(float* table, int* index) =>
        Avx512F.IsSupported ? Load(table + index[0], table + index[4], table + index[8], table + index[12])
        : Vector<float>.Count == 8 ? Load(table + index[0], table + index[4]) : Lane.Load(table + index[0]);

    /// <summary>Quad q is the four floats from first[q · stride] on.</summary>
    [MethodImpl(Inline)]
    public static Lane LoadStrided(float* first, nint stride) =>
        Avx512F.IsSupported ? Load(first, first + stride, first + 2 * stride, first + 3 * stride) : Load(first, first + stride);

    /// <summary>A vector of two quads, or of the first alone. It is not for AVX-512.</summary>
    [MethodImpl(Inline)]
    public static Lane Load(float* first, float* second)
    {
        Lane quads = default;
        quads.Narrow = Vector<float>.Count == 8
            ? Avx.InsertVector128(Vector128.Load(first).ToVector256Unsafe(), Vector128.Load(second), 1).AsVector()
            : Vector.Load(first);
        return quads;
    }

    /// <summary>table[index] and table[index + 1] in every lane, for indices in memory.</summary>
    [MethodImpl(Inline)]
    public static void LoadPairs(float* table, int* index, out Lane left, out Lane right)
    {
        Lane front = TwoPairs(table, index), back = TwoPairs(table, index + 2);
        left = Evens(front, back);
        right = Odds(front, back);
    }

    [MethodImpl(Inline)]
    private static Lane Load(float* first, float* second, float* third, float* fourth)
    {
        var quads = Avx512F.InsertVector128(Vector128.Load(first).ToVector256Unsafe().ToVector512Unsafe(), Vector128.Load(second), 1);
        return Lane.Of(Avx512F.InsertVector128(Avx512F.InsertVector128(quads, Vector128.Load(third), 2), Vector128.Load(fourth), 3));
    }

    /// <summary>Lanes 0 and 2 of a's quad, and then of b's.</summary>
    [MethodImpl(Inline)]
    private static Lane Evens(Lane a, Lane b)
    {
        const byte Order = 0b10_00_10_00;
        if (Avx512F.IsSupported) { a.Wide = Avx512F.Shuffle(a.Wide, b.Wide, Order); }
        else if (Vector<float>.Count == 8) { a.Narrow = Avx.Shuffle(a.Narrow.AsVector256(), b.Narrow.AsVector256(), Order).AsVector(); }
        else if (Sse.IsSupported) { a.Narrow = Sse.Shuffle(a.Narrow.AsVector128(), b.Narrow.AsVector128(), Order).AsVector(); }
        else if (Arm64.IsSupported) { a.Narrow = Arm64.UnzipEven(a.Narrow.AsVector128(), b.Narrow.AsVector128()).AsVector(); }
        else { a.Narrow = Vector128.Create(a.Narrow[0], a.Narrow[2], b.Narrow[0], b.Narrow[2]).AsVector(); }
        return a;
    }

    /// <summary>Lanes 1 and 3 of a's quad, and then of b's.</summary>
    [MethodImpl(Inline)]
    private static Lane Odds(Lane a, Lane b)
    {
        const byte Order = 0b11_01_11_01;
        if (Avx512F.IsSupported) { a.Wide = Avx512F.Shuffle(a.Wide, b.Wide, Order); }
        else if (Vector<float>.Count == 8) { a.Narrow = Avx.Shuffle(a.Narrow.AsVector256(), b.Narrow.AsVector256(), Order).AsVector(); }
        else if (Sse.IsSupported) { a.Narrow = Sse.Shuffle(a.Narrow.AsVector128(), b.Narrow.AsVector128(), Order).AsVector(); }
        else if (Arm64.IsSupported) { a.Narrow = Arm64.UnzipOdd(a.Narrow.AsVector128(), b.Narrow.AsVector128()).AsVector(); }
        else { a.Narrow = Vector128.Create(a.Narrow[1], a.Narrow[3], b.Narrow[1], b.Narrow[3]).AsVector(); }
        return a;
    }

    /// <summary>Quad q is the pairs of floats at index[4q] and index[4q + 1].</summary>
    [MethodImpl(Inline)]
    private static Lane TwoPairs(float* table, int* index) =>
        Avx512F.IsSupported ? Lane.Of(Vector512.Create(
            Vector256.Create(Quad(table, index), Quad(table, index + 4)),
            Vector256.Create(Quad(table, index + 8), Quad(table, index + 12))))
        : Vector<float>.Count == 8 ? Lane.Of(Vector256.Create(Quad(table, index), Quad(table, index + 4)).AsVector())
        : Lane.Of(Quad(table, index).AsVector());

    [MethodImpl(Inline)]
    private static Vector128<float> Quad(float* table, int* index) => Sse.IsSupported
        ? Sse.LoadHigh(Sse2.LoadScalarVector128((double*)(table + index[0])).AsSingle(), table + index[1])
        : Vector128.Create(*(double*)(table + index[0]), *(double*)(table + index[1])).AsSingle();
}
