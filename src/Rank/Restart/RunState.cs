using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Engine.State;
using ClusterFarm.Engine.Timing;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Physics;
using ClusterFarm.Rank.Outputs;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Restart;

/// <summary>What one rank puts into a checkpoint and takes out of it: its share of the farm, and how far its tables have come.</summary>
internal sealed class RunState : IFarmObserver
{
    private const string FarmPart = "farm";
    private const string TablesSection = "tables";

    private readonly FarmCase input;
    private readonly int[] turbines;
    private readonly bool savesFarmPart;
    private readonly RunLog log;
    private readonly HeldRows rows;
    private readonly Checkpoints checkpoints;
    private readonly Dictionary<string, TableSet> tables = [];
    private Resumption? resumed;

    /// <summary>Settles where the run begins. All ranks call it together.</summary>
    /// <param name="turbines">Those that this rank owns.</param>
    /// <param name="open">Takes the tables, to close them.</param>
    public RunState(Communicator world, FarmCase input, int[] turbines, RunOptions options, RunLog log, Owned open, HeldRows rows)
    {
        (this.input, this.turbines, savesFarmPart, this.log, this.rows) = (input, turbines, world.Rank == 0, log, rows);
        var clock = input.Deck.Clock;
        checkpoints = new(world, input.Deck.Root, options.Inputs, text => log.Show(text));
        log.Trace("owns turbines {Numbers}", Array.ConvertAll(turbines, turbine => turbine + 1));
        string[] parts = [.. turbines.Select(PartOf), FarmPart];
        if (!options.Restarts)
        {
            checkpoints.StartAfresh();
        }
        else if (!input.CanBeSaved)
        {
            throw new InputException(new(input.Path), $"--restart cannot work: {LibraryTurbine.NoCheckpoints}; run from the start");
        }
        else if ((resumed = checkpoints.Resume(parts, clock.Levels, options.FollowsKilledRun)) is not null)
        {
            IsResumed = true;
            log.Tell($"Going on from the checkpoint at t = {clock.TimeOf(resumed.Level):0.####} s.");
        }

        var rowTimes = string.Join(' ', options.Inputs.Where(value => value.Keyword is "DT_Out" or "TStart").Select(value => value.Value));
        foreach (var part in parts)
        {
            var set = tables[part] = open.Keep(new TableSet(clock.Duration, rowTimes, log.Note));
            CrashWatch.Keep(set);
            if (resumed is not null)
            {
                set.Restore(resumed.Parts[part].TakeSection(TablesSection), clock.TimeOf(resumed.Level));
            }
        }
    }

    /// <summary>Whether the run goes on from a checkpoint.</summary>
    public bool IsResumed { get; }

    /// <summary>The farm in that checkpoint, until <see cref="Release"/>.</summary>
    public SavedFarm? Saved => resumed is { Parts: var parts } ? new(resumed.Level, parts[FarmPart], index => parts[PartOf(index)]) : null;

    /// <summary>Opens a table of the farm itself.</summary>
    public IRowSink OpenFarmTable(string root, TableSettings settings) => rows.Through(tables[FarmPart].Open(root, settings));

    /// <summary>What opens the tables of a turbine that this rank owns.</summary>
    public Func<string, TableSettings, IRowSink> OpenTableOf(int turbine) =>
        (root, settings) => rows.Through(tables[PartOf(turbine)].Open(root, settings));

    /// <summary>Lets go of the checkpoint, once the farm has taken all that it holds.</summary>
    public void Release()
    {
        Array.ForEach(turbines, turbine => resumed?.Parts[PartOf(turbine)].RequireEnd());
        resumed = null;
    }

    /// <summary>Writes a checkpoint if ChkptTime asks for one and no snapshot could undo it, or the run is to stop.</summary>
    public void Arrive(Farm farm)
    {
        var stops = (farm.Flags & StepFlags.Stop) != 0;
        if (stops && !input.CanBeSaved)
        {
            throw new ModelFailureException($"stopped at t = {farm.Time:0.####} s for good: {LibraryTurbine.NoCheckpoints}");
        }

        if (stops || (farm.Level % input.Deck.CheckpointStride == 0 && input.CanBeSaved && !rows.IsHolding))
        {
            farm.Clock.Enter(Phase.Checkpoints);
            rows.Dispose();
            checkpoints.Write(farm.Level, Parts(farm));
            log.Trace("checkpoint before step {Level}", farm.Level);
        }
    }

    /// <summary>Notes that the run has reached its end. All ranks call it together, once their files are closed.</summary>
    public void Finish() => checkpoints.Finish();

    private static string PartOf(int turbine) => $"turbine-{turbine + 1}";

    private IEnumerable<(string, StateWriter)> Parts(Farm farm)
    {
        if (savesFarmPart)
        {
            yield return Part(FarmPart, farm.SaveShared);
        }

        foreach (var turbine in turbines)
        {
            yield return Part(PartOf(turbine), state => farm.SaveTurbine(turbine, state));
        }
    }

    private (string, StateWriter) Part(string name, Action<StateArchive> save)
    {
        StateWriter state = new(), extents = new();
        tables[name].Save(extents);
        state.Add(TablesSection, extents.Bytes.Span);
        save(state);
        return (name, state);
    }
}
