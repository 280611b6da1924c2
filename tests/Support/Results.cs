using System.Security.Cryptography;
using System.Text.Json;

namespace ClusterFarm.Tests.Support;

/// <summary>What a run left in its folder.</summary>
internal static class Results
{
    private static readonly string[] Kinds = [".out", ".outb", ".vtk", ".vtkhdf"];

    /// <summary>The name and hash of every table and field, which are then deleted so that the next run must write them again.</summary>
    public static List<string> Take(string folder)
    {
        var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Where(file => Kinds.Contains(Path.GetExtension(file)))
            .Order().ToList();
        Assert.NotEmpty(files);
        var hashes = files.ConvertAll(
            file => $"{Path.GetRelativePath(folder, file)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}");
        files.ForEach(File.Delete);
        return hashes;
    }

    /// <summary>One of the counts in the run's report, for each rank.</summary>
    public static double[] PerRank(string folder, string count)
    {
        using var report = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "case.run.json")));
        return [.. report.RootElement.GetProperty("perRank").EnumerateArray().Select(rank => rank.GetProperty(count).GetDouble())];
    }

    /// <summary>The columns of a text table, by name.</summary>
    public static Dictionary<string, double[]> Table(string path)
    {
        var rows = File.ReadLines(path).Skip(6).Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)).ToList();
        return rows[0].Index()
            .ToDictionary(column => column.Item, column => rows.Skip(2).Select(row => double.Parse(row[column.Index])).ToArray());
    }

    /// <summary>The grid and the vectors of a legacy VTK wind file.</summary>
    public static (int[] Counts, double[][] Wind) Field(string path)
    {
        var lines = File.ReadLines(path).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToList();
        return ([.. lines[4].Skip(1).Select(int.Parse)], [.. lines.Skip(9).Select(line => line.Select(double.Parse).ToArray())]);
    }
}
