namespace ClusterFarm.Tests.Cluster;

public class SlurmTests(SlurmCluster slurm) : IClassFixture<SlurmCluster>
{
    /// <summary>SLURM's PMIx plug-in does not start on two nodes that share a host.</summary>
    [SkippableTheory]
    [InlineData("pmi2", 2)]
    [InlineData("pmix", 1)]
    public void A_job_under_either_MPI_gives_the_bytes_of_one_rank(string mpi, int nodes)
    {
        using var farm = new ClusterCase();

        string[] shape = [$"--nodes={nodes}", $"--ntasks-per-node={2 / nodes}"];
        var job = slurm.Submit(farm.Folder, shape, "multi-node.sbatch", [farm[ClusterCase.Deck]], mpi);

        AssertCompleted(job, farm.Folder);
        Assert.Contains("on 2 MPI ranks", File.ReadAllText(farm["job.log"]));
        farm.AssertUnbroken();
    }

    [SkippableFact]
    public void Tasks_that_srun_does_not_join_are_refused_once()
    {
        using var farm = new ClusterCase();

        var job = slurm.Submit(farm.Folder, ["--ntasks-per-node=1"], "multi-node.sbatch", [ClusterCase.Deck], mpi: "none");

        Assert.Contains("ExitCode=2:0", slurm.AwaitEnd(job));
        Assert.Single(File.ReadAllLines(farm["job.log"]), line => line.Contains("2 tasks with no MPI interface"));
        Assert.Empty(ClusterCase.Results(farm.Folder));
    }

    [SkippableFact]
    public void A_warned_job_requeues_itself_and_finishes_with_the_bytes_of_an_unbroken_run()
    {
        using var farm = new ClusterCase();
        var job = farm.StartSlowly(() => slurm.Submit(farm.Folder, ["--ntasks-per-node=1"], "requeue.sbatch", [farm[ClusterCase.Deck]]));

        // This is what SLURM itself does before the time limit, which it looks at only every 30 s.
        slurm.Command("scancel", "--signal=USR1", job);
        Processes.Await(() => File.ReadAllText(farm["job.log"]).Contains("--restart"), () => File.ReadAllText(farm["job.log"]), 20);
        farm.Release();

        Assert.Contains("Restarts=1", AssertCompleted(job, farm.Folder));
        Assert.Contains("Going on from the checkpoint", File.ReadAllText(farm["job.log"]));
        farm.AssertUnbroken();
    }

    [SkippableFact]
    public void An_array_runs_each_case_once()
    {
        using ClusterCase first = new(), second = new();

        var job = slurm.Submit(
            first.Folder, ["--array=1-2", "--cpus-per-task=2"], "array-cases.sbatch", [ClusterCase.Deck, second[ClusterCase.Deck]]);

        AssertCompleted(job, first.Folder);
        first.AssertUnbroken();
        second.AssertUnbroken();
    }

    [SkippableFact]
    public void An_array_of_seeds_gives_different_realisations()
    {
        using var scratch = new Support.Scratch();

        var job = slurm.Submit(scratch.Folder, ["--array=1-2", "--cpus-per-task=1"], "array-seeds.sbatch", ["my study", "--tmax", "10"]);

        AssertCompleted(job, scratch.Folder);
        Assert.NotEqual(
            File.ReadAllLines(scratch["my study/seed-1/case.out"])[^1], File.ReadAllLines(scratch["my study/seed-2/case.out"])[^1]);
    }

    private string AssertCompleted(string job, string folder)
    {
        var record = slurm.AwaitEnd(job);
        var states = record.Split(' ').Where(word => word.StartsWith("JobState=", StringComparison.Ordinal)).Distinct();
        Assert.True(states.SequenceEqual(["JobState=COMPLETED"]), record + File.ReadAllText(Path.Combine(folder, "job.log")));
        return record;
    }
}
