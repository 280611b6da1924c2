using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

/// <summary>
/// Real decks against FAST.Farm's own results, by the reference material's own comparison. The front of a young wake magnifies
/// round-off by about 1.35 a step, so a change in the last digits can move it across a node or an output distance one step sooner or
/// later. That shows as a failure on one row, or on a downstream tower's side-to-side load, while the median difference stays tiny.
/// </summary>
public class ConformanceTests
{
    [SkippableTheory]
    [InlineData("polar-steady")]
    [InlineData("polar-turbulent-rigid")]
    [InlineData("polar-yaw-gust")]
    [InlineData("polar-high-thrust")]
    [InlineData("polar-turbulent")]
    [InlineData("aero-options")]
    [InlineData("iea15-fixed")]
    [InlineData("monopile-waves")]
    [InlineData("iea15-beamdyn")]
    [InlineData("discon-pitch")]
    [InlineData("discon-one-library")]
    [InlineData("super-controller")]
    [InlineData("curl-yaw")]
    [InlineData("curl-turbulent")]
    [InlineData("cartesian-mann")]
    [InlineData("bladed-wind")]
    [InlineData("multi-inflow")]
    [InlineData("vtk-terrain")]
    [InlineData("v5-polar")]
    [InlineData("v5-curl")]
    [InlineData("v5-wake-added-turbulence")]
    [InlineData("farm-9-v5")]
    [InlineData("farm-9-curl-v5")]
    public void A_case_passes_on_three_MPI_ranks_and_gives_the_same_bytes_without_a_launcher(string name)
    {
        Shell.Require("mpiexec.mpich");
        using var scratch = new Scratch();
        var folder = Check(scratch, name, "mpiexec.mpich -n 3");
        var overRanks = Results.Take(folder);

        Shell.Run(folder, Paths.Executable, "case.fstf", "--threads", "1").AssertSuccess();

        Assert.Equal(overRanks, Results.Take(folder));
    }

    [SkippableTheory]
    [InlineData("polar-turbulent")]
    [InlineData("curl-yaw")]
    public void A_case_passes_without_AVX_512(string name)
    {
        using var scratch = new Scratch();

        Check(scratch, name, "env DOTNET_EnableAVX512=0");
    }

    private static string Check(Scratch scratch, string name, string launcher)
    {
        var check = Paths.Shared("conformance/check");
        var outcome = Shell.Run(
            scratch.Folder, "python3", check, "--stage", scratch.Folder, "--run", $"{launcher} '{Paths.Executable}'", name);
        Assert.Contains("1 passed, 0 failed", outcome.AssertSuccess().Output);
        return Directory.GetDirectories(scratch[name], name, SearchOption.AllDirectories).Single();
    }
}
