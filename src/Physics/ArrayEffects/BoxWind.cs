using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>A turbine's high-resolution box: its grid, its ambient wind, and the turbine that stands in it.</summary>
/// <param name="Position">The turbine's origin (m).</param>
public sealed record TurbineBox(int Turbine, Vec3 Position, Grid Grid, IAmbientGrid Ambient);

/// <summary>
/// The disturbed wind in a high-resolution box during one low-resolution step. A rotor fills only a few of the box's x indices and needs
/// only two time slices at once, so nodes are evaluated when they are first read. Turbines can take turns with one instance.
/// </summary>
public sealed unsafe class BoxWind
{
    private readonly WakeMerger merger;
    private readonly AddedTurbulence? turbulence;
    private readonly double levelStep;
    private readonly int slicesPerLevel;
    private readonly int nodesPerX;
    private readonly AlignedArray<Vector4> deficit;
    private readonly AlignedArray<Vector4> twoSlices;
    private readonly AlignedArray<Vector4>? scaled;
    private readonly int[] sliceHeld;
    private readonly bool[] isMerged;
    private readonly bool[] isWaked;
    private TurbineBox? box;
    private int level;
    private bool isLastLevel;

    /// <summary>Makes room for boxes with the node counts of a grid.</summary>
    /// <param name="levelStep">The low-resolution step (s).</param>
    public BoxWind(
        Grid size, double levelStep, int slicesPerLevel, PlaneLayout layout, MergingRule rule, bool firstVolumeOnly,
        AddedTurbulence? turbulence)
    {
        (this.levelStep, this.slicesPerLevel, this.turbulence) = (levelStep, slicesPerLevel, turbulence);
        merger = new(layout, rule, firstVolumeOnly, size.CountX, size.CountY, size.CountZ);
        nodesPerX = ColumnsPerX * ColumnStride;
        (deficit, twoSlices) = (new(size.CountX * nodesPerX), new(2 * size.CountX * nodesPerX));
        scaled = layout.HasShapes ? new(nodesPerX) : null;
        (sliceHeld, isMerged, isWaked) = (new int[2 * size.CountX], new bool[size.CountX], new bool[size.CountX]);
    }

    /// <summary>The nodes from one column to the next.</summary>
    public int ColumnStride => merger.ColumnStride;

    /// <summary>The nodes at which ambient wind was evaluated so far.</summary>
    public long NodesFilled { get; private set; }

    /// <summary>The patches of 16 nodes taken through a wake volume so far.</summary>
    public long PatchesMerged => merger.NodesMerged / Lanes.Count;

    internal int ColumnsPerX => merger.Strips * Patch.Side;

    internal Grid Grid => box!.Grid;

    internal Vec3 Position => box!.Position;

    internal bool MayHoldNaN => box!.Ambient.MayHoldNaN;

    /// <summary>Changes whenever what is held here becomes stale.</summary>
    internal int Stamp { get; private set; }

    /// <summary>Turns to a turbine's box at a level. The wakes are frozen over the step, and the turbine's own is left out.</summary>
    public void Bind(TurbineBox target, int timeLevel, bool isLast, WakeSet wakes)
    {
        (box, level, isLastLevel) = (target, timeLevel, isLast);
        Stamp++;
        merger.Prepare(wakes, target.Grid, GridWindow.Whole(target.Grid), excluded: target.Turbine);
        sliceHeld.AsSpan().Fill(-1);
        isMerged.AsSpan().Clear();
    }

    /// <summary>The wind at the start of the step at one x, by columns.</summary>
    public ReadOnlySpan<Vector4> FirstSlice(int i)
    {
        Prepare(0, i);
        Stamp++;
        return new(Slice(0) + i * nodesPerX, nodesPerX);
    }

    /// <summary>A time in slices since the start of the step, snapped to a slice that round-off alone would miss.</summary>
    internal double SlicePosition(double time)
    {
        var position = Math.Clamp((time - level * levelStep) / levelStep * slicesPerLevel, 0, slicesPerLevel);
        return Math.Abs(position - Math.Round(position)) < 1e-6 ? Math.Round(position) : position;
    }

    internal Vector4* Slice(int slice) => twoSlices.Pointer + (slice & 1) * (twoSlices.Length / 2);

    /// <summary>Evaluates a slice at one x, in place of the slice two before it.</summary>
    internal void Prepare(int slice, int i)
    {
        ref var held = ref sliceHeld[2 * i + (slice & 1)];
        if (held == slice)
        {
            return;
        }

        held = slice;
        var nodes = Grid.CountY * ColumnStride;
        var wind = Slice(slice) + i * nodesPerX;
        box!.Ambient.Fill(level, slice, i, 0, Grid.CountY, ColumnStride, new(wind, nodes));
        NodesFilled += nodes;
        if (!IsWaked(i))
        {
            return;
        }

        var merged = deficit.Pointer + i * nodesPerX;
        if (scaled is not null)
        {
            ShapeLookup.Scale(wind, merged, scaled.Pointer, nodes);
            merged = scaled.Pointer;
        }

        for (var at = 0; at < nodes; at += Quads.PerVector)
        {
            (Lane.Load((float*)(wind + at)) + Lane.Load((float*)(merged + at))).Store((float*)(wind + at));
        }

        // FAST.Farm brings the turbulence box to the level's own place only at the end of the step.
        var lag = isLastLevel ? 0 : (slicesPerLevel - slice) * levelStep / slicesPerLevel;
        for (var j = 0; turbulence is not null && j < Grid.CountY; j++)
        {
            turbulence.AddTo(Grid, i, j, lag, new(merged + j * ColumnStride, ColumnStride), new(wind + j * ColumnStride, ColumnStride));
        }
    }

    internal ModelFailureException Outside(Vec3 point)
    {
        var (at, from, to) = (point + Position, Grid.Origin, Grid.End);
        return new(double.IsFinite(at.Length)
            ? $"the turbine needs wind at ({at.X:F1}, {at.Y:F1}, {at.Z:F1}) m, outside its high-resolution box "
                + $"from ({from.X:G6}, {from.Y:G6}, {from.Z:G6}) to ({to.X:G6}, {to.Y:G6}, {to.Z:G6}) m; "
                + "enlarge the box, or lower the turbine's DT if its motion has diverged"
            : "the turbine's motion has diverged; lower its DT");
    }

    private bool IsWaked(int i)
    {
        if (!isMerged[i])
        {
            (isMerged[i], isWaked[i]) = (true, false);
            merger.Merge(i, 0, merger.Strips, 0, Grid.CountZ);
            for (var strip = 0; strip < merger.Strips; strip++)
            {
                var nodes = deficit.Pointer + i * nodesPerX + strip * Patch.Side * ColumnStride;
                if (merger.TryTake(strip, out var merged))
                {
                    merged.Write(nodes);
                    isWaked[i] = true;
                }
                else
                {
                    new Span<Vector4>(nodes, Patch.Side * ColumnStride).Clear();
                }
            }
        }

        return isWaked[i];
    }
}
