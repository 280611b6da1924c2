namespace ClusterFarm.Bench;

/// <summary>Times one case with both programs on the same cores.</summary>
internal static class Comparison
{
    public static void Run(string deck, string? fastFarm, string? launcher, VectorWidth[] widths, int repeats)
    {
        var peer = fastFarm is null ? null : Runner.FastFarm(deck, fastFarm, Environment.ProcessorCount);
        foreach (var width in widths)
        {
            Run(deck, peer, launcher, width, repeats);
        }
    }

    private static void Run(string deck, Measurement? peer, string? launcher, VectorWidth width, int repeats)
    {
        var cores = Environment.ProcessorCount;

        // Alternating the two keeps a slow spell of the machine from favouring either.
        var runs = Enumerable.Range(0, repeats)
            .Select(_ => (One: Runner.ClusterFarm(deck, 1, launcher, width), All: Runner.ClusterFarm(deck, cores, launcher, width)))
            .ToList();
        Measurement one = Measurement.Median(runs.Select(run => run.One)), all = Measurement.Median(runs.Select(run => run.All));
        var ranks = launcher is null ? "threads" : "MPI ranks";

        Console.WriteLine($"\n{deck}, width {width.Name}\n{"",-28}{"wall (s)",10}{"CPU (s)",10}{"peak (MB)",11}");
        if (peer is not null)
        {
            Row($"FAST.Farm, {cores} threads", peer);
        }

        Row("ClusterFarm, 1 rank", one);
        Row($"ClusterFarm, {cores} {ranks}", all);
        Console.WriteLine($"{cores} {ranks} are {one.Wall / all.Wall:0.00} times as fast as one; wall per turbine "
            + $"{all.Wall / all.PerRank("turbines").Sum():0.0000} s.");
        if (peer is not null)
        {
            Console.WriteLine(
                $"ClusterFarm is {peer.Wall / all.Wall:0} times as fast as FAST.Farm, in {all.Memory / peer.Memory:0.00} of its memory.");
        }

        Console.WriteLine($"{"phase",-28}{"1 rank",10}{"mean",10}{"max",11}");
        foreach (var (alone, shared) in one.Report!["phases"]!.AsArray().Zip(all.Report!["phases"]!.AsArray()))
        {
            if ((double)shared!["max"]! >= 0.002 * all.Wall)
            {
                Console.WriteLine($"{shared["name"],-28}{(double)alone!["mean"]!,10:0.000}"
                    + $"{(double)shared["mean"]!,10:0.000}{(double)shared["max"]!,11:0.000}");
            }
        }
    }

    private static void Row(string name, Measurement run) =>
        Console.WriteLine($"{name,-28}{run.Wall,10:0.00}{run.Processor,10:0.00}{run.Memory,11:0}");
}
