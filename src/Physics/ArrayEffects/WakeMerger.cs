using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Merges wakes on a window of a grid, one x at a time so that the sums stay in cache. It loops over volumes and visits only the
/// patches that they can touch. A strip is four columns of nodes, counted from the window's first; a row is the layers of one patch.
/// </summary>
internal sealed unsafe class WakeMerger
{
    private readonly PlaneLayout layout;
    private readonly PolarLookup? polarLookup;
    private readonly GridLookup? gridLookup;
    private readonly bool firstVolumeOnly;
    private readonly int rows;
    private readonly MergingRule rule;
    private readonly PatchBatch batch = new();
    private readonly LaneArray<StripRange> ranges = new(1);
    private readonly List<Reach> reaches = [];
    private readonly List<int> byX = [];
    private readonly int[] firstAtX;
    private readonly PatchBatch heads = new();
    private UprightLookup? uprightLookup;
    private WakeSums sums;
    private int untakenStrips;
    private WakeSet? wakes;
    private Grid? grid;
    private GridWindow window;

    // The strip whose sums come first. Each range of strips starts at the same memory, which then stays in cache.
    private int firstStrip;

    // The first plane of the volume that is being merged.
    private int firstPlane;

    /// <summary>Makes room for windows of one size.</summary>
    public WakeMerger(PlaneLayout layout, MergingRule rule, bool firstVolumeOnly, int countX, int countY, int countZ)
    {
        (this.layout, this.rule, this.firstVolumeOnly) = (layout, rule, firstVolumeOnly);
        polarLookup = layout is { IsPolar: true, HasShapes: false } ? new(layout) : null;
        gridLookup = layout.GridCount > 0 ? new(layout) : null;
        (Strips, ColumnStride) = ((countY + Patch.Side - 1) / Patch.Side, Lanes.RoundUp(countZ, 4));
        rows = ColumnStride / Quads.PerVector;
        (sums, firstAtX) = (rule.NewSums(Strips * rows), new int[countX + 2]);
    }

    public int Strips { get; }

    /// <summary>The nodes in a column, with the padding that makes it whole vectors at every width.</summary>
    public int ColumnStride { get; }

    /// <summary>The nodes taken through a volume so far, those that only fill a patch included.</summary>
    public long NodesMerged { get; private set; }

    /// <summary>Sorts the volumes that touch a window by x.</summary>
    /// <param name="excluded">A turbine whose wake is left out, or −1.</param>
    public void Prepare(WakeSet source, Grid target, GridWindow nodes, int excluded)
    {
        (wakes, grid, window) = (source, target, nodes);
        reaches.Clear();
        firstAtX.AsSpan().Clear();
        var region = BoundingBox.Of(target, nodes);
        foreach (ref readonly var wake in source.Wakes)
        {
            foreach (ref readonly var volume in wake.Turbine != excluded ? source.VolumesNear(wake, region) : [])
            {
                if (volume.Bounds.Touches(region))
                {
                    Register(volume.Bounds, volume.FirstPlane);
                }
            }
        }

        // A counting sort, which keeps the volumes at each x in turbine-then-plane order.
        for (var x = 2; x < firstAtX.Length; x++)
        {
            firstAtX[x] += firstAtX[x - 1];
        }

        CollectionsMarshal.SetCount(byX, firstAtX[^1]);
        for (var index = 0; index < reaches.Count; index++)
        {
            ref readonly var reach = ref CollectionsMarshal.AsSpan(reaches)[index];
            for (var x = reach.StartX; x < reach.EndX; x++)
            {
                byX[firstAtX[x + 1]++] = index;
            }
        }
    }

    /// <summary>
    /// Sums the wakes at x index i, on a range of strips and at least the layers startZ ≤ k &lt; endZ. Each of those strips is then to
    /// be taken once, which clears its sums.
    /// </summary>
    public void Merge(int i, int startStrip, int endStrip, int startZ, int endZ)
    {
        // A step that failed half-way has left sums behind.
        if (untakenStrips != 0)
        {
            sums = rule.NewSums(Strips * rows);
        }

        (firstStrip, untakenStrips) = (startStrip, endStrip - startStrip);
        var x = i - window.StartX;
        var all = CollectionsMarshal.AsSpan(reaches);
        foreach (var index in CollectionsMarshal.AsSpan(byX)[firstAtX[x]..firstAtX[x + 1]])
        {
            ref var reach = ref all[index];
            if (reach.StartStrip < endStrip && reach.EndStrip > startStrip)
            {
                firstPlane = reach.FirstPlane;
                var planes = wakes!.Planes.Slice(firstPlane, 2);
                reach.Locator.MoveTo(grid!.Origin.X + i * grid.Spacing.X, planes);
                var part = new Part(
                    Math.Max(reach.StartStrip, startStrip), Math.Min(reach.EndStrip, endStrip),
                    Math.Max(reach.StartZ, startZ) / Quads.PerVector, (Math.Min(reach.EndZ, endZ) + Quads.PerVector - 1) / Quads.PerVector);
                if (!reach.IsUpright)
                {
                    MergeVolume(reach.Locator, planes, part);
                    continue;
                }

                for (; part.StartRow < part.EndRow; part = part with { StartRow = part.StartRow + PatchBatch.Capacity })
                {
                    MergeUpright(reach.Locator, planes, part with { EndRow = Math.Min(part.EndRow, part.StartRow + PatchBatch.Capacity) });
                }
            }
        }
    }

