using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

public class RestartTests
{
    private static readonly Launch One = Launch.On("threads", 1), Three = Launch.On("threads", 3);

    [SkippableTheory]
    [InlineData("threads", 2, Processes.Interrupt)]
    [InlineData("mpich", 2, Processes.Terminate)]
    [InlineData("mpich", 1, Processes.User1)]
    [InlineData("openmpi", 2, Processes.User1)]
    public void A_signal_stops_the_run_at_a_checkpoint_from_which_other_ranks_carry_on(string kind, int ranks, int signal)
    {
        using var farm = new ClusterCase();
        var launch = Launch.On(kind, ranks);

        // The shell that started the tests may have left Ctrl-C ignored.
        using var run = farm.StartSlowly(() => (launch with { Before = ["env", "--default-signal", .. launch.Before] }).Start(farm.Folder));
        Processes.Signal(run.Id, signal);
        var stopped = Shell.Finish(run);
        farm.Release();

        Assert.True(stopped.ExitCode == 75, $"Exit status {stopped.ExitCode}:\n{stopped.All}");
        Assert.Contains("--restart", stopped.Output);
        Assert.Contains("Going on from the checkpoint", Three.Run(farm.Folder, "--restart").AssertSuccess().Output);
        farm.AssertUnbroken();
    }

    [SkippableTheory]
    [InlineData("super-controller", 100)]
    [InlineData("v5-wake-added-turbulence", 20)]
    [InlineData("vtk-terrain", 20)]
    public void A_run_that_is_extended_on_other_ranks_equals_one_that_was_long_from_the_start(string name, int end)
    {
        Shell.Require("python3");
        using Scratch straight = new(), extended = new();
        var (whole, broken) = (Stage(straight, $"TMax={end}"), Stage(extended, $"TMax={end * 0.7} ChkptTime={end * 0.6}"));

        One.Run(whole).AssertSuccess();
        Three.Run(broken).AssertSuccess();
        ClusterCase.Edit(Path.Combine(broken, ClusterCase.Deck), $"TMax={end}");
        Assert.Contains("Going on from the checkpoint", Launch.On("threads", 2).Run(broken, "--restart").AssertSuccess().Output);

        Assert.Equal(ClusterCase.Results(whole), ClusterCase.Results(broken));

        string Stage(Scratch scratch, string changes)
        {
            var folder = Shell.Run(scratch.Folder, Paths.Shared("conformance/check"), "--stage", scratch.Folder, name)
                .AssertSuccess().Output.Trim();
            ClusterCase.Edit(Path.Combine(folder, ClusterCase.Deck), changes);
            return folder;
        }
    }

    [SkippableFact]
    public void A_damaged_checkpoint_falls_back_to_the_one_before_and_says_so()
    {
        using var farm = KilledAt35Seconds();
        Damage(farm.Checkpoints[1]);

        var outcome = Launch.On("mpich", 3).Run(farm.Folder, "--restart").AssertSuccess();

        Assert.Contains("step-00000015/turbine-2 is damaged (its checksum is wrong); falling back", outcome.Errors);
        Assert.Contains("from the checkpoint at t = 20 s", outcome.Output);
        farm.AssertUnbroken();
    }

    [SkippableFact]
    public void What_cannot_be_carried_on_is_refused_by_name_and_no_file_is_touched()
    {
        using var farm = KilledAt35Seconds();
        var before = ClusterCase.Results(farm.Folder);

        Three.Run(farm.Folder).AssertFailure(2, "add --restart");
        Refused(ClusterCase.Deck, "TMax=10", "TMax = 10 lies before the checkpoint");
        Refused(ClusterCase.Deck, "C_NearWake=1.7", "C_NearWake is 1.7, but was 1.8");
        Refused(ClusterCase.Control, "GenEff=90", "GenEff is 90, but was 95");
        File.AppendAllText(farm.Library, "rebuilt");
        Three.Run(farm.Folder, "--restart").AssertFailure(2, "the file that DLL_FileName names is");
        File.WriteAllBytes(farm.Library, File.ReadAllBytes(farm.Library)[..^"rebuilt".Length]);
        Array.ForEach(farm.Checkpoints, Damage);
        Three.Run(farm.Folder, "--restart").AssertFailure(2, "no checkpoint is whole");
        Directory.Delete(farm["case.checkpoints"], recursive: true);
        Three.Run(farm.Folder, "--restart").AssertFailure(2, "there is no checkpoint");

        Assert.Equal(before, ClusterCase.Results(farm.Folder));

        void Refused(string file, string change, string message)
        {
            var original = File.ReadAllText(farm[file]);
            ClusterCase.Edit(farm[file], change);
            Assert.Matches($@"{Path.GetFileName(file)}:\d+: ", Three.Run(farm.Folder, "--restart").AssertFailure(2, message).Errors);
            File.WriteAllText(farm[file], original);
        }
    }

    [SkippableFact]
    public void A_table_with_new_columns_goes_on_in_a_new_file_and_no_row_is_lost()
    {
        using var farm = KilledAt35Seconds();
        File.WriteAllText(farm[ClusterCase.Deck], File.ReadAllText(farm[ClusterCase.Deck]).Replace("W1VDisX\"", "W1VDisX, W1VDisY\""));

        Assert.Contains("case.from-30s.out", Three.Run(farm.Folder, "--restart").AssertSuccess().All);
        var (early, late) = (Rows("case.out"), Rows("case.from-30s.out"));
        One.Run(farm.Folder).AssertSuccess();

        var whole = Rows("case.out");
        Assert.Equal(whole[..15].Select(row => row[..row.LastIndexOf('\t')]), early);
        Assert.Equal(whole[15..], late);
        Assert.False(Directory.Exists(farm["case.checkpoints/step-00000015"]));

        string[] Rows(string file) => File.ReadAllLines(farm[file])[8..];
    }

    private static ClusterCase KilledAt35Seconds()
    {
        var farm = new ClusterCase(checkpointTime: 10);
        Assert.Equal(128 + Processes.Kill, One.With("KILL_AT_TIME", "35").Run(farm.Folder).ExitCode);
        Assert.Equal(["step-00000010", "step-00000015"], farm.Checkpoints.Select(Path.GetFileName));
        return farm;
    }

    private static void Damage(string checkpoint)
    {
        var bytes = File.ReadAllBytes(Path.Combine(checkpoint, "turbine-2"));
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(Path.Combine(checkpoint, "turbine-2"), bytes);
    }
}
