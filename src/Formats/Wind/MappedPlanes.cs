using System.IO.MemoryMappedFiles;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Wind;

/// <summary>
/// Equal blocks of a file, mapped into memory at first use, so that all ranks of a machine share one copy and read only what they need.
/// The mapping ends when this object is collected: whoever holds an address keeps the object alive.
/// </summary>
internal sealed unsafe class MappedPlanes(string path, long offset, int planeBytes, int count)
{
    /// <summary>The size of the largest plane.</summary>
    public const int MaxPlaneBytes = 256 << 20;

    // Kernels load whole vectors, which may reach this far past a plane. The last planes are served from a padded copy for that reason.
    private const int Overreach = 128;

    private readonly int firstCopied = Math.Max(0, count - (Overreach + planeBytes - 1) / planeBytes);
    private Mapping? mapping;

    public string Path => path;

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
        using FileStream stream = DeckPath.OpenRead(path, new(path));
        if (stream.Length < offset + (long)planeBytes * count)
        {
            throw new InputException(new(path), "the file has become shorter since it was checked");
        }

        using var file = MemoryMappedFile.CreateFromFile(
            stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        SafeBuffer view = file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read).SafeMemoryMappedViewHandle;
        byte* first = (byte*)view.DangerousGetHandle() + offset;
        byte[] copy = GC.AllocateArray<byte>((count - firstCopied) * planeBytes + Overreach, pinned: true);
        new ReadOnlySpan<byte>(first + (long)firstCopied * planeBytes, copy.Length - Overreach).CopyTo(copy);
        var made = new Mapping((view, copy), first, (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(copy, 0));
        return Interlocked.CompareExchange(ref mapping, made, null) ?? made;
    }

    private sealed class Mapping(object owners, byte* first, byte* copy)
    {
        public object Owners { get; } = owners;

        public byte* First { get; } = first;

        public byte* Copy { get; } = copy;
    }
}
