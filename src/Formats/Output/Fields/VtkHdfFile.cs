using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// A slice's time series in VTKHDF: one mesh of quadrilaterals, and the frames' vectors one after another. VTK before 9.3 knows no time
/// steps, and reads this layout as its first frame; it would refuse a series of images.
/// </summary>
internal sealed class VtkHdfFile : IDisposable
{
    /// <summary>The bytes of one node's wind.</summary>
    public const int NodeLength = 3 * sizeof(float);

    /// <summary>The most nodes or cells that are in memory at once.</summary>
    public const int Batch = 16 * 1024;

    private const byte Quadrilateral = 9;
    private const string DataSetType = "UnstructuredGrid";

    private readonly NativeFile file;
    private readonly IH5Dataset velocity;

    /// <summary>Opens a file that <see cref="Write"/> made.</summary>
    public VtkHdfFile(string path)
    {
        var stream = File.OpenRead(path);
        try
        {
            file = H5File.Open(stream);
            var slice = file.Group("Slice");
            var counts = slice.Attribute("Dimensions").Read<int[]>();
            Grid = new(Vector(slice.Attribute("Origin")), Vector(slice.Attribute("Spacing")), counts[0], counts[1], counts[2]);
            Times = file.Dataset("VTKHDF/Steps/Values").Read<double[]>();
            velocity = file.Dataset("VTKHDF/PointData/Velocity");
            if (Grid.NodeCount <= 0 || (double)Grid.NodeCount * Times.Length * NodeLength > stream.Length)
            {
                throw new InvalidDataException("it is too short for its frames");
            }
        }
        catch (Exception failure) // PureHDF reports a damaged file by exceptions of every type, the base type included.
        {
            stream.Dispose();
            throw new IOException($"{path} is not a whole VTKHDF slice of ClusterFarm's: {failure.Message}", failure);
        }

        static Vec3 Vector(IH5Attribute attribute) => MemoryMarshal.Cast<double, Vec3>(attribute.Read<double[]>())[0];
    }

    public Grid Grid { get; }

    public double[] Times { get; }

    /// <summary>Writes a series; <paramref name="seekFrame"/> gives a stream that stands at a frame's vectors.</summary>
    public static void Write(Stream destination, Grid grid, double[] times, Func<int, Stream> seekFrame)
    {
        WriteContent(destination, grid, times, seekFrame);
        AsciiAttribute.Mark(destination, "Type\0"u8);
    }

    /// <summary>The three components at each of a run of nodes.</summary>
    public float[] Read(int frame, long first, int count) => velocity.Read<float[]>(Rows(frame * Grid.NodeCount + first, count, 3));

    public void Dispose() => file.Dispose();

    private static void WriteContent(Stream destination, Grid grid, double[] times, Func<int, Stream> seekFrame)
    {
        var across = grid.CountX > 1 ? grid.CountX : grid.CountY;
        var nodes = grid.NodeCount;
        var cells = (across - 1) * (nodes / across - 1);
        H5Dataset<double[]> points = new(fileDims: [(ulong)nodes, 3]);
        H5Dataset<float[]> velocity = new(fileDims: [(ulong)(nodes * times.Length), 3]);
        H5Dataset<long[]> connectivity = new(fileDims: [(ulong)(4 * cells)]), offsets = new(fileDims: [(ulong)(cells + 1)]);
        H5Dataset<byte[]> types = new(fileDims: [(ulong)cells]);
        var mesh = new H5Group
        {
            ["NumberOfPoints"] = new[] { nodes },
            ["NumberOfCells"] = new[] { cells },
            ["NumberOfConnectivityIds"] = new[] { 4 * cells },
            ["Points"] = points,
            ["Connectivity"] = connectivity,
            ["Offsets"] = offsets,
            ["Types"] = types,
            ["PointData"] = new H5Group { ["Velocity"] = velocity },
            ["Steps"] = Steps(times, nodes),
            Attributes = { ["Version"] = (long[])[1, 0], ["Type"] = DataSetType },
        };
        var file = new H5File { ["VTKHDF"] = mesh, ["Slice"] = Describe(grid) };
        using var writer = file.BeginWrite(destination, new H5WriteOptions(DataSetType.Length, PreferCompactDatasetLayout: false));

        Fill(writer, points, nodes, 3, (n, axis) => grid.Node(
            (int)(n % grid.CountX), (int)(n / grid.CountX % grid.CountY), (int)(n / grid.CountX / grid.CountY))[axis]);
        Fill(writer, connectivity, 4 * cells, 1, (n, _) => n / 4 + n / 4 / (across - 1) + (n % 4 is 1 or 2 ? 1 : 0) + (n % 4 >= 2 ? across : 0));
        Fill(writer, offsets, cells + 1, 1, (n, _) => 4 * n);
        Fill(writer, types, cells, 1, (_, _) => Quadrilateral);

        var batch = new float[3 * Batch];
        for (var frame = 0; frame < times.Length; frame++)
        {
            var source = seekFrame(frame);
            for (var first = 0L; first < nodes; first += Batch)
            {
                var count = (int)Math.Min(Batch, nodes - first);
                source.ReadExactly(MemoryMarshal.AsBytes(batch.AsSpan(0, 3 * count)));
                writer.Write(velocity, batch, Rows(0, 3 * count, 1), Rows(frame * nodes + first, count, 3));
            }
        }
    }

    private static H5Group Describe(Grid grid) => new()
    {
        Attributes =
        {
            ["Dimensions"] = new[] { grid.CountX, grid.CountY, grid.CountZ },
            ["Origin"] = new[] { grid.Origin.X, grid.Origin.Y, grid.Origin.Z },
            ["Spacing"] = new[] { grid.Spacing.X, grid.Spacing.Y, grid.Spacing.Z },
        },
    };

    // Every step shares the mesh, at offset 0, and has its own stretch of the point data.
    private static H5Group Steps(double[] times, long nodes) => new()
    {
        ["Values"] = times,
        ["PartOffsets"] = new long[times.Length],
        ["NumberOfParts"] = Enumerable.Repeat(1L, times.Length).ToArray(),
        ["PointOffsets"] = new long[times.Length],
        ["CellOffsets"] = new long[times.Length],
        ["ConnectivityIdOffsets"] = new long[times.Length],
        ["PointDataOffsets"] = new H5Group { ["Velocity"] = Enumerable.Range(0, times.Length).Select(frame => frame * nodes).ToArray() },
        Attributes = { ["NSteps"] = times.Length },
    };

    private static void Fill<T>(H5NativeWriter writer, H5Dataset<T[]> dataset, long rows, int width, Func<long, int, T> value)
    {
        for (var first = 0L; first < rows; first += Batch)
        {
            var batch = new T[Math.Min(Batch, rows - first) * width];
            for (var i = 0; i < batch.Length; i++)
            {
                batch[i] = value(first + i / width, i % width);
            }

            writer.Write(dataset, batch, fileSelection: Rows(first, batch.Length / width, width));
        }
    }

    private static HyperslabSelection Rows(long first, int count, int width) =>
        width == 1 ? new((ulong)first, (ulong)count) : new(2, [(ulong)first, 0], [(ulong)count, (ulong)width]);
}
