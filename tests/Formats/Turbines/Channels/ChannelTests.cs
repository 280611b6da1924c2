using System.Text;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines.Beams;
using ClusterFarm.Formats.Turbines.Channels;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines.Channels;

public sealed class ChannelTests : IDisposable
{
    private const string Introduction = """
        # Turbine output channels

        These are a turbine's channels, by the file whose `OutList` names them. They have OpenFAST's names, units and signs. In a name,
        `#` is a blade from 1 to 3, `@` a gauge, node or point from 1 to 9, `*` is `x`, `y` or `z`, and `~` is any ending. Names in one row
        are equivalent, and one marked (x), (y) or (z) is that component. Letter case does not matter, and a leading `-`, `_` or `m`
        negates a channel.

        Every name of OpenFAST 3.0 to 5.0 is either computed or named in a warning. One that the turbine lacks, or whose gauge the deck does
        not define, gives a column of zeros with the unit `INVALID`. Besides those listed as absent, these need a switch: `Clrnc` needs
        `TwrPotent` or `TwrShadow`, `DBEMTau1` dynamic inflow, `Nc~` `NacelleDrag`, `BEM_~` a wake model, `UA_x4` `UA_Mod` 4 or 6, and the
        other `UA_x~` `UA_Mod` 4. An unknown name in a list for nodes has no columns. [agreement.md](agreement.md) says how
        the values agree with FAST.Farm's.

        The optional last sections of ElastoDyn's and AeroDyn's files give columns such as `B1N005MLy` and `AB1N005Alpha`. Polar axes are
        the hub's, turned about the shaft so that z lies under the blade; local polar axes have z under the deflected node. Without dynamic
        inflow, no momentum balance is solved below a tip-speed ratio of 1, and the `_qs` channels are 0 there.

        BeamDyn's columns begin with their blade, as in `B1RootMyr` and `B1N005TDxr`. Their last letter is `r` for the root's axes, `l` for
        the deflected section's and `g` for the turbine's. ElastoDyn's own blade channels are then invalid; see [beams.md](beams.md).

        <!-- Generated from the tables in src/Formats/Turbines/Channels. Run the tests with CLUSTERFARM_UPDATE_DOCS=1 to renew it. -->

        """;

    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_reference_page_is_current()
    {
        var page = Introduction.ReplaceLineEndings("\n") + Section("InflowWind", TurbineInflowFile.All)
            + Section("ElastoDyn", StructureChannels.All) + Section("ElastoDyn's list for nodes", StructureChannels.Nodes)
            + Section("BeamDyn", BeamChannels.All) + Section("BeamDyn's list for nodes", BeamChannels.Nodes)
            + Section("AeroDyn", AeroChannels.All) + Section("AeroDyn's list for nodes", SectionChannels.All)
            + Section("ServoDyn", ControlChannels.All) + Section("Simplified ElastoDyn", DiskChannels.Machine)
            + Section("AeroDisk", DiskChannels.Disk);
        var path = Path.Combine(Paths.Repository, "docs", "channels.md");
        if (Environment.GetEnvironmentVariable("CLUSTERFARM_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, page);
        }

        Assert.Equal(page, File.ReadAllText(path).ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Every_listed_name_gives_a_column_of_its_own_family()
    {
        bench.Set(ElastoDyn, "NBlGages=1 BldGagNd=5 NTwGages=1 TwrGagNd=5")
            .Set(AeroDyn, "NBlOuts=1 BlOutNd=7 NTwOuts=1 TwOutNd=3 NacelleDrag=True");
        string[] units = [.. List("InflowWind.dat", TurbineInflowFile.All), .. List(ElastoDyn, StructureChannels.All),
            .. List(AeroDyn, AeroChannels.All), .. List(ServoDyn, ControlChannels.All)];
        using var run = bench.Run(Gusty(9), 0.1);
        Assert.Empty(bench.Problems.All);
        Assert.Equal(units, run.Columns.Select(column => column.Unit));

        IEnumerable<string> List<T>(string file, ChannelSet<T> set)
        {
            var table = set.Table;
            var names = table.SelectMany(channel => channel.Names.Split(' ').Select(name => (Name: Example(name), Channel: channel)))
                .ToArray();
            Assert.All(names, named => Assert.Single(table, channel => channel.Match(named.Name.ToUpperInvariant()) is not null));
            File.WriteAllText(
                Turbines(file), new DeckTemplate(File.ReadAllText(Turbines(file))).Channels(names.Select(named => named.Name)).ToString());
            return names.Select(named => $"({named.Channel.Unit})");
        }

        static string Example(string name) => name.Split('=')[0].Replace('#', '3').Replace('@', '1').Replace('*', 'y');
    }

    [Fact]
    public void Loads_agree_between_the_cuts_and_the_modules()
    {
        bench.Rigid().Set(Main, "Gravity=0").Channels(ElastoDyn,
            "RotThrust RotTorq RootMxc1 RootMxb1 RootMyb1 LSSGagMys LSSTipMys LSShftFzs HSShftTq -RotPwr")
            .Set(ServoDyn, "PitNeut(1)=10").Channels(AeroDyn, "RtAeroFxh RtAeroMxh RtAeroPwr");
        using var run = bench.Run(Gusty(9), 1);
        double At(string channel) => run[channel, 1];
        Near.Relative(At("RtAeroFxh") / 1000, At("RotThrust"), 1e-3);
        Near.Relative(At("RtAeroMxh") / 1000, At("RotTorq"), 1e-3);
        Near.Relative(-At("RtAeroPwr") / 1000, At("-RotPwr"), 1e-3);
        Near.Relative(At("RotTorq") / 100, At("HSShftTq"), 1e-5);
        Near.Relative(At("LSSTipMys") + 2 * At("LSShftFzs"), At("LSSGagMys"), 1e-4);
        Near.Relative(Math.Cos(Math.PI / 18) * At("RootMxb1") + Math.Sin(Math.PI / 18) * At("RootMyb1"), At("RootMxc1"), 1e-4);
    }

    [Fact]
    public void A_channel_that_we_lack_or_that_does_not_apply_is_a_warning_that_names_it()
    {
        using var run = bench.Channels(ElastoDyn, "TeetPya Spn3MLxb1 mROTSPEED").Run(Steady(9), 0.1);
        Assert.Equal(["TeetPya", "Spn3MLxb1"], bench.Problems.All.Select(problem => problem.Message.Split(' ')[2]));
        Assert.Equal(
            ["INVALID", "INVALID"], run.Columns.Where(column => column.Name is "TeetPya" or "Spn3MLxb1").Select(column => column.Unit));
        Assert.Equal((0, -9), (run["TeetPya", 0.1], Math.Round(run["mROTSPEED", 0], 4)));
    }

    [Fact]
    public void Node_sections_give_a_column_for_each_node_of_the_first_blades()
    {
        bench.Set(AeroDyn, "NBlOuts=1 BlOutNd=7").Channels(AeroDyn, "B2N1Alpha").Set(ElastoDyn, "NBlGages=1 BldGagNd=5")
            .Channels(ElastoDyn, "Spn1MLyb1");
        File.AppendAllText(bench.Files[AeroDyn], "--- Nodes ---\n2 BldNd_BladesOut\n\"All\" BldNd_BlOutNd\nOutList\n\"Alpha\"\nEND\n");
        File.AppendAllText(bench.Files[ElastoDyn], "--- Nodes ---\n1 BldNd_BladesOut\n99 BldNd_BlOutNd\nOutList\n\"MLy\"\nEND\n");
        using var run = bench.Run(Gusty(9), 0.3);
        Assert.Equal(run["B2N1Alpha"], run["AB2N007Alpha"]);
        Assert.Equal(run["Spn1MLyb1"], run["B1N005MLy"]);
        Assert.Equal(2 * 16 + 16, run.Columns.Count(column => column.Name.Contains("N0")));
    }

    [Fact]
    public void Node_and_ring_channels_have_the_values_of_FAST_Farm_5()
    {
        // FAST.Farm 5.0.0 on this deck in the steady wind of the two-turbine example, at t = 2 s
        (string Name, double Value)[] expected =
        [
            ("WindDiskVelX", 7.9469), ("TipALxb1", 3.9891), ("AB2N012Vx", 6.6318), ("AB2N012Vy", 52.234), ("AB2N012Chi", 22.659),
            ("AB2N012Toe", 0.26517), ("AB2N012AxInd_qs", 0.28076), ("AB2N012TnInd_qs", 0.0032446), ("AB2N012BEM_F_qs", 0.90713),
            ("AB2N012BEM_k_qs", 0.39035), ("AB2N012BEM_kp_qs", 0.0032341), ("AB2N012BEM_CT_qs", 0.73272), ("AB2N012UA_Flag", 1),
            ("AB2N012VDisya", 1.4832), ("AB2N012STVyp", -50.974), ("AB2N012STVzi", 36.981), ("AB2N012Vindxl", -1.5153),
            ("AB2N012Uit", 0.17641), ("AB2N012Uir", 0.052615), ("AB2N012Fyi", 878.1), ("AB2N012Fxp", 2369.3), ("AB2N012Fzl", -81.87),
            ("AB2N012Mzi", 332.13), ("B2N007Uxb", 0.12781), ("B2N007Ry", 0.72362), ("B2N007Az", -22.181), ("B2N007Fx", 96.923),
            ("B2N007FyL", 1.2572), ("B2N007MxL", 186.78), ("B2N007MLyNT", 1692),
        ];
        bench.Set(ElastoDyn, "NacYaw=20 OoPDefl=2 BlPitch(1)=2 BlPitch(2)=2 BlPitch(3)=2")
            .Set(ServoDyn, "PitNeut(1)=2 PitNeut(2)=2 PitNeut(3)=2");
        using var run = bench.Run(new FormulaWind((_, at) => new(8 * Math.Pow(Math.Max(at.Z, 0) / 90, 0.14), 0, 0)), 2);

        // Five small components differ by 0.1 to 0.7 %, and the rest by under 0.06 %.
        var errors = expected.Select(channel => Math.Abs(run.Read(channel.Name) / channel.Value - 1)).Order().ToList();
        Assert.InRange(errors[^1], 0, 0.01);
        Assert.InRange(errors[^6], 0, 0.001);
    }

    [Theory]
    [InlineData(Inflow, "Wind1AccX WindMeas1", "")]
    [InlineData(ElastoDyn, "RotFurl YawFriMom BldPRate1 QD_Teet", "")]
    [InlineData(ServoDyn, "BlPitchM1 NStC1_XQ BStC1_B1_Fxi", "")]
    [InlineData(AeroDyn, "TFAlpha HbFbx B1N1SgCav B4AeroFx NcFdx", "")]
    [InlineData(AeroDyn, "B1N1Clrnc DBEMTau1", "TwrPotent=0 DBEMT_Mod=0")]
    public void A_channel_that_the_turbine_lacks_is_a_warning_that_says_what_it_needs(string file, string names, string settings)
    {
        using var run = bench.Set(AeroDyn, "NBlOuts=1 " + settings).Channels(file, names).Run(Steady(9), 0);
        Assert.Equal(names.Split(' ').Select(name => $"the channel {name} needs"), bench.Problems.All.Select(Opening));
        Assert.Equal(names.Split(' '), run.Columns.Where(column => column.Unit == "INVALID").Select(column => column.Name));
        Assert.All(names.Split(' '), name => Assert.Null(run.Machine.FindChannel(name)));
    }

    [Fact]
    public void A_list_for_nodes_names_what_it_cannot_give()
    {
        File.AppendAllText(
            bench.Files[AeroDyn], "--- Nodes ---\n1 BldNd_BladesOut\n2, 17 BldNd_BlOutNd\nOutList\n\"Vx Mbn UA_x1 Vz\"\nEND\n");
        using var run = bench.Run(Steady(9), 0);
        Assert.Equal(
            ["BldNd_BlOutNd holds 17, but", "the channel Mbn needs", "the channel UA_x1 needs", "the channel Vz is"],
            bench.Problems.All.Select(Opening));
        Assert.Equal(16, run.Columns.Count(column => column.Name.EndsWith("Vx", StringComparison.Ordinal)));
        Assert.Equal(32, run.Columns.Count(column => column.Unit == "INVALID"));
    }

    private static string Opening(Problem problem) => string.Join(' ', problem.Message.Split(' ')[..4]);

    private static string Section<T>(string title, ChannelSet<T> set)
    {
        StringBuilder text = new($"\n## {title}\n\n| Names | Unit | Meaning |\n|---|---|---|\n");
        foreach (var channel in set.Table)
        {
            text.Append($"| {Names(channel.Names)} | {channel.Unit} | {channel.Meaning} |\n");
        }

        foreach (var absent in set.Absent)
        {
            text.Append($"| {Names(absent.Names)} | absent | Needs {absent.Need} |\n");
        }

        return text.ToString();

        static string Names(string names) => string.Join(
            ", ", names.Split(' ').Select(name => name.Split('=') is [var stem, var axis] ? $"`{stem}` ({axis})" : $"`{name}`"));
    }

    private string Turbines(string file) => Path.Combine(Path.GetDirectoryName(bench.Files.Turbine)!, file);
}
