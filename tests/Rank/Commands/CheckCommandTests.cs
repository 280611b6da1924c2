using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank.Commands;

public class CheckCommandTests
{
    [Fact]
    public void Following_the_wind_is_refused_for_a_turbine_that_cannot_yaw_wherever_the_line_stands()
    {
        using var farm = new ExampleCase().Set("ElastoDyn.dat", "YawDOF", "False");
        File.AppendAllText(farm.Deck, "True FollowWind\n");

        var outcome = Shell.Run(farm.Folder, Paths.Executable, "check", "case.fstf");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches("error: .*FollowWind is True, but .*YawDOF", outcome.Output);
    }

    [Fact]
    public void A_sound_case_passes_with_its_warnings_and_nothing_is_written()
    {
        using var example = new ExampleCase().Set("SumPrint", "True").Set("Mod_Meander", 1).Channels("case.fstf", "RtVAmbT1, Powr");
        var before = Directory.GetFileSystemEntries(example.Folder);
        var output = Check(example).AssertSuccess().Output;
        Assert.Matches(@"warning: case.fstf:\d+: OutList: ""Powr""[\s\S]*guidance: case.fstf:\d+: Mod_Meander = 1 .*use 3", output);
        Assert.Contains("The case can run: 0 errors, 1 warning,", output);
        Assert.Equal(before, Directory.GetFileSystemEntries(example.Folder));

        var strict = Check(example.Set("AbortLevel", "WARNING"));
        Assert.Equal((2, true), (strict.ExitCode, strict.Output.Contains("cannot run, since AbortLevel = WARNING")));
    }

    [Fact]
    public void Faults_in_several_files_are_all_listed_and_a_run_stops_at_the_first()
    {
        using var example = new ExampleCase().Set("DT_High", 0.3).Set("C_NearWake", 3).Set("InflowWind.dat", "HWindSpeed", "8,5")
            .Set("ElastoDyn.dat", "TwrFile", "\"absent.dat\"");
        var check = Check(example);
        string[] errors = [.. check.Output.Split('\n').Where(line => line.StartsWith("error: ", StringComparison.Ordinal))];
        Assert.Equal(2, check.ExitCode);
        Assert.Equal(4, errors.Length);
        Assert.All(["DT_High", "absent.dat", "decimal comma", "C_NearWake"], text => Assert.Single(errors, line => line.Contains(text)));

        var run = example.Run();
        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith(errors[0], run.Errors);
    }

    [Fact]
    public void The_step_that_is_offered_for_shared_lines_works_and_the_lines_are_described()
    {
        using var example = new ExampleCase("shared-spars").Set("DT_Mooring", 0.03);

        var offered = Check(example).Output.Split('\n').Single(line => line.Contains("does not divide DT_Low")).Split("use ")[1];

        Assert.Matches(@"3 offshore, in one sea, held by \d+ lines", Check(example.Set("DT_Mooring", offered)).AssertSuccess().Output);
    }

    private static Outcome Check(ExampleCase example) => Shell.Run(example.Folder, Paths.Executable, "check", "case.fstf");
}
