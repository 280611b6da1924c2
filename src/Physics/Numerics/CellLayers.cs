using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// Samples a field of four-float nodes, z fastest, at a vector of points. The two layers of a cell's edge are then one load of 32 bytes,
/// so each quad works on one layer of one point's cell. A vector of points takes eight turns: two halves for each place in a quad.
/// </summary>
internal static unsafe class CellLayers
{
    /// <summary>Cells and strides count this many units to a node, so that an address can scale them by 8.</summary>
    public const int UnitsPerNode = 2;

    /// <summary>Deals the points' values for the lower and the upper layer to the quads of a half; a turn then picks its place.</summary>
    [MethodImpl(Inline)]
    public static Lane Deal(in LaneField lower, in LaneField upper, int half)
    {
        Lane dealt = default;
        if (Avx512F.IsSupported)
        {
            var order = Vector512.Create(0, 1, 2, 3, 16, 17, 18, 19, 4, 5, 6, 7, 20, 21, 22, 23) + Vector512.Create(8 * half);
            dealt.Wide = Avx512F.PermuteVar16x32x2(lower.Block, order, upper.Block);
        }
        else
        {
            dealt.Narrow = Vector<float>.Count == 8 ? Vector256.Create(*Quad(lower, half), *Quad(upper, half)).AsVector()
                : half == 0 ? lower.Narrow : upper.Narrow;
        }

        return dealt;
    }

    /// <summary>The same for values that hold in both layers.</summary>
    [MethodImpl(Inline)]
    public static Lane Deal(in LaneField both, int half) => !Avx512F.IsSupported && Vector<float>.Count == 8
        ? Lane.Of(Avx.BroadcastVector128ToVector256((float*)Quad(both, half)).AsVector())
        : Deal(both, both, half);

    /// <summary>Sorts the results of a place's two halves by layer, so that quad q holds the point of the points' quad q.</summary>
    [MethodImpl(Inline)]
    public static void Split(Lane front, Lane back, out Lane lower, out Lane upper)
    {
        if (Avx512F.IsSupported)
        {
            lower = Lane.Of(Avx512F.Shuffle4x128(front.Wide, back.Wide, 0b10_00_10_00));
            upper = Lane.Of(Avx512F.Shuffle4x128(front.Wide, back.Wide, 0b11_01_11_01));
        }
        else if (Vector<float>.Count == 8)
        {
            lower = Lane.Of(Avx.Permute2x128(front.Narrow.AsVector256(), back.Narrow.AsVector256(), 0x20).AsVector());
            upper = Lane.Of(Avx.Permute2x128(front.Narrow.AsVector256(), back.Narrow.AsVector256(), 0x31).AsVector());
        }
        else
        {
            lower = front;
            upper = back;
        }
    }

    /// <summary>One turn: interpolates along x and then along y.</summary>
    /// <param name="cells">The lowest corners of the points' cells, from the turn's place on.</param>
    /// <param name="half">0 or 1, as a constant.</param>
    [MethodImpl(Inline)]
    public static Lane Bilinear(in Edges field, uint* cells, int half, Lane alongX, Lane alongY)
    {
        Locate(cells, half, out var first, out var second);
        var near = Lane.Lerp(Load(field.Near, first, second), Load(field.Ahead, first, second), alongX);
        var beside = Lane.Lerp(Load(field.Beside, first, second), Load(field.Far, first, second), alongX);
        return Lane.Lerp(near, beside, alongY);
    }

    /// <summary>One turn in a field that has a single x.</summary>
    [MethodImpl(Inline)]
    public static Lane Linear(in Edges field, uint* cells, int half, Lane alongY)
    {
        Locate(cells, half, out var first, out var second);
        return Lane.Lerp(Load(field.Near, first, second), Load(field.Beside, first, second), alongY);
    }

    [MethodImpl(Inline)]
    private static void Locate(uint* cells, int half, out nuint first, out nuint second)
    {
        first = Avx512F.IsSupported ? cells[8 * half] : Vector<float>.Count == 8 ? cells[4 * half] : cells[0] + (uint)(UnitsPerNode * half);
        second = Avx512F.IsSupported ? cells[8 * half + 4] : 0;
    }

    [MethodImpl(Inline)]
    private static Lane Load(double* edge, nuint first, nuint second)
    {
        Lane layers = default;
        if (Avx512F.IsSupported)
        {
            layers.Wide = Avx512F.InsertVector256(
                Vector256.Load((float*)(edge + first)).ToVector512Unsafe(), Vector256.Load((float*)(edge + second)), 1);
        }
        else
        {
            layers.Narrow = Vector.Load((float*)(edge + first));
        }

        return layers;
    }

    [MethodImpl(Inline)]
    private static Vector128<float>* Quad(in LaneField field, int quad) => (Vector128<float>*)Unsafe.AsPointer(in field) + quad;

    /// <summary>Where the four upright edges of a field's first cell start.</summary>
    /// <param name="strideX">The nodes from one x to the next.</param>
    [method: MethodImpl(Inline)]
    public readonly struct Edges(Vector4* field, nint strideX, nint strideY)
    {
        public readonly double* Near = (double*)field;
        public readonly double* Ahead = (double*)(field + strideX);
        public readonly double* Beside = (double*)(field + strideY);
        public readonly double* Far = (double*)(field + strideX + strideY);
    }
}
