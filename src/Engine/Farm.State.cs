using ClusterFarm.Engine.State;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics;

namespace ClusterFarm.Engine;

// Saving a farm at rest, and going back to what was saved. The wind of a level is not state: it is assembled again.
public sealed partial class Farm
{
    /// <summary>Copies this rank's whole state, commands included, into memory.</summary>
    public FarmSnapshot Snapshot()
    {
        var snapshot = new FarmSnapshot(this);
        Sync(snapshot.Writer());
        return snapshot;
    }

    /// <summary>
    /// Goes back, or forward, to a snapshot of this farm. It works in place, and as often as one likes. Only a controller library costs
    /// more than copying the state: it is taken through its calls again.
    /// </summary>
    public void Restore(FarmSnapshot snapshot)
    {
        Sync(snapshot.ReaderFor(this));
        Settle();
    }

    /// <summary>Saves what belongs to no turbine, for <see cref="SavedFarm.Shared"/>. Rank 0 only.</summary>
    public void SaveShared(StateArchive archive) => SyncShared(archive);

    /// <summary>Saves a turbine that this rank owns, with its wake, for <see cref="SavedFarm.Turbine"/>.</summary>
    public void SaveTurbine(int index, StateArchive archive) => SyncTurbine(turbines.Find(turbine => turbine.Index == index)!, archive);

    private void Resume(SavedFarm saved)
    {
        level = saved.Level;
        SyncShared(saved.Shared);
        foreach (var turbine in turbines)
        {
            SyncTurbine(turbine, saved.Turbine(turbine.Index));
            world.Poll();
        }

        // Format 1 was saved before the planes outside the domain had been found.
        if (saved.Shared.Version < 2)
        {
            wakes.SteerDeparted();
        }

        Settle();
    }

    private void Sync(StateArchive archive)
    {
        archive.Sync("level", ref level);
        archive.Sync("was observed", ref wasObserved);
        SyncShared(archive);
        foreach (var turbine in turbines)
        {
            SyncTurbine(turbine, archive);
        }
    }

    /// <summary>What every rank needs comes first, since only rank 0 reads on.</summary>
    private void SyncShared(StateArchive archive)
    {
        wakes.Turbulence?.Sync(archive);
        control?.Sync(archive, level);
    }

    private void SyncTurbine(OwnedTurbine turbine, StateArchive archive)
    {
        try
        {
            turbine.Sync(archive);
        }
        catch (ModelFailureException failure)
        {
            throw turbine.Blame(failure, Time);
        }
    }

    /// <summary>Renews what follows from a state that has just been restored.</summary>
    private void Settle()
    {
        hasWind = false;
        control?.SendSignals();
        mooring?.Measure();
    }
}
