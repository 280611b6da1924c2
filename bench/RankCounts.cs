namespace ClusterFarm.Bench;

/// <summary>Counts what each rank does and sends in real runs. Counts, unlike times, do not mind ranks sharing cores.</summary>
internal static class RankCounts
{
    private const int MostRanks = 64;
    private const int ProjectedRanks = 1024;

    private static readonly (string Name, double Latency, double BytesPerSecond)[] Networks =
        [("2 us and 1 GB/s per rank", 2e-6, 1e9), ("50 us and 50 MB/s per rank", 50e-6, 50e6)];

    public static void Run(string deck)
    {
        Console.WriteLine(
            $"{"ranks",6}{"work max/mean",15}{"largest data (MB)",19}{"of one rank's",15}{"most kB/step",14}{"most messages/step",20}");
        Measurement single = Runner.ClusterFarm(deck, 1), run = single;
        var steps = (double)single.Report!["steps"]!;
        for (var ranks = 1; ranks <= MostRanks; ranks *= 2)
        {
            run = ranks == 1 ? single : Runner.ClusterFarm(deck, ranks);
            double[] work = run.PerRank("workSeconds"), data = run.PerRank("bytesAllocated");
            Console.WriteLine($"{ranks,6}{work.Max() / work.Average(),15:0.00}{data.Max() / 1e6,19:0.0}"
                + $"{$"1/{single.PerRank("bytesAllocated")[0] / data.Max():0.0}",15}"
                + $"{run.PerRank("bytesSent").Max() / steps / 1e3,14:0}{run.PerRank("messagesSent").Max() / steps,20:0.0}");
        }

        // A farm that grows with the ranks leaves each rank's work and neighbours as they are; only the all-to-all gains rounds.
        var secondsPerWork = (double)single.Report["wallSeconds"]! / single.PerRank("workSeconds")[0];
        var compute = run.PerRank("workSeconds").Max() * secondsPerWork / steps;
        var messages = run.PerRank("messagesSent").Max() / steps + Math.Log2(ProjectedRanks / MostRanks);
        var bytes = run.PerRank("bytesSent").Max() / steps + Math.Log2(ProjectedRanks) * ProjectedRanks / 2 * sizeof(int);
        var ideal = (double)single.Report["wallSeconds"]! / MostRanks / steps;
        Console.WriteLine($"\nProjection, not a measurement: {ProjectedRanks / MostRanks} times the farm on {ProjectedRanks} ranks, "
            + "with no overlap of messages and work.");
        foreach (var (name, latency, bytesPerSecond) in Networks)
        {
            var talk = messages * latency + bytes / bytesPerSecond;
            Console.WriteLine($"{name}: {1e3 * compute:0.00} ms of work and {1e3 * talk:0.00} ms of messages per step, "
                + $"{100 * ideal / (compute + talk):0} % efficiency");
        }
    }
}
