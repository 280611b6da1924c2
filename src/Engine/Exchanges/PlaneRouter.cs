using System.Runtime.InteropServices;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Exchanges;

/// <summary>What one rank wants of one plane: what for, and which part of its deficit, if any.</summary>
internal record struct PlaneNeed(PlaneUses Uses, bool HasDeficit, PlaneWindow Window);

/// <summary>Finds, for one wake at a time, the ranks whose cells or turbine boxes each plane can touch.</summary>
internal sealed class PlaneRouter
{
    private readonly AveragingDisks disks;
    private readonly PlaneLayout layout;
    private readonly List<(BoundingBox Region, int Rank, int Turbine)> targets = [];
    private readonly int ownRank;
    private readonly AreaIndex index;
    private readonly List<int> found = [];
    private readonly List<PlaneView> planes = [];
    private readonly List<(BoundingBox Volume, BoundingBox Disk, PlaneUses Averages)> shapes = [];
    private readonly List<int> ranks = [];
    private readonly List<PlaneNeed> needs = [];

    public PlaneRouter(FarmModel model, Partition partition, AveragingDisks disks, PlaneLayout layout, int ownRank)
    {
        (this.disks, this.layout, this.ownRank) = (disks, layout, ownRank);
        var cellsOf = new int[partition.Ranks];
        for (var rank = 0; rank < partition.Ranks; rank++)
        {
            cellsOf[rank] = partition.Nodes(rank).IsEmpty ? -1 : targets.Count;
            if (cellsOf[rank] >= 0)
            {
                targets.Add((BoundingBox.Of(model.Domain, partition.Nodes(rank).AsWindow()), rank, -1));
            }
        }

        for (var turbine = 0; turbine < model.Turbines.Count; turbine++)
        {
            var (box, rank) = (model.Turbines[turbine].Box, partition.OwnerOfTurbine(turbine));
            var region = new BoundingBox(box.Origin, box.End);

            // Most boxes stand on their rank's cells, and need no search of their own.
            if (cellsOf[rank] >= 0 && targets[cellsOf[rank]].Region is var cells && cells.Union(region).Footprint() == cells.Footprint())
            {
                targets[cellsOf[rank]] = (cells.Union(region), rank, -1);
            }
            else
            {
                targets.Add((region, rank, turbine));
            }
        }

        index = new(targets.ConvertAll(target => target.Region.Footprint()));
    }

    /// <summary>The planes of the wake last routed.</summary>
    public ReadOnlySpan<PlaneView> Planes => CollectionsMarshal.AsSpan(planes);

    /// <summary>The ranks that may want some of them.</summary>
    public ReadOnlySpan<int> Ranks => CollectionsMarshal.AsSpan(ranks);

    /// <summary>What the rank at a position in <see cref="Ranks"/> wants of each plane.</summary>
    public Span<PlaneNeed> Needs(int position) => CollectionsMarshal.AsSpan(needs).Slice(position * planes.Count, planes.Count);

    /// <summary>A box around the volume that follows a plane.</summary>
    public ref readonly BoundingBox VolumeAfter(int slot) => ref CollectionsMarshal.AsSpan(shapes)[slot].Volume;

    public void Route(int turbine, Wake wake)
    {
        found.Clear();
        ranks.Clear();
        needs.Clear();
        index.Find(Measure(turbine, wake).Footprint(), found);
        var all = CollectionsMarshal.AsSpan(shapes);
        foreach (var at in found)
        {
            var (region, rank, boxOwner) = targets[at];
            if (boxOwner == turbine)
            {
                continue;
            }

            var wanted = Needs(PositionOf(rank));
            for (var slot = 0; slot < wanted.Length; slot++)
            {
                if (boxOwner < 0 && all[slot].Disk.Touches(region))
                {
                    wanted[slot].Uses |= all[slot].Averages;
                }

                if (all[slot].Volume.Touches(region))
                {
                    var window = rank == ownRank
                        ? default : new WakeVolume(Planes[slot], Planes[slot + 1], layout).WindowFor(region, layout);
                    wanted[slot] = new(wanted[slot].Uses | PlaneUses.StartsVolume, true, wanted[slot].Window.Union(window));
                    wanted[slot + 1] = new(wanted[slot + 1].Uses, true, wanted[slot + 1].Window.Union(window));
                }
            }
        }
    }

    /// <summary>Finds each plane's disk, if it is averaged, and the volume that follows it, and returns a box around them all.</summary>
    private BoundingBox Measure(int turbine, Wake wake)
    {
        wake.PrefetchStates();
        CollectionsMarshal.SetCount(planes, wake.Count);
        CollectionsMarshal.SetCount(shapes, wake.Count);
        var views = CollectionsMarshal.AsSpan(planes);
        for (var slot = 0; slot < views.Length; slot++)
        {
            views[slot] = wake.View(turbine, slot);
        }

        var (whole, rotorSlot) = (BoundingBox.Empty, wake.RotorSlot);
        for (var slot = 0; slot < views.Length; slot++)
        {
            ref var shape = ref CollectionsMarshal.AsSpan(shapes)[slot];
            shape.Averages = (wake.IsSteered(slot) ? 0 : PlaneUses.Velocity) | (slot == rotorSlot ? PlaneUses.Ambient : 0);
            shape.Disk = shape.Averages == PlaneUses.None ? BoundingBox.Empty : disks.Bounds(views[slot]);
            shape.Volume = slot + 1 < views.Length ? new WakeVolume(views[slot], views[slot + 1], layout).Bounds() : BoundingBox.Empty;
        }

        foreach (ref readonly var shape in CollectionsMarshal.AsSpan(shapes))
        {
            whole = whole.Union(shape.Volume).Union(shape.Disk);
        }

        return whole;
    }

    private int PositionOf(int rank)
    {
        if (ranks.IndexOf(rank) is var known and >= 0)
        {
            return known;
        }

        ranks.Add(rank);
        CollectionsMarshal.SetCount(needs, ranks.Count * planes.Count);
        Needs(ranks.Count - 1).Clear();
        return ranks.Count - 1;
    }
}
