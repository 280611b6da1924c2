using System.Runtime.CompilerServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// Zeroed memory that never moves. Small pieces are cut from a block of the calling thread's own: the pinned heap would deal them out
/// to ranks in turn, and a core that reads ahead of one piece would take cache lines from the core that writes the next. Blocks grow with
/// what the thread has taken, so that thousands of wake planes come to lie in huge pages.
/// </summary>
internal static unsafe class PinnedMemory
{
    private const int LargestPiece = 128 << 10, LargestBlock = 8 * HugePages.Size;

    [ThreadStatic]
    private static long[]? block;

    [ThreadStatic]
    private static byte* next, end;

    [ThreadStatic]
    private static long taken;

    /// <summary>Returns the start of some bytes, which stay valid while their owner is reachable.</summary>
    public static byte* Allocate(long bytes, out object owner)
    {
        bytes = (bytes + sizeof(long) - 1) & -sizeof(long);
        if (bytes > LargestPiece)
        {
            var start = Pin(bytes, out var whole);
            owner = whole;
            return start;
        }

        if (block is null || bytes > end - next)
        {
            var size = Math.Clamp(taken / 2 & -LargestPiece, LargestPiece, LargestBlock);
            next = Pin(size, out block);
            end = next + size;
        }

        owner = block;
        taken += bytes;
        next += bytes;
        return next - bytes;
    }

    private static byte* Pin(long bytes, out long[] array)
    {
        array = GC.AllocateArray<long>(checked((int)(bytes / sizeof(long))), pinned: true);
        var start = (byte*)Unsafe.AsPointer(ref array[0]);
        HugePages.Request(start, bytes);
        return start;
    }
}
