using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class CaseFleetTests
{
    private const string Mixed =
        "name,x,y,z,yaw,type\nA,0,0,510,25,small\nB,700,0,500,-10,Deck\nC,1400,0,540,15,own\nD,2100,0,500,0,deck\n";

    [Fact]
    public void Each_turbine_gets_its_type_elevation_and_yaw_and_the_users_deck_stays_as_it_is()
    {
        using var example = new ExampleCase();
        var before = File.ReadAllText(example["ElastoDyn.dat"]);
        var farm = CaseWriterTests.Load(CaseWriter.Write(Options(example), new(), _ => { }));
        Assert.Equal([10, 0, 40, 0], farm.Deck.Turbines.Select(turbine => turbine.Position.Z));
        Assert.Equal(
            [(80, 25), (126, -10), (126, 15), (126, 0)],
            farm.TurbineDecks.Select(deck =>
                (Math.Round(2 * deck.Envelope.Radius), Math.Round(double.RadiansToDegrees(deck.Envelope.Yaws[0]), 6))));
        Assert.Equal(example.Turbine, Path.GetFullPath(farm.Deck.Turbines[3].File));
        Assert.Equal(before, File.ReadAllText(example["ElastoDyn.dat"]));
    }

    [Fact]
    public void A_yaw_spring_holds_the_layouts_angle()
    {
        using var example = new ExampleCase().Set("ElastoDyn.dat", "YawDOF", "True");
        var farm = CaseWriterTests.Load(CaseWriter.Write(Options(example), new(), _ => { }));
        Assert.All(farm.TurbineDecks[1].Envelope.Yaws, yaw => Assert.Equal(-10, double.RadiansToDegrees(yaw), 1e-9));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_controller_library_drives_the_turbine(bool ownDeck)
    {
        Shell.Require("cc");
        using var example = new ExampleCase().Set("ServoDyn.dat", "VSContrl", 5).Set("ServoDyn.dat", "DLL_FileName", "\"lost.dll\"");
        File.WriteAllText(example["torque.c"], "void DISCON(float *swap, int *fail) { swap[34] = 1; swap[46] = 12345; *fail = 0; }");
        Shell.Run(example.Folder, "cc", "-shared", "-fPIC", "torque.c", "-o", "torque.so").AssertSuccess();
        var options = new SetupOptions(example["new"])
        {
            Rows = 1,
            Columns = 1,
            Intensity = 0,
            Duration = 2,
            Slices = false,
            Controller = example["torque.so"],
            Turbine = ownDeck ? example.Turbine : null,
        };
        Shell.Run(example.Folder, Paths.Executable, CaseWriter.Write(options, new(), _ => { }), "--threads", "1").AssertSuccess();
        Assert.Equal(12.345, TableFile.Read(example["new/case.T1.out"]).Find("GenTq")![^1], 0.01);
    }

    [Fact]
    public void Types_and_options_that_do_not_meet_are_refused()
    {
        using var example = new ExampleCase();
        var options = Options(example);
        Assert.Contains("--turbine own=FILE", Refusal(options with { Types = [.. options.Types.Take(2)] }));
        Assert.Contains("has the type \"typo\"", Refusal(options with { Types = [.. options.Types, new("typo", null)] }));
        Assert.Contains("column headed \"type\"", Refusal(options with { Layout = null }));
        Assert.Contains("has its own size", Refusal(options with { Types = [new("own", example.Turbine, Diameter: 80)] }));
        Assert.Contains("only with a table", Refusal(new(options.Folder) { Diameter = 80, HubHeight = 70 }));
        Assert.Contains("only curves", Refusal(new(options.Folder)
        {
            Turbine = example["curves.csv"],
            Diameter = 80,
            HubHeight = 70,
            Controller = example.Turbine,
        }));
    }

    [Theory]
    [InlineData("t.dat", "{\"rotor_diameter\": 80}", "JSON")]
    [InlineData("t.wtg", "<?xml version=\"1.0\"?>\n<WindTurbineGenerator/>", "XML")]
    [InlineData("t.xlsx", "PK\u0003\u0004\0\0", "workbook")]
    [InlineData("ElastoDyn.dat", "--- ElastoDyn ---\nTitle\nFalse Echo\n", "not a turbine's main file")]
    public void A_turbine_in_another_format_is_named_for_what_it_is(string name, string text, string words)
    {
        using var scratch = new Scratch();
        var message = Refusal(new(scratch["farm"]) { Turbine = scratch.Write(name, text) });
        Assert.Contains(words, message);
        Assert.Contains("give an OpenFAST main file", message);
    }

    [Fact]
    public void A_case_in_a_linked_folder_finds_the_turbine_by_either_path()
    {
        using var example = new ExampleCase();
        Directory.CreateSymbolicLink(example["runs"], Directory.CreateDirectory(example["far/away/runs"]).FullName);
        CaseWriter.Write(new(example["runs/a"]) { Turbine = example.Turbine, Intensity = 0 }, new(), _ => { });
        Assert.Equal(4, CaseWriterTests.Load(example["far/away/runs/a/case.fstf"]).TurbineDecks.Count);
    }

    private static string Refusal(SetupOptions options)
    {
        var message = Assert.Throws<InputException>(() => CaseWriter.Write(options, new(), _ => { })).Message;
        Assert.False(Path.Exists(options.Folder));
        return message;
    }

    private static SetupOptions Options(ExampleCase example)
    {
        File.WriteAllText(example["layout.csv"], Mixed);
        File.WriteAllText(example["curves.csv"], CaseWriterTests.Curves);
        return new(example["new"])
        {
            Layout = example["layout.csv"],
            Types = [new("small", example["curves.csv"], 80, 70), new("deck", example.Turbine), new("own", BuiltInTurbine.Name)],
            Intensity = 0,
        };
    }
}
