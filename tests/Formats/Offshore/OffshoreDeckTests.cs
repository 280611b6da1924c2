using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Formats.Offshore;

public sealed class OffshoreDeckTests : IDisposable
{
    private const double Weight = 1025 * 9.80665;
    private readonly ExampleCase example = new("shared-spars");
    private readonly Problems problems = new();

    public void Dispose() => example.Dispose();

    [Fact]
    public void The_example_spar_displaces_the_volume_of_its_three_members()
    {
        example.Set("SeaState.dat", "WaveMod", 0);
        var volume = Math.PI / 4 * (100 * 86 + (100 + 65 + 42.25) / 3 * 10 + 42.25 * 4);
        AssertClose(Weight * volume, Sea().Start(Pose())[2], 1e-9);
        Assert.Empty(problems.All);
    }

    [Fact]
    public void WAMIT_data_are_scaled_by_their_length_and_interpolated_in_heading()
    {
        UseWamit().Set("SeaState.dat", "WaveMod", "1P0").Set("SeaState.dat", "WaveTp", 10).Set("HydroDyn.dat", "WAMITULEN", 2);
        example.Set("HydroDyn.dat", "DiffQTF", 12);
        EditHull("HydroFxi, HydroFzi, HydroMyi", "B1WvsF1xi, B1WvsM1yi, B1WvsF2xi, -B1HdSFzi, B1RdtMyi, B1Heave, M1N1FVxi");
        var (sea, row) = (Sea(), new float[8]);
        var motion = Pose(new(0, 0, 0.5)) with { Acceleration = new(default, new(0, 1, 0)) };
        sea.Start(motion);
        sea.ReadChannels(motion, row);

        // The wave's amplitude is 1.5 m, and its heading of 20 degrees is half way between the two in the files.
        double[] expected =
            [1.5, Weight * 4 * 3 * 1.5, Weight * 8 * 5 * 1.5, Weight * 2 * 2 * 2.25, Weight * 4 * 7 * 0.5, -1025 * 32 * 11, 0.5, 0];
        Assert.All(expected.Index(), entry => AssertClose(entry.Item, row[entry.Index], 1e-5));
        Assert.Contains("M1N1FVxi", Assert.Single(problems.All).Message);
    }

    [Theory]
    [InlineData("SeaState.dat", "WaveMod", "5", true)]
    [InlineData("SeaState.dat", "WaveStMod", "1", true)]
    [InlineData("SeaState.dat", "WaveDirMod", "1", true)]
    [InlineData("SeaState.dat", "ConstWaveMod", "1", true)]
    [InlineData("SeaState.dat", "WvCrntMod", "1", true)]
    [InlineData("SeaState.dat", "CurrMod", "2", true)]
    [InlineData("HydroDyn.dat", "WaveDisp", "1", true)]
    [InlineData("HydroDyn.dat", "PtfmYMod", "1", true)]
    [InlineData("HydroDyn.dat", "ExctnDisp", "2", true)]
    [InlineData("HydroDyn.dat", "RdtnMod", "2", true)]
    [InlineData("HydroDyn.dat", "NBody", "2", true)]
    [InlineData("HydroDyn.dat", "SumQTF", "12", true)]
    [InlineData("turbine.fst", "CompMooring", "1", true)]
    [InlineData("turbine.fst", "CompSeaSt", "0", false)]
    [InlineData("SeaState.dat", "WaveTMax", "1e12", false)]
    [InlineData("SeaState.dat", "WaveHs", "-1", false)]
    [InlineData("SeaState.dat", "WaveDir", "60", false)]
    public void What_cannot_be_honoured_is_refused_by_name(string file, string keyword, string value, bool openFastWould)
    {
        UseWamit().Set(file, keyword, value);
        Read();
        var message = Assert.Single(problems.All, problem => problem.IsError).Message;
        Assert.Contains(keyword, message);
        Assert.Equal(openFastWould, message.Contains("--openfast-library"));
    }

    [Theory]
    [InlineData("0.95  0.95  1 ", "0.95  0.95  MCF ", "MacCamy-Fuchs")]
    [InlineData("0        0        -100 ", "0        0        -300 ", "buried")]
    [InlineData("0.5       1", "1e-9      1", "MDivSize")]
    [InlineData("3         3          4 ", "3         3          9 ", "MJointID2 = 9")]
    public void A_bad_row_of_the_hull_is_named(string from, string to, string expected)
    {
        EditHull(from, to);
        Read();
        Assert.Contains(expected, Assert.Single(problems.All).Message);
    }

    [Fact]
    public void Options_that_nothing_uses_are_not_checked()
    {
        example.Set("SeaState.dat", "WaveMod", 0).Set("SeaState.dat", "WaveStMod", 3).Set("HydroDyn.dat", "RdtnMod", 2);
        Assert.NotNull(Read());
        Assert.Empty(problems.All);
    }

    private void EditHull(string from, string to) =>
        File.WriteAllText(example["HydroDyn.dat"], File.ReadAllText(example["HydroDyn.dat"]).Replace(from, to));

    private ExampleCase UseWamit()
    {
        File.WriteAllText(example["hull.hst"], "3 3 7\n");
        File.WriteAllText(example["hull.1"], "WAMIT Numeric Output\n-1 5 5 12\n0 5 5 11\n20 5 5 12 1\n5 5 5 10 2\n");
        string[] periods = ["20", "5"];
        File.WriteAllLines(
            example["hull.3"], periods.Select(period => $"{period} 0 1 0 0 2 0\n{period} 40 1 0 0 4 0\n{period} 40 5 0 0 10 0"));
        string[] pairs = ["20 20", "20 5", "5 5"];
        File.WriteAllLines(
            example["hull.12d"],
            pairs.Select(pair => $"{pair} 0 0 1 0 0 2 0\n{pair} 0 40 1 0 0 2 0\n{pair} 40 0 1 0 0 2 0\n{pair} 40 40 1 0 0 2 0"));
        return example.Set("HydroDyn.dat", "PotMod", 1).Set("HydroDyn.dat", "ExctnMod", 1).Set("HydroDyn.dat", "PotFile", "\"hull\"");
    }

    private OffshoreDeck? Read() => problems.Try(() => new OffshoreDeck(Deck.Open(example.Turbine, default, problems), 0.01));

    private IPlatformLoad Sea() => Assert.Single(Read()!.Create(new(1, default, "", 10, (_, _) => null!, Assert.Fail)));
}
