using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Checks;

/// <summary>A box along the axes, from its lowest corner to its highest.</summary>
internal readonly record struct Extent(Vec3 Low, Vec3 High)
{
    /// <summary>The box around the corners of a grid, after a mapping.</summary>
    public static Extent Of(Grid grid, Func<Vec3, Vec3> map)
    {
        var extent = new Extent(map(grid.Origin), map(grid.Origin));
        for (int corner = 1; corner < 8; corner++)
        {
            var node = grid.Node(
                (corner & 1) * (grid.CountX - 1), (corner >> 1 & 1) * (grid.CountY - 1), (corner >> 2) * (grid.CountZ - 1));
            extent = extent.With(map(node));
        }

        return extent;
    }

    public Extent With(Vec3 point) => new(
        new(Math.Min(Low.X, point.X), Math.Min(Low.Y, point.Y), Math.Min(Low.Z, point.Z)),
        new(Math.Max(High.X, point.X), Math.Max(High.Y, point.Y), Math.Max(High.Z, point.Z)));

    public Extent Shifted(Vec3 shift) => new(Low + shift, High + shift);
}
