using ClusterFarm.Formats;
using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Physics;
using ClusterFarm.Rank.Exchanges;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Restart;

/// <summary>What one rank puts into a checkpoint and takes out of it: its turbines, and its share of the farm's state.</summary>
internal sealed class RunState
{
    private const string FarmPart = "farm";
    private const string TablesSection = "tables";

    private readonly RankShare share;
    private readonly RunLog log;
    private readonly Checkpoints checkpoints;
    private readonly string rowTimes;
    private readonly Dictionary<string, TableSet> tables = [];
    private Resumption? resumed;

    /// <summary>Settles where the run begins. All ranks call it together.</summary>
    public RunState(RankShare share, RunOptions options, RunLog log)
    {
        (this.share, this.log) = (share, log);
        checkpoints = new(share.World, share.Deck.Root, options.Inputs, text => log.Show(text));
        rowTimes = string.Join(' ', options.Inputs.Where(input => input.Keyword is "DT_Out" or "TStart").Select(input => input.Value));
        log.Trace("owns turbines {Numbers}", share.Turbines.ConvertAll(turbine => turbine.Index + 1));
        if (!options.Restarts)
        {
            checkpoints.StartAfresh();
            return;
        }

        if (!share.Case.CanBeSaved)
        {
            throw new InputException(
                new(share.Case.Path), $"--restart cannot work: {LibraryTurbine.NoCheckpoints}; run from the start");
        }

        resumed = checkpoints.Resume(share.Turbines.Select(PartOf).Append(FarmPart), share.Deck.Clock.Levels, options.FollowsKilledRun);
        FirstLevel = resumed?.Level ?? 0;
        if (IsResumed)
        {
            log.Tell($"Going on from the checkpoint at t = {share.Time(FirstLevel):0.####} s.");
        }
    }

    /// <summary>The level with which the run begins.</summary>
    public int FirstLevel { get; }

    /// <summary>Whether the models are to be restored rather than started.</summary>
    public bool IsResumed => FirstLevel > 0;

    /// <summary>Opens the tables of a turbine, or of the farm, from the beginning or from the checkpoint.</summary>
    public TableSet OpenTables(OwnedTurbine? turbine)
    {
        var part = turbine is null ? FarmPart : PartOf(turbine);
        var set = tables[part] = new(share.Deck.Clock.Duration, rowTimes, log.Note);
        if (resumed is not null)
        {
            set.Restore(resumed.Parts[part].TakeSection(TablesSection), share.Time(FirstLevel));
        }

        return set;
    }

    /// <summary>Fills the models, which have just been made, from the checkpoint.</summary>
    public void Restore(ControlExchange? control)
    {
        SyncFarm(resumed!.Parts[FarmPart], control, FirstLevel);
        foreach (var turbine in share.Turbines)
        {
            var state = resumed.Parts[PartOf(turbine)];
            try
            {
                turbine.Sync(state);
            }
            catch (ModelFailureException failure)
            {
                throw turbine.Blame(failure, share.Time(FirstLevel));
            }

            state.RequireEnd();
            share.World.Poll();
        }

        resumed = null;
    }

    /// <summary>Whether ChkptTime asks for a checkpoint before a level.</summary>
    public bool IsDue(int level) => level > FirstLevel && level % share.Deck.CheckpointStride == 0 && share.Case.CanBeSaved;

    /// <summary>Writes the checkpoint from which a level can be taken. All ranks call it together.</summary>
    public void Save(int level, ControlExchange? control)
    {
        checkpoints.Write(level, Parts(level, control));
        log.Trace("checkpoint before step {Level}", level);
    }

    /// <summary>Notes that the run has reached its end. All ranks call it together, once their files are closed.</summary>
    public void Finish() => checkpoints.Finish();

    private static string PartOf(OwnedTurbine turbine) => $"turbine-{turbine.Index + 1}";

    private IEnumerable<(string, StateWriter)> Parts(int level, ControlExchange? control)
    {
        if (share.World.Rank == 0)
        {
            yield return Part(FarmPart, state => SyncFarm(state, control, level));
        }

        foreach (var turbine in share.Turbines)
        {
            yield return Part(PartOf(turbine), turbine.Sync);
        }
    }

    private (string, StateWriter) Part(string name, Action<StateArchive> sync)
    {
        StateWriter state = new(), extents = new();
        tables[name].Save(extents);
        state.Add(TablesSection, extents.Bytes.Span);
        sync(state);
        return (name, state);
    }

    /// <summary>What every rank needs comes first, since only rank 0 reads on.</summary>
    private void SyncFarm(StateArchive archive, ControlExchange? control, int level)
    {
        share.Turbulence?.Sync(archive);
        if (share.World.Rank == 0)
        {
            control?.Sync(archive, level);
        }
    }
}
