using System.Numerics;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Studio;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Setup;

public class CaseWriterTests
{
    internal const string Curves = "wind,power,thrust\n4,70,0.8\n8,700,0.8\n12,1900,0.7\n25,2000,0.05\n";

    [Theory]
    [InlineData("")]
    [InlineData("--wind 4 --wake curled")]
    [InlineData("--yaw-control --ti 0")]
    [InlineData("--yaw-control --ti 0 --turbine ../generic-5mw/turbine.fst")]
    [InlineData("--wind 22 --direction 200 --shear 0.3 --added-turbulence")]
    [InlineData("--turbine curves.csv --diameter 80 --hub-height 70 --wind 11.3 --direction 31")]
    [InlineData("--turbine ../generic-5mw/turbine.fst --ti 0")]
    public void Check_finds_nothing_to_warn_of(string options)
    {
        using var example = new ExampleCase();
        File.WriteAllText(example["curves.csv"], Curves);
        Shell.Run(example.Folder, [Paths.Executable, "init", "new", "--rows", "1", "--columns", "2", "--spacing", "2", "--tmax", "60",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).AssertSuccess();
        var problems = new Problems();
        Assert.NotNull(FarmCase.Load(example["new/case.fstf"], new() { ReadTurbine = TurbineFiles.Read }, problems));
        Assert.Empty(problems.All);
    }

    [Fact]
    public void The_wind_that_a_run_sees_has_the_asked_speed_shear_and_intensity()
    {
        using var scratch = new Scratch();
        var options = Disk(scratch) with { Wind = 10, Intensity = 0.1, Shear = 0.2, Duration = 500, Coarsening = 2, WakeLength = 2 };
        Shell.Run(scratch.Folder, Paths.Executable, CaseWriter.Write(options, new(), _ => { })).AssertSuccess();
        using var slices = SliceSeries.Open(Path.Combine(options.Folder, "case"), FieldName.Slice(2, 1))!;
        Vector3[] upwind = [.. Enumerable.Range(0, slices.Count).Select(slices.Read)
            .SelectMany(frame => frame.Wind.Where((_, n) => n % frame.Grid.CountX < 4))];
        var mean = upwind.Average(wind => wind.X);
        Assert.Equal(10, mean, 0.15);
        Assert.Equal(0.1, Math.Sqrt(upwind.Average(wind => Math.Pow(wind.X - mean, 2))) / 10, 0.012);
    }

    [Fact]
    public void Grid_nodes_lie_on_the_nodes_of_the_turbulence_box()
    {
        foreach (var wind in new[] { 3, 6.5, 8, 10, 14, 25 })
        {
            var plan = Plan(new("") { Wind = wind, Direction = 250 });
            var box = plan.Turbulence(new());
            Assert.Equal(plan.BoxSpeed * plan.Clock.LowStep, plan.Domain.Spacing.X, 1e-9);
            Assert.True(plan.Domain.End.Y < (box.CountY - 1) * box.Spacing.Y / 2);
            foreach (var node in new[] { plan.Domain.Origin, plan.Domain.Node(1, 1, 1), plan.Around(plan.Sites[^1]).End })
            {
                double[] indices =
                [
                    node.X / box.Spacing.X, node.Y / box.Spacing.Y + (box.CountY - 1) / 2.0,
                    (node.Z - plan.BoxHeight) / box.Spacing.Z + (box.CountZ - 1) / 2.0,
                ];
                Assert.All(indices, index => Assert.Equal(Math.Round(index), index, 1e-6));
            }
        }
    }

    [Fact]
    public void A_curled_wake_gets_a_step_short_enough_for_its_explicit_march()
    {
        var plan = Plan(new("") { Wake = WakeModel.Curled });
        Assert.InRange(plan.Clock.LowStep, 0.1, plan.RadialStep / (2 * 8));
    }

    [Theory]
    [InlineData(270)]
    [InlineData(225)]
    public void The_box_of_a_thousand_turbines_stays_within_the_limit_and_says_what_it_gave_up(double direction)
    {
        var (plan, problems) = (Plan(new("") { Rows = 32, Columns = 32, Direction = direction, BoxLimit = 2 }), new Problems());
        var box = plan.Turbulence(problems);
        Assert.InRange(box.Bytes, 1e9, 2e9);
        Assert.True(plan.Domain.End.Y <= (box.CountY - 1) * box.Spacing.Y / 2);
        Assert.Contains("apart across the wind", Assert.Single(problems.All).Message);
    }

    [Fact]
    public void A_long_run_of_a_wide_farm_gets_a_short_box_that_is_moved_aside_and_no_warning()
    {
        var (plan, problems) = (Plan(new("") { Rows = 8, Columns = 10, Duration = 4200 }), new Problems());
        var box = plan.Turbulence(problems);
        var (passes, aside) = (4200 * plan.BoxSpeed / box.Spacing.X / box.CountX, box.Spacing.Y * box.CountX / box.ShiftEvery);
        Assert.InRange(box.Bytes, 5e8, 2e9);
        Assert.InRange(aside / box.LengthScale, 8, 9);
        Assert.InRange(passes, 4, box.Spacing.Y * box.CountY / aside);
        Assert.Empty(problems.All);
    }

    [Fact]
    public void A_box_that_is_moved_aside_has_no_seam_and_brings_new_gusts_of_the_same_kind()
    {
        using var scratch = new Scratch();
        var options = Disk(scratch) with { Rows = 8, Intensity = 0.1, Shear = 0, Coarsening = 4, Duration = 6000, BoxLimit = 0.01 };
        var deck = CaseWriter.Write(options, new(), _ => { });
        var shifted = Lines();
        var inflow = new DeckTemplate(File.ReadAllText(scratch["farm/InflowWind.dat"]));
        File.WriteAllText(scratch["farm/InflowWind.dat"], inflow.Set("ShiftEvery", 0).ToString());
        var plain = Lines();
        var pass = Enumerable.Range(10, plain[0].Length / 2).First(lag => Correlation(plain, lag) > 0.999);
        Assert.InRange(Correlation(shifted, pass), -0.1, 0.1);
        Assert.All([0, 1, 3, 10], lag => Assert.Equal(Correlation(plain, lag), Correlation(shifted, lag), 0.04));

        // Where the box's last plane leads to its first, the wind changes no more than it does elsewhere.
        Assert.InRange((Change(pass) + Change(2 * pass)) / 2 / Enumerable.Range(1, pass).Average(Change), 0.5, 1.5);

        double Change(int level) => shifted.Average(line => Math.Pow(line[level] - line[level - 1], 2));

        double Correlation(double[][] lines, int lag) =>
            lines.Average(line => line.Zip(line[lag..], (a, b) => a * b).Average()) / plain.Average(line => line.Average(u => u * u));

        // The gusts at each node of one line across the farm, against time
        double[][] Lines()
        {
            var farm = Load(deck);
            var (grid, stride) = (farm.Deck.Domain, (farm.Deck.Domain.CountZ + 3) & ~3);
            var (wind, nodes) = (farm.Wind.OpenDomain(GridWindow.Whole(grid)), new Vector4[grid.CountY * stride]);
            var lines = Enumerable.Range(0, grid.CountY).Select(_ => new double[farm.Deck.Clock.Levels]).ToArray();
            for (var level = 0; level < lines[0].Length; level++)
            {
                wind.Fill(level, 0, 0, 0, grid.CountY, stride, nodes);
                Array.ForEach([.. lines.Index()], line => line.Item[level] = nodes[line.Index * stride + 2].X - 8);
            }

            return lines;
        }
    }

    [Fact]
    public void A_case_is_replaced_only_when_that_is_asked_for()
    {
        using var scratch = new Scratch();
        var mine = scratch.Write("demo/turbine/tower.dat", "mine");
        var refused = Shell.Run(scratch.Folder, Paths.Executable, "init", "demo", "--ti", "0");
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("--force", refused.Errors);
        Assert.Equal([mine], Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories));
        Assert.Equal("mine", File.ReadAllText(mine));

        Shell.Run(scratch.Folder, Paths.Executable, "init", "demo", "--ti", "0", "--force").AssertSuccess();
        Assert.All(Directory.GetFiles(scratch["demo/turbine"]), file => Assert.Equal(
            File.ReadAllText(Path.Combine(Paths.Repository, "examples", "generic-5mw", Path.GetFileName(file))), File.ReadAllText(file)));
    }

