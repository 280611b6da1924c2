using System.Runtime.CompilerServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// Zeroed memory that never moves. Small pieces are cut from a block of the calling thread's own: the pinned heap would deal them out
/// to ranks in turn, and a core that reads ahead of one piece would take cache lines from the core that writes the next. A thread that
/// takes many pieces, such as thousands of wake planes, gets them in huge pages.
/// </summary>
internal static unsafe class PinnedMemory
{
    private const int LargestPiece = 512 << 10, SmallBlock = 2 * LargestPiece, LargeBlock = 4 * HugePages.Size;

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
            HugePages.Request(start, bytes);
            owner = whole;
            return start;
        }

        if (block is null || bytes > end - next)
        {
            StartBlock();
        }

        owner = block!;
        taken += bytes;
        next += bytes;
        return next - bytes;
    }

    private static void StartBlock()
    {
        if (taken < LargeBlock)
        {
            next = Pin(SmallBlock, out block);
            end = next + SmallBlock;
            return;
        }

        // What lies before the first whole huge page is never touched, and so takes no memory.
        next = (byte*)(((nint)Pin(LargeBlock + HugePages.Size, out block) + HugePages.Size - 1) & -HugePages.Size);
        end = next + LargeBlock;
        HugePages.Request(next, LargeBlock);
    }

    private static byte* Pin(long bytes, out long[] array)
    {
        array = GC.AllocateArray<long>(checked((int)(bytes / sizeof(long))), pinned: true);
        return (byte*)Unsafe.AsPointer(ref array[0]);
    }
}
