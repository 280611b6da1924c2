using System.Runtime.InteropServices;

namespace ClusterFarm.Physics;

/// <summary>
/// Saves or restores a model's state. A model lists its state once, by name, and the archive copies it one way or the other.
/// Names and layouts are part of the checkpoint format: changing one needs a new format version and a migration.
/// </summary>
public abstract class StateArchive
{
    /// <summary>The version of the format that is written. It rises with each release that changes a name or a layout.</summary>
    public const int LatestVersion = 2;

    /// <summary>The version that this archive holds. A model leaves out what an older one lacks, and keeps its initial value.</summary>
    public virtual int Version => LatestVersion;

    /// <summary>True when values flow from the archive into the model.</summary>
    public abstract bool IsRestoring { get; }

    /// <summary>Copies one value.</summary>
    public void Sync<T>(string name, ref T value) where T : unmanaged => Sync(name, new Span<T>(ref value));

    /// <summary>Copies an array whose length both sides know.</summary>
    public void Sync<T>(string name, T[] values) where T : unmanaged => Sync(name, values.AsSpan());

    /// <summary>Copies a span whose length both sides know.</summary>
    public void Sync<T>(string name, Span<T> values) where T : unmanaged => SyncBytes(name, MemoryMarshal.AsBytes(values));

    /// <summary>Copies raw bytes. Entries are restored in the order in which they were saved; names may repeat.</summary>
    protected abstract void SyncBytes(string name, Span<byte> bytes);
}
