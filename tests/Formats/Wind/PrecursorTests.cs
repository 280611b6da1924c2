using System.Numerics;
using System.Text;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Wind.Precursors;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Formats.Farm;
using ClusterFarm.Tests.Support;
using CsCheck;

namespace ClusterFarm.Tests.Formats.Wind;

public class PrecursorTests
{
    // Large enough for several of the reader's chunks.
    internal static readonly Grid Domain = new(new(-100, -90, 5), new(10, 10, 20), 37, 19, 9);
    private static readonly Grid Box = new(new(-70, -70, 10), new(35, 35, 35), 5, 5, 5);

    [Theory]
    [InlineData("F3|\n")]
    [InlineData("0.0000E+00|\r\n")]
    [InlineData("E3|\t")]
    [InlineData("F24| ")]
    [InlineData("G|,")]
    [InlineData("float")]
    [InlineData("double")]
    public void Every_form_of_VTK_gives_the_same_nodes_with_NaN_for_terrain(string form)
    {
        using var farm = VtkFarm(form);
        var loaded = farm.Load();
        Assert.Equal((Domain, Box, new FarmClock(6, 3, 2)), (loaded.Deck.Domain, loaded.Deck.Turbines[0].Box, loaded.Deck.Clock));
        AssertSnapshots(loaded, boxIndex: 3);
    }

    [Fact]
    public void Shares_of_a_file_give_each_value_once_wherever_they_are_cut()
    {
        using var scratch = new Scratch();
        WindFiles.Vtk(scratch["Amb.t0.vtk"], Box, 0, "G| ");
        var series = new VtkSeries(scratch["Amb.t0.vtk"], false, new());
        var whole = new float[3 * Box.NodeCount];
        series.Read(0, GridWindow.Whole(Box), whole);
        foreach (var shares in new[] { 2, 7, 61, 1500 })
        {
            List<float> joined = [];
            for (var share = 0; share < shares; share++)
            {
                series.ReadShare(0, share, shares, piece => { joined.AddRange(piece); return true; });
            }

            Assert.Equal(whole, joined);
        }
    }

    [Fact]
    public void The_number_parser_agrees_with_the_runtime() =>
        Gen.Select(Gen.Double[-9999, 9999], Gen.Int[0, 9],
            Gen.OneOf<string>("F0", "F2", "F7", "E2", "0.00000E+00", "0.#e-0", "G17", ".000")).Sample(
            (number, shift, format) =>
            {
                var (text, values) = ((Math.Truncate(number * 1e9) / Math.Pow(10, 9 + shift) * 0.9).ToString(format), new float[64]);
                var count = NumberStream.Parse(
                    Encoding.ASCII.GetBytes($" {text}{new string(' ', NumberStream.Margin - 1)}"), values, out var stop);
                Assert.Equal((1, -1, (float)double.Parse(text)), (count, stop, values[0]));
            },
            seed: "0N0XIzNsQ0O2", iter: 3000, threads: 1);

    [Theory]
    [InlineData("DIMENSIONS 5 5 5", "DIMENSIONS 5 5 4", "POINT_DATA must be 100")]
    [InlineData("5 5 5\n(.*\n.*\n)POINT_DATA 125", "90000 90000 4000\n$1", "cut short")]
    [InlineData("STRUCTURED_POINTS", "POLYDATA", "has no place")]
    [InlineData("SPACING 35", "SPACING 0", "spacing 0 along x")]
    [InlineData(@"(\d)\.(\d)", "$1,$2", "decimal commas")]
    [InlineData(@"(?s)(?<=^.{2000}).*", "", "ends after")]
    [InlineData(@"(?s)(?<=^.{2000})\S*", " ******", "\"******\" in vector")]
    public void A_damaged_first_file_is_named_with_its_fault(string pattern, string replacement, string complaint)
    {
        using var farm = VtkFarm("F3| ");
        var path = farm.Files["les/HighT1/Amb.t0.vtk"];
        File.WriteAllText(path, System.Text.RegularExpressions.Regex.Replace(File.ReadAllText(path), pattern, replacement));
        var error = farm.Error();
        Assert.Equal(path, error.Where.File);
        Assert.Contains(complaint, error.Message);
    }

    [Fact]
    public void A_series_that_ends_early_gives_the_longest_run_that_works()
    {
        using var farm = VtkFarm("float");
        File.Delete(farm.Files["les/HighT1/Amb.t4.vtk"]);
        Assert.EndsWith("Amb.t4.vtk does not exist; use TMax <= 3", farm.Error().Message);
        farm.Set("TMax 3").Load();
    }

