using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ClusterFarm.Bench;

/// <summary>What a whole run took, start-up included.</summary>
/// <param name="Memory">The sum of the peak resident memory of all its processes (MB).</param>
/// <param name="Report">ClusterFarm's own report of the run.</param>
internal sealed record Measurement(double Wall, double Processor, double Memory, JsonNode? Report = null)
{
    /// <summary>One of the report's counts, for each rank.</summary>
    public double[] PerRank(string count) => [.. Report!["perRank"]!.AsArray().Select(rank => (double)rank![count]!)];

    public static Measurement Median(IEnumerable<Measurement> runs) => runs.OrderBy(run => run.Wall).ElementAt(runs.Count() / 2);
}

/// <summary>Runs programs under GNU time.</summary>
internal static class Runner
{
    public static string Executable { get; } = Environment.GetEnvironmentVariable("CLUSTERFARM_EXECUTABLE") ?? "clusterfarm";

    public static string FindDeck(string path) => Path.GetFullPath(
        !Directory.Exists(path) ? path
        : Directory.GetFiles(path, "*.fstf") is [var only] ? only
        : throw new IOException($"{path} does not hold exactly one .fstf file; name the file"));

    public static Measurement ClusterFarm(string deck, int ranks, string? launcher = null, VectorWidth? width = null, string? build = null)
    {
        string[] command = ["env", .. width?.Settings ?? [], build ?? Executable, Path.GetFileName(deck)];
        var measured = launcher is null
            ? Time(deck, [], [.. command, "--threads", $"{ranks}"])
            : Time(deck, [.. launcher.Split(' ', StringSplitOptions.RemoveEmptyEntries), "-n", $"{ranks}"], command);
        return measured with { Report = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(deck, ".run.json"))) };
    }

    public static Measurement FastFarm(string deck, string executable, int threads) =>
        Time(deck, ["env", $"OMP_NUM_THREADS={threads}"], [Path.GetFullPath(executable), Path.GetFileName(deck)]);

    public static void Run(string folder, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new IOException($"{string.Join(' ', command)} ended with status "
                + $"{process.ExitCode}:\n{output[^Math.Min(800, output.Length)..]}{errors.Result}");
        }
    }

    private static Measurement Time(string deck, string[] launcher, string[] command)
    {
        var log = Path.GetTempFileName();
        try
        {
            var started = Stopwatch.GetTimestamp();
            Run(Path.GetDirectoryName(deck)!, [.. launcher, "/usr/bin/time", "-a", "-o", log, "-f", "%U %S %M", .. command]);
            var wall = Stopwatch.GetElapsedTime(started).TotalSeconds;
            var processes = File.ReadAllLines(log).Select(line => Array.ConvertAll(line.Split(' '), double.Parse)).ToList();
            return new(wall, processes.Sum(used => used[0] + used[1]), processes.Sum(used => used[2]) * 1024 / 1e6);
        }
        finally
        {
            File.Delete(log);
        }
    }
}
