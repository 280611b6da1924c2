using System.Diagnostics;
using System.Text.Json;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Reporting;

/// <summary>Follows a run, and ends it with a table of time per phase and a file, <c>CASE.run.json</c>, of each rank's counts.</summary>
internal sealed class RunReport(PhaseClock clock, RunLog log)
{
    private const int FormatVersion = 1;
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
    private long allocatedAtStep;
    private long allocatedWhenWarm;
    private int steps = -1;

    /// <summary>The steps between the first level of this run and the latest.</summary>
    public int StepsTaken => Math.Max(steps, 0);

    /// <summary>Shows the progress. The steps of the last quarter of the run count as warm.</summary>
    public void BeginStep(RankShare share, int level)
    {
        if (++steps > 0 && 4L * level > 3L * share.Deck.Clock.Levels)
        {
            allocatedWhenWarm += GC.GetAllocatedBytesForCurrentThread() - allocatedAtStep;
        }

        log.Trace("step {Level}", level);
        log.Progress?.Show(share.Time(level));
        allocatedAtStep = GC.GetAllocatedBytesForCurrentThread();
    }

    /// <summary>All ranks call it together.</summary>
    public void Finish(RankShare share, WorkCounts counts)
    {
        var world = share.World;
        var own = new RankTotals(
            counts, world.BytesSent, world.MessagesSent, GC.GetAllocatedBytesForCurrentThread() - allocatedBefore, allocatedWhenWarm);
        log.Gather();
        clock.Enter(Phase.Output);
        world.SendArray<double>(0, Tag.Report, clock.Seconds);
        world.SendArray(0, Tag.Report, [own]);
        if (world.Rank != 0)
        {
            return;
        }

        var phases = new (double Mean, double Max)[clock.Seconds.Length];
        var ranks = new RankTotals[world.Size];
        var seconds = new double[phases.Length];
        for (var rank = 0; rank < world.Size; rank++)
        {
            world.ReceiveArray<double>(rank, Tag.Report, seconds);
            world.ReceiveArray(rank, Tag.Report, ranks.AsSpan(rank, 1));
            for (var phase = 0; phase < phases.Length; phase++)
            {
                phases[phase] = (phases[phase].Mean + seconds[phase] / world.Size, Math.Max(phases[phase].Max, seconds[phase]));
            }
        }

        var wall = Stopwatch.GetElapsedTime(started).TotalSeconds;
        Save(share.Deck.Root + ".run.json", wall, phases, ranks);
        ShowTable(phases, wall);
        log.Tell($"Simulated {share.Time(StepsTaken):0.##} s in {wall:0.00} s.");
    }

    private void ShowTable((double Mean, double Max)[] phases, double wall)
    {
        log.Tell($"{"phase",-18}{"mean (s)",10}{"max (s)",10}{"share",8}{"max/mean",10}");
        for (var phase = 0; phase < phases.Length; phase++)
        {
            if (phases[phase] is (var mean, var max) && mean >= 0.001 * wall)
            {
                log.Tell($"{PhaseClock.Name((Phase)phase),-18}{mean,10:0.000}{max,10:0.000}{100 * mean / wall,6:0} %{max / mean,10:0.00}");
            }
        }
    }

    private void Save(string path, double wall, (double Mean, double Max)[] phases, RankTotals[] ranks)
    {
        using var file = File.Create(path);
        using var json = new Utf8JsonWriter(file, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("version", FormatVersion);
        json.WriteNumber("ranks", ranks.Length);
        json.WriteNumber("steps", StepsTaken);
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
        WorkCounts Counts, long BytesSent, long MessagesSent, long BytesAllocated, long BytesAllocatedWhenWarm)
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
            json.WriteEndObject();
        }
    }
}