    [Fact]
    public void ChkWndFiles_finds_beforehand_what_a_run_would_meet_or_pass_over()
    {
        using var farm = VtkFarm("float");
        WindFiles.Vtk(farm.Files["les/Low/Amb.t1.vtk"], Domain with { Origin = default }, 1, "float");
        File.Delete(farm.Files["les/HighT1/Amb.t1.vtk"]);
        var wind = farm.Load().Wind;
        Assert.NotEmpty(Sampling.Read(wind.OpenDomain(GridWindow.Whole(Domain)), Domain, 1, 0, 0, 0, 4));
        Assert.Contains("Amb.t1.vtk: the file does not exist",
            Assert.Throws<InputException>(() => Sampling.Read(wind.OpenBox(0), Box, 0, 1, 0, 0, 4)).Message);

        Assert.Null(farm.Set("ChkWndFiles True").TryLoad());
        Assert.Equal(
            [farm.Files["les/Low/Amb.t1.vtk"], farm.Files["les/HighT1/Amb.t1.vtk"]],
            farm.Problems.All.Where(problem => problem.IsError).Select(problem => problem.Where.File));
    }

    [Fact]
    public void AMReX_plotfiles_are_found_by_their_times_and_joined_from_their_patches()
    {
        using var farm = AmrexFarm();
        var loaded = farm.Load();
        Assert.Equal(new Grid(new(-70, -70, 30), new(20, 20, 20), 30, 8, 7), loaded.Deck.Domain);
        AssertSnapshots(loaded, boxIndex: 4);
        Assert.Contains("no plotfile is at 0.3 s", farm.Set("DT_High-AMReX 0.3").Error().Message);
    }

    [SkippableFact]
    public void Plotfiles_that_AMReX_wrote_are_read()
    {
        var series = new AmrexSeries(Path.Combine(Paths.Shared("conformance/amrex"), "subvolmultiple_0_"), "00000", 0.6, null, new());
        Assert.Equal((new Grid(new(6.5, 6.5, 6.5), new(1, 1, 1), 3, 4, 5), 6), (series.Grid, series.Stride));
        var values = new float[3 * 60];
        series.Read(1, GridWindow.Whole(series.Grid), values);

        // Cell_H states the extremes of each variable.
        Assert.All(values.Chunk(3), node => Assert.True((new Vector3(node) - new Vector3(10, -3e-4f, 0)).Length() < 1e-6));
    }

    internal static FarmText VtkFarm(string form)
    {
        var farm = new FarmText().Set("Mod_AmbWind 1", "NOutDisWindXY 0", "NOutDisWindXZ 0").Place("0 0 0 turbine.fst");
        for (var index = 0; index < 5; index++)
        {
            WindFiles.Vtk(farm.Files[$"les/HighT1/Amb.t{index}.vtk"], Box, index, form);
            if (index < 3)
            {
                WindFiles.Vtk(farm.Files[$"les/Low/Amb.t{index}.vtk"], Domain, index, form);
            }
        }

        return farm;
    }

    internal static FarmText AmrexFarm()
    {
        var farm = new FarmText(50).Set("Mod_AmbWind 4", "TMax 1.25", "DirStartIndex 0095", "NOutDisWindXY 0", "NOutDisWindXZ 0").Place(
            "0 0 0 turbine.fst");
        for (var index = 0; index <= 6; index++)
        {
            WindFiles.Plotfile(farm.Files[$"plot_0_{95 + 4 * index:D4}"], 10 + 0.2 * index, index % 3 == 0 ? index / 3 : 99, 30);
            WindFiles.Plotfile(farm.Files[$"plot_1_{95 + 4 * index:D4}"], 10 + 0.2 * index, index, 8);
        }

        return farm;
    }

    private static void AssertSnapshots(FarmCase farm, int boxIndex)
    {
        var (domain, box) = (farm.Deck.Domain, farm.Deck.Turbines[0].Box);
        var window = farm.Wind.OpenDomain(new(11, domain.CountX, 2, 7));
        foreach (var (level, i) in new[] { (0, 13), (2, domain.CountX - 1), (1, 11) })
        {
            Assert.Equal(Expected(domain, level, i, 2, 7), Sampling.Read(window, domain, level, 0, i, 2, 7));
        }

        Assert.Equal(Expected(box, boxIndex, 3, 0, box.CountY), Sampling.Read(farm.Wind.OpenBox(0), box, 1, 1, 3, 0, box.CountY));
    }

    internal static Vector4[] Expected(Grid grid, int index, int i, int startY, int endY) =>
    [
        .. from j in Enumerable.Range(startY, endY - startY)
           from k in Enumerable.Range(0, grid.CountZ)
           select new Vector4(
               WindFiles.Snapshot(index, i, j, k, 0), WindFiles.Snapshot(index, i, j, k, 1), WindFiles.Snapshot(index, i, j, k, 2), 0),
    ];
}
