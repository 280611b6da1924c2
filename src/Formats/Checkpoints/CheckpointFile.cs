using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;
using MessagePack;

namespace ClusterFarm.Formats.Checkpoints;

/// <summary>
/// One file of a checkpoint: in MessagePack a signature, the format's version, the time level and the part's name, then the entries;
/// last, the CRC-32C of all that in four bytes, low byte first.
/// </summary>
internal static class CheckpointFile
{
    private const string Signature = "ClusterFarm checkpoint";

    /// <summary>Returns once the file is on the disk.</summary>
    public static void Write(string path, int level, ReadOnlySpan<byte> entries)
    {
        var header = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(header);
        writer.Write(Signature);
        writer.Write(StateArchive.LatestVersion);
        writer.Write(level);
        writer.Write(Path.GetFileName(path));
        writer.Flush();
        Span<byte> checksum = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(checksum, Checksum(entries, Checksum(header.WrittenSpan)));
        try
        {
            using var stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
            stream.Write(header.WrittenSpan);
            stream.Write(entries);
            stream.Write(checksum);
            Disk.Store(stream.SafeFileHandle);
        }
        catch (Exception failure) when (OutputFile.IsRefusal(failure))
        {
            throw OutputFile.CannotWrite(path, failure);
        }
    }

    /// <exception cref="InvalidDataException">The file is missing or damaged.</exception>
    /// <exception cref="InputException">The file is whole, but in an unknown version of the format.</exception>
    public static StateReader Read(string path, int level)
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : throw new InvalidDataException($"{path} is missing");
        var length = bytes.Length - sizeof(uint);
        if (length <= 0 || Checksum(bytes.AsSpan(0, length)) != BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(length)))
        {
            throw new InvalidDataException($"{path} is damaged (its checksum is wrong)");
        }

        var reader = new MessagePackReader(bytes.AsMemory(0, length));
        if (reader.NextMessagePackType != MessagePackType.String || reader.ReadString() != Signature)
        {
            throw new InvalidDataException($"{path} is not part of a checkpoint");
        }

        var version = reader.ReadInt32();
        if (version is < 1 or > StateArchive.LatestVersion)
        {
            throw new InputException(
                new(path),
                $"the checkpoint has format {version}, but this program reads formats 1 to {StateArchive.LatestVersion}; "
                + "restart with the one that wrote it");
        }

        return reader.ReadInt32() == level && reader.ReadString() == Path.GetFileName(path)
            ? new(bytes.AsMemory((int)reader.Consumed..length), path, version)
            : throw new InvalidDataException($"{path} belongs to another checkpoint or turbine");
    }

    /// <summary>CRC-32C, carried on from that of the bytes before.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        var remainder = ~before;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            remainder = BitOperations.Crc32C(remainder, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var last in bytes)
        {
            remainder = BitOperations.Crc32C(remainder, last);
        }

        return ~remainder;
    }
}
