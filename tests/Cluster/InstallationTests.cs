using System.Runtime.Intrinsics.X86;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

public class InstallationTests
{
    /// <summary>One test, since a clone and its build are dear. It sees what is committed, not the working tree.</summary>
    [SkippableFact]
    public void Installed_from_a_clone_by_the_script_and_by_the_package_it_runs_the_example_after_the_clone_is_gone()
    {
        Shell.Require("git");
        Skip.IfNot(Path.Exists(Path.Combine(Paths.Repository, ".git")), "This is not a git checkout.");
        using var scratch = new Scratch();
        var clone = scratch["clone"];
        Shell.Run(scratch.Folder, "git", "clone", "--quiet", "--depth=1", new Uri(Paths.Repository).AbsoluteUri, clone).AssertSuccess();

        // One native image shows the way; each takes most of a minute.
        Shell.Run(clone, "env", "NativeImage=avx2", Path.Combine(clone, "scripts", "install"), "../first prefix").AssertSuccess();
        var packages = scratch["packages"];
        Shell.Run(clone, "dotnet", "pack", "src/Rank", "-c", "Release", "-o", packages, "-nodeReuse:false", "-p:RunAnalyzers=false")
            .AssertSuccess();
        Shell.Run(scratch.Folder, "dotnet", "tool", "install", "ClusterFarm", "--source", packages, "--tool-path", scratch["my tools"])
            .AssertSuccess();
        Directory.Delete(clone, recursive: true);
        Directory.Move(scratch["first prefix"], scratch["moved prefix"]);

        var example = scratch["moved prefix/share/clusterfarm/examples/two-turbines"];
        Shell.Run(example, scratch["my tools/clusterfarm"], "case.fstf", "--threads", "1").AssertSuccess();
        var byTool = ClusterCase.Results(example);
        File.Delete(Path.Combine(example, "case.out"));

        // No variables, and so no path; the host says which runtime it loads.
        string[] installed = [scratch["moved prefix/bin/clusterfarm"], "case.fstf", "--threads", "1"];
        var bare = Shell.Run(example, ["env", "-i", "COREHOST_TRACE=1", "DOTNET_EnableAVX2=1", .. installed]);
        Assert.Contains($"CoreCLR path = '{scratch["moved prefix/lib/clusterfarm/libcoreclr.so"]}'", bare.AssertSuccess().Errors);
        Assert.Contains("case.out", byTool.Keys);
        Assert.Equal(byTool, ClusterCase.Results(example));
        File.Delete(Path.Combine(example, "case.out"));

        // The native image loads no runtime at all.
        var fastest = Shell.Run(example, ["env", "-i", "COREHOST_TRACE=1", "DOTNET_EnableAVX512=0", .. installed]).AssertSuccess();
        Assert.Equal(!Avx2.IsSupported, fastest.Errors.Contains("CoreCLR path"));
        Assert.Equal(byTool, ClusterCase.Results(example));
    }
}
