using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

public class WakeModelTests
{
    [Fact]
    public void A_deck_chooses_the_Gaussian_wake_and_its_growth_and_a_restart_on_other_ranks_gives_the_same_bytes()
    {
        using ExampleCase whole = Gaussian(), broken = Gaussian().Set("TMax", 70).Set("ChkptTime", 60);

        whole.Run("--threads", "1").AssertSuccess();
        broken.Run("--threads", "3").AssertSuccess();
        Assert.Contains("checkpoint at t = 60 s", broken.Set("TMax", 90).Run("--threads", "2", "--restart").AssertSuccess().Output);

        // The centre's deficit at 4 D, by the closed form with k* = 0.05.
        var last = Results.Table(whole["case.out"]).ToDictionary(column => column.Key, column => column.Value[^1]);
        var root = Math.Sqrt(1 - last["RtCtAvgT1"]);
        var width = 0.05 * 4 + 0.2 * Math.Sqrt((1 + root) / (2 * root));
        Assert.Equal(1 - Math.Sqrt(1 - last["RtCtAvgT1"] / (8 * width * width)), -last["WkDfVxT1N01D1"] / last["RtVRelT1"], 0.01);
        Assert.Equal(Results.Take(whole.Folder), Results.Take(broken.Folder));
    }

    [Theory]
    [InlineData("NumDFull", 1, "wakes end at NumDFull + NumDBuff")]
    [InlineData("TMax", 20, "by TMax")]
    [InlineData("OutDist", 1700, "domain ends")]
    public void Check_names_an_output_distance_that_no_wake_reaches(string keyword, int value, string cause)
    {
        using var farm = new ExampleCase().Set("TMax", 600).Set("NumDFull", 10).Set("NumDBuff", 4).Set("NOutDist", 1).Set("OutDist", 700)
            .Channels("case.fstf", "WkPosYT1D1");
        Assert.DoesNotContain("OutDist", Check(farm));

        Assert.Contains(cause, Assert.Single(Check(farm.Set(keyword, value)).Split('\n'), line => line.Contains("OutDist")));

        static string Check(ExampleCase farm) => Shell.Run(farm.Folder, Paths.Executable, "check", "case.fstf").AssertSuccess().Output;
    }

    [Fact]
    public void A_spinning_rotor_runs_through_a_calm_and_wind_from_behind_with_a_warning()
    {
        using var farm = SmallFarm.Create().Set("TMax", 80).Set("NOutDisWindXY", 0);
        File.WriteAllText(
            farm["turn.wnd"], "0 10 0 0 0 0 0 0\n10 10 0 0 0 0 0 0\n20 0 0 0 0 0 0 0\n30 0 150 0 0 0 0 0\n40 9 150 0 0 0 0 0\n");

        var outcome = farm.Run("--threads", "2").AssertSuccess();

        Assert.Contains("from behind", outcome.Errors);
        Assert.All(Results.Table(farm["case.out"]).Values, column => Assert.All(column, value => Assert.True(double.IsFinite(value))));
    }

    private static ExampleCase Gaussian()
    {
        var farm = SmallFarm.Create().Place((0, 0)).Set("Mod_Wake", 4).Set("TMax", 90).Set("InflowWind.dat", "WindType", 1)
            .Set("NOutDisWindXY", 0).Set("NOutRadii", 1).Set("OutRadii", 0).Set("NOutDist", 1).Set("OutDist", 504)
            .Channels("case.fstf", "RtCtAvgT1, RtVRelT1, WkDfVxT1N01D1");
        var lines = File.ReadAllLines(farm.Deck).ToList();
        lines.InsertRange(lines.FindIndex(line => line.Contains(" Mod_Wake ")) + 1, ["0.05 Gaussian_Growth", "0 Gaussian_GrowthPerTI"]);
        File.WriteAllLines(farm.Deck, lines);
        return farm;
    }
}
