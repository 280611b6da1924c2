using System.Numerics;

namespace ClusterFarm.Physics.Wind;

/// <summary>
/// The ambient wind on a window of one grid. A node's value depends on the node and the time alone, to the last bit:
/// never on the window, the range asked for, or what was asked before. One thread uses an instance at a time.
/// </summary>
public interface IAmbientGrid
{
    /// <summary>Whether nodes can be NaN, which marks terrain.</summary>
    bool MayHoldNaN { get; }

    /// <summary>
    /// Writes (u, v, w, 0) in m/s for the nodes (i, startY ≤ j &lt; endY, every k) to destination[(j − startY)·columnStride + k].
    /// </summary>
    /// <param name="level">The low-resolution time level.</param>
    /// <param name="slice">The high-resolution step within the level, from 0 to DT_Low/DT_High; 0 on the low-resolution grid.</param>
    /// <param name="columnStride">The count along z rounded up to a multiple of 4. The padding may be given any value.</param>
    void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination);
}
