using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Merges wakes on a window of a grid, one x at a time so that the sums stay in cache. It loops over volumes and visits only the
/// patches that they can touch. A strip is four columns of nodes, counted from the window's first. A stack is the patches that
/// stand on one another, and a row is the layers of one of them.
/// </summary>
internal sealed unsafe class WakeMerger
{
    private readonly PlaneLayout layout;
    private readonly PolarLookup? polarLookup;
    private readonly GridLookup? gridLookup;
    private readonly RowForesight? foresight;
    private readonly VolumeIndex index;
    private readonly WakeSums sums;
    private readonly PatchBatch batch = new();
    private readonly LaneArray<StackRange> ranges = new(1);
    private readonly PatchBatch heads = new() { Shape = PatchShape.Row };
    private UprightLookup? uprightLookup;
    private WakeSet? wakes;
    private Grid? grid;
    private GridWindow window;

    // The strip whose sums come first. Each range of strips starts at the same memory, which then stays in cache.
    private int firstStrip;

    // The stack that was last finished, and its merged wakes if it has any.
    private int finishedStack;
    private float* finished;

    // The first plane of the volume that is being merged.
    private int firstPlane;

    /// <summary>Makes room for windows of one size.</summary>
    public WakeMerger(PlaneLayout layout, MergingRule rule, bool firstVolumeOnly, int countX, int countY, int countZ)
    {
        (this.layout, index) = (layout, new(layout, firstVolumeOnly, countX));
        polarLookup = layout is { IsPolar: true, HasShapes: false } ? new(layout) : null;
        gridLookup = layout.GridCount > 0 ? new(layout) : null;
        foresight = layout.IsPolar ? null : new(layout);
        (Strips, ColumnStride) = ((countY + Patch.Side - 1) / Patch.Side, Lanes.RoundUp(countZ, 4));
        sums = rule.NewSums((Strips + Quads.PerVector - 1) / Quads.PerVector * ColumnStride, firstVolumeOnly, layout.HasAmplitude);
    }

    public int Strips { get; }

    /// <summary>The nodes in a column, with the padding that makes it whole vectors at every width.</summary>
    public int ColumnStride { get; }

    /// <summary>The nodes taken through a volume so far, those that only fill a patch included.</summary>
    public long NodesMerged { get; private set; }

    /// <summary>The patches in a stack.</summary>
    private int Rows { get; set; }

    /// <summary>Sorts the volumes that touch a window by x.</summary>
    /// <param name="excluded">A turbine whose wake is left out, or −1.</param>
    public void Prepare(WakeSet source, Grid target, GridWindow nodes, int excluded)
    {
        (wakes, grid, window) = (source, target, nodes);
        index.Sort(source, target, nodes, excluded);
    }

    /// <summary>Merges the wakes at x index i, on a range of strips and at least the layers startZ ≤ k &lt; endZ.</summary>
    public void Merge(int i, int startStrip, int endStrip, int startZ, int endZ)
    {
        (firstStrip, finishedStack) = (startStrip, -1);
        var here = index.At(i - window.StartX);
        var part = new Part(startStrip, endStrip, startZ, endZ);

        // A node gets the same bits whichever way is chosen, so the choices may depend on what a rank holds.
        var (suitRows, areOneWake) = Survey(here, part);
        batch.Shape = suitRows ? PatchShape.Row : PatchShape.Block;
        Rows = ColumnStride / batch.Shape.Layers;
        if (!areOneWake || !TryMerge(i, here, part, isLone: true))
        {
            TryMerge(i, here, part, isLone: false);
        }
    }

    /// <summary>Asks for the memory of the volumes at an x index.</summary>
    public void Prefetch(int i) => index.Prefetch(i - window.StartX, wakes!);

    /// <summary>Gives the wakes on a merged strip, or returns false if none reaches it. Strips are to be taken in order.</summary>
    public bool TryTake(int strip, out MergedStrip merged)
    {
        var (stack, column) = Math.DivRem(Patch.Side * (strip - firstStrip), batch.Shape.Columns);
        if (stack != finishedStack)
        {
            finishedStack = stack;
            finished = sums.Finish(stack * Rows, Rows);
        }

        merged = new(finished + column, batch.Shape, ColumnStride);
        return finished is not null;
    }

