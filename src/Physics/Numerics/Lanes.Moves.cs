using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Numerics;

// Moving numbers between lanes and memory. Without AVX-512, .NET's own shuffles of 16 lanes go lane by lane, so this has its own.
internal static unsafe partial class Lanes
{
    /// <summary>Lane i of the result is lane index[i] modulo 16 of the table.</summary>
    [MethodImpl(Inline)]
    public static Wide Permute(Wide table, Vector512<int> index) =>
        Avx512F.IsSupported ? Avx512F.PermuteVar16x32(table, index) : PermuteByHalves(table, index);

    /// <summary>Asks for a line of memory that is wanted soon, where the processor can be asked.</summary>
    [MethodImpl(Inline)]
    public static void Prefetch(float* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>The same for all lines of some bytes.</summary>
    [MethodImpl(Inline)]
    public static void Prefetch(void* start, nint bytes)
    {
        const int Line = Count * sizeof(float);
        for (var line = (byte*)((nint)start & -Line); line < (byte*)start + bytes; line += Line)
        {
            Prefetch((float*)line);
        }
    }

    [MethodImpl(Kernel)]
    private static Wide PermuteByHalves(Wide table, Vector512<int> index) => Avx2.IsSupported
        ? Vector512.Create(PermuteHalf(table, index.GetLower()), PermuteHalf(table, index.GetUpper()))
        : Vector512.Shuffle(table, index & Vector512.Create(Count - 1));

    [MethodImpl(Inline)]
    private static Vector256<float> PermuteHalf(Wide table, Vector256<int> index) =>
        Avx.BlendVariable(
            Avx2.PermuteVar8x32(table.GetLower(), index), Avx2.PermuteVar8x32(table.GetUpper(), index), (index << 28).AsSingle());
}
