using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;
using PureHDF;
using PureHDF.Selections;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// A slice's time series in VTKHDF: one mesh of quadrilaterals, and the frames' vectors one after another. VTK before 9.3 knows no time
/// steps, and reads this layout as its first frame; it would refuse a series of images.
/// </summary>
/// <remarks>
/// PureHDF lays the file out, but takes microseconds for each row that it moves. The large arrays are contiguous, so they are streamed
/// past it, from the place where it puts their first element.
/// </remarks>
internal sealed class VtkHdfFile : IDisposable
{
    /// <summary>The bytes of one node's wind.</summary>
    public const int NodeLength = 3 * sizeof(float);

    private const byte Quadrilateral = 9;
    private const string DataSetType = "UnstructuredGrid";

    private readonly BufferedStream stream;
    private readonly long velocityAddress;

    /// <summary>Opens a file that <see cref="Write"/> made.</summary>
    public VtkHdfFile(string path)
    {
        stream = new(File.OpenRead(path));
        try
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            var slice = file.Group("Slice");
            var counts = slice.Attribute("Dimensions").Read<int[]>();
            Grid = new(Vector(slice.Attribute("Origin")), Vector(slice.Attribute("Spacing")), counts[0], counts[1], counts[2]);
            Times = file.Dataset("VTKHDF/Steps/Values").Read<double[]>();
            var velocity = file.Dataset("VTKHDF/PointData/Velocity");
            velocity.Read<float[]>(FirstElement(rank: 2));
            velocityAddress = stream.Position - sizeof(float);
            if (velocity.Layout.Class != H5DataLayoutClass.Contiguous
                || Grid.NodeCount <= 0 || velocityAddress + (double)Grid.NodeCount * Times.Length * NodeLength > stream.Length)
            {
                throw new InvalidDataException("it is repacked, or too short for its frames");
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
        var nodes = grid.NodeCount;
        var across = grid.CountX > 1 ? grid.CountX : grid.CountY;
        var cells = (across - 1) * (nodes / across - 1);
        var (points, connectivity, offsets, types, velocity) = LayOut(destination, grid, times, cells);
        AsciiAttribute.Mark(destination, "Type\0"u8);

        Fill(destination, points, nodes, n => grid.Node(
            (int)(n % grid.CountX), (int)(n / grid.CountX % grid.CountY), (int)(n / grid.CountX / grid.CountY)));
        long[] corners = [0, 1, across + 1, across];
        Fill(destination, connectivity, 4 * cells, n => n / 4 + n / 4 / (across - 1) + corners[n % 4]);
        Fill(destination, offsets, cells + 1, n => 4 * n);
        Fill(destination, types, cells, _ => Quadrilateral);
        destination.Position = velocity;
        for (var frame = 0; frame < times.Length; frame++)
        {
            CopyFrame(seekFrame(frame), destination, grid);
        }
    }

    /// <summary>Copies the vectors of one frame, piece by piece.</summary>
    public static void CopyFrame(Stream source, Stream destination, Grid grid)
    {
        Span<byte> piece = stackalloc byte[32 * 1024];
        for (var left = grid.NodeCount * NodeLength; left > 0; left -= piece.Length)
        {
            piece = piece[..(int)Math.Min(piece.Length, left)];
            source.ReadExactly(piece);
            destination.Write(piece);
        }
    }

    /// <summary>The file, standing at a frame's vectors.</summary>
    public Stream SeekFrame(int frame)
    {
        stream.Position = velocityAddress + frame * Grid.NodeCount * NodeLength;
        return stream;
    }

    public void Dispose() => stream.Dispose();

    private static (long Points, long Connectivity, long Offsets, long Types, long Velocity) LayOut(
        Stream destination, Grid grid, double[] times, long cells)
    {
        var nodes = grid.NodeCount;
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
            Attributes = { ["Version"] = (long[])[2, 0], ["Type"] = DataSetType },
        };
        var file = new H5File { ["VTKHDF"] = mesh, ["Slice"] = Describe(grid) };
        using var writer = file.BeginWrite(destination, new H5WriteOptions(DataSetType.Length, PreferCompactDatasetLayout: false));
        return (Locate(points, 2), Locate(connectivity, 1), Locate(offsets, 1), Locate(types, 1), Locate(velocity, 2));

        long Locate<T>(H5Dataset<T[]> dataset, int rank)
        {
            writer.Write(dataset, new T[1], fileSelection: FirstElement(rank));
            return destination.Position - Unsafe.SizeOf<T>();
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

    private static void Fill<T>(Stream destination, long address, long count, Func<long, T> value) where T : unmanaged
    {
        destination.Position = address;
        for (var n = 0L; n < count; n++)
        {
            destination.Write(MemoryMarshal.AsBytes<T>([value(n)]));
        }
    }

    private static HyperslabSelection FirstElement(int rank) => new(rank, new ulong[rank], rank == 1 ? [1] : [1, 1]);
}
