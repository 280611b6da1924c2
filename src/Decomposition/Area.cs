namespace ClusterFarm.Decomposition;

/// <summary>A rectangle on the ground, edges included.</summary>
public readonly record struct Area(double MinX, double MaxX, double MinY, double MaxY)
{
    /// <summary>Whether the rectangles share a point.</summary>
    public bool Touches(in Area other) => MinX <= other.MaxX && MaxX >= other.MinX && MinY <= other.MaxY && MaxY >= other.MinY;

    /// <summary>The smallest rectangle that holds both.</summary>
    public Area Union(in Area other) =>
        new(Math.Min(MinX, other.MinX), Math.Max(MaxX, other.MaxX), Math.Min(MinY, other.MinY), Math.Max(MaxY, other.MaxY));

    /// <summary>The share of this rectangle, given in cells, that lies in a block of cells.</summary>
    public double ShareIn(Block cells) =>
        Math.Max(0, Math.Min(MaxX, cells.EndX) - Math.Max(MinX, cells.StartX)) / (MaxX - MinX)
        * Math.Max(0, Math.Min(MaxY, cells.EndY) - Math.Max(MinY, cells.StartY)) / (MaxY - MinY);
}
