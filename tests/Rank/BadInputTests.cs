using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

public class BadInputTests
{
    [SkippableTheory]
    [InlineData("case.fstf", "InflowFile", "\"lost.dat\"", @"case\.fstf:\d+: .*lost\.dat")]
    [InlineData("case.fstf", "dr", "5x", @"case\.fstf:\d+: dr .*5x")]
    [InlineData("ElastoDyn.dat", "TipRad", "abc", @"ElastoDyn\.dat:\d+: TipRad .*abc")]
    [InlineData("case.fstf", "NZ_High", "20", @"case\.fstf:\d+: .*NZ_High >= \d+")]
    public void Bad_input_gives_one_located_message_and_status_2_on_any_ranks(string file, string keyword, string value, string message)
    {
        Shell.Require("mpiexec.mpich");
        using var example = new ExampleCase().Set(file, keyword, value);

        AssertRefused(example.Run("--threads", "3"), message);
        AssertRefused(Shell.Run(example.Folder, "mpiexec.mpich", "-n", "3", Paths.Executable, "case.fstf"), message);
        Assert.False(File.Exists(example["case.out"]));
    }

    [Fact]
    public void A_wind_field_that_is_too_narrow_is_refused_with_a_size_that_works()
    {
        using var example = new ExampleCase();
        File.WriteAllBytes(example["box.bin"], new byte[4 * 8 * 8 * 8]);
        (string, object)[] settings =
        [
            ("WindType", 5), ("FileName_u", "\"box.bin\""), ("FileName_v", "\"box.bin\""), ("FileName_w", "\"box.bin\""),
            ("nx", 8), ("ny", 8), ("nz", 8), ("dy", 50), ("dz", 50), ("RefHt_Hawc", 176), ("ScaleMethod", 0),
        ];
        Array.ForEach(settings, setting => example.Set("InflowWind.dat", setting.Item1, setting.Item2));

        AssertRefused(example.Run("--threads", "3"), @"case\.fstf:\d+: .*Y0?_Low.*box\.bin.* use ");
    }

    [Theory]
    [InlineData("nothing.fstf", "nothing.fstf")]
    [InlineData("case.fstf --threads 0", "--threads 0")]
    [InlineData("case.fstf --as-version three", "--as-version three")]
    [InlineData("case.fstf --fast", "--fast")]
    public void A_wrong_command_line_gives_one_message_and_status_2(string arguments, string message)
    {
        using var example = new ExampleCase();

        AssertRefused(Shell.Run(example.Folder, [Paths.Executable, .. arguments.Split(' ')]), message);
    }

    [Fact]
    public void AbortLevel_WARNING_turns_a_warning_into_an_error()
    {
        using var example = new ExampleCase().Set("AbortLevel", "WARNING").Channels("case.fstf", "RtVAmbT1, Nonsense");

        AssertRefused(example.Run(), "Nonsense.*AbortLevel");
    }

    [Fact]
    public void A_failure_during_the_run_names_the_turbine_and_the_time_and_leaves_whole_tables()
    {
        using var farm = SmallFarm.Create();
        File.WriteAllText(farm["turn.wnd"], "0 9 0 0 0 0 0 0\n10 9 0 0 0 0 0 0\n30 900 0 0 0 0 0 0\n");

        var outcome = farm.Run("--threads", "3");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error", StringComparison.Ordinal));
        Assert.Matches(@"error: turbine \d, near t = [12]\d", outcome.Errors);
        Assert.All(
            (string[])["case.out", "case.T1.out", "case.T3.out"], table => Assert.InRange(Results.Table(farm[table])["Time"][^1], 10, 30));
    }

    private static void AssertRefused(Outcome outcome, string message)
    {
        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches($"^error: .*{message}.*\n$", outcome.Errors);
    }
}
