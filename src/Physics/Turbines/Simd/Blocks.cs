using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ClusterFarm.Physics.Turbines.Simd;

/// <summary>An array of vector structures that starts on a cache line, so that no vector straddles two. Indices are not checked.</summary>
internal sealed unsafe class Blocks<T> where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly byte[] storage;
    private readonly T* first;

    public Blocks(int length)
    {
        Length = length;
        storage = GC.AllocateArray<byte>(checked(length * sizeof(T) + CacheLine), pinned: true);
        first = (T*)(((nint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) & -CacheLine);
    }

    public int Length { get; }

    public Span<T> Span => new(first, Length);

    public Span<float> Floats => MemoryMarshal.Cast<T, float>(Span);

    public ref T this[int index]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref first[index];
    }
}
