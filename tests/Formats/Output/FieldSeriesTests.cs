using System.Numerics;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Output;

public sealed class FieldSeriesTests : IDisposable
{
    private const string Python = "/usr/bin/python3";
    private static readonly Grid Volume = new(new(-10, 20, 5), new(4, 2, 1), 5, 4, 3);
    private static readonly Grid[] Slices = [Volume with { CountX = 1 }, Volume with { CountY = 1 }, Volume with { CountZ = 1 }];
    private static readonly FieldName Level = FieldName.Slice(2, 1);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData(2, "case.Low.DisXY001.01.vtk")]
    [InlineData(0, "case.Low.DisYZ001.01.vtk")]
    public void A_slice_of_FAST_Farm_is_written_again_as_it_was(int normal, string name)
    {
        var reference = Paths.Shared("conformance/cases/polar-steady/reference");
        using var original = SliceSeries.Open(Path.Combine(reference, "case"), FieldName.Slice(normal, 1))!;
        var frame = original.Read(0);
        using (var series = FieldSeries.Create(scratch["case"], FieldName.Slice(normal, 1), frame.Grid, 121, 120, false, false))
        {
            series.BeginFrame(1, frame.Time);
            series.Write([.. frame.Wind.Select(wind => new Vector4(wind, 0))]);
            series.EndFrame();
        }

        var copy = Assert.Single(Directory.GetFiles(scratch["vtk_ff"]));
        Assert.Equal(File.ReadAllText(Path.Combine(reference, "vtk_ff", name)), File.ReadAllText(copy));
    }

    [SkippableFact]
    public void VTK_reads_every_kind_of_field_file()
    {
        Skip.IfNot(
            File.Exists(Python) && Shell.Run(scratch.Folder, Python, "-c", "import vtkmodules, h5py").ExitCode == 0,
            "python3-vtk9 or python3-h5py is not installed; scripts/test installs them.");
        Write("case", FieldName.Domain, Volume, hdf: true, 0, 1);
        Write("case", FieldName.Box(12), Volume, hdf: false, 0, 1);
        for (var axis = 0; axis < 3; axis++)
        {
            Write("case", FieldName.Slice(axis, 1), Slices[axis], hdf: false, 0, 1);
            Write("case", FieldName.Slice(axis, 1), Slices[axis], hdf: true, 0, 3);
        }

        float[] values = [.. Enumerable.Range(0, 9).Select(index => (float)index)];
        PlaneFile.Write(scratch["case"], 2, 4.5, 3, new(100, 0, 90), 5, 2, [("Vx", values), ("Vy", values)], 1.5);

        var script = Path.Combine(Paths.Repository, "tests", "Formats", "Output", "read_fields.py");
        Assert.Equal(
            """
            case.HighT12.Dis.00.vtk 60 nodes
            case.Low.Dis.00.vtk 60 nodes
            case.Low.DisXY001.00.vtk 20 nodes
            case.Low.DisXY001.vtkhdf 20 nodes, area 96, times [0.0, 2.5, 5.0]
            case.Low.DisXZ001.00.vtk 15 nodes
            case.Low.DisXZ001.vtkhdf 15 nodes, area 32, times [0.0, 2.5, 5.0]
            case.Low.DisYZ001.00.vtk 12 nodes
            case.Low.DisYZ001.vtkhdf 12 nodes, area 12, times [0.0, 2.5, 5.0]
            case.WT2.PlaneAtTime_000000450_Plane_0003.vtk Vy is 5.0 at (100.0, 0.0, 85.0)

            """,
            Shell.Run(scratch.Folder, Python, script).AssertSuccess().All);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Frames_are_read_back_with_their_terrain_and_without_an_unfinished_one(bool hdf)
    {
        var grid = Volume with { CountX = 200, CountY = 90, CountZ = 1 };
        using (var series = FieldSeries.Create(scratch["case"], Level, grid, 10, 1, hdf, false))
        {
            series.BeginFrame(0, 1234.5);
            series.Write([new(float.NaN), .. Wind(grid, 7)[1..]]);
            series.EndFrame();
            series.BeginFrame(1, 1240);
            series.Write(Wind(grid, 8).AsSpan(0, 17_000));
        }

        using var read = SliceSeries.Open(scratch["case"], Level)!;
        var frame = read.Read(0);
        Assert.Equal((1, 1234.5, grid), (read.Count, frame.Time, frame.Grid));
        Assert.Equal([new(float.NaN), .. Wind(grid, 7)[1..].Select(node => node.AsVector3())], frame.Wind);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_resumed_and_extended_series_equals_an_unbroken_one(bool hdf, bool killed)
    {
        Write("whole/case", Level, Slices[2], hdf, 0, 12);
        if (killed)
        {
            using var running = FieldSeries.Create(scratch["killed/case"], Level, Slices[2], 5, 1, hdf, false);
            Write(running, Slices[2], 0, 5);
            Directory.CreateDirectory(scratch["parts/vtk_ff"]);
            var waiting = Assert.Single(Directory.GetFiles(scratch["killed/vtk_ff"]));
            File.WriteAllBytes(scratch[$"parts/vtk_ff/{Path.GetFileName(waiting)}"], File.ReadAllBytes(waiting)[..^7]);
        }
        else
        {
            Write("parts/case", Level, Slices[2], hdf, 0, 5);
        }

        Write("parts/case", Level, Slices[2], hdf, 3, 12);
        Assert.Equal(Files("whole"), Files("parts"));

        IEnumerable<string> Files(string folder) => Directory.GetFiles(scratch[$"{folder}/vtk_ff"]).Order()
            .Select(path => Path.GetFileName(path) + Convert.ToHexString(File.ReadAllBytes(path)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_slice_that_is_cut_short_is_named(bool hdf)
    {
        Write("case", Level, Slices[2], hdf, 0, 1);
        var path = Assert.Single(Directory.GetFiles(scratch["vtk_ff"]));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^200]);
        Assert.Equal(path, Assert.Throws<InputException>(() => SliceSeries.Open(scratch["case"], Level)!.Read(0)).Problem.Where.File);
    }

    // The wind at a node is its position, plus the frame's number.
    private static Vector4[] Wind(Grid grid, int frame) =>
    [
        .. from k in Enumerable.Range(0, grid.CountZ)
           from j in Enumerable.Range(0, grid.CountY)
           from i in Enumerable.Range(0, grid.CountX)
           let node = grid.Node(i, j, k)
           select new Vector4((float)node.X + frame, (float)node.Y + frame, (float)node.Z + frame, 99),
    ];

    private static void Write(FieldSeries series, Grid grid, int from, int to)
    {
        for (var frame = from; frame < to; frame++)
        {
            series.BeginFrame(frame, 2.5 * frame);
            foreach (var part in Wind(grid, frame).Chunk(7))
            {
                series.Write(part);
            }

            series.EndFrame();
        }
    }

    private void Write(string root, FieldName name, Grid grid, bool hdf, int from, int to)
    {
        using var series = FieldSeries.Create(scratch[root], name, grid, to + 1, 1, hdf, resume: from > 0);
        Write(series, grid, from, to);
    }
}
