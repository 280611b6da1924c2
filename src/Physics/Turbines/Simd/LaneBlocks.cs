using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Simd;

/// <summary>
/// Records of <see cref="LaneField"/>s for a turbine's nodes, in blocks of sixteen. Kernels go through them a vector at a time, at the
/// processor's own width. It is a handle, whose copies share the records. Indices are not checked.
/// </summary>
internal readonly unsafe struct LaneBlocks<T> where T : unmanaged
{
    private readonly Blocks<T> storage;
    private readonly T* first;

    public LaneBlocks(int blocks)
    {
        (storage, Blocks, Length) = (new(blocks), blocks, blocks * Lane.Parts);
        first = (T*)Unsafe.AsPointer(ref storage[0]);
    }

    /// <summary>The number of vectors.</summary>
    public int Length { get; }

    public int Blocks { get; }

    public Span<T> Span => storage.Span;

    public Span<float> Floats => storage.Floats;

    /// <summary>The view of one vector. Write to its fields, never to the whole of it.</summary>
    public ref T this[int vector]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref Lane.Part(ref first[(uint)vector / (uint)Lane.Parts], (nint)((uint)vector % (uint)Lane.Parts));
    }

    public bool Is(LaneBlocks<T> other) => first == other.first;

    /// <summary>All sixteen lanes of a block.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref T Block(int block) => ref first[block];

    /// <summary>The view of one vector, for loops that keep what the blocks have in common in registers, part by part.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref T Part(int block, int part) => ref Lane.Part(ref first[(uint)block], (nint)(uint)part);

    /// <summary>The view that goes with any block's vector, where one block holds what all have in common.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref T Common(int vector) => ref Lane.Part(ref *first, (nint)((uint)vector % (uint)Lane.Parts));

    /// <summary>The view in which one node comes first, to be used through the members of <see cref="NodeViews"/> alone.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref T Node(int node) => ref *(T*)((float*)(first + (uint)node / Lanes.Count) + (node & (Lanes.Count - 1)));
}

/// <summary>One node's values in a view from <see cref="LaneBlocks{T}.Node"/>.</summary>
internal static class NodeViews
{
    extension(ref LaneField lanes)
    {
        public float Scalar
        {
            [MethodImpl(Lanes.Inline)]
            get => Unsafe.As<LaneField, float>(ref lanes);
            [MethodImpl(Lanes.Inline)]
            set => Unsafe.As<LaneField, float>(ref lanes) = value;
        }

        /// <summary>The value of a mask.</summary>
        public bool IsSet
        {
            get => Unsafe.As<LaneField, int>(ref lanes) != 0;
            set => Unsafe.As<LaneField, int>(ref lanes) = value ? -1 : 0;
        }
    }

    extension(ref Lane3Field lanes)
    {
        public Vector3 Vector
        {
            [MethodImpl(Lanes.Inline)]
            get => new(lanes.X.Scalar, lanes.Y.Scalar, lanes.Z.Scalar);
            [MethodImpl(Lanes.Inline)]
            set
            {
                lanes.X.Scalar = value.X;
                lanes.Y.Scalar = value.Y;
                lanes.Z.Scalar = value.Z;
            }
        }
    }
}

/// <summary>A frame in each lane, given by its axes in an outer frame.</summary>
internal struct LaneFrame
{
    public Lane3Field X, Y, Z;

    [MethodImpl(Lanes.Inline)]
    public readonly Lane3 ToOuter(in Lane3 a) => (a.X * X).Plus(a.Y, Y).Plus(a.Z, Z);

    [MethodImpl(Lanes.Inline)]
    public readonly Lane3 ToLocal(in Lane3 a) => new(X.Dot(a), Y.Dot(a), Z.Dot(a));
}
