using System.Text;
using ClusterFarm.Formats.Turbines.Channels;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines.Channels;

public sealed class ChannelTests : IDisposable
{
    private const string Introduction = """
        # Turbine output channels

        These are the channels of a turbine with ElastoDyn and AeroDyn, by the file whose `OutList` names them. They have OpenFAST's names,
        units and signs. In a name, `#` is a blade from 1 to 3, `@` a gauge, node or point from 1 to 9, and `*` is `x`, `y` or `z`.
        Names in one row are equivalent, and one marked (x), (y) or (z) is that component. Letter case does not matter, and a leading `-`,
        `_` or `m` negates a channel.

        A name that is not listed, or whose gauge the deck does not define, gives a warning and a column of zeros with the unit `INVALID`.
        The optional sections for all nodes take the `Spn@` channels of ElastoDyn (`TDx` for `Spn@TDxb#`) and the `B#N@` channels of AeroDyn
        (`Alpha` for `B#N@Alpha`).

        <!-- Generated from the tables in src/Formats/Turbines/Channels. Run the tests with CLUSTERFARM_UPDATE_DOCS=1 to renew it. -->

        """;

    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_reference_page_is_current()
    {
        var page = Introduction.ReplaceLineEndings("\n") + Section("InflowWind", TurbineInflowFile.Table) + Section("ElastoDyn",
            StructureChannels.All)
            + Section("AeroDyn", AeroChannels.All) + Section("ServoDyn", ControlChannels.All);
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
        bench.Set(ElastoDyn, "NBlGages=1 BldGagNd=5 NTwGages=1 TwrGagNd=5").Set(AeroDyn, "NBlOuts=1 BlOutNd=7 NTwOuts=1 TwOutNd=3");
        string[] units = [.. List("InflowWind.dat", TurbineInflowFile.Table), .. List(ElastoDyn, StructureChannels.All),
            .. List(AeroDyn, AeroChannels.All), .. List(ServoDyn, ControlChannels.All)];
        using var run = bench.Run(Gusty(9), 0.1);
        Assert.Empty(bench.Problems.All);
        Assert.Equal(units, run.Columns.Select(column => column.Unit));

        IEnumerable<string> List<T>(string file, Channel<T>[] table)
        {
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

    private static string Section<T>(string title, Channel<T>[] table)
    {
        StringBuilder text = new($"\n## {title}\n\n| Names | Unit | Meaning |\n|---|---|---|\n");
        foreach (var channel in table)
        {
            var names = channel.Names.Split(' ')
                .Select(name => name.Split('=') is [var stem, var axis] ? $"`{stem}` ({axis})" : $"`{name}`");
            text.Append($"| {string.Join(", ", names)} | {channel.Unit} | {channel.Meaning} |\n");
        }

        return text.ToString();
    }

    private string Turbines(string file) => Path.Combine(Path.GetDirectoryName(bench.Files.Turbine)!, file);
}
