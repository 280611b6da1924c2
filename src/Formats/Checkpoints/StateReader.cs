using ClusterFarm.Physics;
using MessagePack;

namespace ClusterFarm.Formats.Checkpoints;

/// <summary>Hands back what a <see cref="StateWriter"/> collected, in the same order, checking each name and length.</summary>
/// <param name="file">The file that messages name.</param>
public sealed class StateReader(ReadOnlyMemory<byte> entries, string file, int version = StateArchive.LatestVersion) : StateArchive
{
    /// <inheritdoc/>
    public override int Version => version;

    /// <inheritdoc/>
    public override bool IsRestoring => true;

    /// <summary>The name of the next entry; null after the last.</summary>
    public string? NextName => entries.IsEmpty ? null : new MessagePackReader(entries).ReadString();

    /// <summary>Takes the next entry, of any length.</summary>
    public ReadOnlyMemory<byte> Take(string name)
    {
        if (NextName != name)
        {
            throw Misfit($"has {(NextName is { } found ? $"\"{found}\"" : "nothing")} where this run needs \"{name}\"");
        }

        var reader = new MessagePackReader(entries);
        reader.Skip();
        var bytes = reader.ReadBytes()!.Value.First;
        entries = entries[(int)reader.Consumed..];
        return bytes;
    }

    /// <summary>Takes the next entry, which holds entries of its own.</summary>
    public StateReader TakeSection(string name) => new(Take(name), file, version);

    /// <summary>Makes sure that no state was left behind.</summary>
    public void RequireEnd()
    {
        if (NextName is { } name)
        {
            throw Misfit($"has \"{name}\", for which this run has no place");
        }
    }

    /// <inheritdoc/>
    protected override void SyncBytes(string name, Span<byte> bytes)
    {
        var saved = Take(name).Span;
        if (saved.Length != bytes.Length)
        {
            throw Misfit($"has {saved.Length} bytes of \"{name}\" where this run needs {bytes.Length}");
        }

        saved.CopyTo(bytes);
    }

    private InputException Misfit(string what) =>
        new(new(file), $"the checkpoint {what}; restart with the input files and the version of ClusterFarm that wrote it");
}
