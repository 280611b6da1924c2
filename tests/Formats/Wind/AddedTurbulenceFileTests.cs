using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Formats.Farm;
using MathNet.Numerics.Statistics;

namespace ClusterFarm.Tests.Formats.Wind;

public class AddedTurbulenceFileTests
{
    [Theory]
    [InlineData("box.#", "box.u")]
    [InlineData("box.#", "box")]
    [InlineData("box_#.bin", "box_")]
    [InlineData("box_#.bin", "box_u.bin")]
    public void A_box_is_found_by_its_u_file_or_its_stem_and_counts_y_upwards(string files, string name)
    {
        using var farm = new FarmText(50).Set("WAT 2", $"WAT_BoxFile \"{name}\"");
        WindFiles.Hawc(farm.Files[files], 6, 5, 4);
        var (box, column) = (farm.Load().AddedTurbulence!, new Vector4[4]);
        box.ReadColumn(5, 1, column);
        Assert.Equal(new Grid(default, new(10, 11, 12), 6, 5, 4), box.Grid);
        Assert.Equal(
            new(WindFiles.Stored(5, 1, 3, 0) / 1000f, WindFiles.Stored(5, 1, 3, 1) / 1000f, WindFiles.Stored(5, 1, 3, 2) / 1000f, 0),
            column[3]);
    }

    [Fact]
    public void Scaling_gives_every_line_zero_mean_and_unit_deviation()
    {
        using var farm = new FarmText(50).Set("WAT 2", "WAT_BoxFile box", "WAT_ScaleBox DEFAULT");
        WindFiles.Hawc(farm.Files["box.#"], 6, 5, 4);
        var (box, column) = (farm.Load().AddedTurbulence!, new Vector4[4]);
        double[] line = [.. Enumerable.Range(0, 6).Select(i => { box.ReadColumn(i, 2, column); return column[1].Y + column[1].W; })];
        Assert.Equal(0, line.Mean(), 1e-6);
        Assert.Equal(1, line.PopulationStandardDeviation(), 1e-6);
    }

    [Theory]
    [InlineData(40, 12, 12, 12)]
    [InlineData(50, 16, 14, 13)]
    public void A_library_box_is_sized_by_its_name_and_spaced_as_its_release_says(int release, double x, double y, double z)
    {
        using var farm = new FarmText(release).Set("WAT 1", "WAT_BoxFile FFDB_D100_6x5X4.u", "RotorDiamRef 400");
        WindFiles.Hawc(farm.Files["FFDB_D100_6x5X4.#"], 6, 5, 4);
        Assert.Equal(new Grid(default, new(x, y, z), 6, 5, 4), farm.Load().AddedTurbulence!.Grid);
    }

    [Fact]
    public void A_box_much_finer_than_the_turbines_grids_is_refused()
    {
        using var farm = new FarmText(50).Set("WAT 2", "WAT_BoxFile box", "WAT_DxDyDz 5, 5, 5");
        WindFiles.Hawc(farm.Files["box.#"], 6, 5, 4);
        Assert.Contains("use WAT_DxDyDz near 16, 14, 13", farm.Error().Message);
    }
}
