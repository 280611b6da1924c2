using ClusterFarm.Formats;
using ClusterFarm.Studio.Report;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Report;

public class WakeLossesTests
{
    [Fact]
    public void Each_turbine_of_a_mixed_and_steered_farm_is_measured_against_its_own_curve()
    {
        using var scratch = new Scratch();
        var curves = scratch.Write("curves.csv", CaseWriterTests.Curves);
        var deck = Run(scratch, "x,y,yaw,type\n0,0,30,small\n400,0,0,large\n", options => options with
        {
            Turbine = null,
            Types = [new("small", curves), new("large", scratch.Write("large.csv", "wind,power,Ct\n4,100,0.8\n12,2100,0.8\n"), 100, 90)],
        });
        var (results, warnings) = Report(deck);
        Assert.Equal([700, 1100], results.Turbines.Select(turbine => Math.Round(turbine.Reference.Power, 2)));

        // The curve gives 70 + 157.5 (8 cos 30° − 4) kW.
        Assert.Equal(100 * (1 - 531.19 / 700), results.Turbines[0].Loss, 0.01);
        Assert.InRange(results.Turbines[1].Loss, 5, 60);
        Assert.Empty(warnings);
    }

    [Fact]
    public void In_turbulence_and_shear_a_free_turbine_loses_nothing()
    {
        using var scratch = new Scratch();
        var deck = Run(scratch, "x,y,z\n0,0,0\n0,300,30\n", options => options with { Intensity = 0.15, Shear = 0.3, Duration = 90 });
        var (results, warnings) = Report(deck);
        Assert.NotEqual(1, results.Turbines[1].Power / results.Turbines[0].Power, 0.03);
        Assert.All(results.Turbines, turbine => Assert.Equal(0, turbine.Loss, 0.3));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_wind_file_that_turns_the_wind_is_followed_and_without_it_no_loss_is_given()
    {
        using var scratch = new Scratch();
        var wind = scratch.Write("farm/turned.dat", "0 8 30 0 0 0 0 0\n600 8 30 0 0 0 0 0\n");
        var deck = Run(scratch, "x,y,yaw\n0,0,-30\n346,-200,-30\n", edit: farm =>
        {
            Edit(scratch["farm/InflowWind.dat"], inflow => inflow.Set("WindType", 2).Set("FileName_Uni", "\"turned.dat\""));
            return farm.Channels("RtVAmbT1");
        });
        var (results, warnings) = Report(deck);
        Assert.Equal(["free", "waked"], results.Turbines.Select(turbine => turbine.Inflow));
        Assert.Equal(0, results.Turbines[0].Loss, 0.01);
        Assert.InRange(results.Turbines[1].Loss, 30, 80);
        Assert.Empty(warnings);

        File.Delete(wind);
        (results, warnings) = Report(deck);
        Assert.True(double.IsNaN(results.Loss));
        Assert.Contains("direction is not known", Assert.Single(warnings));
    }

    [Fact]
    public void A_yawed_turbine_with_blades_is_measured_against_an_unyawed_run()
    {
        using var scratch = new Scratch();
        using var other = new Scratch();
        var (yawed, straight) = (Run(scratch, "x,y,yaw\n0,0,25\n", Bladed), Run(other, "x,y\n0,0\n", Bladed));
        var turbine = Report(yawed).Results.Turbines[0];
        Assert.Equal(Reference.Alone, turbine.Reference.Basis);
        Assert.Equal(1, turbine.Reference.Power / Report(straight).Results.Power, 1e-3);

        // Between the second and the fourth power of the yaw's cosine
        Assert.InRange(turbine.Loss, 18, 33);

        File.Delete(scratch["farm/wind/ambient_u.bin"]);
        Assert.Contains("no wake loss is given for T1", Assert.Single(Report(yawed).Warnings));

        static SetupOptions Bladed(SetupOptions options) =>
            options with { Turbine = null, Diameter = null, HubHeight = null, Intensity = 0.1, Duration = 30, Coarsening = 4 };
    }

    [Fact]
    public void A_wind_that_was_changed_after_the_run_is_not_believed()
    {
        using var scratch = new Scratch();
        var deck = Run(scratch, "x,y\n0,0\n400,0\n");
        Edit(scratch["farm/InflowWind.dat"], inflow => inflow.Set("HWindSpeed", 8.5));
        var (results, warnings) = Report(deck);
        Assert.Equal(1400, results.Reference, 0.01);
        Assert.Contains("not the wind that the free turbines recorded", Assert.Single(warnings));
    }

    [Fact]
    public void Turbines_of_one_kind_show_its_power_in_the_winds_that_they_met()
    {
        var curve = new PeerCurve();
        double[] speeds = [.. Enumerable.Range(0, 60).Select(spell => 7 + spell / 30.0)];
        curve.Add(new(0, Array.ConvertAll(speeds, speed => speed * speed * speed)), new(8, speeds), height: 90);
        Assert.Equal(1, curve.In(new(8.5, [8.3, 8.7]))!.Value / ((8.3 * 8.3 * 8.3 + 8.7 * 8.7 * 8.7) / 2), 2e-3);
        Assert.Null(curve.In(new(9.5, [9.5])));
    }

    [Theory]
    [InlineData("NacYaw", true)]
    [InlineData("TipRad", false)]
    public void Copies_of_a_deck_that_cannot_be_run_are_of_one_kind_unless_the_machine_differs(string keyword, bool alike)
    {
        using var first = new ExampleCase().Set("turbine.fst", "CompSub", 1);
        using var second = new ExampleCase().Set("turbine.fst", "CompSub", 1).Set("ElastoDyn.dat", keyword, 60);
        Assert.Equal(alike, Kind(first) == Kind(second));

        static string Kind(ExampleCase example) => new TurbineDesign(example.Turbine, new(5, 0, 0), 60, TurbineDesign.NewDigests()).Kind;
    }

    [Theory]
    [InlineData("TMax", 600, "the run is unfinished")]
    [InlineData("TMax", 100, "those of an earlier run")]
    [InlineData("NumDFull", 1, "before they reach T2")]
    public void Results_that_do_not_answer_the_deck_get_a_warning(string keyword, double value, string words)
    {
        using var scratch = new Scratch();
        var deck = Run(scratch, "x,y\n0,0\n400,0\n");
        Edit(deck, farm => farm.Set(keyword, value));
        Assert.Contains(Report(deck).Warnings, warning => warning.Contains(words));
    }

    [Fact]
    public void Wakes_that_had_not_arrived_get_a_warning()
    {
        using var scratch = new Scratch();
        var deck = Run(scratch, "x,y\n0,0\n400,0\n", options => options with { Duration = 40 });
        Assert.Contains("had not arrived at T2", Assert.Single(Report(deck).Warnings));
    }

    [Theory]
    [InlineData(60, 10)]
    [InlineData(100, 30)]
    public void An_earlier_runs_frames_are_not_drawn(double duration, double interval)
    {
        using var scratch = new Scratch();
        var deck = Run(scratch, "x,y\n0,0\n", options => options with { Slices = true, Duration = 100 }, farm => Timed(farm, 100, 10));
        var earlier = Directory.GetFiles(scratch["farm/vtk_ff"]).Order().Select(File.ReadAllBytes).ToList();
        Directory.Delete(scratch["farm/vtk_ff"], recursive: true);
        Edit(deck, farm => Timed(farm, duration, interval));
        Shell.Run(scratch.Folder, Paths.Executable, deck, "--threads", "1").AssertSuccess();

        // The names are those of FAST.Farm 3.0, which leaves the frames that it does not overwrite.
        var later = Directory.GetFiles(scratch["farm/vtk_ff"]).Order().Select(File.ReadAllBytes).ToList();
        Directory.Delete(scratch["farm/vtk_ff"], recursive: true);
        Directory.CreateDirectory(scratch["farm/vtk_ff"]);
        foreach (var (number, bytes) in later.Concat(earlier.Skip(later.Count)).Index())
        {
            File.WriteAllBytes(scratch[$"farm/vtk_ff/case.Low.DisXY1.{number:D3}.vtk"], bytes);
        }

        var (results, warnings) = Report(deck);
        Assert.Equal(
            Enumerable.Range(0, (int)(duration / interval) + 1).Select(frame => frame * interval),
            results.Flow!.Frames.Select(frame => frame.Time));
        Assert.Contains("do not belong to this run", Assert.Single(warnings));

        static DeckTemplate Timed(DeckTemplate farm, double duration, double interval) =>
            farm.Set("TMax", duration).Set("WrDisDT", interval);
    }

    [Fact]
    public void A_table_that_starts_after_the_run_is_explained()
    {
        using var example = new ExampleCase().Place((0, 0)).Set("TMax", 2).Set("turbine.fst", "TStart", 120);
        example.Run("--threads", "1").AssertSuccess();
        Assert.Contains("TStart = 120 s is after the end", Assert.Throws<InputException>(() => Report(example.Deck)).Message);
    }

    private static (FarmResults Results, List<string> Warnings) Report(string deck)
    {
        var problems = new Problems();
        return (new(deck, start: null, problems), [.. problems.All.Select(problem => problem.Message)]);
    }

    private static void Edit(string path, Func<DeckTemplate, DeckTemplate> edit) =>
        File.WriteAllText(path, edit(new(File.ReadAllText(path))).ToString());

    /// <summary>Runs 80-m disks in a uniform wind of 8 m/s, unless the options are changed.</summary>
    private static string Run(
        Scratch scratch, string layout, Func<SetupOptions, SetupOptions>? change = null, Func<DeckTemplate, DeckTemplate>? edit = null)
    {
        var options = CaseWriterTests.Disk(scratch) with
        {
            Layout = scratch.Write("layout.csv", layout),
            Intensity = 0,
            Shear = 0,
            Duration = 180,
            Coarsening = 2,
            WakeLength = 8,
            Slices = false,
        };
        var deck = CaseWriter.Write(change?.Invoke(options) ?? options, new(), _ => { });
        Edit(deck, edit ?? (farm => farm));
        Shell.Run(scratch.Folder, Paths.Executable, deck, "--threads", "1").AssertSuccess();
        return deck;
    }
}
