using System.Security.Cryptography;
using System.Text.RegularExpressions;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

/// <summary>
/// A minute of the two-turbine example on a coarser grid, with a controller library, text and binary tables and slices, in a folder
/// whose path has a space.
/// </summary>
internal sealed class ClusterCase : IDisposable
{
    public const string Deck = "case.fstf";
    public const string Control = "../generic-5mw/ServoDyn.dat";

    private static readonly string[] ResultKinds = [".out", ".outb", ".vtk"];
    private static readonly Lazy<byte[]> Controller = new(Compile);

    private static readonly Lazy<Dictionary<string, string>> Unbroken = new(() =>
    {
        using var farm = new ClusterCase();
        Launch.On("threads", 1).Run(farm.Folder).AssertSuccess();
        var results = Results(farm.Folder);
        Assert.Equal(6 + 7, results.Count);
        return results;
    });

    private readonly ExampleCase example = new();

    /// <param name="checkpointTime">ChkptTime (s); the steps are 2 s long.</param>
    public ClusterCase(int checkpointTime = 99999)
    {
        Shell.Require("gcc");
        Folder = Directory.CreateSymbolicLink(Path.Combine(Path.GetDirectoryName(example.Folder)!, "my farm"), example.Folder).FullName;
        File.WriteAllBytes(Library, Controller.Value);
        Edit(this[Deck], $"TMax=60 ChkptTime={checkpointTime} OutFileFmt=3 OutFmt=\"ES15.7E2\"");
        Edit(this[Deck], "NX_Low=61 NY_Low=32 NZ_Low=14 dX_Low=25 dY_Low=25 dZ_Low=25");
        Edit(example.Turbine, "OutFileFmt=3 OutFmt=\"ES15.7E2\"");
        Edit(this[Control], "VSContrl=5 DLL_DT=0.1 DLL_FileName=\"controller.so\"");
    }

    public string Folder { get; }

    /// <summary>The controller, by a path with no space, since LD_PRELOAD cannot hold one.</summary>
    public string Library => Path.Combine(Path.GetDirectoryName(example.Turbine)!, "controller.so");

    /// <summary>The committed checkpoints' folders, oldest first.</summary>
    public string[] Checkpoints => [.. Directory.GetDirectories(this["case.checkpoints"], "step-????????").Order()];

    public string this[string relative] => Path.Combine(Folder, relative);

    /// <summary>A digest of each table and field file under a folder.</summary>
    public static Dictionary<string, string> Results(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .Where(file => ResultKinds.Contains(Path.GetExtension(file)))
        .ToDictionary(file => Path.GetRelativePath(folder, file), file => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file))));

    /// <summary>Gives keywords of any deck, ours or not, new values: <c>"TMax=60 dr=4"</c>.</summary>
    public static void Edit(string path, string changes)
    {
        var text = File.ReadAllText(path);
        foreach (var change in changes.Split(' ').Select(each => each.Split('=')))
        {
            var line = new Regex($@"^[ \t]*\S+(?=[ \t]+{change[0]}\s)", RegexOptions.Multiline);
            Assert.Matches(line, text);
            text = line.Replace(text, change[1], 1);
        }

        File.WriteAllText(path, text);
    }

    /// <summary>Starts a run that crawls from t = 10 s on, until <see cref="Release"/>.</summary>
    public T StartSlowly<T>(Func<T> start)
    {
        File.WriteAllText(this["slow"], "");
        var started = start();
        Processes.Await(() => File.Exists(this["slowed"]), () => $"the run did not reach t = 10 s in {Folder}", pollMilliseconds: 20);
        return started;
    }

    public void Release() => File.Delete(this["slow"]);

    /// <summary>Checks that the files are, byte for byte, those of one rank that ran straight through.</summary>
    public void AssertUnbroken() => Assert.Equal(Unbroken.Value, Results(Folder));

    public void Dispose() => example.Dispose();

    private static byte[] Compile()
    {
        using var scratch = new Scratch();
        var source = Path.Combine(Paths.Repository, "tests", "Cluster", "controller.c");
        Shell.Run(scratch.Folder, "gcc", "-shared", "-fPIC", "-O1", "-o", "controller.so", source, "-lm").AssertSuccess();
        return File.ReadAllBytes(scratch["controller.so"]);
    }
}
