using ClusterFarm.Decomposition;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Engine.Planning;

/// <summary>Decomposition and Physics do not know each other's rectangles.</summary>
internal static class Conversions
{
    public static GridWindow AsWindow(this Block block) => new(block.StartX, block.EndX, block.StartY, block.EndY);

    public static Area Footprint(this in BoundingBox box) => new(box.Min.X, box.Max.X, box.Min.Y, box.Max.Y);
}
