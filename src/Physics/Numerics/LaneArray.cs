using System.Runtime.CompilerServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// Records made of <see cref="LaneField"/>s alone, one for each vector of <see cref="Lane.Width"/> lanes. Narrow vectors share the blocks
/// of 16 lanes, so nothing is wasted. Indices are not checked.
/// </summary>
internal sealed unsafe class LaneArray<T> where T : unmanaged
{
    private readonly AlignedArray<T> blocks;

    /// <summary>Makes room for a number of vectors.</summary>
    public LaneArray(int length)
    {
        blocks = new((length + Lane.Parts - 1) / Lane.Parts);
        Records = new(blocks.Pointer);
    }

    /// <summary>The records, in a form that a loop can keep in a register; valid while this object is reachable.</summary>
    public LaneRecords<T> Records { get; }
}

/// <summary>The records of a <see cref="LaneArray{T}"/>.</summary>
internal readonly unsafe struct LaneRecords<T>(T* blocks) where T : unmanaged
{
    /// <summary>The view of one vector's record. Write to its fields, never to the whole of it.</summary>
    public ref T this[nint vector]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref Lane.Part(ref blocks[(nuint)vector / (nuint)Lane.Parts], vector & (Lane.Parts - 1));
    }
}
