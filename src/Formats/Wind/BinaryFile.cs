using System.Buffers.Binary;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Wind;

/// <summary>The start of a little-endian file, read in order, and the checks of what it claims against the file's size.</summary>
internal sealed class BinaryFile
{
    private const int HeadBytes = 4096;
    private readonly byte[] head;

    /// <summary>Reads the start of a file, and notes its size and a digest of that start among the inputs.</summary>
    public BinaryFile(string path, Location namedAt, Problems problems)
    {
        using FileStream stream = DeckPath.OpenRead(path, namedAt);
        (Path, Length, head) = (path, stream.Length, new byte[Math.Min(HeadBytes, stream.Length)]);
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        problems.Inputs.Add(new(path), "content", [Length, .. Array.ConvertAll(head, value => (double)value)]);
    }

    public string Path { get; }

    public long Length { get; }

    /// <summary>The first bytes.</summary>
    public ReadOnlySpan<byte> Head => head;

    /// <summary>The number of bytes read or skipped.</summary>
    public int Position { get; private set; }

    public short Short() => BinaryPrimitives.ReadInt16LittleEndian(Take(2));

    public int Integer() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    public void Skip(int bytes) => Take(bytes);

    /// <summary>A 32-bit count, of at least a minimum.</summary>
    public int Count(string name, int minimum) => Count(name, minimum, Integer());

    public int Count(string name, int minimum, long count) => count >= minimum && count <= int.MaxValue
        ? (int)count
        : throw Failure($"its header gives {count} {name}, but {minimum} or more are needed");

    /// <summary>A 32-bit real, which must be of a size that makes sense in a wind file.</summary>
    public float Real(string name, Bounds bounds = default) => Real(name, bounds, BinaryPrimitives.ReadSingleLittleEndian(Take(4)));

    public float Real(string name, Bounds bounds, float value) => Math.Abs(value) < 1e15 && bounds.Contains(value)
        ? value
        : throw Failure($"its header gives {value} for {name}, which must be {(bounds == default ? "a finite number" : bounds)}");

    /// <summary>Describes planes that start at an offset, once it is certain that the file holds them. Nothing is mapped yet.</summary>
    /// <param name="claim">Who says that there are so many, and of what size.</param>
    public MappedPlanes Planes(long offset, double planeBytes, int count, string claim)
    {
        if (offset + planeBytes * count > Length)
        {
            throw Failure(
                $"{claim}, which take {offset + planeBytes * count:F0} bytes, but it has {Length}; it is cut short or not that file");
        }

        return planeBytes <= MappedPlanes.MaxPlaneBytes
            ? new(this, offset, (int)planeBytes, count)
            : throw Failure($"{claim}, but a plane may take {MappedPlanes.MaxPlaneBytes >> 20} MiB at most");
    }

    public InputException Failure(string complaint) => new(new(Path), complaint);

    private ReadOnlySpan<byte> Take(int bytes) => (Position += bytes) <= head.Length
        ? head.AsSpan(Position - bytes, bytes)
        : throw Failure($"it ends inside its header, after {Length} bytes; it is cut short or not a wind file");
}
