using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics;

namespace ClusterFarm.Rank.Restart;

/// <summary>The checkpoint that a run goes on from: its time level, and the parts of it that this rank asked for.</summary>
internal sealed record Resumption(int Level, IReadOnlyDictionary<string, StateReader> Parts);

/// <summary>The ranks' agreement on writing a checkpoint, and on which one to go on from. All ranks make each call together.</summary>
/// <param name="root">The case's path without extension.</param>
/// <param name="inputs">Every value that the run has read.</param>
/// <param name="warn">Tells the user something. Only rank 0 calls it.</param>
internal sealed class Checkpoints(Communicator world, string root, IReadOnlyList<InputValue> inputs, Action<string> warn)
{
    private const string InputsPart = "inputs";

    private readonly CheckpointStore store = new(root);

    /// <summary>Clears the way for a run from the beginning, unless that would destroy one that can be carried on.</summary>
    public void StartAfresh()
    {
        if (world.Rank == 0)
        {
            if (store.Levels().Count > 0 && !store.RunFinished)
            {
                throw new InputException(
                    new(store.Folder), "an unfinished run can go on from here; add --restart, or delete this folder to start again");
            }

            if (store.RunFinished)
            {
                warn($"This run replaces the finished one in {store.Folder}.");
            }

            store.Rewind(-1);
        }

        world.Barrier();
    }

    /// <summary>Finds the latest checkpoint that is whole on all ranks. Null means that the run never came as far as its first.</summary>
    /// <param name="parts">The parts that this rank needs.</param>
    /// <param name="levels">The number of time levels of the run that is to go on.</param>
    /// <param name="wasKilled">Whether rank 0 knows that the run before was killed.</param>
    public Resumption? Resume(IEnumerable<string> parts, int levels, bool wasKilled)
    {
        // A network file system may show each host another list.
        var candidates = world.Broadcast<int>(world.Rank == 0 ? [.. store.Levels()] : []).ToArray();
        if (candidates.Length == 0)
        {
            if (world.Rank == 0)
            {
                AllowStartWithoutCheckpoint(wasKilled);
            }

            StartAfresh();
            return null;
        }

        List<string> damage = [];
        foreach (var level in candidates)
        {
            Dictionary<string, StateReader> found = [];
            if (!AllSucceed(() => Load(level, parts, levels, found), damage))
            {
                continue;
            }

            if (world.Rank == 0)
            {
                damage.ForEach(what => warn($"{what}; falling back to the checkpoint before."));
                store.Rewind(level);
            }

            world.Barrier();
            return new(level, found);
        }

        throw new InputException(
            new(store.Folder), $"no checkpoint is whole: {string.Join("; ", damage)}. Delete this folder, and run again without --restart");
    }

    /// <summary>Writes a checkpoint from the parts that the ranks hold. It counts only once all of them are on the disk.</summary>
    public void Write(int level, IEnumerable<(string Part, StateWriter State)> parts)
    {
        if (world.Rank == 0)
        {
            store.Begin(level);
            var state = new StateWriter();
            state.Add(InputsPart, SavedInputs.Encode(inputs));
            store.Write(level, InputsPart, state);
        }

        world.Barrier();
        foreach (var (part, state) in parts)
        {
            store.Write(level, part, state);
            world.Poll();
        }

        world.Barrier();
        if (world.Rank == 0)
        {
            store.Commit(level);
        }
    }

    /// <summary>Notes that the run has reached its end. Comes after every rank has closed its files.</summary>
    public void Finish()
    {
        world.Barrier();
        if (world.Rank == 0)
        {
            store.MarkFinished();
        }
    }

    private void AllowStartWithoutCheckpoint(bool wasKilled)
    {
        if (!wasKilled && !Directory.Exists(store.Folder) && (File.Exists(root + ".out") || File.Exists(root + ".outb")))
        {
            throw new InputException(
                new(store.Folder), "there is no checkpoint to go on from; run without --restart to replace the results");
        }

        warn($"There is no checkpoint in {store.Folder}, so the run starts from the beginning.");
    }

    /// <summary>A changed deck is found first, on one rank: it may be the reason why another rank misses a part.</summary>
    private void Load(int level, IEnumerable<string> parts, int levels, Dictionary<string, StateReader> found)
    {
        if (world.Rank == 0)
        {
            var saved = store.Read(level, InputsPart);
            var isOlder = saved.Version < StateArchive.LatestVersion;
            if (SavedInputs.FindChange(saved.Take(InputsPart), inputs, inputs[0].Where.File, isOlder) is { } change)
            {
                throw new InputException(change.Where, change.Message);
            }

            if (level > levels)
            {
                var duration = inputs.First(input => input.Keyword == "TMax");
                throw new InputException(duration.Where, $"TMax = {duration.Value} lies before the checkpoint, at step {level}; raise it");
            }
        }

        foreach (var part in parts)
        {
            found[part] = store.Read(level, part);
        }
    }

    /// <summary>Whether every rank could read its parts. If not, all learn the first complaint.</summary>
    private bool AllSucceed(Action load, List<string> damage)
    {
        var own = "";
        try
        {
            load();
        }
        catch (InvalidDataException complaint)
        {
            own = complaint.Message;
        }

        var complaints = world.AllGather(own.AsSpan());
        for (var rank = 0; rank < world.Size; rank++)
        {
            if (!complaints[rank].IsEmpty)
            {
                damage.Add(complaints[rank].ToString());
                return false;
            }
        }

        return true;
    }
}
