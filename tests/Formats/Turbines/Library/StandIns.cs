using System.Collections.Concurrent;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Turbines.Library;

/// <summary>Builds the stand-in for OpenFAST's library, once for each release.</summary>
public sealed class StandIns : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly ConcurrentDictionary<int, string> built = [];

    /// <summary>The library of release 35, 40 or 50.</summary>
    public string this[int release] => built.GetOrAdd(release, Build);

    public void Dispose() => scratch.Dispose();

    private string Build(int release)
    {
        Shell.Require("gcc");
        var examples = File.ReadLines(Path.Combine(Paths.Repository, "examples", "generic-5mw", "blade-aerodynamics.dat"));
        var nodes = examples.First(line => line.Contains("NumBlNds")).Split(' ')[0];
        var source = Path.Combine(Paths.Repository, "tests", "Formats", "Turbines", "Library", "stand_in.c");
        Shell.Run(scratch.Folder, "gcc", "-shared", "-fPIC", $"-DRELEASE={release}", $"-DNODES_PER_BLADE={nodes}",
            source, "-lm", "-o", $"{release}.so")
            .AssertSuccess();
        return scratch[$"{release}.so"];
    }
}
