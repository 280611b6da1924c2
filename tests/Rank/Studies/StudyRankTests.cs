using ClusterFarm.Rank.Commands;
using ClusterFarm.Rank.Studies;
using ClusterFarm.Studio.Studies;
using ClusterFarm.Tests.Cluster;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank.Studies;

/// <summary>A study on many ranks, and one that is stopped, killed or fails in part.</summary>
public class StudyRankTests
{
    private static readonly Lazy<string[]> Unbroken = new(() =>
    {
        using var study = new SmallStudy();
        study.Run().AssertSuccess();
        return study.Results();
    });

    [Theory]
    [InlineData(2, null)]
    [InlineData(7, null)]
    [InlineData(7, 3)]
    public void The_results_are_the_bytes_of_one_rank(int ranks, int? ranksPerCase)
    {
        using var study = new SmallStudy();

        study.Run(ranks, ranksPerCase).AssertSuccess();

        Assert.Equal(4, Unbroken.Value.Length);
        Assert.Equal(Unbroken.Value, study.Results());
        Assert.False(Directory.Exists(study["out/study.work"]));
    }

    [SkippableFact]
    public void A_second_start_is_refused_while_the_first_runs_and_after_a_SIGKILL_runs_only_what_is_missing()
    {
        using var study = new SmallStudy();
        var launch = Launch.On("mpich", 2);

        // It has far more cases than it can finish meanwhile, and the longest, which comes first, is one of the usual ones.
        using var first = Shell.Start(
            study[""], launch.Environment, [.. launch.Before, Paths.Executable, .. study.Arguments, "--seeds", "100"]);
        Processes.Await(() => study.Kept().Any(path => path.Contains("-s1.") || path.Contains("-s2.")), () => "a case", 10);
        Assert.Contains("another study is under way", study.Run().Errors);
        first.Kill(entireProcessTree: true);
        Shell.Finish(first);

        Assert.False(File.Exists(study["out/study.turbines.csv"]));
        var again = study.Run(ranks: 3).AssertSuccess();
        Assert.Contains("Kept from before", again.Output);
        Assert.Equal(Unbroken.Value, study.Results());
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(3, 2)]
    public void A_signal_to_any_rank_stops_them_all_and_the_same_command_goes_on(int signalled, int ranksPerCase)
    {
        using var study = new SmallStudy();
        var asked = 0;

        var stopped = study.Run(ranks: 4, ranksPerCase, rank => rank == signalled && ++asked > 20);

        Assert.Equal(ExitStatus.Checkpointed, stopped.ExitCode);
        Assert.Empty(study.Results());
        study.Run().AssertSuccess();
        Assert.Equal(Unbroken.Value, study.Results());
    }

    [Fact]
    public void A_damaged_result_is_run_again_and_the_others_are_not()
    {
        using var study = new SmallStudy();
        study.Run().AssertSuccess();
        var kept = study.Kept();
        File.WriteAllText(kept[0], File.ReadAllText(kept[0]).Replace("\"Power\":", "\"Power\":1"));
        File.Copy(kept[1], kept[2], overwrite: true);

        Assert.Contains("Kept from before: 2; still to run: 2", study.Run().AssertSuccess().Output);
        Assert.Equal(Unbroken.Value, study.Results());
    }

    [Fact]
    public void Other_inputs_are_refused_by_name_and_leave_the_results_alone()
    {
        using var study = new SmallStudy();
        study.Run().AssertSuccess();
        var options = study.Options;

        AssertRefused(study.With(setup => setup with { Intensity = 0.1 }), "--ti is 0.1");
        AssertRefused(study.With(setup => setup with { Spacing = 6 }), "the layout has changed");
        AssertRefused(study.With(setup => setup with { HubHeight = 91 }), "was ");
        study.Options = options with { Rose = options.Rose with { Bins = [options.Rose.Bins[0] with { Frequency = 1 }] } };
        AssertRefused(study, "the rose has changed");
        study.Write("curves.csv", File.ReadAllText(study["curves.csv"]).Replace("1596", "1597"));
        AssertRefused(study, "Power in curves.dat has changed");

        study.With(setup => setup with { Overwrite = true }).Run().AssertSuccess();
        Assert.NotEqual(Unbroken.Value, study.Results());

        void AssertRefused(SmallStudy changed, string reason)
        {
            var outcome = changed.Run(ranks: 2);
            Assert.Equal(ExitStatus.BadInput, outcome.ExitCode);
            Assert.Contains(reason, outcome.Errors);
            Assert.Equal(Unbroken.Value, changed.Results());
            changed.Options = options;
        }
    }

    [Fact]
    public void A_failed_case_is_named_the_rest_go_on_and_no_total_is_given()
    {
        const string Rose = "direction,speed,frequency\n0,22,0.5\n90,10,0.5\n";
        using SmallStudy alone = new(Rose), shared = new(Rose);

        var outcome = alone.With(setup => StandInDeck.In(setup, limit: 20)).Run();
        shared.With(setup => StandInDeck.In(setup, limit: 20)).Run(ranks: 3, ranksPerCase: 3);

        Assert.Equal(ExitStatus.Failed, outcome.ExitCode);
        Assert.Contains("d0-u22-s1: turbine 2, near t = 10", outcome.Errors);
        Assert.DoesNotContain("GWh", outcome.Output);
        Assert.Equal([true, false], alone.Table("cases").Select(row => row["status"].StartsWith("failed", StringComparison.Ordinal)));
        Assert.All(alone.Table("turbines"), row => Assert.Equal(("", ""), (row["energy_GWh"], row["DEL_RootMyb1_kNm"])));
        Assert.Equal([false, true], alone.Table("directions").Select(row => row["energy_GWh"].Length > 0));
        Assert.Equal(alone.Results(), shared.Results());
        Assert.Contains("still to run: 1", alone.Run().Output);
    }

    [Fact]
    public void What_a_study_would_pass_over_is_refused_before_anything_is_written()
    {
        using var study = new SmallStudy();
        var options = study.Options;

        Assert.Contains("--cut-in: these turbines are curves", Refusal(options with { CutIn = 4 }));
        Assert.Contains("--cut-out: 2 must be", Refusal(options with { CutOut = 2 }));
        Assert.Contains("--yaw-control", Refusal(options with { OptimizesYaw = true, Setup = options.Setup with { YawControl = true } }));
        Assert.False(Directory.Exists(study["out"]));

        string Refusal(StudyOptions changed)
        {
            study.Options = changed;
            var outcome = study.Run(ranks: 2);
            Assert.Equal(ExitStatus.BadInput, outcome.ExitCode);
            return outcome.Errors;
        }
    }

    [Fact]
    public void A_turbines_name_stays_text()
    {
        using var study = new SmallStudy("direction,speed,frequency\n270,1,1\n");
        var layout = study.Write("layout.csv", "name,x,y\n=1+1,0,0\nÆrø,600,0\n");

        study.With(setup => setup with { Layout = layout }).Run().AssertSuccess();

        Assert.Equal(["'=1+1", "Ærø"], study.Table("turbines").Select(row => row["name"]));
        Assert.Equal([0, 0], study.Column("turbines", "energy_GWh"));
    }

    [Theory]
    [InlineData(1e8, 2e9, 1)]
    [InlineData(3e9, 2e9, 3)]
    [InlineData(3e11, 2e9, 64)]
    public void A_case_too_large_for_one_rank_gets_several(double caseBytes, double rankBytes, int expected) =>
        Assert.Equal(expected, GroupSize.Least(caseBytes, rankBytes, ranks: 64));
}
