using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ClusterFarm.Physics.Numerics;

/// <summary>A box aligned with the axes, faces included (m).</summary>
public readonly record struct BoundingBox(Vec3 Min, Vec3 Max)
{
    /// <summary>The box that holds nothing.</summary>
    public static BoundingBox Empty =>
        new(new(double.MaxValue, double.MaxValue, double.MaxValue), -new Vec3(double.MaxValue, double.MaxValue, double.MaxValue));

    /// <summary>Whether it holds nothing.</summary>
    public bool IsEmpty => Min.X > Max.X;

    /// <summary>The box that reaches a distance from a centre along each axis.</summary>
    [MethodImpl(Lanes.Inline)]
    public static BoundingBox Around(Vec3 centre, Vec3 reach) => new(centre - reach, centre + reach);

    /// <summary>The box of a window of a grid.</summary>
    public static BoundingBox Of(Grid grid, GridWindow window) =>
        new(grid.Node(window.StartX, window.StartY, 0), grid.Node(window.EndX - 1, window.EndY - 1, grid.CountZ - 1));

    /// <summary>Whether the boxes share a point.</summary>
    [MethodImpl(Lanes.Inline)]
    public bool Touches(in BoundingBox other) =>
        Min.X <= other.Max.X && Max.X >= other.Min.X && Min.Y <= other.Max.Y && Max.Y >= other.Min.Y
        && Min.Z <= other.Max.Z && Max.Z >= other.Min.Z;

    /// <summary>The smallest box that holds both.</summary>
    [MethodImpl(Lanes.Inline)]
    public BoundingBox Union(in BoundingBox other) => new(Lower(Min, other.Min), Upper(Max, other.Max));

    /// <summary>The part that two touching boxes share.</summary>
    public BoundingBox Intersection(in BoundingBox other) => new(Upper(Min, other.Min), Lower(Max, other.Max));

    /// <summary>The box widened by a distance on every side.</summary>
    [MethodImpl(Lanes.Inline)]
    public BoundingBox Padded(Vec3 margin) => new(Min - margin, Max + margin);

    /// <summary>The least and greatest value of direction·(P − origin) over the box.</summary>
    public (double Low, double High) Along(Vec3 direction, Vec3 origin)
    {
        var middle = direction.Dot(0.5 * (Min + Max) - origin);
        var reach = 0.5 * new Vec3(Math.Abs(direction.X), Math.Abs(direction.Y), Math.Abs(direction.Z)).Dot(Max - Min);
        return (middle - reach, middle + reach);
    }

    /// <summary>The nodes of a grid that lie in the box: their columns, and the layers from StartZ up to but without EndZ.</summary>
    public (GridWindow Columns, int StartZ, int EndZ) Nodes(Grid grid)
    {
        Vector256<double> origin = Packed(grid.Origin), spacing = Packed(grid.Spacing).WithElement(3, 1);
        var count = Packed(new(grid.CountX, grid.CountY, grid.CountZ));
        var start = Vector256.ClampNative(Vector256.Ceiling((Packed(Min) - origin) / spacing), Vector256<double>.Zero, count);
        var last = Vector256.Floor((Packed(Max) - origin) / spacing);
        var end = Vector256.ClampNative(last + Vector256<double>.One, Vector256<double>.Zero, count);
        var index = Vector256.ConvertToInt32Native(Vector256.Narrow(start, end));
        return (new(index[0], index[4], index[1], index[5]), index[2], index[6]);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector256<double> Packed(Vec3 a) => Vector256.Create(a.X, a.Y, a.Z, 0);

    [MethodImpl(Lanes.Inline)]
    private static Vec3 Lower(Vec3 a, Vec3 b) => new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    [MethodImpl(Lanes.Inline)]
    private static Vec3 Upper(Vec3 a, Vec3 b) => new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));
}