    /// <summary>Asks for the memory of the volumes at an x index, which lie far apart in a large farm.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Prefetch(int i)
    {
        var x = i - window.StartX;
        var all = CollectionsMarshal.AsSpan(reaches);
        foreach (var index in x < window.CountX ? CollectionsMarshal.AsSpan(byX)[firstAtX[x]..firstAtX[x + 1]] : [])
        {
            Lanes.Prefetch(Unsafe.AsPointer(ref all[index]), sizeof(Reach));
            foreach (ref readonly var plane in wakes!.Planes.Slice(all[index].FirstPlane, 2))
            {
                Lanes.Prefetch(Unsafe.AsPointer(in plane), sizeof(PlaneView));
                Lanes.Prefetch(plane.Profiles, 2 * layout.ProfileLength * sizeof(float));
            }
        }
    }

    /// <summary>Writes (Δu, Δv, Δw, amplitude) on a merged strip; if no wake reaches it, writes nothing and returns false.</summary>
    public bool TakeStrip(int strip, Vector4* destination)
    {
        untakenStrips--;
        return sums.Take((strip - firstStrip) * rows, ColumnStride, layout.HasAmplitude, destination);
    }

    /// <summary>Adds the deficit on a merged strip to the wind at its nodes. The planes must have no amplitude.</summary>
    /// <param name="alongWind">Whether only the part along each node's own wind is added.</param>
    public void ApplyStrip(int strip, Vector4* wind, bool alongWind)
    {
        untakenStrips--;
        sums.Apply((strip - firstStrip) * rows, ColumnStride, alongWind, wind);
    }

    private void Register(in BoundingBox bounds, int plane)
    {
        var (columns, startZ, endZ) = bounds.Nodes(grid!);
        columns = columns.Intersection(window);
        if (columns.CountX <= 0)
        {
            return;
        }

        var planes = wakes!.Planes.Slice(plane, 2);
        CollectionsMarshal.SetCount(reaches, reaches.Count + 1);
        ref var reach = ref CollectionsMarshal.AsSpan(reaches)[^1];
        reach.FirstPlane = plane;
        (reach.StartX, reach.EndX) = (columns.StartX - window.StartX, columns.EndX - window.StartX);
        reach.StartStrip = (columns.StartY - window.StartY) / Patch.Side;
        reach.EndStrip = (columns.EndY - window.StartY + Patch.Side - 1) / Patch.Side;
        (reach.StartZ, reach.EndZ) = (startZ, endZ);
        reach.IsUpright = polarLookup is not null && UprightLookup.Suits(layout, grid!, planes);
        reach.Locator = new(new(planes[0], planes[1], layout), planes, grid!, firstVolumeOnly);
        for (var at = reach.StartX; at < reach.EndX; at++)
        {
            firstAtX[at + 2]++;
        }
    }

    /// <summary>Locates a vector of columns at a time, and takes each strip that has some in the volume through all its rows.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void MergeUpright(in VolumeLocator locator, ReadOnlySpan<PlaneView> planes, Part part)
    {
        var lookup = uprightLookup ??= new(layout);
        lookup.Begin(planes, grid!, part.StartRow, part.EndRow);
        batch.Count = 0;
        for (var next = part.StartStrip; next < part.EndStrip;)
        {
            for (heads.Count = 0; heads.Count < PatchBatch.Capacity && next < part.EndStrip; next += Quads.PerVector)
            {
                heads.Places[heads.Count++] = new(window.StartY + Patch.Side * next, 0, next);
            }

            locator.LocateColumns(heads);
            for (var index = 0; index < heads.Count; index++)
            {
                ref var head = ref heads.Patches[index];
                var (strip, inside) = (heads.Places[index].Sums, Bits(head.Inside));
                for (var quad = 0; inside != 0 && strip < part.EndStrip; quad++, strip++, inside >>= Patch.Side)
                {
                    if (inside % (1 << Patch.Side) is var columns and not 0)
                    {
                        if (batch.Count + part.EndRow - part.StartRow > PatchBatch.Capacity)
                        {
                            AddBatch(planes, isFetched: false);
                        }

                        lookup.Append(batch, ref head, quad, columns, (strip - firstStrip) * rows, planes);
                    }
                }
            }
        }

        AddBatch(planes, isFetched: false);
    }

