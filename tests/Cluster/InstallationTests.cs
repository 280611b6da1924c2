using System.Globalization;
using System.Runtime.Intrinsics.X86;
using ClusterFarm.Tests.Manual;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

public class InstallationTests
{
    private static readonly string[] Companions =
    [
        "lib/clusterfarm/LICENSE", "lib/clusterfarm/THIRD-PARTY-NOTICES.md", "lib/clusterfarm/notices/dotnet.txt",
        "lib/clusterfarm/notices/Microsoft.NET.StringTools.txt", "share/clusterfarm/docs/tutorial.md",
        "share/clusterfarm/python/pyproject.toml", "share/clusterfarm/slurm/multi-node.sbatch",
    ];

    /// <summary>One test, since a clone and its build are dear. It sees what is committed, not the working tree.</summary>
    [SkippableFact]
    public void Packaged_from_a_clone_it_runs_the_example_and_a_study_under_mpiexec_after_the_clone_is_gone()
    {
        Shell.Require("git");
        Skip.IfNot(Path.Exists(Path.Combine(Paths.Repository, ".git")), "This is not a git checkout.");
        using var scratch = new Scratch();
        var clone = scratch["clone"];
        Shell.Run(scratch.Folder, "git", "clone", "--quiet", "--depth=1", new Uri(Paths.Repository).AbsoluteUri, clone).AssertSuccess();

        // The packing reuses this build.
        var building = new Dictionary<string, string> { ["RunAnalyzers"] = "false", ["MSBUILDDISABLENODEREUSE"] = "1" };
        Shell.Run(clone, building, CommandTests.FirstRun.Split(' ')).AssertSuccess();
        var fromSource = ClusterCase.Results(Path.Combine(clone, "examples", "two-turbines"));
        var packages = scratch["packages"];
        Shell.Run(clone, building, "dotnet", "pack", "src/Rank", "-c", "Release", "-o", packages).AssertSuccess();
        Shell.Run(scratch.Folder, "dotnet", "tool", "install", "ClusterFarm", "--source", packages, "--tool-path", scratch["my tools"])
            .AssertSuccess();

        // The archive is what scripts/install installs. One native image shows the way; each takes most of a minute.
        Shell.Run(clone, "env", "NativeImage=avx2", "scripts/package", "../my archives").AssertSuccess();
        Directory.Delete(clone, recursive: true);
        var archive = Assert.Single(Directory.GetFileSystemEntries(scratch["my archives"]));
        Assert.Matches(@"/clusterfarm-[\d.]+-linux-\w+\.tar\.gz$", archive);
        var prefix = Directory.CreateDirectory(scratch["moved prefix"]).FullName;
        Shell.Run(prefix, "tar", "-xzf", archive, "--strip-components=1").AssertSuccess();
        Assert.All(Companions, file => Assert.True(File.Exists(Path.Combine(prefix, file)), $"The package lacks {file}."));

        var example = scratch["moved prefix/share/clusterfarm/examples/two-turbines"];
        Assert.Empty(ClusterCase.Results(example));
        Shell.Run(example, scratch["my tools/clusterfarm"], "case.fstf", "--threads", "1").AssertSuccess();
        var byTool = ClusterCase.Results(example);
        File.Delete(Path.Combine(example, "case.out"));

        // No variables, and so no path; the host says which runtime it loads.
        string[] installed = [scratch["moved prefix/bin/clusterfarm"], "case.fstf", "--threads", "1"];
        var bare = Shell.Run(example, ["env", "-i", "COREHOST_TRACE=1", "DOTNET_EnableAVX2=1", .. installed]);
        Assert.Contains($"CoreCLR path = '{scratch["moved prefix/lib/clusterfarm/libcoreclr.so"]}'", bare.AssertSuccess().Errors);
        Assert.Contains("case.out", byTool.Keys);
        Assert.Equal(byTool, fromSource);
        Assert.Equal(byTool, ClusterCase.Results(example));
        File.Delete(Path.Combine(example, "case.out"));

        // The native image loads no runtime at all.
        var fastest = Shell.Run(example, ["env", "-i", "COREHOST_TRACE=1", "DOTNET_EnableAVX512=0", .. installed]).AssertSuccess();
        Assert.Equal(!Avx2.IsSupported, fastest.Errors.Contains("CoreCLR path"));
        Assert.Equal(byTool, ClusterCase.Results(example));
        File.Delete(Path.Combine(example, "case.out"));

        var launch = Launch.On("mpich", 2);
        Shell.Run(example, launch.Environment, [.. launch.Before, installed[0], "case.fstf"]).AssertSuccess();
        Assert.Equal(byTool, ClusterCase.Results(example));
        AssertStudies(scratch, launch, installed[0]);
    }

    /// <summary>A west wind blows along a row of two turbines, and a north wind across it.</summary>
    private static void AssertStudies(Scratch scratch, Launch launch, string program)
    {
        scratch.Write("curves.csv", "wind,power,Ct\n4,100,0.8\n12,2000,0.8\n25,2000,0.1\n");
        scratch.Write("rose.csv", "direction,speed,frequency\n270,8,0.5\n0,8,0.5\n");
        var study = "study year --rose rose.csv --rows 1 --turbine curves.csv --diameter 80 --hub-height 70 --seeds 1".Split(' ');

        var outcome = Shell.Run(scratch.Folder, launch.Environment, [.. launch.Before, program, .. study]).AssertSuccess();

        Assert.Contains("on 2 ranks", outcome.Output);
        var shares = File.ReadLines(scratch["year/study.turbines.csv"]).Skip(1).Select(row => row.Split(','))
            .Select(cells => double.Parse(cells[2], CultureInfo.InvariantCulture) / double.Parse(cells[3], CultureInfo.InvariantCulture));
        Assert.Collection(shares, first => Assert.InRange(first, 0.98, 1.02), second => Assert.InRange(second, 0.5, 0.95));
        Assert.True(File.Exists(scratch["year/study.report.html"]));
    }
}
