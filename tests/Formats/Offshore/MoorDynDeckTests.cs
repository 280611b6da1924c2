using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Tests.Physics.Offshore;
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

    private const string Version1 = """
        --- MoorDyn input file ---
        A chain with a buoy
        False Echo
        --- LINE TYPES ---
        1 NTypes - number of types
        Name Diam MassDen EA BA/-zeta Can Cat Cdn Cdt
        (-) (m) (kg/m) (N) (N-s/-) (-) (-) (-) (-)
        chain 0.1 80 4e8 -1 1 0.3 1.6 0.1
        --- CONNECTION PROPERTIES ---
        3 NConnects
        Node Type X Y Z M V FX FY FZ CdA CA
        (-) (-) (m) (m) (m) (kg) (m^3) (N) (N) (N) (m^2) (-)
        1 fixed 400 0 -120 0 0 0 0 0 0 0
        2 connect 150 0 -60 100 2 3 4 5e3 6 0.7
        3 vessel 10 0 -10 0 0 0 0 0 0 0
        --- LINE PROPERTIES ---
        2 NLines
        Line LineType UnstrLen NumSegs NodeAnch NodeFair Outputs CtrlChan
        (-) (-) (m) (-) (-) (-) (-) (-)
        1 chain 300 10 1 2 -
        2 chain 160 5 2 3 p 0
        --- SOLVER OPTIONS ---
        0.002 dtM
        120 WtrDpth
        --- OUTPUTS ---
        FairTen2
        Con2fz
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
    [InlineData("4 Free", "4 Loose", 12, "must be Fixed, Free")]
    [InlineData("4 Free", "5 Free", 12, "without gaps")]
    [InlineData("2 chain P1", "2 rope P1", 17, "LineType = rope")]
    [InlineData("2 chain P1", "2 chain R1A", 17, "a rod")]
    [InlineData("400 6", "400 2000000", 19, "NumSegs")]
    [InlineData("120 depth", "bed.txt depth", 22, "bathymetry")]
    [InlineData("120 depth", "120 depth\nwaves.dat WaterKin", 23, "WaterKin")]
    [InlineData("400 6", "400 60000", 21, "set dtM to")]
    [InlineData("0.002 DTM", "1e-12 dtM", 21, "dtM")]
    [InlineData("Name Diam", "1 NTypes\nName Diam", 8, "use one version's layout")]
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
    [InlineData("120 depth", "120 depth\n--- OPTONS ---\n3e6 kBot", 23, "up to line 24 have no effect")]
    [InlineData("- any case\n120 depth", "\n120 depth\n3e6 kBot --- stiffness", 23, "have no effect")]
    [InlineData("--- OUTPUTS ---\nFairTen2, L3N1py\n\"Con4az\"\nEND", "", 22, "ends inside OPTIONS")]
    [InlineData("400 6", "400 600", 21, "too long for line 4")]
    [InlineData("2 T1", "2 Vessel", 10, "names no turbine")]
    [InlineData("seabed 0 0 0 0", "-200 0 0 0 0", 9, "below the seabed")]
    [InlineData("seabed 0 0 0 0", "120 0 0 0 0", 9, "fixed above the water")]
    [InlineData("120 depth", "90 WtrDpth\n120 depth", 22, "is replaced by 120 on line 23")]
    [InlineData("--- LINES", "5 Fixed 0 0 -120 0 0 0 0\n--- LINES", 13, "holds no line")]
    [InlineData("400 2 pt", "400 2 pK", 18, "columns of zeros")]
    [InlineData("120 depth", "120 depth\n3e6 cBot", 21, "too long for line 1")]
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

    [Theory]
    [InlineData("4 Free", "4 Connect")]
    [InlineData("4 Free", "4 con")]
    [InlineData("4 Free", "4 Point")]
    [InlineData("chain P1 3", "chain C1 Con3")]
    [InlineData("chain P1 3", "chain Point1 3.0")]
    [InlineData("seabed", "Ground")]
    [InlineData("seabed", "seafloor")]
    [InlineData("--- POINTS", "--- CONNECTION PROPERTIES")]
    [InlineData("Chain 0.1", "CHAIN 0.2 9 1e8 -1 0 1 1 0 0\nchain 0.1")]
    [InlineData("0.1 0.3", "0.1 0.3 0 0.08 0.18")]
    [InlineData("120 depth", "120 WaterDepth\n0 WriteLog\n0 WaterKin\nRK2 tScheme\n1 inertialF")]
    public void Every_releases_spelling_gives_the_same_mooring(string from, string to)
    {
        var (plain, other) = (Read(Text)!.Parameters, Read(Text.Replace(from, to))!.Parameters);
        Assert.Empty(problems.All);
        Assert.Equal(plain.Points, other.Points);
        Assert.Equal(plain.Lines, other.Lines);
        Assert.Equal((plain.Depth, plain.MaxStep), (other.Depth, other.MaxStep));
    }

    [Fact]
    public void A_file_of_version_1_has_its_own_order_of_columns()
    {
        var deck = Read(Version1, turbines: null)!;
        Assert.Empty(problems.All);
        Assert.Equal(new(new(0.1, 80, 4e8, -1, 1.6, 1, 0.1, 0.3), 0, 1, 300, 10), deck.Parameters.Lines[0]);
        MooringPoint buoy = new(PointKind.Free, new(150, 0, -60))
        {
            Mass = 100,
            Volume = 2,
            AppliedForce = new(3, 4, 5e3),
            DragArea = 6,
            AddedMass = 0.7,
        };
        Assert.Equal(buoy, deck.Parameters.Points[1]);
        Assert.Equal([new(MooringQuantity.PointForce, 1, 5), new(MooringQuantity.PointForce, 0, 10, 2)], deck.Output.Channels);
        Assert.Equal(".MD.Line2", Assert.Single(deck.LineOutputs).Extension);
    }

    [Theory]
    [InlineData("2 NLines", "3 NLines", "use 2")]
    [InlineData("p 0", "p 1", "CtrlChan")]
    public void A_fault_in_a_file_of_version_1_is_named(string from, string to, string expected)
    {
        Assert.Null(Read(Version1.Replace(from, to), turbines: null));
        Assert.Contains(expected, Assert.Single(problems.All).Message);
    }

    [Theory]
    [InlineData("0.002 DTM", "0.2 DTM", "shorter ones")] // longer than the coupling step, so that only the settling would take it
    [InlineData("400 2 pt", "400 400 -", "shorter ones")]
    [InlineData("4 Free 400 0", "4 Free 400 2000", "a free point near its place")]
    public void Lines_that_check_passes_start(string from, string to, string warning)
    {
        var deck = Read(Text.Replace(from, to).Replace("T2 -10", "T1 780"), turbines: null)!;
        var mooring = deck.Parameters with { Relaxation = new(Duration: 10) };
        Assert.All(problems.All, problem => Assert.Equal((false, true), (problem.IsError, problem.Message.Contains(warning))));
        Assert.NotEmpty(problems.All);
        var lines = new TurbineMooring(new(mooring, 0.05), [], [], () => { });
        Assert.InRange(-lines.Start(Platforms.Pose()).Linear.Z, 1e4, 1e9);
    }

    [Fact]
    public void A_depth_that_differs_from_the_turbines_is_a_warning()
    {
        Read(Version1, turbines: null, depth: 200);
        Assert.Contains("WtrDpth is 120 m for these lines, but 200 m", Assert.Single(problems.All).Message);
    }

    [Fact]
    public void Every_keyword_is_classed_as_the_reader_treats_it()
    {
        const string Options = "RK2 tScheme\n9.8 g\n1025 rho\n3e6 kb\n3e5 cb\n1 mu_kT\n1 mu_kA\n1 mc\n200 cv\n1 dtIC\n9 TMaxIC\n"
            + "4 CdScaleIC\n0.1 threshIC\n1 dtOut\n1 OutSwitch\n1 WriteLog\n0 InertialF\n9 InertialF_rampT\n1 DisableOutTime\n"
            + "waves.dat WaterKin\n120 depth";
        string[] files = [Text.Replace("120 depth", Options), Text.Replace("0.1 0.3", "0.1 0.3 0.8"), Version1.Replace("p 0", "p 1")];
        Array.ForEach(files, text => Read(text));
        KeywordAudit.Check(OffshoreKeywords.MoorDyn, problems);
    }

    [Fact]
    public void Unknown_options_and_channels_are_warnings()
    {
        var deck = Read(Text.Replace("FairTen2", "FairTen9").Replace("120 depth", "120 depth\n3 colour"))!;
        Assert.Equal([false, false], problems.All.Select(problem => problem.IsError));
        Assert.Equal("Invalid", deck.Output.Settings.Columns[0].Name);
    }

    private MoorDynDeck? Read(string text, int? turbines = 2, double depth = 0) => problems.Try(
        () => new MoorDynDeck(Deck.OpenNamed(scratch.Write("lines.dat", text), default, problems), new(9.81, 1025, depth), 0.05, turbines));
}
