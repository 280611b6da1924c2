using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ClusterFarm.Formats.Wind;

/// <summary>
/// Equal blocks of a file, mapped into memory at first use, so that all ranks of a machine share one copy and read only what they need.
/// The mapping ends when this object is collected: whoever holds an address keeps the object alive.
/// </summary>
/// <param name="source">The file as it was when it was checked. Once it has changed, asking for a plane fails.</param>
internal sealed unsafe class MappedPlanes(BinaryFile source, long offset, int planeBytes, int count)
{
    /// <summary>The size of the largest plane.</summary>
    public const int MaxPlaneBytes = 256 << 20;

    // Kernels load whole vectors, which may reach this far past a plane. The last planes are served from a padded copy for that reason.
    private const int Overreach = 128;

    private readonly int firstCopied = Math.Max(0, count - (Overreach + planeBytes - 1) / planeBytes);
    private readonly Lock gate = new();
    private Mapping? mapping;

    // Outlives the mapping's withdrawal, since a reader may still hold an address.
    private Mapping? made;
    private bool hasChanged;

    public string Path => source.Path;

    /// <summary>The address of a plane.</summary>
    public byte* this[int plane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Mapping mapped = mapping ?? Map();
            return plane < firstCopied ? mapped.First + (long)plane * planeBytes : mapped.Copy + (long)(plane - firstCopied) * planeBytes;
        }
    }

    private Mapping Map()
    {
        lock (gate)
        {
            made ??= Open();
            Interlocked.Exchange(ref mapping, made);
            if (Volatile.Read(ref hasChanged))
            {
                mapping = null;
                throw Changed();
            }

            return made;
        }
    }

    private Mapping Open()
    {
        if (new FileInfo(Path) is { Exists: false } or { Length: 0, LinkTarget: null })
        {
            throw Changed();
        }

        var file = new MappedFile(Path, Withdraw);
        if (file.Length != source.Length || !new ReadOnlySpan<byte>(file.Start, source.Head.Length).SequenceEqual(source.Head))
        {
            throw Changed();
        }

        byte* first = file.Start + offset;
        byte[] copy = GC.AllocateArray<byte>((count - firstCopied) * planeBytes + Overreach, pinned: true);
        new ReadOnlySpan<byte>(first + (long)firstCopied * planeBytes, copy.Length - Overreach).CopyTo(copy);
        return new((file, copy), first, (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(copy, 0));
    }

    // Sends the next reader to Map, which costs the others nothing until then.
    private void Withdraw()
    {
        Volatile.Write(ref hasChanged, true);
        Interlocked.Exchange(ref mapping, null);
    }

    private IOException Changed() =>
        new($"{Path} was changed while the run was reading it; put it back and use --restart, or run the case again");

    private sealed class Mapping(object owners, byte* first, byte* copy)
    {
        public object Owners { get; } = owners;

        public byte* First { get; } = first;

        public byte* Copy { get; } = copy;
    }
}
