using System.Text.RegularExpressions;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Tests.Formats.Farm;
using ClusterFarm.Tests.Formats.Wind;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Checks;

public sealed class ChecksTests : IDisposable
{
    private readonly FarmText farm = new();

    public ChecksTests() => WindFiles.TurbSim(farm.Files["wind/a.bts"]);

    public void Dispose() => farm.Dispose();

    [Theory]
    [InlineData("NY_Low 40", 0, "NY_Low <= 30", "NY_Low 30", "NY_Low 31")]
    [InlineData("Y0_Low -400;NY_Low 31", 0, "Y0_Low >= -385", "Y0_Low -385", "Y0_Low -386")]
    [InlineData("NZ_Low 20", 0, "NZ_Low <= 13", "NZ_Low 13", "NZ_Low 14")]
    [InlineData("Z0_Low 2", 0, "Z0_Low >= 9", "Z0_Low 9", "Z0_Low 8.9")]
    [InlineData("NX_Low 41", 90, "NX_Low <= 24", "NX_Low 24", "NX_Low 25")]
    [InlineData("NX_Low 41", -45, "NX_Low <= 22", "NX_Low 22", "NX_Low 23")]
    [InlineData("DT_High 0.3", 0, "use 0.25", "DT_High 0.25", "DT_High 0.26")]
    [InlineData("WrDisDT 2.4", 0, "use 2", "WrDisDT 2", "WrDisDT 2.1")]
    [InlineData("NumRadii 15", 0, "NumRadii >= 31", "NumRadii 31", "NumRadii 20")]
    [InlineData("NY_High 8", 0, "NY_High >= 11", "NY_High 11", "NY_High 9")]
    [InlineData("NX_Low 8", 0, "NX_Low >= 10", "NX_Low 10", "NX_Low 8")]
    [InlineData("OutDisWindY 300", 0, "from -200 to 200", "OutDisWindY 200", "OutDisWindY 201")]
    public void An_error_gives_a_value_that_works(string fault, double direction, string remedy, string works, string fails)
    {
        farm.Place("0 0 0 turbine.fst -64 -63 20 16 14 13").Inflow("WindType 3", "FileName_BTS a.bts", $"PropagationDir {direction}");
        Assert.Contains(remedy, farm.Set(fault.Split(';')).Error().Message);
        farm.Set(works).Load();
        Assert.Null(farm.Set(fails).TryLoad());
    }

    [Theory]
    [InlineData("Y0_Low -454", "Y0_Low -456")]
    [InlineData("Y0_Low 19", "Y0_Low 21")]
    [InlineData("Z0_Low 125", "Z0_Low 126")]
    public void Before_release_3_5_a_grid_may_reach_a_little_beyond_a_field(string within, string beyond)
    {
        farm.Place("0 0 0 turbine.fst -64 -63 20 16 14 13").Inflow("WindType 3", "FileName_BTS a.bts")
            .Set("NOutDisWindXY 0", "NOutDisWindXZ 0");
        bool Covers(string setting, Version release)
        {
            farm.AsVersion = release;
            farm.Set(setting).TryLoad();
            return !farm.Problems.All.Any(problem => problem.IsError && problem.Message.Contains("a.bts"));
        }

        Assert.Equal((true, false, false), (Covers(within, new(3, 4, 1)), Covers(beyond, new(3, 4, 1)), Covers(within, new(3, 5, 0))));
    }

    [Theory]
    [InlineData("case.fstf", "TStart=6.5", true)]
    [InlineData("case.fstf", "TStart=6", false)]
    [InlineData("turbine.fst", "TStart=120", true)]
    [InlineData("turbine.fst", "TStart=5 DT_Out=4", true)]
    [InlineData("turbine.fst", "TStart=5 DT_Out=3", false)]
    public void A_table_that_would_stay_empty_draws_a_warning(string file, string settings, bool warns)
    {
        using var example = new ExampleCase().Set("TMax", 7).Set("DT_Low", 2);
        Array.ForEach(settings.Split(' '), setting => example.Set(file, setting.Split('=')[0], setting.Split('=')[1]));
        var problems = new Problems();
        Assert.NotNull(FarmCase.Load(example.Deck, new() { ReadTurbine = TurbineDeckReader.Read }, problems));
        var warnings = problems.All.Where(problem => problem.Message.StartsWith("TStart", StringComparison.Ordinal) && !problem.IsGuidance);
        Assert.Equal(warns ? [file] : [], warnings.Select(problem => Path.GetFileName(problem.Where.File)));
    }

