using System.Runtime.InteropServices;

namespace ClusterFarm.Physics.Wakes;

/// <summary>A wake's planes in order from the rotor, the slots that they pass through, and the storage of planes that have gone.</summary>
internal sealed class PlaneTrain(DeficitModel model)
{
    private readonly List<WakePlane> planes = [];
    private readonly Stack<WakePlane> spare = [];

    // Slots outlive their planes, so there can be more of them.
    private readonly List<WakeSlot> slots = [];
    private bool hasReserve;

    public int Count => planes.Count;

    public Span<WakeSlot> Slots => CollectionsMarshal.AsSpan(slots);

    public WakePlane this[int slot] => planes[slot];

    /// <summary>Storage for a new plane, with whatever an earlier one left in it.</summary>
    public WakePlane Take() => spare.TryPop(out var used) ? used : model.NewPlane();

    /// <summary>Puts a plane in a slot, and moves those from there on one slot further.</summary>
    public void Insert(int slot, WakePlane plane)
    {
        planes.Insert(slot, plane);
        if (slots.Count < Count)
        {
            slots.Add(default);
        }
    }

    /// <summary>Drops the oldest planes beyond a count.</summary>
    public void Shorten(int count)
    {
        while (Count > count)
        {
            DropLast();
        }
    }

    /// <summary>Saves the planes and slots, or restores them into an empty train.</summary>
    public void Sync(StateArchive archive)
    {
        int planeCount = planes.Count, slotCount = slots.Count;
        archive.Sync("wake planes", ref planeCount);
        archive.Sync("wake slots", ref slotCount);
        CollectionsMarshal.SetCount(slots, slotCount);
        archive.Sync("slots", Slots);
        while (planes.Count < planeCount)
        {
            planes.Add(model.NewPlane());
        }

        foreach (var plane in planes)
        {
            archive.Sync("plane", ref plane.State);
            archive.Sync("deficit", plane.Values.Span);

            // Which diagnostics there are depends on the outputs, and those may change at a restart.
            var kept = plane.Diagnostics.Length;
            archive.Sync("diagnostics kept", ref kept);
            archive.Sync("diagnostics", kept == plane.Diagnostics.Length ? plane.Diagnostics : new float[kept]);
        }
    }

    /// <summary>Removes expired and overtaking planes by FAST.Farm 5.0's rules, in which an overtaking also costs the last plane.</summary>
    public void Prune(double end)
    {
        for (var slot = Count - 1; slot >= 0 && Count > 2; slot--)
        {
            if (planes[slot].State.Distance > end)
            {
                DropLast();
                Reserve();
            }
            else if (slot + 1 < Count && planes[slot].State.Distance >= planes[slot + 1].State.Distance)
            {
                DropLast();
                if (slot + 1 < Count)
                {
                    var twin = planes[slot];
                    planes.RemoveAt(slot);
                    twin.CopyFrom(planes[^1]);
                    planes.Add(twin);
                    for (var moved = slot; moved + 1 < Count; moved++)
                    {
                        Slots[moved].FilteredVelocity = Slots[moved + 1].FilteredVelocity;
                    }
                }
            }
        }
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

    private void DropLast()
    {
        spare.Push(planes[^1]);
        planes.RemoveAt(Count - 1);
    }
}