    /// <summary>Whether all of some volumes that reach a part suit rows, and whether they belong to one wake.</summary>
    private (bool SuitRows, bool AreOneWake) Survey(ReadOnlySpan<int> volumes, Part part)
    {
        var (suitRows, areOneWake, turbine) = (gridLookup?.SuitsRows(grid!) == true, true, -1);
        var all = index.Reaches;
        for (var at = 0; at < volumes.Length && (suitRows || areOneWake); at++)
        {
            ref var reach = ref all[volumes[at]];
            if (reach.Meets(part.StartStrip, part.EndStrip))
            {
                suitRows &= reach.Locator.SuitsRows;
                areOneWake &= turbine < 0 || turbine == reach.Turbine;
                turbine = reach.Turbine;
            }
        }

        return (suitRows, areOneWake);
    }

    /// <summary>Fails only for a lone wake whose volumes turn out to overlap.</summary>
    private bool TryMerge(int i, ReadOnlySpan<int> volumes, Part whole, bool isLone)
    {
        var columns = batch.Shape.Columns;
        sums.Begin((Patch.Side * (whole.EndStrip - whole.StartStrip) + columns - 1) / columns * Rows, isLone);
        var all = index.Reaches;
        for (var at = 0; at < volumes.Length && !sums.HasOverlap; at++)
        {
            ref var reach = ref all[volumes[at]];
            if (!reach.Meets(whole.StartStrip, whole.EndStrip))
            {
                continue;
            }

            firstPlane = reach.FirstPlane;
            var planes = wakes!.Planes.Slice(firstPlane, 2);
            reach.Locator.MoveTo(grid!.Origin.X + i * grid.Spacing.X, planes);
            var part = new Part(
                Math.Max(reach.StartStrip, whole.StartStrip), Math.Min(reach.EndStrip, whole.EndStrip),
                Math.Max(reach.StartZ, whole.StartZ), Math.Min(reach.EndZ, whole.EndZ));
            if (reach.IsUpright)
            {
                MergeUpright(reach.Locator, planes, part);
            }
            else
            {
                MergeVolume(reach.Locator, planes, part);
            }
        }

        return !sums.HasOverlap;
    }

    private void MergeUpright(in VolumeLocator locator, ReadOnlySpan<PlaneView> planes, Part part)
    {
        var endRow = (part.EndZ + Quads.PerVector - 1) / Quads.PerVector;
        for (var row = part.StartZ / Quads.PerVector; row < endRow; row += PatchBatch.Capacity)
        {
            MergeUpright(locator, planes, part, row, Math.Min(endRow, row + PatchBatch.Capacity));
        }
    }

    /// <summary>Locates a vector of columns at a time, and takes each strip that has some in the volume through a range of rows.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void MergeUpright(in VolumeLocator locator, ReadOnlySpan<PlaneView> planes, Part part, int startRow, int endRow)
    {
        var lookup = uprightLookup ??= new(layout);
        lookup.Begin(planes, grid!, startRow, endRow);
        batch.Count = 0;
        for (var next = part.StartStrip; next < part.EndStrip;)
        {
            for (heads.Count = 0; heads.Count < PatchBatch.Capacity && next < part.EndStrip; next += Quads.PerVector)
            {
                heads.Places[heads.Count++] = new(window.StartY + Patch.Side * next, 0, next);
            }

            locator.LocateColumns(heads);
            for (var at = 0; at < heads.Count; at++)
            {
                var head = heads.Patches[at];
                var (strip, inside) = (heads.Places[at].Sums, Bits(head.Inside));
                for (var quad = 0; inside != 0 && strip < part.EndStrip; quad++, strip++, inside >>= Patch.Side)
                {
                    if (inside % (1 << Patch.Side) is var columns and not 0)
                    {
                        if (batch.Count + endRow - startRow > PatchBatch.Capacity)
                        {
                            AddBatch(planes, coming: null);
                        }

                        lookup.Append(batch, head, quad, columns, (strip - firstStrip) * Rows, planes);
                    }
                }
            }
        }

        AddBatch(planes, coming: null);
    }

