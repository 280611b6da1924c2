using System.Buffers;
using ClusterFarm.Physics;
using MessagePack;

namespace ClusterFarm.Formats.Checkpoints;

/// <summary>Collects named entries: in MessagePack, a string and a binary for each, one after the other.</summary>
public sealed class StateWriter : StateArchive
{
    private readonly ArrayBufferWriter<byte> entries = new();

    /// <inheritdoc/>
    public override bool IsRestoring => false;

    /// <summary>The entries so far.</summary>
    public ReadOnlyMemory<byte> Bytes => entries.WrittenMemory;

    /// <summary>Adds an entry whose length the reader need not know, such as the entries of another writer.</summary>
    public void Add(string name, ReadOnlySpan<byte> bytes)
    {
        var writer = new MessagePackWriter(entries);
        writer.Write(name);
        writer.Write(bytes);
        writer.Flush();
    }

    /// <inheritdoc/>
    protected override void SyncBytes(string name, Span<byte> bytes) => Add(name, bytes);
}
