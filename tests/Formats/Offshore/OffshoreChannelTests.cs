using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Formats.Output;
using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Formats.Offshore;

public sealed class OffshoreChannelTests : SparFiles
{
    private const string HullList = "HydroFxi, HydroFzi, HydroMyi";

    [Fact]
    public void Members_and_joints_show_the_motion_of_the_water_and_of_the_hull()
    {
        UseOutputPlaces();
        Example.Set("SeaState.dat", "WaveMod", "1P0").Set("SeaState.dat", "WaveTp", 10).Set("SeaState.dat", "WaveDir", 0);
        Example.Set("SeaState.dat", "CurrMod", 0).Set("SeaState.dat", "NZ", 400);
        EditHull(HullList, "M1N1Vxi, M1N2Azi, M1N2DynP, M1N1STVxi, J1DynP, J2WaveElev, -J1STAxi");
        var (sea, row) = (Sea(), new float[8]);
        var motion = Pose() with { Velocity = new(default, new(0, 0.1, 0)), Acceleration = new(default, new(0, 0.2, 0)) };
        sea.Start(motion);
        sea.ReadChannels(motion, row);
        Assert.Empty(Problems.All);

        // Airy's wave of 1.5 m in deep water, under a crest. The member reaches from -14 to -4 m, and the first joint is at -100 m.
        var frequency = 2 * Math.PI / 10;
        double Decay(double z) => 1.5 * Math.Exp(frequency * frequency / 9.80665 * z);
        double[] expected =
        [
            1.5, frequency * Decay(-11.5), -frequency * frequency * Decay(-4), Weight * Decay(-4), -1.15, Weight * Decay(-100), 1.5, 20,
        ];
        Assert.All(expected.Index(), entry => AssertClose(entry.Item, row[entry.Index], 1e-3));
    }

    [Fact]
    public void Sum_frequency_loads_are_scaled_mirrored_and_shown_in_the_second_order_channels()
    {
        UseWamit().Set("SeaState.dat", "WaveMod", "1P0").Set("SeaState.dat", "WaveTp", 10).Set("HydroDyn.dat", "WAMITULEN", 2);
        Example.Set("HydroDyn.dat", "SumQTF", 12);
        var (deck, motion) = (Read()!, Pose());
        var loads = Create(deck);
        var moment = deck.FindChannel("B1WvsM2yi", loads)!.Value.Read;
        Assert.Empty(Problems.All);

        // The file gives 3 + 4i for half the pairs. An eighth of the wave's period is a quarter of the load's.
        loads[0].Start(motion);
        AssertClose(Weight * 4 * 3 * 2.25, moment(motion), 1e-5);
        loads[0].Advance(1.25, motion);
        AssertClose(Weight * 4 * -4 * 2.25, moment(motion), 1e-5);
    }

    [Theory]
    [InlineData("B1HdSFzi", "needs a potential-flow body")]
    [InlineData("M1N1FDxi", "the load on one node or joint")]
    [InlineData("M1N1Vxi", "beyond NMOutputs")]
    [InlineData("J1Vxi", "beyond NJOutputs")]
    [InlineData("Wave1Elev", "belongs in SeaState's list")]
    [InlineData("WavesF1xi", "not a channel of HydroDyn")]
    public void A_channel_without_values_says_why(string name, string expected)
    {
        EditHull(HullList, name);
        Assert.Equal("INVALID", Read()!.Columns[1].Unit);
        Assert.Contains(expected, Assert.Single(Problems.All).Message);
    }

    [Fact]
    public void A_channel_that_no_list_names_reads_as_it_would_in_a_row()
    {
        UseOutputPlaces();
        UseOwnLines().Set("SeaState.dat", "NWaveKin", 1).Set("SeaState.dat", "WaveKinzi", -3);
        EditHull(HullList, "HydroMyi, m1n1vzi, -PRPPitch");
        Edit("SeaState.dat", "\"Wave1Elev\"", "\"Wave1Elev, FDynP1\"");
        var listing = Read()!;
        EditHull("HydroMyi, m1n1vzi, -PRPPitch", "");
        Edit("SeaState.dat", "Wave1Elev, FDynP1", "");
        Edit("own.dat", "FairTen1 Point4az L2N3px", "");
        var bare = Read()!;
        var (listed, unlisted, noted) = (Create(listing), Create(bare), Problems.Inputs.Values.Count);
        var readers = listing.Columns.Select(column => bare.FindChannel(column.Name, unlisted)!.Value).ToList();

        Assert.Equal((8, 0), (listing.Columns.Count, bare.Columns.Count));
        Assert.Equal(listing.Columns.Select(column => column.Unit), readers.Select(reader => $"({reader.Unit})"));
        Run(unlisted, 0, 30);
        Assert.Equal(Run(listed, 0, 30)[^8..], readers.Select(reader => reader.Read(Swinging(0.3))));
        Assert.All(["Wave2Elev", "FairTen4", "B1Surge", "GenPwr", ""], name => Assert.Null(bare.FindChannel(name, unlisted)));
        Assert.Equal((0, noted), (Problems.All.Count, Problems.Inputs.Values.Count));
    }

    [Fact]
    public void A_hull_and_its_lines_are_restored_in_place_again_and_again()
    {
        UseWamit().Set("HydroDyn.dat", "RdtnMod", 1).Set("HydroDyn.dat", "RdtnTMax", 0.5).Set("HydroDyn.dat", "SumQTF", 12);
        UseOwnLines();
        var loads = Create(Read()!);
        var atSnapshot = Run(loads, 0, 40)[^7..];
        var snapshot = new Snapshot(archive => Array.ForEach(loads, load => load.Sync(archive)));
        var unbroken = Run(loads, 41, 120);
        for (var again = 1; again <= 5; again++)
        {
            Run(loads, 121, 121 + 7 * again);
            snapshot.Restore(archive => Array.ForEach(loads, load => load.Sync(archive)));
            Assert.Equal(atSnapshot, Row(loads, Swinging(0.4)));
            Assert.Equal(unbroken, Run(loads, 41, 120));
        }
    }

    /// <summary>Takes some steps, and returns each one's loads and then its row.</summary>
    private static double[] Run(IPlatformLoad[] loads, int first, int last)
    {
        List<double> values = [];
        for (var step = first; step <= last; step++)
        {
            var motion = Swinging(step / 100.0);
            foreach (var load in loads)
            {
                var force = step == 0 ? load.Start(motion) : load.Advance(step / 100.0, motion);
                values.AddRange([.. Enumerable.Range(0, 6).Select(component => force[component]), .. load.AddedMass]);
            }

            values.AddRange(Row(loads, motion));
        }

        return [.. values];
    }

    private static IEnumerable<double> Row(IPlatformLoad[] loads, PlatformMotion motion) => loads.SelectMany(load =>
    {
        var row = new float[load.ChannelCount];
        load.ReadChannels(motion, row);
        return row.Select(value => (double)value);
    });

    private void UseOutputPlaces()
    {
        Example.Set("HydroDyn.dat", "NMOutputs", 1).Set("HydroDyn.dat", "NJOutputs", 2).Set("HydroDyn.dat", "JOutLst", "1, 4");
        EditHull("--- Output of joints", "2  2  0.25, 1\n--- Output of joints");
    }
}
