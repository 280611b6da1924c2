using System.Numerics;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Output;

/// <summary>A wind tunnel's millimetres and a map's millions of metres both come back from the files.</summary>
public sealed class ScaleTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(-2.5125, 0.0125, 0.000125, 0.0123)]
    [InlineData(6151447.125, 12.345, 100000.25, 11.5)]
    public void A_legacy_slice_gives_back_its_grid_its_time_and_its_wind(double origin, double spacing, double time, float speed)
    {
        var grid = new Grid(new(origin, origin, spacing), new(spacing, spacing, spacing), 2, 2, 1);
        using (var series = FieldSeries.Create(scratch["case"], FieldName.Slice(2, 1), grid, 1, 1, hdf: false, resume: false))
        {
            series.BeginFrame(0, time);
            series.Write([.. Enumerable.Repeat(new Vector4(speed, 0, 0, 0), 4)]);
            series.EndFrame();
        }

        var frame = LegacyFieldReader.Read(Assert.Single(Directory.GetFiles(scratch["vtk_ff"])));
        Assert.Equal((grid, time), (frame.Grid, frame.Time));
        Near.Relative(speed, frame.Wind[0].X, 1e-4);
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.01)]
    public void Every_level_has_its_own_plane_file(double step)
    {
        for (var level = 0; level < 60; level++)
        {
            PlaneFile.Write(scratch["case"], 1, level * step, 0, default, 0.05, 1, [("Vx", [0])], step);
        }

        Assert.Equal(60, Directory.GetFiles(scratch["vtk_ff_planes"]).Length);
    }

    [Fact]
    public void Tables_keep_short_steps_and_small_values()
    {
        const double Step = 2.5e-5;
        TableSettings settings = new(TableKind.Turbine, "", true, BinaryTable.Packed, true, "ES12.5E2", [new("RotTorq", "(kN-m)")]);
        using (var writer = new TableWriter(scratch["case"], settings with { Interval = Step }, 1, false))
        {
            for (var row = 0; row < 10; row++)
            {
                writer.Write(row * Step, [1e-8f * (1 + row)]);
            }
        }

        foreach (var table in new[] { TableFile.Read(scratch["case.out"]), TableFile.Read(scratch["case.outb"]) })
        {
            Assert.Equal(3 * Step, table.Times[3], 1e-12);
            Near.Relative(4e-8, table.Values[0][3], 1e-4);
        }
    }
}
