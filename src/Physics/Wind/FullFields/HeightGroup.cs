using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>Four heights, a quad for each, that lie between two nodes of a stored column.</summary>
internal unsafe struct HeightGroup
{
    private LaneField lowerWeights, upperWeights;

    // Where the two nodes start in the column, in floats.
    private LaneField lower, upper;

    /// <summary>Sets one height of a whole group, by the places of its nodes in the column.</summary>
    public void Set(int height, RowPair pair)
    {
        (lower.Integers[4 * height], upper.Integers[4 * height]) = (4 * pair.Lower, 4 * pair.Upper);
        Unsafe.Add(ref Unsafe.As<LaneField, Vector4>(ref lowerWeights), height) = new(pair.LowerWeight);
        Unsafe.Add(ref Unsafe.As<LaneField, Vector4>(ref upperWeights), height) = new(pair.UpperWeight);
    }

    /// <summary>A vector of interpolated nodes.</summary>
    [MethodImpl(Lanes.Inline)]
    public Lane Read(Vector4* column) =>
        lowerWeights * Quads.Load((float*)column, lower.Integers) + upperWeights * Quads.Load((float*)column, upper.Integers);
}
