using ClusterFarm.Formats;
using ClusterFarm.Studio.Comparison;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Studio.Comparison;

public sealed class RunComparisonTests : IDisposable
{
    private static readonly ComparisonOptions Common = new() { CommonOnly = true };

    private readonly MadeUpRuns runs = new();

    public void Dispose() => runs.Dispose();

    [Fact]
    public void Equal_runs_agree_in_every_channel()
    {
        var comparison = runs.Write().Compare();
        Assert.Equal((Verdict.Agree, 13), (comparison.Verdict, comparison.Channels.Count()));
        Assert.All(comparison.Differences, difference => Assert.Equal(0, difference.Value));
        Assert.Empty(comparison.Notes);
    }

    [Theory]
    [InlineData("", "RtVAmbT1", 0.02, "ambient", 0.02)]
    [InlineData("", "WkDfVxT1N01D1", 0.2, "speed", 0.2)]
    [InlineData("", "WkPosZT1D1", 3, "position", 3)]
    [InlineData(".T1", "RootMyb1", 100, "mean", 100 * 100 / 5050.0)]
    [InlineData(".T2", "RootMyb1", 150, "struck-mean", 100 * 150 / 5075.0)]
    public void An_offset_is_measured_and_held_against_its_limit(string table, string channel, double offset, string limit, double expected)
    {
        runs.OfB[table].Change(channel, (time, old) => old(time) + offset);
        var comparison = runs.Write().Compare();

        var worst = Assert.Single(comparison.Differences, difference => difference.IsOver);
        Assert.Equal((Verdict.Differ, channel, limit), (comparison.Verdict, worst.Channel, worst.Limit.Name));
        Near.Relative(expected, worst.Value, 0.02);
        Assert.Equal(Verdict.Agree, runs.Compare(new ComparisonOptions().WithLimits($"{limit}={1.1 * expected}")).Verdict);
        Assert.Equal(Verdict.Agree, runs.Compare(new() { Skipped = [channel[..4].ToUpperInvariant() + "*"] }).Verdict);
    }

    [Fact]
    public void A_larger_swing_shows_in_the_deviation_and_the_fatigue_load()
    {
        runs.OfB[".T1"].Change("RootMyb1", (time, old) => 5000 + 1.1 * (old(time) - 5000));
        var over = runs.Write().Compare().Differences.Where(difference => difference.IsOver).ToList();
        Assert.Equal(["deviation", "fatigue"], over.Select(difference => difference.Measure).Order());
        Assert.All(over, difference => Assert.Equal(100 * 0.1 / 1.05, difference.Value, 0.01));
    }

    [Theory]
    [InlineData("RootMyb1", Verdict.Agree)]
    [InlineData("Wave1Elev", Verdict.Differ)]
    [InlineData("GenPwr", Verdict.Differ)]
    public void Only_what_goes_round_with_the_rotor_may_be_out_of_step(string channel, Verdict expected)
    {
        runs.OfB[".T1"].Change(channel, (time, old) => old(time + 2));
        Assert.Equal(expected, runs.Write().Compare().Verdict);
    }

    [Theory]
    [InlineData(2, Verdict.Agree)]
    [InlineData(-2, Verdict.Agree)]
    [InlineData(4, Verdict.Differ)]
    public void A_front_may_be_one_step_early_or_late(double delay, Verdict expected)
    {
        runs.OfB[""].Change("WkDfVxT1N01D1", (time, old) => old(time - delay));
        runs.OfB[""].Change("WkPosZT1D1", (time, old) => old(time - delay));
        Assert.Equal(expected, runs.Write().Compare().Verdict);
    }

    [Fact]
    public void One_wrong_row_is_no_front()
    {
        runs.OfB[""].Change("WkDfVxT1N01D1", (time, old) => time == MadeUpRuns.FrontTime ? -9 : old(time));
        Assert.Equal(Verdict.Differ, runs.Write().Compare().Verdict);
    }

    /// <summary>The front has passed after 630 m / (8 m/s / 2) + 100 s.</summary>
    [Theory]
    [InlineData("Mod_Wake", 1, 200, 30, Verdict.Agree)]
    [InlineData("Mod_Wake", 2, 200, 30, Verdict.Differ)]
    [InlineData("Mod_Wake", 1, 900, 258, Verdict.Differ)]
    [InlineData("PropagationDir", 90, 200, 30, Verdict.Differ)]
    public void Limits_are_wider_only_where_and_while_a_polar_front_strikes(string keyword, int value, int end, int start, Verdict expected)
    {
        foreach (var run in new[] { runs.A, runs.B })
        {
            run.Set("TMax", end).Set(keyword == "Mod_Wake" ? "case.fstf" : "InflowWind.dat", keyword, value);
        }

        runs.OfA.Values.Concat(runs.OfB.Values).ToList().ForEach(table => table.End = end);
        runs.OfB[".T2"].Change("RootMyb1", (time, old) => 5000 + 1.1 * (old(time) - 5000));
        var comparison = runs.Write().Compare();
        Assert.Equal(expected, comparison.Verdict);
        Assert.Equal(start, comparison.Fronts.Start, 2.0);
    }

