using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind;

/// <summary>The periodic box of unit turbulence that wake-added turbulence scales. Safe to share between threads.</summary>
public abstract class TurbulenceBox(Grid grid)
{
    /// <summary>Node counts and spacing; the origin is zero.</summary>
    public Grid Grid { get; } = grid;

    /// <summary>Writes (u, v, w, 0) for the nodes (i, j, every k), with j counted along +y.</summary>
    public abstract void ReadColumn(int i, int j, Span<Vector4> destination);
}
