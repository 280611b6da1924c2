using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// The quick way to look up indices that lie close together, for AVX-512: 32 entries of a table fit two registers, and a look-up is one
/// permute. The table must be readable for 32 floats past any index.
/// </summary>
internal readonly unsafe struct TableWindow
{
    private const int Length = 2 * Count;
    private readonly LaneInt entry;
    private readonly int start;

    [MethodImpl(Inline)]
    private TableWindow(LaneInt entry, int start)
    {
        this.entry = entry;
        this.start = start;
    }

    /// <summary>Finds a window that holds a run of entries from the index of each wanted lane on, if there is one.</summary>
    [MethodImpl(Inline)]
    public static bool TryPlace(LaneInt index, Lane wanted, int run, out TableWindow window)
    {
        if (!Avx512F.IsSupported)
        {
            window = default;
            return false;
        }

        var lanes = Lane.Bits(wanted);
        var some = Avx512F.PermuteVar16x32(index.Wide, Vector512.Create(BitOperations.TrailingZeroCount(lanes)));
        var first = Vector512.Max(some - Vector512.Create((Length - run) / 2), Vector512<int>.Zero);
        index.Wide -= first;
        window = new(index, first.ToScalar());
        var isBeyond = Vector512.GreaterThan(index.Wide.AsUInt32(), Vector512.Create((uint)(Length - run)));
        return (isBeyond.ExtractMostSignificantBits() & lanes) == 0;
    }

    /// <summary>table[index + offset] in every wanted lane.</summary>
    [MethodImpl(Inline)]
    public Lane Read(float* table, int offset) => Lane.Of(Avx512F.PermuteVar16x32x2(
        Vector512.Load(table + start), entry.Wide + Vector512.Create(offset), Vector512.Load(table + start + Count)));
}
