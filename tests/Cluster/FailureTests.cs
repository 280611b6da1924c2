using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

public class FailureTests
{
    [SkippableTheory]
    [InlineData("mpich")]
    [InlineData("openmpi")]
    public void A_diverging_turbine_ends_all_ranks_with_its_name_and_the_time_and_the_others_keep_their_rows(string kind)
    {
        using var farm = new ClusterCase();

        var outcome = Launch.On(kind, 3).With("NAN_AT_TIME", "21").Run(farm.Folder).AssertFailure(1, "turbine 2");

        Assert.Matches(@"t = 2[01](\.\d+)? s", outcome.Errors);
        Assert.Contains("\n   18.0000\t", File.ReadAllText(farm["case.T1.out"]));
        Assert.DoesNotContain("NaN", File.ReadAllText(farm["case.T2.out"]));
    }

    [SkippableFact]
    public void A_full_disk_under_a_table_is_an_error_that_names_the_file()
    {
        using var farm = new ClusterCase();
        File.CreateSymbolicLink(farm["case.T2.out"], "/dev/full");

        var outcome = Launch.On("mpich", 2).Run(farm.Folder).AssertFailure(1, "case.T2.out");

        Assert.Contains("No space left", outcome.Errors);
    }

    [SkippableFact]
    public void A_disk_that_fills_during_a_checkpoint_is_an_error_and_the_one_before_still_serves()
    {
        using var farm = new ClusterCase(checkpointTime: 10);

        // A network file system may accept every write, and complain only when asked to store them.
        Launch.On("threads", 1).With("LD_PRELOAD", farm.Library).With("FULL_AT_FSYNC", "17").Run(farm.Folder)
            .AssertFailure(1, "No space left");

        Assert.Contains("from the checkpoint at t = 10 s", Launch.On("threads", 2).Run(farm.Folder, "--restart").AssertSuccess().Output);
        farm.AssertUnbroken();
    }

    [SkippableFact]
    public void A_second_run_of_a_case_is_refused_and_leaves_the_first_unharmed()
    {
        using var farm = new ClusterCase();
        using var first = farm.StartSlowly(() => Launch.On("threads", 1).Start(farm.Folder));

        Processes.Signal(first.Id, Processes.Stop);
        var second = Launch.On("threads", 2).Run(farm.Folder);
        farm.Release();
        Processes.Signal(first.Id, Processes.Continue);

        Shell.Finish(first).AssertSuccess();
        second.AssertFailure(2, "another run of this case is under way");
        farm.AssertUnbroken();
    }
}
