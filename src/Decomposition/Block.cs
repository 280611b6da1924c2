namespace ClusterFarm.Decomposition;

/// <summary>The columns, of cells or of nodes, with StartX ≤ i &lt; EndX and StartY ≤ j &lt; EndY.</summary>
public readonly record struct Block(int StartX, int EndX, int StartY, int EndY)
{
    /// <summary>Whether it holds no column.</summary>
    public bool IsEmpty => EndX <= StartX || EndY <= StartY;

    /// <summary>The number of columns.</summary>
    public long Count => IsEmpty ? 0 : (long)(EndX - StartX) * (EndY - StartY);

    /// <summary>The columns in both.</summary>
    public Block Intersection(Block other) =>
        new(Math.Max(StartX, other.StartX), Math.Min(EndX, other.EndX), Math.Max(StartY, other.StartY), Math.Min(EndY, other.EndY));

    /// <summary>The parts below and from an index on x, or else on y.</summary>
    public (Block Lower, Block Upper) Cut(bool alongX, int at) =>
        alongX ? (this with { EndX = at }, this with { StartX = at }) : (this with { EndY = at }, this with { StartY = at });
}
