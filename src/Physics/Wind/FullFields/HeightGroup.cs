using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>Four heights, each between two nodes of a stored column.</summary>
internal unsafe struct HeightGroup
{
    private Vector512<float> lowerWeights, upperWeights;
    private fixed int lower[4], upper[4];

    /// <summary>Sets one height, by the places of its nodes in the column.</summary>
    public void Set(int height, RowPair pair)
    {
        (lower[height], upper[height]) = (pair.Lower, pair.Upper);
        Unsafe.Add(ref Unsafe.As<Vector512<float>, Vector4>(ref lowerWeights), height) = new(pair.LowerWeight);
        Unsafe.Add(ref Unsafe.As<Vector512<float>, Vector4>(ref upperWeights), height) = new(pair.UpperWeight);
    }

    /// <summary>The four interpolated nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector512<float> Read(Vector4* column)
    {
        var nodes = (Vector128<float>*)column;
        return lowerWeights * Four(nodes[lower[0]], nodes[lower[1]], nodes[lower[2]], nodes[lower[3]])
            + upperWeights * Four(nodes[upper[0]], nodes[upper[1]], nodes[upper[2]], nodes[upper[3]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Four(Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d) =>
        Vector512.Create(Vector256.Create(a, b), Vector256.Create(c, d));
}
