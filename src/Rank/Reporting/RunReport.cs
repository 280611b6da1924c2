using System.Diagnostics;
using System.Text.Json;
using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Engine.Timing;
using ClusterFarm.Formats.Farm;

namespace ClusterFarm.Rank.Reporting;

/// <summary>Follows a run, and ends it with a table of time per phase and a file, <c>CASE.run.json</c>, of each rank's counts.</summary>
internal sealed class RunReport(Communicator world, FarmDeck deck, PhaseClock clock, RunLog log) : IFarmObserver
{
    private const int FormatVersion = 1;
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
    private long allocatedAtStep;
    private long allocatedWhenWarm;
    private int stepsAllocatingWhenWarm;
    private int steps;

    /// <summary>Shows the progress, before each step.</summary>
    public void Begin(Farm farm)
    {
        log.Trace("step {Level}", farm.Level);
        log.Progress?.Show(farm.Time);
        allocatedAtStep = GC.GetAllocatedBytesForCurrentThread();
    }

    /// <summary>The steps of the last quarter of the run count as warm.</summary>
    public void Arrive(Farm farm)
    {
        steps++;
        if (4L * farm.Level > 3L * deck.Clock.Levels)
        {
            var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedAtStep;
            allocatedWhenWarm += allocated;
            stepsAllocatingWhenWarm += allocated > 0 ? 1 : 0;
        }

        Begin(farm);
    }

    /// <summary>All ranks call it together.</summary>
    public void Finish(Farm farm)
    {
        var own = new RankTotals(
            farm.Work(steps), world.BytesSent, world.MessagesSent, GC.GetAllocatedBytesForCurrentThread() - allocatedBefore,
            allocatedWhenWarm, stepsAllocatingWhenWarm);
        log.Gather();
        clock.Enter(Phase.Output);
        var seconds = world.Gather<double>(clock.Seconds).All.ToArray();
        var ranks = world.Gather([own]).All.ToArray();
        if (world.Rank != 0)
        {
            return;
        }

        var phases = new (double Mean, double Max)[clock.Seconds.Length];
        for (var at = 0; at < seconds.Length; at++)
        {
            ref var phase = ref phases[at % phases.Length];
            phase = (phase.Mean + seconds[at] / world.Size, Math.Max(phase.Max, seconds[at]));
        }

        var wall = Stopwatch.GetElapsedTime(started).TotalSeconds;
        Save(deck.Root + ".run.json", wall, phases, ranks);
        ShowTable(phases, wall);
        log.Tell($"Simulated {deck.Clock.TimeOf(steps):0.##} s in {wall:0.00} s.");
    }

    private void ShowTable((double Mean, double Max)[] phases, double wall)
    {
        log.Tell($"{"phase",-18}{"mean (s)",10}{"max (s)",10}{"share",8}{"max/mean",10}");
        for (var phase = 0; phase < phases.Length; phase++)
        {
            if (phases[phase] is (var mean, var max) && mean >= 0.001 * wall)
            {
                var name = (Phase)phase == Phase.SumExchange ? "exchange of sums" : PhaseClock.Name((Phase)phase);
                log.Tell($"{name,-18}{mean,10:0.000}{max,10:0.000}{100 * mean / wall,6:0} %{max / mean,10:0.00}");
            }
        }
    }

    private void Save(string path, double wall, (double Mean, double Max)[] phases, RankTotals[] ranks)
    {
        using var file = File.Create(path);
        using var json = new Utf8JsonWriter(file, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("version", FormatVersion);
        json.WriteString("physics", deck.Physics.Name());
        json.WriteNumber("ranks", ranks.Length);
        json.WriteNumber("steps", steps);
        json.WriteNumber("wallSeconds", wall);
        json.WriteStartArray("phases");
        for (var phase = 0; phase < phases.Length; phase++)
        {
            json.WriteStartObject();
            json.WriteString("name", PhaseClock.Name((Phase)phase));
            json.WriteNumber("mean", phases[phase].Mean);
            json.WriteNumber("max", phases[phase].Max);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("warnings");
        log.Warnings.ForEach(json.WriteStringValue);
        json.WriteEndArray();
        json.WriteStartArray("perRank");
        Array.ForEach(ranks, rank => rank.Write(json));
        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <param name="BytesAllocated">All that the rank allocated after reading the case: an upper bound on the data that it holds.</param>
    private readonly record struct RankTotals(
        WorkCounts Counts, long BytesSent, long MessagesSent, long BytesAllocated, long BytesAllocatedWhenWarm,
        long StepsAllocatingWhenWarm)
    {
        public void Write(Utf8JsonWriter json)
        {
            json.WriteStartObject();
            json.WriteNumber("turbines", Counts.Turbines);
            json.WriteNumber("cells", Counts.Cells);
            json.WriteNumber("turbineSteps", Counts.TurbineSteps);
            json.WriteNumber("nodesFilled", Counts.NodesFilled);
            json.WriteNumber("patchesMerged", Counts.PatchesMerged);
            json.WriteNumber("pointsAveraged", Counts.PointsAveraged);
            json.WriteNumber("nodesMarched", Counts.NodesMarched);
            json.WriteNumber("workSeconds", Counts.Work);
            json.WriteNumber("bytesSent", BytesSent);
            json.WriteNumber("messagesSent", MessagesSent);
            json.WriteNumber("bytesAllocated", BytesAllocated);
            json.WriteNumber("bytesAllocatedWhenWarm", BytesAllocatedWhenWarm);
            json.WriteNumber("stepsAllocatingWhenWarm", StepsAllocatingWhenWarm);
            json.WriteEndObject();
        }
    }
}
