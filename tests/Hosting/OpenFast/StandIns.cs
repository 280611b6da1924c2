using System.Collections.Concurrent;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Hosting.OpenFast;

/// <summary>Builds the stand-in for OpenFAST's library, once for each release.</summary>
public sealed class StandIns : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly ConcurrentDictionary<int, string> built = [];

    /// <summary>The library of release 35, 40, 41 or 50.</summary>
    public string this[int release] => built.GetOrAdd(release, Build);

    /// <summary>Gives the generic turbine's main file the layout of a release.</summary>
    public static void GiveLayout(string mainFile, int release)
    {
        string[] from5 = ["ModCoupling", "RhoInf", "ConvTol", "MaxConvIter", "NRotors", "CompSoil", "MirrorRotor", "SoilFile"];
        string[] absent = release >= 50 ? [] : release >= 40 ? from5 : [.. from5, "CompSeaSt", "SeaStFile"];
        File.WriteAllLines(mainFile, File.ReadAllLines(mainFile).Where(line => !absent.Any(line.Contains)));
    }

    public void Dispose() => scratch.Dispose();

    private static string Count(string file, string keyword) =>
        File.ReadLines(Path.Combine(Paths.Repository, "examples", "generic-5mw", file)).First(line => line.Contains(keyword)).Split(' ')[0];

    private string Build(int release)
    {
        Shell.Require("gcc");
        var (blade, tower) = (Count("blade-aerodynamics.dat", "NumBlNds"), Count("AeroDyn.dat", "NumTwrNds"));
        var source = Path.Combine(Paths.Repository, "tests", "Hosting", "OpenFast", "stand_in.c");
        Shell.Run(scratch.Folder, "gcc", "-shared", "-fPIC", $"-DRELEASE={release}", $"-DNODES_PER_BLADE={blade}",
            $"-DTOWER_NODES={tower}", source, "-lm", "-o", $"{release}.so")
            .AssertSuccess();
        return scratch[$"{release}.so"];
    }
}
