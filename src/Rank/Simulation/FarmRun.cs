using ClusterFarm.Comm;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Physics;
using ClusterFarm.Rank.Ambient;
using ClusterFarm.Rank.Commands;
using ClusterFarm.Rank.Exchanges;
using ClusterFarm.Rank.Moorings;
using ClusterFarm.Rank.Outputs;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Restart;

namespace ClusterFarm.Rank.Simulation;

/// <summary>What ranks tell each other along with the planes, at no cost in messages.</summary>
[Flags]
internal enum StepFlags
{
    None = 0,

    /// <summary>Some rank has a warning for rank 0.</summary>
    Warnings = 1,

    /// <summary>Some rank has had a signal to stop.</summary>
    Stop = 2,
}

/// <summary>The time loop of one rank.</summary>
internal sealed class FarmRun : IDisposable
{
    private readonly RankShare share;
    private readonly RunLog log;
    private readonly PhaseClock clock;
    private readonly RunReport report;
    private readonly AmbientLoader ambient;
    private readonly SharedMooring? mooring;
    private readonly TurbineStepper turbines;
    private readonly PlaneExchange planes;
    private readonly DomainSweep sweep;
    private readonly HaloExchange halo;
    private readonly SumExchange sums;
    private readonly RunOptions options;
    private readonly RunState state;

    // What holds files or foreign code is made in Start, so that it is closed even if a later part of the start fails.
    private readonly Stack<IDisposable> open = [];
    private ControlExchange? control;
    private FarmTable? table;
    private FieldOutput? fields;

    public FarmRun(Communicator world, FarmCase farm, RunOptions options, RunLog log)
    {
        (this.options, this.log, clock) = (options, log, new(world));
        report = new(clock, log);
        share = new(world, farm);
        state = new(share, options, log);
        ambient = new(share);
        mooring = farm.SharedMooring is { } lines ? new(share, lines, clock) : null;
        turbines = new(share, share.Turbines.FindAll(turbine => turbine.Mooring is null), clock);
        planes = new(share);
        halo = new(share);
        sweep = new(share, clock);
        sums = new(share, planes, sweep);
        world.IdleWork = turbines;
    }

    /// <summary>Runs to the end, and returns the exit status.</summary>
    public int Run()
    {
        Start();
        var flags = StepFlags.None;
        for (var level = state.FirstLevel; level < share.Deck.Clock.Levels; level++)
        {
            var stops = (flags & StepFlags.Stop) != 0;
            if (stops && !share.Case.CanBeSaved)
            {
                throw new ModelFailureException(
                    $"stopped at t = {share.Time(level):0.####} s for good: {LibraryTurbine.NoCheckpoints}");
            }

            if (stops || state.IsDue(level))
            {
                clock.Enter(Phase.Checkpoints);
                state.Save(level, control);
            }

            if (stops)
            {
                log.Gather();
                log.Tell($"Stopped at t = {share.Time(level):0.####} s with a checkpoint; add --restart to go on.");
                return ExitStatus.Checkpointed;
            }

            flags = Step(level);
        }

        clock.Enter(Phase.Output);
        Dispose();
        state.Finish();
        report.Finish(share, WorkCounts.Of(share, turbines.Box, sweep.PointsSampled, report.StepsTaken));
        return ExitStatus.Done;
    }

    /// <summary>Closes every file, even if one cannot be.</summary>
    public void Dispose()
    {
        try
        {
            while (open.TryPop(out var item))
            {
                item.Dispose();
            }
        }
        catch (IOException) when (open.Count > 0)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Takes the farm from one level to the next. Before it, all state belongs to the one level.</summary>
    private StepFlags Step(int level)
    {
        report.BeginStep(share, level);

        clock.Enter(Phase.Control);
        control?.Exchange(level);

        clock.Enter(Phase.AmbientInput);
        ambient.Load(level);

        clock.Enter(Phase.PlaneExchange);
        var flags = planes.Exchange((log.HasNews ? StepFlags.Warnings : 0) | (options.Signals.Requested ? StepFlags.Stop : 0));
        if ((flags & StepFlags.Warnings) != 0)
        {
            log.Gather();
        }

        turbines.Begin(level);

        clock.Enter(Phase.WindField);
        sweep.Sweep(level);

        clock.Enter(Phase.HaloExchange);
        halo.Exchange();

        clock.Enter(Phase.Averages);
        sweep.AddHaloCells();
        sums.Send();

        clock.Enter(Phase.SumExchange);
        sums.Receive(level);

        clock.Enter(Phase.Output);
        table!.Write(level);
        fields!.Write(level);

        clock.Enter(Phase.Moorings);
        mooring?.Advance(level);

        clock.Enter(Phase.Turbines);
        turbines.Finish();

        clock.Enter(Phase.Wakes);
        AdvanceWakes(level);
        return flags;
    }

    private void Start()
    {
        if (share.World.Rank == 0)
        {
            FarmSummary.Write(share.Case);
        }

        if (share.Deck.SuperController is not null)
        {
            open.Push(control = new(share, log));
        }

        foreach (var turbine in share.Turbines)
        {
            var tables = Kept(state.OpenTables(turbine));
            open.Push(turbine);
            try
            {
                turbine.Create(tables, log.Warn);
            }
            catch (ModelFailureException failure)
            {
                throw turbine.Blame(failure, 0);
            }
        }

        open.Push(ambient);
        mooring?.OpenFiles();
        table = new(share, control, Kept(state.OpenTables(turbine: null)));
        open.Push(fields = new(share, options.WritesHdf, state.IsResumed));
        if (state.IsResumed)
        {
            state.Restore(control);
        }
        else
        {
            ambient.Load(0);
            turbines.Start();
            mooring?.Start(log);
        }
    }

    private T Kept<T>(T item) where T : IDisposable
    {
        open.Push(item);
        return item;
    }

    private void AdvanceWakes(int level)
    {
        if (share.IsLast(level))
        {
            return;
        }

        share.Turbulence?.Advance(sums.FarmWind, share.Deck.Clock.Step);
        foreach (var turbine in share.Turbines)
        {
            try
            {
                turbine.Wake.Advance(turbine.Rotor);
                turbine.Machine.ReadRotor(turbine.Rotor);
            }
            catch (ModelFailureException failure)
            {
                throw turbine.Blame(failure, share.Time(level));
            }
        }

        if (share.Deficits.Substeps > 1)
        {
            log.Note("the wake march would be unstable in one DT_Low, so it is taken in sub-steps where needed");
        }

        if (share.Turbines.Exists(static turbine => (turbine.Wake.Events & Physics.Wakes.WakeEvents.LeftVertically) != 0))
        {
            log.Warn(
                "", "wake planes have left the low-resolution domain through its top or bottom; raise NZ_Low if they left through the top");
        }
    }
}