    [Fact]
    public void What_does_not_change_a_result_is_no_difference()
    {
        runs.OfB[".T1"].Step = 0.1;
        runs.OfB[".T1"].Channels.Reverse();
        runs.OfB[".T1"].Channels.Add(("ConvIter", "(-)", _ => 3));
        runs.OfB[".T2"].Channels[1] = runs.OfB[".T2"].Channels[1] with { Name = "ROOTMYB1", Unit = "(kN·m)" };
        runs.OfB[".T2"].Change("YawBrMzp", (time, _) => 1e-3 * Math.Sin(time));
        runs.OfB[""].Change("AziSkewT1", (_, _) => -179.9);
        runs.OfA[""].Channels.Add(("WkPosXT9D1", "(m)", time => 12345 + Math.Sin(time)));
        runs.OfB[""].Channels.Add(runs.OfA[""].Channels[^1]);
        runs.OfB[""].Format = "E3";
        File.WriteAllText(runs.B["case.T3.out"], "left from an earlier run");

        var comparison = runs.Write().Compare();

        Assert.Equal((Verdict.Agree, 14), (comparison.Verdict, comparison.Channels.Count()));
        Assert.Contains("rows are 0.25 s apart in A and 0.1 s in B", Assert.Single(comparison.Notes));
    }

    [Fact]
    public void Columns_that_FAST_Farm_leaves_blank_are_named_and_not_counted()
    {
        runs.OfA[""].Change("RtCtAvgT1", (time, old) => time == 0 ? old(time) : 0);
        runs.OfA[""].Channels.Add(("EddVisT1N01D1", "INVALID", _ => 0));
        runs.OfB[""].Channels.Add(("EddVisT1N01D1", "INVALID", _ => 4));
        var comparison = runs.Write().Compare();
        Assert.Equal((Verdict.Agree, 12), (comparison.Verdict, comparison.Channels.Count()));
        Assert.Equal("farm: not computed in A: RtCtAvgT1, EddVisT1N01D1", Assert.Single(comparison.Notes));
    }

    [Theory]
    [InlineData("channel", "T1: only in A: RootMyb1")]
    [InlineData("unit", "T1: in (kW) in A, but (W) in B: GenPwr")]
    [InlineData("turbine", "B has no table of T2")]
    [InlineData("turbine in both", "A has no table of T2")]
    [InlineData("farm", "B has no table of farm")]
    [InlineData("shorter", "T1: A runs from 0 to 200 s, but B from 0 to 120 s")]
    [InlineData("both unfinished", "is cut short at 120 s, where TMax is 200 s")]
    [InlineData("cut", "case.T1.out is cut short at 199.75 s")]
    [InlineData("hole", "case.T1.out lacks the rows between 0.25 and 1.25 s")]
    [InlineData("empty", "case.T1.out has no rows")]
    public void What_is_missing_is_named_and_is_no_agreement_unless_the_user_says_so(string fault, string expected)
    {
        var (table, file) = (runs.OfB[".T1"], runs.B["case.T1.out"]);
        Action? before = fault switch
        {
            "channel" => () => table.Channels.RemoveAt(1),
            "unit" => () => table.Channels[0] = table.Channels[0] with { Unit = "(W)" },
            "turbine" => () => runs.OfB.Remove(".T2"),
            "turbine in both" => () => Array.ForEach([runs.OfA, runs.OfB], tables => tables.Remove(".T2")),
            "farm" => () => runs.OfB.Remove(""),
            "shorter" => () => runs.B.Set("TMax", table.End = 120),
            "both unfinished" => () => table.End = runs.OfA[".T1"].End = 120,
            _ => null,
        };
        before?.Invoke();
        runs.Write();
        File.WriteAllText(file, fault switch
        {
            "cut" => $"{table}"[..^9],
            "hole" => string.Join('\n', $"{table}".Split('\n').Where((_, line) => line is < 4 or > 6)),
            "empty" => "",
            _ => $"{table}",
        });

        var comparison = runs.Compare();

        Assert.Equal(Verdict.Incomplete, comparison.Verdict);
        Assert.Contains(comparison.Gaps, gap => gap.Contains(expected));
        Assert.Contains(expected, ComparisonText.Summary(comparison));
        Assert.Equal(Verdict.Agree, runs.Compare(Common).Verdict);
    }

