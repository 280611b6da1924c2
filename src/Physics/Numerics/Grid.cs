namespace ClusterFarm.Physics.Numerics;

/// <summary>A uniform Cartesian grid of nodes, in farm coordinates (m).</summary>
public sealed record Grid(Vec3 Origin, Vec3 Spacing, int CountX, int CountY, int CountZ)
{
    /// <summary>The node opposite the origin.</summary>
    public Vec3 End => Node(CountX - 1, CountY - 1, CountZ - 1);

    /// <summary>The number of nodes.</summary>
    public long NodeCount => (long)CountX * CountY * CountZ;

    /// <summary>The position of a node.</summary>
    public Vec3 Node(int i, int j, int k) => Origin + new Vec3(i * Spacing.X, j * Spacing.Y, k * Spacing.Z);

    /// <summary>The number of nodes on axis 0, 1 or 2.</summary>
    public int Count(int axis) => axis == 0 ? CountX : axis == 1 ? CountY : CountZ;

    /// <summary>Whether a point lies in the grid's box, faces included.</summary>
    public bool Contains(Vec3 point) =>
        point.X >= Origin.X && point.X <= End.X && point.Y >= Origin.Y && point.Y <= End.Y && point.Z >= Origin.Z && point.Z <= End.Z;
}
