using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Hosting.Controllers;

/// <summary>The library of <c>controller.c</c>, compiled once.</summary>
public sealed class CompiledController : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Lazy<string> library;

    public CompiledController() => library = new(() =>
    {
        Shell.Run(scratch.Folder, "cc", "-shared", "-fPIC", SourceOf("controller.c"), "-o", "controller.so").AssertSuccess();
        return scratch["controller.so"];
    });

    public static string SourceOf(string name) => Path.Combine(Paths.Repository, "tests", "Hosting", "Controllers", name);

    public void Dispose() => scratch.Dispose();

    /// <summary>Gives a turbine's pitch and torque to one of the library's procedures.</summary>
    internal TurbineBench Drive(TurbineBench bench, string procedure)
    {
        Shell.Require("cc");
        bench.Files.Set(ServoDyn, "DLL_FileName", $"\"{library.Value}\"");
        return bench.Set(ServoDyn, $"PCMode=5 VSContrl=5 Ptch_Cntrl=0 BPCutoff=9999 DLL_ProcName=\"{procedure}\"")
            .Channels(ServoDyn, "BlPitchC1 GenTq");
    }
}
