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
    private readonly AreaIndex index;
    private readonly List<int> found = [];
    private readonly List<PlaneView> planes = [];
    private readonly List<(WakeVolume Volume, BoundingBox Disk)> shapes = [];
    private readonly List<int> ranks = [];
    private readonly List<PlaneNeed> needs = [];

    public PlaneRouter(FarmModel model, Partition partition, AveragingDisks disks, PlaneLayout layout)
    {
        (this.disks, this.layout) = (disks, layout);
        for (var rank = 0; rank < partition.Ranks; rank++)
        {
            if (partition.Nodes(rank) is { IsEmpty: false } nodes)
            {
                targets.Add((BoundingBox.Of(model.Domain, nodes.AsWindow()), rank, -1));
            }
        }

        for (var turbine = 0; turbine < model.Turbines.Count; turbine++)
        {
            var box = model.Turbines[turbine].Box;
            targets.Add((new(box.Origin, box.End), partition.OwnerOfTurbine(turbine), turbine));
        }

        index = new(targets.ConvertAll(target => target.Region.Footprint()));
    }

    /// <summary>The planes of the wake last routed.</summary>
    public ReadOnlySpan<PlaneView> Planes => CollectionsMarshal.AsSpan(planes);

    /// <summary>The ranks that may want some of them.</summary>
    public ReadOnlySpan<int> Ranks => CollectionsMarshal.AsSpan(ranks);

    /// <summary>What the rank at a position in <see cref="Ranks"/> wants of each plane.</summary>
    public Span<PlaneNeed> Needs(int position) => CollectionsMarshal.AsSpan(needs).Slice(position * planes.Count, planes.Count);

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
                    wanted[slot].Uses |= (wake.IsSteered(slot) ? 0 : PlaneUses.Velocity) | (slot == wake.RotorSlot ? PlaneUses.Ambient : 0);
                }

                if (slot + 1 < wanted.Length && all[slot].Volume.Bounds.Touches(region))
                {
                    var window = all[slot].Volume.WindowFor(region, layout);
                    wanted[slot] = new(wanted[slot].Uses | PlaneUses.StartsVolume, true, wanted[slot].Window.Union(window));
                    wanted[slot + 1] = new(wanted[slot + 1].Uses, true, wanted[slot + 1].Window.Union(window));
                }
            }
        }
    }

    /// <summary>Finds each plane's disk and the volume that follows it, and returns a box around them all.</summary>
    private BoundingBox Measure(int turbine, Wake wake)
    {
        planes.Clear();
        shapes.Clear();
        for (var slot = 0; slot < wake.Count; slot++)
        {
            planes.Add(wake.View(turbine, slot));
        }

        var whole = BoundingBox.Empty;
        var views = Planes;
        for (var slot = 0; slot < views.Length; slot++)
        {
            ref readonly var next = ref views[Math.Min(slot + 1, views.Length - 1)];
            var volume = new WakeVolume(views[slot], next, layout);
            var disk = disks.Bounds(views[slot]);
            shapes.Add((volume, disk));
            whole = whole.Union(volume.Bounds).Union(disk);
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
