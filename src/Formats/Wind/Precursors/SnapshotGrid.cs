using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>
/// Precursor wind on a window of a grid. It reads a snapshot when it is first asked for it, unless that has been done ahead, and keeps
/// the latest few in the order of the file: a turbine reads so little of its box that turning all of it would be wasted.
/// </summary>
public sealed class SnapshotGrid : IAmbientGrid
{
    private readonly int slices, lastIndex;
    private readonly bool isBox;
    private readonly (int Index, float[]? Values)[] kept;

    /// <param name="slices">Snapshots per time level.</param>
    internal SnapshotGrid(SnapshotSeries series, GridWindow window, int slices, int levels, bool isBox)
    {
        (Series, Window, this.slices, lastIndex, this.isBox) = (series, window, slices, (levels - 1) * slices, isBox);
        if (ValueCount > Array.MaxLength)
        {
            throw new InputException(new("precursor"), $"one rank would hold {ValueCount / 3} nodes of the wind; use more ranks");
        }

        // One level is in use while the next is read.
        kept = new (int, float[]?)[isBox ? 2 * slices + 1 : 2];
    }

    /// <summary>The files.</summary>
    public SnapshotSeries Series { get; }

    /// <summary>The nodes that are kept.</summary>
    public GridWindow Window { get; }

    /// <inheritdoc/>
    public bool MayHoldNaN => true;

    private long ValueCount => 3L * Window.CountX * Window.CountY * Series.Grid.CountZ;

    /// <summary>Reads what a level needs. Another thread may meanwhile fill from the level before.</summary>
    public void Load(int level)
    {
        for (int index = level * slices; index <= Math.Min(lastIndex, (level + (isBox ? 1 : 0)) * slices); index++)
        {
            Snapshot(index);
        }
    }

    /// <summary>The storage of a snapshot, which the caller fills as <see cref="SnapshotSeries.Read"/> would.</summary>
    public Span<float> Supply(int index)
    {
        ref (int Index, float[]? Values) slot = ref kept[index % kept.Length];
        slot = (index, slot.Values ?? new float[ValueCount]);
        return slot.Values;
    }

    /// <inheritdoc/>
    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        ReadOnlySpan<float> values = Snapshot(Math.Min(level * slices + slice, lastIndex));
        int row = 3 * Window.CountX, layer = row * Window.CountY;
        for (int j = startY; j < endY; j++)
        {
            Span<Vector4> nodes = destination.Slice((j - startY) * columnStride, Series.Grid.CountZ);
            for (int k = 0, at = (j - Window.StartY) * row + 3 * (i - Window.StartX); k < nodes.Length; k++, at += layer)
            {
                nodes[k] = new(new Vector3(values.Slice(at, 3)), 0);
            }
        }
    }

    private float[] Snapshot(int index)
    {
        ref (int Index, float[]? Values) slot = ref kept[index % kept.Length];
        if (slot.Values is null || slot.Index != index)
        {
            slot = (-1, slot.Values ?? new float[ValueCount]);
            Series.Read(index, Window, slot.Values);
            slot.Index = index;
        }

        return slot.Values!;
    }
}
