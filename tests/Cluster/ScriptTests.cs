using System.Runtime.Intrinsics.X86;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

/// <summary>The batch scripts and the start script, round stand-ins that only say how they were called.</summary>
public class ScriptTests
{
    [Theory]
    [InlineData("cray_shasta", "", "")]
    [InlineData("pmix", "", "")]
    [InlineData("none", "", "pmi2")]
    [InlineData("(null)", "", "pmi2")]
    [InlineData("none", "pmix", "pmix")]
    public void The_users_MPI_type_comes_first_then_the_sites_and_pmi2_only_for_want_of_both(string site, string user, string expected)
    {
        using var scratch = StandIns(site);

        Assert.All(["multi-node", "requeue"], script => Assert.Equal(
            $"MPI {expected}: --kill-on-bad-exit=0 --wait=10 clusterfarm case.fstf\n",
            Batch(scratch, script, $"SLURM_MPI_TYPE={user}", "case.fstf")));
    }

    [Theory]
    [InlineData("multi-node", "seed-1/case.fstf")]
    [InlineData("requeue", "seed-1/case.fstf")]
    [InlineData("array-cases", "seed-1/case.fstf")]
    [InlineData("array-seeds", ".")]
    public void A_requeued_script_goes_on_from_a_checkpoint_and_otherwise_starts_again(string script, string argument)
    {
        using var scratch = StandIns("none");
        string Requeued() => Batch(scratch, script, "SLURM_RESTART_COUNT=1", argument);

        var afresh = Requeued();
        Assert.DoesNotContain("--restart", afresh);
        Assert.Equal(script == "array-seeds", afresh.Contains("init ./seed-1 --seed 1 --force"));

        scratch.Write("seed-1/case.checkpoints/step-00000005/farm", "");
        Assert.Matches("^[^\n]*case.fstf.* --restart\n$", Requeued());

        scratch.Write("seed-1/case.checkpoints/finished", "");
        Assert.Equal(afresh, Requeued());
    }

    [Fact]
    public void A_requeued_study_does_not_start_afresh()
    {
        using var scratch = StandIns("none");

        Assert.EndsWith("clusterfarm study --force\n", Batch(scratch, "study", "SLURM_RESTART_COUNT=0", "--force"));
        Assert.EndsWith("clusterfarm study\n", Batch(scratch, "study", "SLURM_RESTART_COUNT=1", "--force"));
    }

    [Fact]
    public void A_seed_that_was_not_requeued_overwrites_nothing()
    {
        using var scratch = StandIns("none");

        Assert.DoesNotContain("--force", Batch(scratch, "array-seeds", "SLURM_RESTART_COUNT=0", "."));
    }

    [SkippableTheory]
    [InlineData("UNRELATED=0", "case.fstf", "widest")]
    [InlineData("DOTNET_EnableAVX512=0", "case.fstf", "avx2")]
    [InlineData("DOTNET_EnableAVX2=0", "case.fstf", "portable")]
    [InlineData("DOTNET_MaxVectorTBitWidth=128", "case.fstf", "portable")]
    [InlineData("UNRELATED=0", "check", "portable")]
    [InlineData("UNRELATED=0", "study", "portable")]
    public void The_start_script_takes_the_widest_image_that_is_allowed(string setting, string argument, string expected)
    {
        Skip.IfNot(OperatingSystem.IsLinux() && Avx2.IsSupported, "The images are for x86-64 Linux.");
        Shell.Require("gcc");
        using var scratch = new Scratch();
        scratch.Write("name.c", "#include <stdio.h>\nint main(int count, char **words) { return puts(words[0]) < 0; }");
        Shell.Run(scratch.Folder, "gcc", "-o", "name", "name.c").AssertSuccess();
        Array.ForEach(["avx512", "avx2", "portable"], image => File.Copy(scratch["name"], scratch[$"clusterfarm-{image}"]));
        File.Copy(Path.Combine(Paths.Repository, "src/Rank/Native/clusterfarm.sh"), scratch["clusterfarm"]);

        var started = Shell.Run(scratch.Folder, "env", "-i", setting, "/bin/sh", "clusterfarm", argument).AssertSuccess().Output;

        var widest = File.ReadAllText("/proc/cpuinfo").Contains("avx512vl") ? "avx512" : "avx2";
        Assert.Equal($"./clusterfarm-{expected.Replace("widest", widest)}\n", started);
    }

    private static Scratch StandIns(string mpiDefault)
    {
        var scratch = new Scratch();
        Shell.Run(
            scratch.Folder,
            "chmod",
            "+x",
            scratch.Write("bin/scontrol", $"#!/bin/sh\necho 'MinJobAge = 300'; echo 'MpiDefault              = {mpiDefault}'\n"),
            scratch.Write("bin/srun", "#!/bin/sh\necho \"MPI $SLURM_MPI_TYPE: $*\"\n"),
            scratch.Write("bin/clusterfarm", "#!/bin/sh\necho \"$*\"\n"));
        return scratch;
    }

    private static string Batch(Scratch scratch, string script, string setting, string argument) => Shell.Run(
        scratch.Folder,
        ["env", "-i", $"PATH={scratch["bin"]}:/usr/bin:/bin", "SLURM_ARRAY_TASK_ID=1", setting,
            "bash", Path.Combine(Paths.Repository, "deploy/slurm", $"{script}.sbatch"), argument]).AssertSuccess().Output;
}