    [Theory]
    [InlineData("../generic-5mw/InflowWind.dat", "WindVxiList", -250, false, "point 1 of WindVxiList")]
    [InlineData("ElastoDyn.dat", "PtfmSway", 30, true, "displaced as ElastoDyn's platform starts, the turbine spans y")]
    [InlineData("ElastoDyn.dat", "PtfmRoll", 15, true, "displaced as ElastoDyn's platform starts, the turbine spans y")]
    public void What_lies_outside_a_box_is_named(string file, string keyword, double value, bool isError, string words)
    {
        using var example = new ExampleCase().Set(file, keyword, value);
        var problems = new Problems();
        FarmCase.Load(example.Deck, new() { ReadTurbine = TurbineDeckReader.Read }, problems);
        var problem = Assert.Single(problems.All, problem => !problem.IsGuidance);
        Assert.Contains(words, problem.Message);
        Assert.Equal(isError, problem.IsError);
    }

    [Fact]
    public void A_tower_below_its_box_is_named()
    {
        farm.Turbine = new(0.05, farm.Turbine.Envelope with { OtherPoints = [new(0, 0, 3)] });
        Assert.Contains("with the nodes of AeroDyn's tower table, the turbine spans z = 3.0", farm.Error().Message);
    }

    [Fact]
    public void A_field_that_is_not_periodic_must_reach_the_far_end_and_outlast_the_run()
    {
        WindFiles.TurbSim(farm.Files["wind/a.bts"], periodic: false, planes: 200);
        farm.Place("0 0 0 turbine.fst -64 -63 20 16 14 13").Inflow("WindType 3", "FileName_BTS a.bts");
        Assert.Contains("at the start has arrived only at 393 m; use NX_Low <= 24", farm.Error().Message);

        // The field lasts 100 s, of which the way from its start at x = 385 m to X0_Low takes 73.1 s.
        Assert.Contains("use TMax <= 26, or a field that is periodic", farm.Set("NX_Low 24", "TMax 27").Error().Message);
        farm.Set("TMax 26").Load();
    }

    [Fact]
    public void A_box_too_short_for_yaw_is_an_error_only_at_the_yaw_that_the_deck_prescribes()
    {
        farm.Set("NX_High 4").Place("0 0 0 turbine.fst -24 -63 20 16 14 13", "300 0 0 turbine.fst 276 -63 20 16 14 13").Load();
        Assert.Empty(farm.Warnings);
        Assert.Contains(farm.Problems.All, problem => problem.IsGuidance && problem.Message.Contains("at other yaw angles"));

        farm.Turbine = new(0.05, farm.Turbine.Envelope with { YawsFreely = true });
        farm.Load();
        Assert.EndsWith("(likewise turbine 2)", Assert.Single(farm.Warnings).Message);

        farm.Turbine = new(0.05, farm.Turbine.Envelope with { Yaws = [0, Math.PI / 2] });
        var error = farm.Error();
        Assert.Equal(farm.LineOf("NumTurbines") + 3, error.Where.Line);
        var remedy = Regex.Match(error.Message, @"use X0_High = (\S+), NX_High >= (\d+)").Groups;
        farm.Set($"NX_High {remedy[2]}").Place($"0 0 0 turbine.fst {remedy[1]} -63 20 16 14 13").Load();
    }

    [Fact]
    public void Every_fault_is_reported_at_once()
    {
        farm.Turbine = new(0.03, farm.Turbine.Envelope);
        farm.Files.Write("sc.dll", "MZ");
        farm.Set("UseSC True", "SC_FileName sc.dll", "Mod_SharedMooring 3", "SharedMoorFile lines.dat", "NY_Low 50", "C_NearWake 3",
            "OutFmt \"I5\"")
            .Place("0 0 0 turbine.fst -64 -30 20 16 14 13", "500 0 0 absent.fst 436 -63 20 16 14 13").Inflow(
                "WindType 3", "FileName_BTS a.bts");
        Assert.Null(farm.TryLoad());
        string[] expected =
            ["Windows library", "lines.dat", "absent.fst", "below 2.5", "no Fortran format", "use 0.02941176", "use Y0_High",
                "NY_Low <= 30"];
        Assert.Equal(
            expected, farm.Problems.All.Where(problem => problem.IsError).Select(problem => expected.First(problem.Message.Contains)));
    }

