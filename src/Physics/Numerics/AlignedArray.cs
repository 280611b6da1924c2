namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// An array that never moves and starts on a cache line, with zeroed slack at both ends so that a vector load may overhang it.
/// </summary>
internal sealed unsafe class AlignedArray<T> where T : unmanaged
{
    private const int SlackBytes = 256;

    public AlignedArray(int length)
    {
        Length = length;
        var start = PinnedMemory.Allocate((long)length * sizeof(T) + 3 * SlackBytes, out var owner);
        Owner = owner;
        Pointer = (T*)(((nuint)start + SlackBytes + 63) & ~(nuint)63);
    }

    public int Length { get; }

    /// <summary>Keeps the memory from being collected.</summary>
    public object Owner { get; }

    /// <summary>The first element; valid while this object is reachable.</summary>
    public T* Pointer { get; }

    public Span<T> Span => new(Pointer, Length);
}