    [MethodImpl(Lanes.Kernel)]
    private void MergeVolume(in VolumeLocator locator, ReadOnlySpan<PlaneView> planes, Part part)
    {
        var (startStrip, endStrip, startRow, endRow) = part;
        int layers = Quads.PerVector, count = 0;
        ref var range = ref ranges.Records[0];
        var places = batch.Places;
        for (var firstRow = startRow; firstRow < endRow; firstRow += Width)
        {
            for (var found = FindStrips(locator, firstRow, endRow, startStrip, endStrip, ref range); found != 0; found &= found - 1)
            {
                var lane = BitOperations.TrailingZeroCount(found);
                int row = firstRow + lane, strip = range.First.Integers[lane], last = range.Last.Integers[lane];
                float column = window.StartY + Patch.Side * strip, layer = row * layers;
                for (var place = (strip - firstStrip) * rows + row; strip <= last; strip++, place += rows, column += Patch.Side)
                {
                    places[count++] = new(column, layer, place);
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

    /// <summary>Finds the strips that a volume can touch in a vector of rows, and returns a bit for each row that has any.</summary>
    [MethodImpl(Lanes.Kernel)]
    private uint FindStrips(in VolumeLocator locator, int firstRow, int endRow, int startStrip, int endStrip, ref StripRange range)
    {
        var row = Indices + firstRow;
        Lane firstColumn = window.StartY + Patch.Side * startStrip, lastColumn = window.StartY + Patch.Side * endStrip - 1;
        locator.Cull(row * Quads.PerVector, ref firstColumn, ref lastColumn);
        var first = Floor((-Floor(-firstColumn) - window.StartY) * (1f / Patch.Side));
        var last = Floor((lastColumn - window.StartY) * (1f / Patch.Side));
        LaneInt.Truncate(first).Store(range.First.Integers);
        LaneInt.Truncate(last).Store(range.Last.Integers);
        return Bits((first <= last) & (row < endRow));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MergeBatch(in VolumeLocator locator, ReadOnlySpan<PlaneView> planes, int count)
    {
        batch.Count = count;
        var isFetched = gridLookup is not null && TryPrefetchRows(gridLookup, planes);
        locator.Locate(batch);
        if (layout.HasShapes)
        {
            ShapeLookup.Read(batch, planes[0], planes[1]);
        }

        polarLookup?.Read(batch, planes[0], planes[1]);
        AddBatch(planes, isFetched);
    }

    /// <summary>Reads the planes' grids, if they have any, for a located batch; adds it to the sums; and empties it.</summary>
    private void AddBatch(ReadOnlySpan<PlaneView> planes, bool isFetched)
    {
        if (batch.Count > 0)
        {
            NodesMerged += batch.Count * Width;
            gridLookup?.Read(batch, planes[0], planes[1], isFetched);
            sums.Add(batch, planes, firstVolumeOnly, layout.HasAmplitude);
            batch.Count = 0;
        }
    }

    /// <summary>The places in a batch rise, so its first and last tell the rows, before they are located.</summary>
    private bool TryPrefetchRows(GridLookup lookup, ReadOnlySpan<PlaneView> planes)
    {
        var lowest = grid!.Origin.Z + batch.Places[0].Layer * grid.Spacing.Z;
        var highest = grid.Origin.Z + (batch.Places[batch.Count - 1].Layer + Quads.PerVector - 1) * grid.Spacing.Z;
        var nodes = batch.Count * Width;
        if (!lookup.TryPrefetchRows(planes[0], lowest, highest, nodes) || !lookup.TryPrefetchRows(planes[1], lowest, highest, nodes))
        {
            return false;
        }

        if (firstPlane + 2 < wakes!.Planes.Length)
        {
            lookup.Foresee(wakes.Planes.Slice(firstPlane, 3), lowest, highest);
        }

        return true;
    }

    /// <summary>A volume, and the part of the window that its box covers.</summary>
    private struct Reach
    {
        public int FirstPlane, StartX, EndX, StartStrip, EndStrip, StartZ, EndZ;
        public bool IsUpright;
        public VolumeLocator Locator;
    }

    /// <summary>The strips and rows on which a volume is merged.</summary>
    private readonly record struct Part(int StartStrip, int EndStrip, int StartRow, int EndRow);

    /// <summary>The first and the last strip of each of a vector of rows.</summary>
    private struct StripRange
    {
        public LaneField First, Last;
    }
}