    [Fact]
    public void Nothing_compared_is_never_agreement() =>
        Assert.Equal(Verdict.Incomplete, runs.Write().Compare(Common with { Skipped = ["*"] }).Verdict);

    [Theory]
    [InlineData(".T2", "GenPwr", double.NaN)]
    [InlineData("", "WkPosZT1D1", double.PositiveInfinity)]
    public void A_value_that_is_no_number_differs_even_before_the_period_and_in_both_runs(string table, string channel, double value)
    {
        runs.OfA[table].Change(channel, (time, old) => time == 10 ? value : old(time));
        runs.OfB[table].Change(channel, (time, old) => time == 10 ? value : old(time));
        var comparison = runs.Write().Compare(Common);
        Assert.Equal(Verdict.Differ, comparison.Verdict);
        Assert.EndsWith($"{channel}: no number in A at 10 s", $"{comparison.Differences[0]}");
    }

    [Theory]
    [InlineData("8.15 0 0", "0 0 90", Verdict.Differ)]
    [InlineData("8.05 0 0", "0 0 90", Verdict.Agree)]
    [InlineData("NaN NaN NaN", "0 0 90", Verdict.Differ)]
    [InlineData("8 0 0", "0 0 95", Verdict.Incomplete)]
    [InlineData("8", "0 0 90", Verdict.Incomplete)]
    public void Slices_are_compared_at_the_times_that_both_runs_have(string wind, string origin, Verdict expected)
    {
        Frame(runs.A, 0, "3 0 0", "0 0 90");
        Frame(runs.A, 1, "8 0 0", "0 0 90");
        Frame(runs.A, 2, "5 0 0", "0 0 90");
        Frame(runs.B, 1, wind, origin);
        Assert.Equal(expected, runs.Write().Compare().Verdict);

        static void Frame(ExampleCase run, int frame, string wind, string origin) => File.WriteAllText(
            Path.Combine(Directory.CreateDirectory(run["vtk_ff"]).FullName, $"case.Low.DisXY001.{frame:D2}.vtk"),
            $"# vtk DataFile Version 3.0\nA slice at time = {10 * frame} seconds.\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 2 1 1\n"
            + $"ORIGIN {origin}\nSPACING 10 10 10\nPOINT_DATA 2\nVECTORS Velocity float\n{wind}\nNaN NaN NaN\n");
    }

    [Fact]
    public void Outputs_need_no_deck_of_their_own_but_a_deck_needs_outputs()
    {
        Assert.Contains("run the case first", Assert.Throws<InputException>(() => runs.Compare()).Message);
        File.Delete(runs.Write().A.Deck);
        Assert.Equal(Verdict.Agree, runs.Compare().Verdict);
        var refusal = Assert.Throws<InputException>(() => new RunComparison(runs.B.Deck, runs.A["x.fstf"], new()));
        Assert.Contains("no such file", refusal.Message);
    }

    [Fact]
    public void A_table_of_two_runs_and_a_period_outside_the_run_are_refused()
    {
        runs.Write();
        Assert.StartsWith("--from: 200 s is outside", Assert.Throws<InputException>(() => runs.Compare(new() { Start = 200 })).Message);
        File.AppendAllLines(runs.B["case.T2.out"], File.ReadAllLines(runs.B["case.T2.out"])[2..]);
        Assert.Contains("time goes back from 200 to 0 s", Assert.Throws<InputException>(() => runs.Compare()).Message);
    }

    [Theory]
    [InlineData("sped=1", "\"sped\" is no limit; use one of ambient, speed")]
    [InlineData("speed", "needs a number above 0, in m/s, as in speed=0.1")]
    [InlineData("mean=NaN", "needs a number above 0")]
    [InlineData("mean=0", "needs a number above 0")]
    public void A_limit_that_makes_no_sense_is_refused(string setting, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => new ComparisonOptions().WithLimits(setting)).Message);

    [Fact]
    public void The_manual_states_every_limit()
    {
        var page = File.ReadAllText(Path.Combine(Paths.Repository, "docs", "compare.md"));
        Assert.All(Limit.All, limit => Assert.Contains($"| `{limit.Name}` | {limit.Usual} {limit.Unit} |", page));
    }
}
