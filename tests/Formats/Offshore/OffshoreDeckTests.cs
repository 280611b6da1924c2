using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Formats.Offshore;

public sealed class OffshoreDeckTests : SparFiles
{
    [Fact]
    public void The_example_spar_displaces_the_volume_of_its_three_members()
    {
        Example.Set("SeaState.dat", "WaveMod", 0);
        var volume = Math.PI / 4 * (100 * 86 + (100 + 65 + 42.25) / 3 * 10 + 42.25 * 4);
        AssertClose(Weight * volume, Sea().Start(Pose())[2], 1e-9);
        Assert.Empty(Problems.All);
    }

    [Fact]
    public void WAMIT_data_are_scaled_by_their_length_and_interpolated_in_heading()
    {
        UseWamit().Set("SeaState.dat", "WaveMod", "1P0").Set("SeaState.dat", "WaveTp", 10).Set("HydroDyn.dat", "WAMITULEN", 2);
        Example.Set("HydroDyn.dat", "DiffQTF", 12);
        EditHull("HydroFxi, HydroFzi, HydroMyi", "B1WvsF1xi, B1WvsM1yi, B1WvsF2xi, -B1HdSFzi, B1RdtMyi, B1Heave, M1N1FVxi");
        var (sea, row) = (Sea(), new float[8]);
        var motion = Pose(new(0, 0, 0.5)) with { Acceleration = new(default, new(0, 1, 0)) };
        sea.Start(motion);
        sea.ReadChannels(motion, row);

        // The wave's amplitude is 1.5 m, and its heading of 20 degrees is half way between the two in the files.
        double[] expected =
            [1.5, Weight * 4 * 3 * 1.5, Weight * 8 * 5 * 1.5, Weight * 2 * 2 * 2.25, Weight * 4 * 7 * 0.5, -1025 * 32 * 11, 0.5, 0];
        Assert.All(expected.Index(), entry => AssertClose(entry.Item, row[entry.Index], 1e-5));
        Assert.Contains("M1N1FVxi", Assert.Single(Problems.All).Message);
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
    [InlineData("HydroDyn.dat", "SumQTF", "11", false)]
    [InlineData("turbine.fst", "CompMooring", "1", true)]
    [InlineData("turbine.fst", "CompSeaSt", "0", false)]
    [InlineData("SeaState.dat", "WaveTMax", "1e12", false)]
    [InlineData("SeaState.dat", "WaveHs", "-1", false)]
    [InlineData("SeaState.dat", "WaveHs", "1e30", false)]
    [InlineData("SeaState.dat", "CurrNSV0", "1e30", false)]
    [InlineData("HydroDyn.dat", "PtfmVol0", "1e30", false)]
    [InlineData("HydroDyn.dat", "PtfmRefzt", "-1e30", false)]
    [InlineData("SeaState.dat", "WaveDir", "60", false)]
    public void What_cannot_be_honoured_is_refused_by_name(string file, string keyword, string value, bool openFastWould)
    {
        UseWamit().Set(file, keyword, value);
        Read();
        var message = Assert.Single(Problems.All, problem => problem.IsError).Message;
        Assert.Contains(keyword, message);
        Assert.Equal(openFastWould, message.Contains("--openfast-library"));
    }

    [Theory]
    [InlineData("0.95  0.95  1 ", "0.95  0.95  MCF ", "must be within 10 % of the diameters")]
    [InlineData("0        0        -100 ", "0        0        -300 ", "buried")]
    [InlineData("0.95  0.95  1 ", "1e30  0.95  1 ", "at most 1000000")]
    [InlineData("0.5       1", "1e-9      1", "MDivSize")]
    [InlineData("3         3          4 ", "3         3          9 ", "MJointID2 = 9")]
    [InlineData("3         3          4 ", "2         3          4 ", "MemberID = 2 in the table of NMembers is used twice")]
    [InlineData("3              NMembers", "2              NMembers", "does not count the row on line 116")]
    [InlineData("6.5    0.05", "6,5    0.05", "decimal comma")]
    [InlineData("--- Channels ---", "", "are left out")]
    public void A_bad_row_of_the_hull_is_named(string from, string to, string expected)
    {
        EditHull(from, to);
        Read();
        Assert.Contains(expected, Assert.Single(Problems.All).Message);
    }

    [Fact]
    public void A_filled_group_may_list_its_members_with_commas()
    {
        Example.Set("HydroDyn.dat", "NFillGroups", 1);
        EditHull("--- Marine growth", "2  1,2  -20.0  1025\n--- Marine growth");
        Assert.NotNull(Read());
        Assert.Empty(Problems.All);
    }

    [Fact]
    public void Repeated_rows_of_the_excitation_count_once()
    {
        UseWamit().Set("SeaState.dat", "WaveMod", "1P0").Set("SeaState.dat", "WaveTp", 10);
        var once = Sea().Start(Pose());
        File.AppendAllText(Example["hull.3"], File.ReadAllText(Example["hull.3"]));
        Assert.Equal(once, Sea().Start(Pose()));
    }

    [Theory]
    [InlineData("hull.hst", "1 1 0\n1 2 0\n1 3 0", "3 of its 36 entries")]
    [InlineData("hull.hst", "3 3 7.0E+02\n4 4 7.0E+0", "lacks an exponent")]
    [InlineData("hull.hst", "NaN 3 7\n4 4 7", "each row needs")]
    [InlineData("hull.1", "0 5 5 11\n20 1 1 1 1\n20 5 5 1 1\n9 1 1 1 1\n9 5 5 1 1\n5 1 1 1 1", "the last period has 1 rows")]
    [InlineData("hull.12d", "20 20 20 20 1 0 0 2 0\n20 5 20 20 1 0 0 2 0", "some pairs have no row")]
    public void A_damaged_WAMIT_file_is_named(string file, string text, string expected)
    {
        UseWamit().Set("HydroDyn.dat", "DiffQTF", 12).Set("HydroDyn.dat", "ExctnMod", 0);
        File.WriteAllText(Example[file], text);
        Read();
        var problem = Assert.Single(Problems.All);
        Assert.EndsWith(file, problem.Where.File);
        Assert.Contains(expected, problem.Message);
    }

    [Theory]
    [InlineData("WaveTMax", 1)]
    [InlineData("WaveTp", 0.9)]
    public void A_sea_that_lacks_its_peak_is_a_warning(string keyword, double value)
    {
        Example.Set("SeaState.dat", keyword, value);
        Assert.NotNull(Read());
        Assert.StartsWith(keyword, Assert.Single(Problems.All).Message);
    }

    [Theory]
    [InlineData("Z_Depth", 60, "use 100 or more")]
    [InlineData("WaveElevxi", -25, "X_HalfWidth = 10 leaves")]
    public void A_place_outside_the_grid_of_the_sea_is_a_warning(string keyword, double value, string expected)
    {
        Example.Set("SeaState.dat", keyword, value);
        Assert.NotNull(Read());
        var problem = Assert.Single(Problems.All);
        Assert.False(problem.IsError);
        Assert.Contains(expected, problem.Message);
    }

    [Theory]
    [InlineData("SeaState.dat", "WtrDpth", "150", "WtrDpth = 150 replaces the 200 of")]
    [InlineData("SeaState.dat", "WtrDens", "1000", "WtrDens = 1000 replaces the 1025 of")]
    [InlineData("HydroDyn.dat", "AddF0", "5e4", "no effect with PotMod = 0")]
    public void An_input_that_another_overrules_is_a_warning(string file, string keyword, string value, string expected)
    {
        Example.Set(file, keyword, value);
        Assert.NotNull(Read());
        Assert.Contains(expected, Assert.Single(Problems.All).Message);
    }

    [Fact]
    public void Headings_may_be_written_as_comments()
    {
        UseWamit().Set("HydroDyn.dat", "AddF0", 5e4);
        var plain = Sea().Start(Pose());
        EditHull("\n(", "\n# (");
        EditHull("--- Additional", "! Additional");
        Assert.Equal(plain, Sea().Start(Pose()));
        Assert.Empty(Problems.All);
    }

    [Fact]
    public void The_circular_tables_may_keep_their_labels_from_before_release_4_1()
    {
        var plain = Sea().Start(Swinging(1));
        EditHull("Cyl ", " ");
        Assert.Equal(plain, Sea().Start(Swinging(1)));
        Assert.Empty(Problems.All);
    }

    [Fact]
    public void A_lost_row_of_the_additional_loads_is_found()
    {
        UseWamit();
        EditHull("0  0  0  0  0  0\n0  0  0  0  0  0  AddBLin", "0  0  0  0  0  0  AddBLin");
        EditHull("--- Strip theory", "0 0 0 0 0 0\n--- Strip theory");
        Read();
        Assert.Contains("labelled AddBLin, but is row 6 of AddCLin", Assert.Single(Problems.All).Message);
    }

    [Fact]
    public void A_bad_format_of_the_modules_own_table_is_found_before_the_run()
    {
        Example.Set("HydroDyn.dat", "OutSwtch", 3).Set("HydroDyn.dat", "OutFmt", "\"Q9\"");
        Read();
        Assert.StartsWith("OutFmt", Assert.Single(Problems.All, problem => problem.IsError).Message);
    }

    [Fact]
    public void Options_that_nothing_uses_are_not_checked()
    {
        Example.Set("SeaState.dat", "WaveMod", 0).Set("SeaState.dat", "WaveStMod", 3).Set("HydroDyn.dat", "RdtnMod", 2);
        Assert.NotNull(Read());
        Assert.Empty(Problems.All);
    }
}
