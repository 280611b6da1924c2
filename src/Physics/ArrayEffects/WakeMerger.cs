using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Merges wakes on a window of a grid, one x at a time so that the sums stay in cache. It loops over volumes and visits only the
/// patches that they can touch. A strip is four columns of nodes, counted from the window's first; a block is four layers.
/// </summary>
internal sealed unsafe class WakeMerger
{
    /// <summary>The most patches that are taken through a volume together.</summary>
    public const int Batch = 12;

    private readonly PlaneLayout layout;
    private readonly GridLookup gridLookup;
    private readonly bool firstVolumeOnly;
    private readonly int blocks;
    private readonly AlignedArray<Superposition> sums;
    private readonly AlignedArray<Patch> patches = new(Batch);
    private readonly AlignedArray<int> patchPlaces = new(Batch);
    private readonly bool[] touched;
    private readonly List<Reach> reaches = [];
    private readonly List<int> byX = [];
    private readonly int[] firstAtX;
    private WakeSet? wakes;
    private Grid? grid;
    private GridWindow window;

    /// <summary>Makes room for windows of one size.</summary>
    public WakeMerger(PlaneLayout layout, bool firstVolumeOnly, int countX, int countY, int countZ)
    {
        (this.layout, this.firstVolumeOnly, gridLookup) = (layout, firstVolumeOnly, new(layout));
        (Strips, blocks) = ((countY + Patch.Side - 1) / Patch.Side, (countZ + Patch.Side - 1) / Patch.Side);
        (sums, touched, firstAtX) = (new(Strips * blocks), new bool[Strips * blocks], new int[countX + 2]);
    }

    public int Strips { get; }

    /// <summary>The nodes in a column, padding included.</summary>
    public int ColumnStride => blocks * Patch.Side;

    /// <summary>The patches taken through a volume so far.</summary>
    public long PatchesMerged { get; private set; }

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
            for (var volume = wake.Start; volume < wake.End && wake.Turbine != excluded && wake.Bounds.Touches(region); volume++)
            {
                var bounds = source.Volumes[volume].Shape.Bounds;
                if (bounds.Touches(region))
                {
                    Register(volume, bounds.Nodes(target, 0), bounds.Nodes(target, 1), bounds.Nodes(target, 2));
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
            var reach = reaches[index];
            for (var x = reach.StartX; x < reach.EndX; x++)
            {
                byX[firstAtX[x + 1]++] = index;
            }
        }
    }

    /// <summary>Sums the wakes at x index i, over ranges of strips and blocks.</summary>
    public void Merge(int i, int startStrip, int endStrip, int startBlock = 0, int endBlock = int.MaxValue)
    {
        touched.AsSpan(startStrip * blocks, (endStrip - startStrip) * blocks).Clear();
        var x = i - window.StartX;
        var all = CollectionsMarshal.AsSpan(reaches);
        foreach (var index in CollectionsMarshal.AsSpan(byX)[firstAtX[x]..firstAtX[x + 1]])
        {
            ref readonly var reach = ref all[index];
            if (reach.StartStrip < endStrip && reach.EndStrip > startStrip)
            {
                MergeVolume(i, reach with
                {
                    StartStrip = Math.Max(reach.StartStrip, startStrip),
                    EndStrip = Math.Min(reach.EndStrip, endStrip),
                    StartBlock = Math.Max(reach.StartBlock, startBlock),
                    EndBlock = Math.Min(reach.EndBlock, endBlock),
                });
            }
        }
    }

