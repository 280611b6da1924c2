using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Report;

public class UPlotTargetsTests
{
    [Fact]
    public void A_build_without_npm_warns_and_goes_on()
    {
        using var scratch = new Scratch();
        Assert.Contains("warning : npm is missing or could not fetch uPlot", Build(scratch, package: "").AssertSuccess().Output);
    }

    [Fact]
    public void A_package_with_another_checksum_is_refused()
    {
        using var scratch = new Scratch();
        var build = Build(scratch, scratch.Write("my copy.tgz", "not uPlot"));
        Assert.Equal(1, build.ExitCode);
        Assert.Contains("its checksum differs", build.Output);
    }

    /// <summary>Runs the targets alone, with no program on the path but the shell.</summary>
    private static Outcome Build(Scratch scratch, string package)
    {
        File.CreateSymbolicLink(scratch["sh"], "/bin/sh");
        return Shell.Run(
            scratch.Folder, new Dictionary<string, string> { ["PATH"] = scratch.Folder, ["UPLOT"] = package },
            Shell.Find("dotnet")!, "msbuild", Path.Combine(Paths.Repository, "src/Studio/Report/UPlot.targets"), "-t:AddUPlot",
            "-nodeReuse:false", $"-p:BaseIntermediateOutputPath={scratch["obj"]}/");
    }
}