    [Theory]
    [InlineData("DT_Low 2.5;WrDisDT 5", "DT_Low", "at most 2.37 s")]
    [InlineData("dY_Low 15", "dY_Low", "at most 10.1 m")]
    [InlineData("Y0_Low -200", null, "y = -300 to 300")]
    [InlineData("Z0_Low 0", "Z0_Low", "at or below the ground")]
    [InlineData("NX_High 26", null, "use 29 nodes along x")]
    [InlineData("dr 6", "dr", "largest chord, 4 m")]
    [InlineData("NumRadii 30", "NumRadii", "at least 39")]
    [InlineData("NumPlanes 50", "NumPlanes", "at least 150")]
    [InlineData("Mod_WakeDiam 3", "Mod_WakeDiam", "use 1")]
    [InlineData("Mod_Meander 1", "Mod_Meander", "use 3")]
    [InlineData("DT_High 0.5", "DT_High", "at most 0.25 s")]
    public void Each_rule_of_the_modelling_guidance_has_its_own_advice(string fault, string? keyword, string advice)
    {
        farm.Turbine = new(0.05, farm.Turbine.Envelope with { HighestFrequency = 2, Apex = new(0, 0, 80), TipOffset = 0 });
        farm.Place("0 0 0 turbine.fst -52 -60 20 4 4 4").Set(
            "dX_Low 10", "dY_Low 10", "dZ_Low 10", "NX_Low 101", "NY_Low 61", "NZ_Low 20", "Y0_Low -300",
            "NX_High 31", "NY_High 31", "NZ_High 31", "dr 4", "NumRadii 40", "NumPlanes 150", "Mod_WakeDiam 1", "Mod_Meander 3",
            "C_Meander 1.9", "OutDist 40, 40");
        var text = farm.Text.Replace("YawErrT2", "YawErrT1").Replace("T2N03", "T1N03");
        farm.Load(text);
        Assert.Empty(farm.Problems.All);

        farm.Load(farm.Set(fault.Split(';')).Text.Replace("YawErrT2", "YawErrT1").Replace("T2N03", "T1N03"));
        var problem = Assert.Single(farm.Problems.All, problem => !problem.Message.Contains("other yaw"));
        Assert.Contains(advice, problem.Message);
        Assert.Equal(
            (true, keyword is null ? farm.LineOf("NumTurbines") + 3 : farm.LineOf(keyword)), (problem.IsGuidance, problem.Where.Line));
    }

    [Fact]
    public void Grids_that_fall_between_the_nodes_of_synthetic_wind_and_a_box_that_repeats_get_advice()
    {
        WindFiles.Hawc(farm.Files["wind/h_#.bin"]);
        farm.Set("TMax 50").Inflow([.. InflowTests.HawcSettings("h_#.bin"), "ScaleMethod 0", "WindProfile 0"]).Load();
        var advice = string.Join('\n', farm.Problems.All.Where(problem => problem.IsGuidance));
        Assert.All(["use a box of 128 planes", "a multiple of 4 m, such as 24", "no multiple of dY_High", "dY_High = 70"],
            text => Assert.Contains(text, advice));
    }

    [Theory]
    [InlineData("NX_Low 2000000000")]
    [InlineData("NX_High 90000;NY_High 90000")]
    [InlineData("TMax 1e300")]
    [InlineData("DT_High 1e-6")]
    [InlineData("NumRadii 1000000")]
    [InlineData("NumTurbines 2000000000")]
    [InlineData("NOutDist 2000000000")]
    public void Absurd_sizes_are_refused_with_their_limit(string fault) =>
        Assert.Matches("at most|limit is", farm.Set(fault.Split(';')).Error().Message);
}