    /// <summary>Writes (Δu, Δv, Δw, amplitude) on a merged strip; if no wake reaches it, writes nothing and returns false.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool ReadStrip(int strip, Vector4* destination)
    {
        var reached = touched.AsSpan(strip * blocks, blocks);
        if (!reached.Contains(true))
        {
            return false;
        }

        var stride = 4 * ColumnStride;
        for (var block = 0; block < reached.Length; block++)
        {
            var nodes = (float*)(destination + block * Patch.Side);
            if (reached[block])
            {
                sums.Pointer[strip * blocks + block].Resolve(nodes, stride);
                continue;
            }

            for (var column = 0; column < Patch.Side; column++)
            {
                Vector512<float>.Zero.Store(nodes + column * stride);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Clamped(float strip, in Reach reach) =>
        float.ConvertToIntegerNative<int>(float.ClampNative(strip, reach.StartStrip, reach.EndStrip));

    private void Register(int volume, (int Start, int End) x, (int Start, int End) y, (int Start, int End) z)
    {
        var reach = new Reach(
            volume,
            Math.Max(x.Start, window.StartX) - window.StartX,
            Math.Min(x.End, window.EndX) - window.StartX,
            (Math.Max(y.Start, window.StartY) - window.StartY) / Patch.Side,
            (Math.Min(y.End, window.EndY) - window.StartY + Patch.Side - 1) / Patch.Side,
            z.Start / Patch.Side,
            (z.End + Patch.Side - 1) / Patch.Side);
        reaches.Add(reach);
        for (var at = reach.StartX; at < reach.EndX; at++)
        {
            firstAtX[at + 2]++;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MergeVolume(int i, in Reach reach)
    {
        ref readonly var volume = ref wakes!.Volumes[reach.Volume];
        var planes = wakes.Planes.Slice(volume.FirstPlane, 2);
        var locator = new VolumeLocator(planes[0], planes[1], grid!.Origin, grid.Origin.X + i * grid.Spacing.X, firstVolumeOnly);
        float spacingY = (float)grid.Spacing.Y, spacingZ = (float)grid.Spacing.Z, perY = 1 / spacingY;
        var firstColumn = window.StartY + Patch.Side * reach.StartStrip;
        var reachY = 0.5f * (Patch.Side * (reach.EndStrip - reach.StartStrip) - 1) * spacingY;
        var count = 0;
        for (var block = reach.StartBlock; block < reach.EndBlock; block++)
        {
            if (!locator.MayBracket(firstColumn * spacingY + reachY, reachY, (Patch.Side * block + 1.5f) * spacingZ, 1.5f * spacingZ))
            {
                continue;
            }

            // Only the strips that have a column in the band.
            var (from, to) = locator.Band((Patch.Side * block + 1.5f) * spacingZ, 1.5f * spacingZ);
            var startStrip = Clamped(MathF.Ceiling((from * perY - window.StartY - (Patch.Side - 1)) / Patch.Side), reach);
            var endStrip = Clamped(MathF.Floor((to * perY - window.StartY) / Patch.Side) + 1, reach);
            var z = (Vector512.Create(0f, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3) + Lanes.All(Patch.Side * block)) * spacingZ;
            var columns = Vector512.Create(0f, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3)
                + Lanes.All(window.StartY + Patch.Side * startStrip);
            for (var strip = startStrip; strip < endStrip; strip++, columns += Lanes.All(Patch.Side))
            {
                patchPlaces.Pointer[count] = strip * blocks + block;
                count += locator.Bracket(columns * spacingY, z, patches.Pointer + count) ? 1 : 0;
                if (count == Batch)
                {
                    Flush(locator, volume.Shape, planes, count);
                    count = 0;
                }
            }
        }

        if (count > 0)
        {
            Flush(locator, volume.Shape, planes, count);
        }
    }

    /// <summary>Takes a batch through three short loops; in one long loop the processor could not overlap the patches.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Flush(in VolumeLocator locator, in WakeVolume volume, ReadOnlySpan<PlaneView> planes, int count)
    {
        PatchesMerged += count;
        locator.Locate(volume, (float)layout.Radius, patches.Pointer, count);
        if (layout.IsPolar)
        {
            PolarLookup.Read(layout, planes[0], planes[1], patches.Pointer, count);
        }

        if (layout.GridCount > 0)
        {
            gridLookup.Read(planes[0], planes[1], patches.Pointer, count);
        }

        var soleTurbine = firstVolumeOnly ? planes[0].Turbine + 1 : 0;
        for (var index = 0; index < count; index++)
        {
            var patch = patches.Pointer + index;
            if (!Lanes.Any(patch->Inside))
            {
                continue;
            }

            var place = patchPlaces.Pointer[index];
            if (!touched[place])
            {
                touched[place] = true;
                sums.Pointer[place].Clear();
            }

            sums.Pointer[place].Add(patch, soleTurbine, layout.HasAmplitude);
        }
    }

    /// <summary>The part of the window that a volume's box covers.</summary>
    private readonly record struct Reach(int Volume, int StartX, int EndX, int StartStrip, int EndStrip, int StartBlock, int EndBlock);
}
