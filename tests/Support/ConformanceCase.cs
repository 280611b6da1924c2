using System.Text.Json;
using ClusterFarm.Studio.Comparison;

namespace ClusterFarm.Tests.Support;

/// <summary>A private copy of a case of the conformance suite. The test is skipped where the suite is absent.</summary>
internal sealed class ConformanceCase : IDisposable
{
    private readonly Scratch scratch;
    private readonly string results;

    public ConformanceCase(string name)
    {
        var suite = Paths.Shared("conformance");
        Shell.Require("python3");
        var source = Directory.GetDirectories(suite).Select(group => Path.Combine(group, name)).Single(Directory.Exists);
        using var about = JsonDocument.Parse(File.ReadAllText(Path.Combine(source, "case.json")));
        var owner = about.RootElement.TryGetProperty("reference", out var other) ? other.GetString()! : name;
        (results, scratch) = (Path.GetFullPath(Path.Combine(source, "..", owner, "reference")), new());
        Folder = Shell.Run(scratch.Folder, "python3", Path.Combine(suite, "check"), "--stage", ".", name).AssertSuccess().Output.Trim();
    }

    /// <summary>The folder of case.fstf.</summary>
    public string Folder { get; }

    /// <summary>Holds what the last run left against FAST.Farm's results.</summary>
    /// <param name="limits">Those that are not the usual ones, as in <c>speed=0.02 mean=0.5</c>.</param>
    public RunComparison Compare(string limits) => Agreement.Of(Path.Combine(Folder, "case.fstf"), results, limits);

    public void Dispose() => scratch.Dispose();
}
