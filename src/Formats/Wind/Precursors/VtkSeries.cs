using System.Buffers;
using System.Buffers.Binary;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>Takes the next values of a file. Returns whether it wants more.</summary>
public delegate bool ValueSink(ReadOnlySpan<float> values);

/// <summary>The files <c>Amb.t0.vtk</c>, <c>Amb.t1.vtk</c> and so on of one folder, as text or binary. NaN marks terrain.</summary>
public sealed class VtkSeries : SnapshotSeries
{
    private const int ChunkBytes = 1 << 16;
    private readonly string prefix, extension;
    private readonly bool comparesGeometry;

    /// <param name="first">The path of the first file.</param>
    /// <param name="comparesGeometry">Whether later files must repeat its origin and spacing, and not just its size.</param>
    internal VtkSeries(string first, bool comparesGeometry, Problems problems)
    {
        (prefix, extension, this.comparesGeometry) = (first[..^5], first[^4..], comparesGeometry);
        using FileStream stream = DeckPath.OpenRead(first, new(first));
        var header = VtkHeader.Read(stream, first);
        Grid = MakeGrid(header.Origin, header.Spacing, header.Counts, new(first));
        RequireSize(header, stream.Length, first);
        problems.Inputs.Add(new(first), "grid", Describe(Grid));
    }

    /// <inheritdoc/>
    public override Grid Grid { get; }

    /// <summary>
    /// Copies those of some consecutive values of a file that lie in a window, and returns their number. They are consecutive in the
    /// window too, so the pieces of a file, cut and joined in order, make the window.
    /// </summary>
    /// <param name="first">The place of the first value in the file, from 0. Values beyond the grid are dropped.</param>
    public static int Cut(Grid grid, GridWindow window, long first, ReadOnlySpan<float> values, Span<float> destination)
    {
        long rowLength = 3L * grid.CountX, end = Math.Min(first + values.Length, 3 * grid.NodeCount);
        int count = 0;
        for (long row = first / rowLength; row * rowLength < end; row++)
        {
            long j = row % grid.CountY;
            long from = Math.Max(first, row * rowLength + 3 * window.StartX), to = Math.Min(end, row * rowLength + 3 * window.EndX);
            if (j >= window.StartY && j < window.EndY && from < to)
            {
                values[(int)(from - first)..(int)(to - first)].CopyTo(destination[count..]);
                count += (int)(to - from);
            }
        }

        return count;
    }

    /// <inheritdoc/>
    public override unsafe void Read(int index, GridWindow window, Span<float> values)
    {
        (long read, int kept, int length) = (0, 0, values.Length);
        fixed (float* pinned = values)
        {
            float* target = pinned;
            long stop = ReadShare(index, 0, 1, piece =>
            {
                kept += Cut(Grid, window, read, piece, new(target + kept, length - kept));
                return (read += piece.Length) < 3 * Grid.NodeCount;
            });
            if (read < 3 * Grid.NodeCount)
            {
                throw Shortfall(PathOf(index), read, stop);
            }
        }
    }

