using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Engine.Probes;

/// <summary>Where a coordinate lies on one axis of a grid. The last node belongs to the last cell.</summary>
internal readonly record struct GridCell(int Index, float Fraction)
{
    public static GridCell At(Grid grid, int axis, double coordinate)
    {
        var position = (coordinate - grid.Origin[axis]) / grid.Spacing[axis];
        var index = (int)Math.Clamp(Math.Floor(position), 0, grid.Count(axis) - 2);
        return new(index, (float)(position - index));
    }

    /// <summary>Interpolates a line of nodes that starts at an offset and has a stride.</summary>
    public Vector4 Blend(ReadOnlySpan<Vector4> nodes, int offset, int stride) =>
        Vector4.Lerp(nodes[offset + Index * stride], nodes[offset + (Index + 1) * stride], Fraction);
}
