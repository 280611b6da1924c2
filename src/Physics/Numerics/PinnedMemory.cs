using System.Runtime.CompilerServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// Zeroed memory that never moves. Small pieces are cut from a block of the calling thread's own: the pinned heap would deal them out
/// to ranks in turn, and a core that reads ahead of one piece would take cache lines from the core that writes the next.
/// </summary>
internal static unsafe class PinnedMemory
{
    private const int BlockBytes = 128 << 10, LargestPiece = BlockBytes / 8;

    [ThreadStatic]
    private static long[]? block;

    [ThreadStatic]
    private static int used;

    /// <summary>Returns the start of some bytes, which stay valid while their owner is reachable.</summary>
    public static byte* Allocate(long bytes, out object owner)
    {
        var words = checked((int)((bytes + sizeof(long) - 1) / sizeof(long)));
        if (bytes > LargestPiece)
        {
            var whole = GC.AllocateArray<long>(words, pinned: true);
            owner = whole;
            return (byte*)Unsafe.AsPointer(ref whole[0]);
        }

        if (block is null || used + words > block.Length)
        {
            (block, used) = (GC.AllocateArray<long>(BlockBytes / sizeof(long), pinned: true), 0);
        }

        (owner, used) = (block, used + words);
        return (byte*)Unsafe.AsPointer(ref block[used - words]);
    }
}
