using System.Runtime.CompilerServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>The nodes of a grid with StartX ≤ i &lt; EndX and StartY ≤ j &lt; EndY, at every height.</summary>
public readonly record struct GridWindow(int StartX, int EndX, int StartY, int EndY)
{
    /// <summary>The number of nodes along x.</summary>
    public int CountX => EndX - StartX;

    /// <summary>The number of nodes along y.</summary>
    public int CountY => EndY - StartY;

    /// <summary>The window that holds a whole grid.</summary>
    public static GridWindow Whole(Grid grid) => new(0, grid.CountX, 0, grid.CountY);

    /// <summary>The nodes in both windows. If there are none, one of its counts is not positive.</summary>
    [MethodImpl(Lanes.Inline)]
    public GridWindow Intersection(GridWindow other) =>
        new(Math.Max(StartX, other.StartX), Math.Min(EndX, other.EndX), Math.Max(StartY, other.StartY), Math.Min(EndY, other.EndY));
}
