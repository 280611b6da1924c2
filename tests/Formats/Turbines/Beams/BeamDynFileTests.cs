using System.Text.RegularExpressions;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Beams;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Formats.Turbines.Beams.BeamBench;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines.Beams;

public sealed class BeamDynFileTests : IDisposable
{
    private readonly TurbineBench bench = new TurbineBench().Exact();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_files_are_read_as_they_are_classed()
    {
        bench.Set(Sections, "damp_type=2").Read();
        var latest = bench.Problems;
        bench.Exact(latest: false).Set(BeamDyn, "UsePitchAct=True")
            .Edit(BeamDyn, text => text + "--- Nodes ---\n99 BldNd_BlOutNd\nOutList\nEND\n").Read();
        Assert.Empty(bench.Problems.All);
        KeywordAudit.Check(BeamDynFile.Keywords, latest, bench.Problems);
        KeywordAudit.Check(SectionFile.Keywords, latest, bench.Problems);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Both_layouts_give_the_same_blade_with_and_without_labels_and_ElastoDyns_blade_is_not_read(int members)
    {
        using var expected = bench.Exact(members: members).Run(Steady(8), 0.2);
        bench.Set(ElastoDyn, "BldFile(1)=\"missing\" TipRad=0 BldNodes=0 OoPDefl=5 TipMass(2)=1000");
        foreach (var latest in new[] { false, true })
        {
            bench.Exact(members: members, latest: latest);
            foreach (var file in new[] { BeamDyn, Sections })
            {
                bench.Edit(file, text => Regex.Replace(text, @"(?m)(?<=^\S.*) \w+ - \w$", "").ReplaceLineEndings("\r\n"));
            }

            using var run = bench.Run(Steady(8), 0.2);
            Assert.Equal(expected.Table.Rows, run.Table.Rows);
        }
    }

    [Theory]
    [InlineData(BeamDyn, "5 order_elem", "31 order_elem", "order_elem = 31 must be")]
    [InlineData(BeamDyn, "3 refine", "100 refine", "use 99 or less")]
    [InlineData(BeamDyn, "5 kp_total", "6 kp_total", "which have 5")]
    [InlineData(BeamDyn, "1 5 - Member", "2 5 - Member", "one of the members 1 to 1")]
    [InlineData(BeamDyn, "0 0 0 13", "0.1 0 0 13", "must be 0 in the first row")]
    [InlineData(BeamDyn, "0 0 30.5", "0 0 3.5", "kp_zr = 3.5 must be above")]
    [InlineData(BeamDyn, "1, 6 OutNd", "1, 32 OutNd", "OutNd holds 32")]
    [InlineData(Sections, "11 station_total", "10 station_total", "must be 1 at the last")]
    [InlineData(Sections, "11 station_total", "12 station_total", "cut short")]
    [InlineData(Sections, "\n0.2\n", "\n0.1\n", "must be above the 0.1")]
    [InlineData(Sections, "\n0.2\n", "\n", "is a line missing")]
    [InlineData(Sections, "0 0 0 0 0 3000000000", "0 0 0 0 0 -3000000000", "positive definite")]
    [InlineData(Sections, "0 0 0 0 0 3000000000", "0 0 0 0 1e9 3000000000", "symmetric")]
    [InlineData(Sections, "0 0 0 0 0 3000000000", "0 0 0 0 3000000000", "needs 6 numbers")]
    [InlineData(Sections, "0 550 0", "0 500 0", "one positive mass")]
    public void A_mistake_gets_one_message_at_its_file(string file, string old, string replacement, string message)
    {
        Assert.Null(bench.Replace(file, old, replacement).TryRead());
        var problem = Assert.Single(bench.Problems.All);
        Assert.Contains(message, problem.Message);
        Assert.EndsWith(file, problem.Where.File);
    }

    [Fact]
    public void The_advice_on_quadrature_can_be_followed()
    {
        Assert.Null(bench.Set(BeamDyn, "refine=1 order_elem=12").TryRead());
        Assert.Contains("use 2 or more", Assert.Single(bench.Problems.All).Message);
        bench.Set(BeamDyn, "refine=2").Read();
        Assert.Null(bench.Exact(members: 2).Set(BeamDyn, "quadrature=2").TryRead());
        Assert.Contains("takes one member", Assert.Single(bench.Problems.All).Message);
    }

    [Fact]
    public void Damaged_files_give_a_result_or_a_located_message() => Mutations.Survive(
        [bench.Files[BeamDyn], bench.Files[Sections]], 17, 60,
        problems => TurbineDeckReader.Read(bench.Files.Turbine, default, new(5, 0), problems) is not null && !problems.HasErrors);

    [Theory]
    [InlineData("DT_Out=0.1", 3, 0.1 / 9)]
    [InlineData("DT_Out=0.004", 3, 0.004)]
    [InlineData("DT_Out=0.024", 3, 0.008)]
    [InlineData("DT_Out=DEFAULT", 3, 0.1 / 9)]
    [InlineData("DT_Out=0.1", 2.505, 0.005)]
    [InlineData("DT_Out=0.1 DT=0.05", 3, 0.1 / 9)]
    public void The_step_is_the_longest_that_meets_the_rows_and_the_farm(string settings, double farmStep, double step) =>
        Assert.Equal(step, bench.Set(Main, settings).Read().Dividing(farmStep).TimeStep, 1e-12);

    [Fact]
    public void The_step_is_an_input_that_a_restart_compares()
    {
        Problems problems = new();
        Assert.NotNull(FarmCase.Load(bench.Files.Deck, new() { ReadTurbine = TurbineDeckReader.Read }, problems));
        var step = Assert.Single(problems.Inputs.Values, value => value.Keyword.StartsWith("the step", StringComparison.Ordinal));
        Assert.Equal(("0.0111111111", false), (step.Value, step.OutputOnly));
    }

    [Fact]
    public void Columns_are_named_by_blade_and_ElastoDyns_blade_channels_are_invalid()
    {
        bench.Channels(ElastoDyn, "RootMyb1").Replace(BeamDyn, "N2Myl", "-RootMyr N2TDxr N3TDxr PAngAct")
            .Edit(BeamDyn, text => text + "--- Nodes ---\n\"All\" BldNd_BlOutNd\nOutList\n\"TDxr\"\nEND\n");
        using var run = bench.Run(Steady(8), 0.5);
        string[] invalid = ["RootMyb1", .. "123".SelectMany(blade => new[] { $"B{blade}N3TDxr", $"B{blade}PAngAct" })];
        Assert.Equal(invalid, run.Columns.Where(column => column.Unit == "INVALID").Select(column => column.Name));
        Assert.Equal(3, bench.Problems.All.Count);
        Assert.Equal(-run["B2RootMyr", 0.5], run["B2-RootMyr", 0.5]);
        Assert.Equal(run["B3N2TDxr", 0.5], run["B3N006TDxr", 0.5]);
        Assert.Equal(run.Read("B1TipTDxr"), run["B1N031TDxr", 0.5]);
        Assert.Null(run.Machine.FindChannel("B1N032TDxr"));
    }
}
