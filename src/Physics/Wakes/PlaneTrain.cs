using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wakes;

/// <summary>A wake's planes in order from the rotor, the slots that they pass through, and the storage of planes that have gone.</summary>
internal sealed class PlaneTrain(DeficitModel model)
{
    /// <summary>The most of its length that a growing wake gives up to <see cref="DropAsFastFarm"/>.</summary>
    private const double LostShare = 1.0 / 3;

    private readonly List<WakePlane> planes = [];
    private readonly Stack<WakePlane> spare = [];

    // Slots outlive their planes, so there can be more of them.
    private readonly List<WakeSlot> slots = [];
    private bool hasReserve;

    // How far the front has been set back (m); infinite once the wake is full-grown.
    private double frontLost;

    public int Count => planes.Count;

    public Span<WakeSlot> Slots => CollectionsMarshal.AsSpan(slots);

    public WakePlane this[int slot] => planes[slot];

    /// <summary>Asks for each plane's state; and if any values are wanted, for its diagnostics, those and the line after them.</summary>
    [MethodImpl(Lanes.Kernel)]
    public unsafe void Prefetch(int values)
    {
        foreach (var plane in CollectionsMarshal.AsSpan(planes))
        {
            Lanes.Prefetch(Unsafe.AsPointer(ref plane.State), sizeof(PlaneState));
            if (values > 0)
            {
                Lanes.Prefetch(Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(plane.Diagnostics)), values * sizeof(float) / 2);
                Lanes.Prefetch(plane.Values.Pointer, (values + Lanes.Count) * sizeof(float));
            }
        }
    }

    /// <summary>Storage for a new plane, with whatever an earlier one left in it.</summary>
    public WakePlane Take()
    {
        var plane = spare.TryPop(out var used) ? used : model.NewPlane();
        (plane.WasOvertaken, plane.IsLeaving) = (false, false);
        return plane;
    }

    /// <summary>Puts a plane in a slot, and moves those from there on one slot further.</summary>
    public void Insert(int slot, WakePlane plane)
    {
        planes.Insert(slot, plane);
        if (slots.Count < Count)
        {
            slots.Add(default);
        }
    }

    /// <summary>Removes the plane in a slot. Those beyond it move up a slot, and take their filtered velocity along.</summary>
    public void Remove(int slot)
    {
        spare.Push(planes[slot]);
        planes.RemoveAt(slot);
        for (var moved = slot; moved < Count; moved++)
        {
            Slots[moved].FilteredVelocity = Slots[moved + 1].FilteredVelocity;
        }
    }

    /// <summary>Drops the oldest planes beyond a count.</summary>
    public void Shorten(int count)
    {
        while (Count > count)
        {
            Remove(Count - 1);
        }
    }

    /// <summary>Drops the oldest planes beyond a count, as long as they are leaving the domain.</summary>
    public void ShortenLeaving(int count)
    {
        while (Count > count && planes[^1].IsLeaving)
        {
            Remove(Count - 1);
        }
    }

    /// <summary>Saves or restores the planes and slots.</summary>
    public void Sync(StateArchive archive)
    {
        int planeCount = planes.Count, slotCount = slots.Count;
        archive.Sync("wake planes", ref planeCount);
        archive.Sync("wake slots", ref slotCount);
        CollectionsMarshal.SetCount(slots, slotCount);
        archive.Sync("slots", Slots);
        if (archive.Version >= 2)
        {
            archive.Sync("front lost", ref frontLost);
        }

        Shorten(planeCount);
        while (planes.Count < planeCount)
        {
            planes.Add(Take());
        }

        foreach (var plane in planes)
        {
            archive.Sync("plane", ref plane.State);
            model.SyncValues(archive, plane);
            if (archive.Version >= 2)
            {
                archive.Sync("was overtaken", ref plane.WasOvertaken);
            }

            // Which diagnostics there are depends on the outputs, and those may change at a restart.
            var kept = plane.Diagnostics.Length;
            archive.Sync("diagnostics kept", ref kept);
            archive.Sync("diagnostics", kept == plane.Diagnostics.Length ? plane.Diagnostics : new float[kept]);
        }
    }

    /// <summary>Removes the planes beyond a distance (m), and one of each pair that has crossed.</summary>
    public void Prune(double end)
    {
        frontLost = planes[^1].IsLeaving || planes[^1].State.Distance > end ? double.PositiveInfinity : frontLost;
        for (var slot = Count - 1; slot >= 0 && Count > 2; slot--)
        {
            if (planes[slot].State.Distance > end)
            {
                Remove(slot);
                Reserve();
            }
            else if (slot + 1 < Count && planes[slot].State.Distance >= planes[slot + 1].State.Distance)
            {
                Uncross(slot);
            }
        }
    }

    /// <summary>
    /// The plane in a slot has caught up with the next. In FAST.Farm 5.0 that also costs the wake's last plane, and a slow plane swallows
    /// all that follow it, so a gust can wipe out a whole wake. Its rule is kept only where it can do no such harm: among planes that are
    /// leaving the domain, and where it merely delays the front of a growing wake. Elsewhere one of the two planes goes, and no other.
    /// </summary>
    private void Uncross(int slot)
    {
        WakePlane overtaking = planes[slot], overtaken = planes[slot + 1];
        var setBack = frontLost + planes[^1].State.Distance - planes[^2].State.Distance;
        if (slot == 0 || slot + 2 == Count)
        {
            Remove(slot + 1);
        }
        else if (overtaking.IsLeaving && planes[^2].IsLeaving)
        {
            DropAsFastFarm(slot);
        }
        else if (double.IsFinite(setBack) && setBack <= LostShare * (frontLost + planes[^1].State.Distance))
        {
            frontLost = setBack;
            DropAsFastFarm(slot);
        }
        else
        {
            Remove(overtaken.IsLeaving || overtaken.WasOvertaken ? slot + 1 : slot);
            overtaken.WasOvertaken = true;
        }
    }

    /// <summary>The overtaking plane and the last one go, and the last but one is doubled.</summary>
    private void DropAsFastFarm(int slot)
    {
        var last = planes[^1];
        planes.RemoveAt(Count - 1);
        Remove(slot);
        last.CopyFrom(planes[^1]);
        planes.Add(last);
    }

    /// <summary>A grown wake's count of planes varies with the wind. Spares, made once, keep it from allocating ever after.</summary>
    private void Reserve()
    {
        for (var extra = hasReserve ? 0 : 2 + Count / 8; extra > 0; extra--)
        {
            spare.Push(model.NewPlane());
        }

        hasReserve = true;
    }
}