    [MethodImpl(Lanes.Kernel)]
    private void MergeVolume(in VolumeLocator locator, ReadOnlySpan<PlaneView> planes, Part part)
    {
        var (startStrip, endStrip, startZ, endZ) = part;
        int origin = window.StartY + Patch.Side * firstStrip, count = 0;
        int firstColumn = window.StartY + Patch.Side * startStrip, lastColumn = window.StartY + Patch.Side * endStrip - 1;
        locator.CullLayers(firstColumn, lastColumn, ref startZ, ref endZ);
        var (columns, layers) = batch.Shape;
        int rows = Rows, shift = BitOperations.Log2((uint)layers), endRow = startZ < endZ ? (endZ + layers - 1) >> shift : 0;
        ref var range = ref ranges.Records[0];
        for (var firstRow = startZ >> shift; firstRow < endRow; firstRow += Width)
        {
            for (var found = FindStacks(locator, firstRow, endRow, firstColumn, lastColumn, ref range); found != 0; found &= found - 1)
            {
                var lane = BitOperations.TrailingZeroCount(found);
                for (int row = firstRow + lane, stack = range.First.Integers[lane], last = range.Last.Integers[lane]; stack <= last;)
                {
                    var taken = Math.Min(last + 1 - stack, PatchBatch.Capacity - count);
                    batch.Place(count, taken, new(origin + columns * stack, row * layers, stack * rows + row), rows);
                    (stack, count) = (stack + taken, count + taken);
                    if (count == PatchBatch.Capacity)
                    {
                        MergeBatch(locator, planes, count);
                        count = 0;
                    }
                }
            }
        }

        if (count > 0)
        {
            MergeBatch(locator, planes, count);
        }
    }

    /// <summary>Finds the stacks that a volume can touch in a vector of rows, and returns a bit for each row that has any.</summary>
    [MethodImpl(Lanes.Kernel)]
    private uint FindStacks(in VolumeLocator locator, int firstRow, int endRow, int firstColumn, int lastColumn, ref StackRange range)
    {
        Lane row = Indices + firstRow, left = firstColumn, right = lastColumn;
        Lane origin = window.StartY + Patch.Side * firstStrip, perColumn = 1f / batch.Shape.Columns;
        locator.CullColumns(row * batch.Shape.Layers, batch.Shape.Layers, ref left, ref right);
        Lane first = Floor((-Floor(-left) - origin) * perColumn), last = Floor((right - origin) * perColumn);
        LaneInt.Truncate(first).Store(range.First.Integers);
        LaneInt.Truncate(last).Store(range.Last.Integers);
        return Bits((first <= last) & (row < endRow));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MergeBatch(in VolumeLocator locator, ReadOnlySpan<PlaneView> planes, int count)
    {
        batch.Count = count;

        // The places in a batch rise, so its first and last tell the rows, before they are located.
        var (lowest, highest) = (batch.Places[0].Layer, batch.Places[count - 1].Layer + batch.Shape.Layers - 1);
        var coming = foresight?.Look(
            wakes!.Planes, firstPlane, grid!.Origin.Z + lowest * grid.Spacing.Z, grid.Origin.Z + highest * grid.Spacing.Z, count * Width);
        locator.Locate(batch);
        if (layout.HasShapes)
        {
            ShapeLookup.Read(batch, planes[0], planes[1]);
        }

        polarLookup?.Read(batch, planes[0], planes[1]);
        AddBatch(planes, coming);
    }

    /// <summary>Reads the planes' grids, if they have any, for a located batch; adds it to the sums; and empties it.</summary>
    private void AddBatch(ReadOnlySpan<PlaneView> planes, in PlaneRows? coming)
    {
        if (batch.Count > 0)
        {
            NodesMerged += batch.Count * Width;
            gridLookup?.Read(batch, planes[0], planes[1], coming);
            sums.Add(batch, planes);
            batch.Count = 0;
        }
    }

    /// <summary>The strips and layers on which a volume is merged.</summary>
    private readonly record struct Part(int StartStrip, int EndStrip, int StartZ, int EndZ);

    /// <summary>The first and the last stack of each of a vector of rows.</summary>
    private struct StackRange
    {
        public LaneField First, Last;
    }
}
