using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

// Moving numbers between lanes and memory, each width with its own instructions.
internal unsafe partial struct Lane
{
    /// <summary>table[index] in every lane.</summary>
    [MethodImpl(Inline)]
    public static Lane Gather(float* table, LaneInt index)
    {
        if (Avx512F.IsSupported)
        {
            return Of(Vector512.Create(
                Avx2.GatherVector256(table, index.Wide.GetLower(), 4), Avx2.GatherVector256(table, index.Wide.GetUpper(), 4)));
        }

        if (Vector<float>.Count == 8)
        {
            return Of(Avx2.GatherVector256(table, index.Narrow.AsVector256(), 4).AsVector());
        }

        var at = index.Narrow.AsVector128();
        return Of(Vector128.Create(table[at[0]], table[at[1]], table[at[2]], table[at[3]]).AsVector());
    }

    /// <summary>Each lane takes the lane of a whole block that its index, modulo 16, names.</summary>
    [MethodImpl(Inline)]
    public static Lane Pick(ref readonly Vector512<float> block, LaneInt index)
    {
        if (Avx512F.IsSupported)
        {
            return Of(Avx512F.PermuteVar16x32(block, index.Wide));
        }

        ref var table = ref Unsafe.As<Vector512<float>, float>(ref Unsafe.AsRef(in block));
        if (Vector<float>.Count == 8)
        {
            var lanes = index.Narrow.AsVector256();
            var lower = Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref table), lanes);
            var upper = Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref table, 8), lanes);
            return Of(Avx.BlendVariable(lower, upper, (lanes << 28).AsSingle()).AsVector());
        }

        var at = index.Narrow.AsVector128() & Vector128.Create(Count - 1);
        return Of(Vector128.Create(
            Unsafe.Add(ref table, at[0]), Unsafe.Add(ref table, at[1]), Unsafe.Add(ref table, at[2]), Unsafe.Add(ref table, at[3]))
            .AsVector());
    }

    /// <summary>Each lane takes the lane of a vector that its index names.</summary>
    [MethodImpl(Inline)]
    public static Lane Pick(Lane a, LaneInt index)
    {
        if (Avx512F.IsSupported) { a.Wide = Avx512F.PermuteVar16x32(a.Wide, index.Wide); }
        else if (Vector<float>.Count == 4) { a = Quads.Pick(a, index); }
        else { a.Narrow = Avx2.PermuteVar8x32(a.Narrow.AsVector256(), index.Narrow.AsVector256()).AsVector(); }
        return a;
    }

    /// <summary>Each lane takes the one of four values that its index, from 0 to 3, names.</summary>
    [MethodImpl(Inline)]
    public static Lane Pick(Vector128<float> values, LaneInt index) =>
        Avx512F.IsSupported ? Of(Avx512F.PermuteVar16x32(values.ToVector256Unsafe().ToVector512Unsafe(), index.Wide))
        : Vector<float>.Count == 8 ? Of(Avx2.PermuteVar8x32(values.ToVector256Unsafe(), index.Narrow.AsVector256()).AsVector())
        : Of(Vector128.ShuffleNative(values, index.Narrow.AsVector128()).AsVector());

    [MethodImpl(Inline)]
    internal static Lane Of(Vector512<float> register) => new() { Wide = register };

    [MethodImpl(Inline)]
    internal static Lane Of(Vector<float> register) => new() { Narrow = register };
}