    /// <summary>Reads one of several equal shares of a snapshot's bytes. In order, the shares give each value once.</summary>
    /// <returns>The offset of whatever ended the share early by not being a speed, or -1.</returns>
    public long ReadShare(int index, int share, int shares, ValueSink take)
    {
        using FileStream stream = Open(index, out VtkHeader header);
        int size = Math.Max(1, header.ValueBytes);
        long units = header.ValueBytes == 0 ? stream.Length - header.Start : 3 * Grid.NodeCount;
        long start = header.Start + size * (units * share / shares), end = header.Start + size * (units * (share + 1) / shares);
        byte[] bytes = ArrayPool<byte>.Shared.Rent(ChunkBytes + NumberStream.Margin);
        float[] values = ArrayPool<float>.Shared.Rent(ChunkBytes);
        try
        {
            for (long at = start; at < end; at += ChunkBytes)
            {
                // Text is read with the byte before and the margin behind, which tell where numbers begin and end.
                int length = (int)Math.Min(ChunkBytes, end - at), lead = header.ValueBytes == 0 ? 1 : 0;
                Span<byte> chunk = bytes.AsSpan(0, length + lead * NumberStream.Margin);
                stream.Position = at - lead;
                chunk[stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false)..].Fill((byte)' ');
                int count = header.ValueBytes == 0
                    ? NumberStream.Parse(chunk, values, out int stop)
                    : Unpack(chunk, size, values, out stop);
                if (!take(values.AsSpan(0, count)) || stop >= 0)
                {
                    return stop >= 0 ? at - lead + stop : -1;
                }
            }

            return -1;
        }
        catch (IOException failure)
        {
            throw new InputException(new(PathOf(index)), $"the file cannot be read: {failure.Message}");
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(bytes);
            ArrayPool<float>.Shared.Return(values);
        }
    }

    /// <summary>Says where a snapshot whose shares hold too few values goes wrong.</summary>
    public InputException Diagnose(int index)
    {
        long read = 0, stop = ReadShare(index, 0, 1, piece => (read += piece.Length) < 3 * Grid.NodeCount);
        return Shortfall(PathOf(index), read, stop);
    }

    internal override void Check(int index) => Open(index, out _).Dispose();

    private static int Unpack(ReadOnlySpan<byte> bytes, int size, Span<float> values, out int stop)
    {
        for (stop = 0; stop < bytes.Length; stop += size)
        {
            float value = size == 4
                ? BinaryPrimitives.ReadSingleBigEndian(bytes[stop..])
                : (float)BinaryPrimitives.ReadDoubleBigEndian(bytes[stop..]);
            if (Math.Abs(value) >= HawcBox.MaxSpeed)
            {
                return stop / size;
            }

            values[size == 4 ? stop >> 2 : stop >> 3] = value;
        }

        stop = -1;
        return bytes.Length / size;
    }

    private string PathOf(int index) => $"{prefix}{index}{extension}";

    private FileStream Open(int index, out VtkHeader header)
    {
        string path = PathOf(index);
        FileStream stream = DeckPath.OpenRead(path, new(path));
        try
        {
            header = VtkHeader.Read(stream, path);
            Grid own = MakeGrid(header.Origin, header.Spacing, header.Counts, new(path));
            if ((comparesGeometry ? own : own with { Origin = Grid.Origin, Spacing = Grid.Spacing }) != Grid)
            {
                throw new InputException(new(path), $"it has {Describe(own)}, but {Path.GetFileName(PathOf(0))} has {Describe(Grid)}");
            }

            RequireSize(header, stream.Length, path);
            return stream;
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
    }

    // As text a value takes two bytes at the very least, so that a header cannot claim more memory than the file could fill.
    private void RequireSize(VtkHeader header, long length, string path)
    {
        long least = header.Start + 3 * Grid.NodeCount * Math.Max(2, header.ValueBytes) - (header.ValueBytes == 0 ? 1 : 0);
        if (length < least)
        {
            throw new InputException(
                new(path),
                $"its header gives {Grid.NodeCount} nodes, which take {least} bytes or more, but it has {length}; it is cut short");
        }
    }

    private InputException Shortfall(string path, long read, long stop)
    {
        if (stop < 0)
        {
            return new(new(path), $"it ends after {read / 3} of the {Grid.NodeCount} vectors that its header gives; it is cut short");
        }

        using FileStream stream = DeckPath.OpenRead(path, new(path));
        bool text = VtkHeader.Read(stream, path).ValueBytes == 0;
        byte[] bytes = new byte[ChunkBytes];
        long line = 1;
        while (stream.Position < stop && stream.Read(bytes, 0, (int)Math.Min(ChunkBytes, stop - stream.Position)) is > 0 and int count)
        {
            line += bytes.AsSpan(0, count).Count((byte)'\n');
        }

        var rest = new DeckLine(System.Text.Encoding.Latin1.GetString(bytes, 0, stream.Read(bytes, 0, 64)), default);
        string found = text && !rest.IsBlank ? $"\"{rest.Tokens[0].Shown}\"" : "a value";
        return new(
            new(path, text ? (int)Math.Min(line, int.MaxValue) : 0),
            $"{found} in vector {read / 3 + 1} of {Grid.NodeCount} is no wind speed; "
            + $"give a {(text ? "" : "big-endian ")}number below {HawcBox.MaxSpeed} m/s, or NaN for terrain");
    }
}