    [Theory]
    [InlineData("--ti 8", "0.08")]
    [InlineData("--wind 8,5", "decimal point")]
    [InlineData("--wind NaN", "--wind")]
    [InlineData("--turbine curves.csv", "--diameter")]
    [InlineData("--layout degrees.csv", "\"longitude\"")]
    [InlineData("--layout degrees.csv --rows 3", "leave one out")]
    [InlineData("--layout missing.csv", "missing.csv")]
    [InlineData("--wind-series curves.csv --wind 9", "leave one out")]
    [InlineData("--wake 7", "polar or curled or cartesian")]
    [InlineData("--rows 2.5", "whole number")]
    [InlineData("--turbine curves.csv --turbine curves.csv", "TYPE=")]
    [InlineData("--turbine A=curves.csv --diameter B=80", "--turbine B=FILE")]
    [InlineData("--openfast-library none.so", "no such file")]
    public void Bad_input_gets_one_message_and_writes_nothing(string options, string words)
    {
        using var scratch = new Scratch();
        scratch.Write("curves.csv", Curves);
        scratch.Write("degrees.csv", "7.83,55.48\n7.84,55.48\n");
        var outcome = Shell.Run(scratch.Folder, [Paths.Executable, "init", "demo", .. options.Split(' ')]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(words, Assert.Single(outcome.All.Trim().Split('\n')));
        Assert.False(Path.Exists(scratch["demo"]));
    }

    [Theory]
    [InlineData(8.0, false)]
    [InlineData(1.0, false)]
    [InlineData(360.0, false)]
    [InlineData(307.0, false)]
    [InlineData(12.345, false)]
    [InlineData(8.0, true)]
    [InlineData(601.0, true)]
    [InlineData(null, true)]
    [InlineData(null, false)]
    public void The_last_step_reaches_the_time_asked_for(double? duration, bool curves)
    {
        using var scratch = new Scratch();
        var options = (curves ? Disk(scratch) : new(scratch["farm"])) with { Duration = duration, Intensity = 0 };
        var clock = Load(CaseWriter.Write(options, new(), _ => { })).Deck.Clock;
        var end = (clock.Levels - 1) * clock.Step;
        Assert.InRange(end - (duration ?? clock.Duration), duration is null ? -0.01 : -1e-9, duration is 8 or 360 ? 1e-9 : clock.Step);
    }

    [Fact]
    public void Any_mix_of_sizes_winds_and_options_passes_the_check()
    {
        var random = new Random(14);
        for (var trial = 0; trial < 40; trial++)
        {
            using var scratch = new Scratch();
            var diameter = Math.Round(Between(10, 300));
            var layout = $"x (D),y (D),z (D),yaw\n0,0,0,{Between(-60, 60):F1}\n{Between(2, 9):F1},1,{trial % 2 * Between(0, 1):F2},0\n";
            var power = 0.2e-3 * diameter * diameter;
            var curves = $"wind,power,Ct\n2,{8 * power:F4},0.8\n8,{512 * power:F4},0.8\n50,{1000 * power:F4},0.1\n";
            var options = new SetupOptions(scratch["farm"])
            {
                Layout = scratch.Write("layout.csv", layout),
                Wind = Between(2, 50),
                Direction = Between(0, 360),
                Shear = Between(-0.2, 0.6),
                Intensity = 0,
                Coarsening = Between(1, 4),
                Wake = WakeModel.All[trial % WakeModel.All.Count],
                WakeLength = random.Next(1, 40),
                Duration = Math.Round(Between(1, 900), trial % 3),
            };
            options = trial % 4 == 0 ? options : options with
            {
                Turbine = scratch.Write("curves.csv", curves),
                Diameter = diameter,
                HubHeight = diameter * Between(0.5, 1.5),
            };
            Load(CaseWriter.Write(options, new(), _ => { }));
        }

        double Between(double least, double most) => least + (most - least) * random.NextDouble();
    }

    [Theory]
    [InlineData("init")]
    [InlineData("report")]
    public void A_commands_usage_does_not_begin_with_a_case(string command) => Assert.Matches(
        $@"Usage:\s+\S+ {command} <", Shell.Run(Paths.Repository, Paths.Executable, command, "--help").AssertSuccess().Output);

    /// <summary>Reads a case, which must have no error.</summary>
    internal static FarmCase Load(string deck)
    {
        var problems = new Problems();
        var farm = FarmCase.Load(deck, new() { ReadTurbine = TurbineFiles.Read }, problems);
        Assert.DoesNotContain(problems.All, problem => problem.IsError);
        return farm!;
    }

    /// <summary>One turbine of 80 m that is only its curves.</summary>
    internal static SetupOptions Disk(Scratch scratch) =>
        new(scratch["farm"]) { Rows = 1, Columns = 1, Turbine = scratch.Write("curves.csv", Curves), Diameter = 80, HubHeight = 70 };

    private static CasePlan Plan(SetupOptions options) => new(options, new(options, new()));
}
