using System.Runtime.InteropServices;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>
/// Zeroed memory for foreign code to write in. On Linux it ends at a fence, so that a write beyond it is that code's crash there and
/// then, and not damage to a turbine's state.
/// </summary>
internal sealed unsafe partial class FencedMemory : IDisposable
{
    // A multiple of every size of page.
    private const nuint FenceBytes = 64 << 10;
    private const int Forbidden = 0, ReadAndWrite = 3, PrivateAndAnonymous = 0x22;

    private readonly nuint usable;
    private byte* block;

    public FencedMemory(int length)
    {
        usable = ((nuint)length + FenceBytes - 1) / FenceBytes * FenceBytes;
        if (OperatingSystem.IsLinux())
        {
            block = Map(0, usable + FenceBytes, Forbidden, PrivateAndAnonymous, -1, 0);
            if ((nint)block == -1 || Protect(block, usable, ReadAndWrite) != 0)
            {
                throw new InsufficientMemoryException();
            }
        }
        else
        {
            block = (byte*)NativeMemory.AllocZeroed(usable);
        }

        Start = block + usable - length;
    }

    public byte* Start { get; }

    public void Dispose()
    {
        if (block is not null && OperatingSystem.IsLinux())
        {
            _ = Unmap(block, usable + FenceBytes);
        }
        else
        {
            NativeMemory.Free(block);
        }

        block = null;
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial byte* Map(nint address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(byte* address, nuint length, int protection);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(byte* address, nuint length);
}
