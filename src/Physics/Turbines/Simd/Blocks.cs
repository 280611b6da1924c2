using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Simd;

/// <summary>An array of vector structures that starts on a cache line, so that no vector straddles two. Indices are not checked.</summary>
internal sealed unsafe class Blocks<T> where T : unmanaged
{
    private readonly Numerics.AlignedArray<byte> storage;
    private readonly T* first;

    public Blocks(int length)
    {
        (Length, storage) = (length, new(checked(length * sizeof(T))));
        first = (T*)storage.Pointer;
    }

    public int Length { get; }

    public Span<T> Span => new(first, Length);

    public Span<float> Floats => MemoryMarshal.Cast<byte, float>(storage.Span);

    public ref T this[int index]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref first[index];
    }
}
