using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Engine.Timing;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Rank.Commands;
using ClusterFarm.Rank.Link;
using ClusterFarm.Rank.Outputs;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Restart;

namespace ClusterFarm.Rank.Simulation;

/// <summary>What ranks tell each other along with the planes, at no cost in messages.</summary>
internal static class StepFlags
{
    /// <summary>Some rank has a warning for rank 0.</summary>
    public const int Warnings = 1;

    /// <summary>Some rank has had a signal to stop.</summary>
    public const int Stop = 2;

    /// <summary>The program that drives the farm has gone.</summary>
    public const int Abandoned = 4;
}

/// <summary>One rank's share of a case that runs: its farm, with the observers that write its files and speak to the user.</summary>
internal sealed class FarmRun(Communicator world, FarmCase input, RunOptions options, RunLog log) : IDisposable
{
    private readonly Owned open = new();
    private readonly HeldRows rows = new();

    /// <summary>Runs to the end, and returns the exit status.</summary>
    public int Run()
    {
        var clock = new PhaseClock(world);
        var report = new RunReport(world, input.Deck, clock, log);
        var plan = new FarmPlan(CaseModel.Of(input), world.Size);
        var state = new RunState(world, input, [.. plan.TurbinesOf(world.Rank)], options, log, open, rows);
        var farm = Start(plan, state, clock);
        farm.Observers.Add(new Warnings(log));
        farm.Observers.Add(new FarmTable(world, input.Deck, farm.Probes.Channels, state.OpenFarmTable));
        farm.Observers.Add(open.Keep(new FieldOutput(world, input.Deck, farm.Probes, options.WritesHdf, state.IsResumed, rows)));
        farm.Observers.AddRange(input.Deck.Fields.Planes ? [new PlaneOutput(input.Deck)] : []);
        farm.Observers.Add(state);
        farm.Observers.Add(report);
        open.Keep(rows);
        report.Begin(farm);
        if (options.Socket is { } socket)
        {
            new FarmServer(world, farm, input, rows, log, () => Step(farm)).Serve(socket, () => options.Signals.Requested);
        }

        while (options.Socket is null && !farm.IsDone && Step(farm))
        {
        }

        if ((farm.Flags & StepFlags.Stop) != 0)
        {
            log.Gather();
            log.Tell($"Stopped at t = {farm.Time:0.####} s with a checkpoint; add --restart to go on.");
            return ExitStatus.Checkpointed;
        }

        // A run can go on from a checkpoint that lies just past its TMax.
        if (farm.Level < input.Deck.Clock.Levels)
        {
            farm.Observe();
        }

        clock.Enter(Phase.Output);
        Dispose();
        state.Finish();
        report.Finish(farm);
        return ExitStatus.Done;
    }

    /// <summary>Ends the turbines and closes every file, even if one cannot be.</summary>
    public void Dispose() => open.Dispose();

    /// <summary>Takes a step, and says whether the run may go on.</summary>
    private bool Step(Farm farm)
    {
        farm.Raise((log.HasNews ? StepFlags.Warnings : 0) | (options.Signals.Requested ? StepFlags.Stop : 0));
        farm.Step();
        return (farm.Flags & StepFlags.Stop) == 0;
    }

    private Farm Start(FarmPlan plan, RunState state, PhaseClock clock)
    {
        if (world.Rank == 0)
        {
            FarmSummary.Write(input);
        }

        var farm = open.Keep(Farm.Create(world, plan, new CaseParts(world, input, plan, state.OpenTableOf, log), state.Saved, clock));
        state.Release();
        if (!farm.MooringsSettled && world.Rank == 0)
        {
            log.Warn("shared moorings", MoorDynDeck.Unsettled);
        }

        return farm;
    }
}
