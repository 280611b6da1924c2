using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Offshore;

public sealed class MoorDynDeckTests : IDisposable
{
    private const string Text = """
        --- Mooring lines of two turbines ---
        --- LINE TYPES ---
        Name Diam MassDen EA BA EI Cd Ca CdAx CaAx
        (-) (m) (kg/m) (N) (N-s) (N-m^2) (-) (-) (-) (-)
        Chain 0.1 80 4e8 -1 0 1.6 1 0.1 0.3
        --- POINTS ---
        ID Type X Y Z Mass Volume CdA Ca
        (-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
        1 anchor 400 0 seabed 0 0 0 0
        2 T1 10 0 -10 0 0 0 0
        3 T2 -10 0 -10 0 0 0 0
        4 Free 400 0 -50 100 0 0 0
        --- LINES ---
        ID LineType AttachA AttachB UnstrLen NumSegs Outputs
        (-) (-) (-) (-) (m) (-) (-)
        1 chain 1 2 450 10 -
        2 chain P1 3 450 10 -
        3 chain 2 4 400 2 pt
        4 chain 4 3 400 6 -
        --- OPTIONS ---
        0.002 DTM - any case
        120 depth
        --- OUTPUTS ---
        FairTen2, L3N1py
        "Con4az"
        END
        """;

    private readonly Scratch scratch = new();
    private readonly Problems problems = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Synonyms_flags_and_channels_are_understood()
    {
        var deck = Read(Text)!;
        Assert.Empty(problems.All);
        Assert.Equal((0.002, -120), (deck.Parameters.MaxStep, deck.Parameters.Points[0].Position.Z));
        Assert.Equal((PointKind.Fairlead, 1), (deck.Parameters.Points[2].Kind, deck.Parameters.Points[2].Turbine));
        Assert.Equal(
            [new(MooringQuantity.Tension, 1, 10), new(MooringQuantity.Position, 2, 1, 1), new(MooringQuantity.PointAcceleration, 2, 2, 2)],
            deck.Output.Channels);
        var file = Assert.Single(deck.LineOutputs);
        Assert.Equal(".MD.Line3", file.Extension);
        Assert.Equal(["Node2py", "Node2pz", "Seg1Ten", "Seg2Ten"], file.Settings.Columns.Skip(7).Select(column => column.Name));
    }

    [Fact]
    public void Only_free_points_and_summed_forces_keep_lines_with_one_turbine()
    {
        var deck = Read(Text)!;
        Assert.Equal([0, 1, 0, 0], LineSets.Homes(deck.Parameters, deck.Output.Channels));
        deck = Read(Text.Replace("FairTen2", "Point1Fx"))!;
        Assert.Equal([0, 0, 1, 1], LineSets.Homes(deck.Parameters, deck.Output.Channels));
    }

    [Theory]
    [InlineData("-1 0 1.6", "-1 5e4 1.6", 5, "EI")]
    [InlineData("4e8", "4e8|6e8", 5, "viscoelastic")]
    [InlineData("3 T2", "3 T3", 11, "turbine from 1 to 2")]
    [InlineData("4 Free", "4 Connect", 12, "must be Fixed, Free")]
    [InlineData("4 Free", "5 Free", 12, "without gaps")]
    [InlineData("2 chain P1", "2 rope P1", 17, "LineType = rope")]
    [InlineData("2 chain P1", "2 chain R1A", 17, "a rod")]
    [InlineData("400 6", "400 2000000", 19, "NumSegs")]
    [InlineData("120 depth", "bed.txt depth", 22, "bathymetry")]
    [InlineData("120 depth", "120 depth\nwaves.dat WaterKin", 23, "WaterKin")]
    [InlineData("0.002 DTM", "1e-12 dtM", 21, "dtM")]
    [InlineData("Name Diam", "1 NTypes\nName Diam", 3, "version 1")]
    [InlineData("--- OPTIONS", "--- BODIES ---\nID\n(-)\n1 Free\n--- OPTIONS", 20, "BODIES")]
    [InlineData("1 2 450 10", "1 2 450,5 10", 16, "decimal comma")]
    [InlineData("0.1 80", "0,1 80", 5, "\"0,1\"")]
    [InlineData("4e8", "400,000,000", 5, "group digits")]
    [InlineData("120 depth", "depth 120 - of the water", 22, "a value and then its name")]
    [InlineData("(-) (-) (-) (-) (m) (-) (-)", "", 16, "a line of units")]
    public void What_cannot_be_honoured_is_refused_at_its_line(string from, string to, int line, string expected)
    {
        Read(Text.Replace(from, to));
        var problem = Assert.Single(problems.All);
        Assert.Equal((true, line), (problem.IsError, problem.Where.Line));
        Assert.Contains(expected, problem.Message);
    }

    [Theory]
    [InlineData("120 depth", "--- OPTONS ---\n120 depth", 22, "up to line 23 have no effect")]
    [InlineData("- any case\n120 depth", "\n120 depth\n3e6 kBot --- stiffness", 23, "have no effect")]
    [InlineData("--- OUTPUTS ---\nFairTen2, L3N1py\n\"Con4az\"\nEND", "", 22, "ends inside OPTIONS")]
    [InlineData("400 6", "400 600", 21, "too long for line 4")]
    [InlineData("2 T1", "2 Vessel", 10, "names no turbine")]
    [InlineData("seabed 0 0 0 0", "-200 0 0 0 0", 9, "give the depth among the OPTIONS")]
    public void What_MoorDyn_passes_over_in_silence_is_a_warning(string from, string to, int line, string expected)
    {
        Read(Text.Replace(from, to));
        var problem = Assert.Single(problems.All);
        Assert.Equal((false, line), (problem.IsError, problem.Where.Line));
        Assert.Contains(expected, problem.Message);
    }

    [Theory]
    [InlineData("1,chain,1,2,450,10,-")]
    [InlineData("1, chain, 1,2, 450, 10, -")]
    [InlineData("1 chain 1 2 450 10 - as of 1,5 years ago")]
    public void Commas_between_values_are_no_decimal_commas(string row)
    {
        var line = Read(Text.Replace("1 chain 1 2 450 10 -", row))!.Parameters.Lines[0];
        Assert.Equal((1, 450, 10), (line.PointB, line.Length, line.Segments));
    }

    [Fact]
    public void Unknown_options_and_channels_are_warnings()
    {
        var deck = Read(Text.Replace("FairTen2", "FairTen9").Replace("120 depth", "120 depth\n3 colour"))!;
        Assert.Equal([false, false], problems.All.Select(problem => problem.IsError));
        Assert.Equal("Invalid", deck.Output.Settings.Columns[0].Name);
    }

    private MoorDynDeck? Read(string text) =>
        problems.Try(
            () => new MoorDynDeck(Deck.OpenNamed(scratch.Write("lines.dat", text), default, problems), new(9.81, 1025, 0), 0.05, 2));
}
