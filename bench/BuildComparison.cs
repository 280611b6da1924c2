using System.Security.Cryptography;

namespace ClusterFarm.Bench;

/// <summary>Times one case on one core with two builds of ClusterFarm, under the same settings for each vector width.</summary>
internal static class BuildComparison
{
    public static void Run(string deck, string other, VectorWidth[] widths, int repeats)
    {
        // Taking turns keeps a slow spell of the machine from favouring a build or a width.
        var runs = Enumerable.Range(0, repeats).SelectMany(_ => widths)
            .Select(width => (Width: width, Other: Measure(deck, width, other), This: Measure(deck, width, Runner.Executable))).ToList();

        Console.WriteLine($"\n{deck}\n{"width",-12}{"other (s)",10}{"this (s)",10}{"ratio",8}{"other (MB)",12}{"this (MB)",11}"
            + "   digests of their tables");
        foreach (var atWidth in runs.GroupBy(run => run.Width))
        {
            var before = Measurement.Median(atWidth.Select(run => run.Other.Measured));
            var now = Measurement.Median(atWidth.Select(run => run.This.Measured));
            Console.WriteLine($"{atWidth.Key.Name,-12}{before.Wall,10:0.00}{now.Wall,10:0.00}{before.Wall / now.Wall,8:0.00}"
                + $"{before.Memory,12:0}{now.Memory,11:0}   {atWidth.First().Other.Digest} {atWidth.First().This.Digest}");
        }
    }

    private static (Measurement Measured, string Digest) Measure(string deck, VectorWidth width, string build)
    {
        var measured = Runner.ClusterFarm(deck, 1, launcher: null, width, build);
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var files = Directory.GetFiles(Path.GetDirectoryName(deck)!, $"{Path.GetFileNameWithoutExtension(deck)}.*");
        foreach (var table in files.Where(file => Path.GetExtension(file) is ".out" or ".outb").Order(StringComparer.Ordinal))
        {
            digest.AppendData(File.ReadAllBytes(table));
        }

        return (measured, Convert.ToHexStringLower(digest.GetHashAndReset())[..8]);
    }
}
