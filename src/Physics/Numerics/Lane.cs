using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// A number in each of as many lanes as the processor has: 16 with AVX-512, 8 with AVX2, and else 4. A formula on it reads like scalar
/// code, and each lane gets the same bits at every width. A comparison gives a mask, which has all bits set in the lanes where it holds.
/// </summary>
/// <remarks>
/// It is for locals and parameters, where the compiler reduces it to one register; in memory, use <see cref="LaneField"/>. .NET's own
/// Vector&lt;T&gt; stops at 256 bits unless an environment variable is set, so this overlays one with a vector of 512. A method can inline
/// some 400 operations before the compiler runs out of locals. Each operation overwrites its argument, which spends the fewest of them.
/// </remarks>
[StructLayout(LayoutKind.Explicit)]
internal unsafe partial struct Lane
{
    /// <summary>The register where there is AVX-512. Only the lane types use it.</summary>
    [FieldOffset(0)]
    internal Vector512<float> Wide;

    /// <summary>The register elsewhere.</summary>
    [FieldOffset(0)]
    internal Vector<float> Narrow;

    /// <summary>The number of lanes, which divides <see cref="Count"/>.</summary>
    public static int Width
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported ? Count : Vector<float>.Count;
    }

    /// <summary>How many vectors make up a block of 16 lanes.</summary>
    public static int Parts
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported ? 1 : Count / Vector<float>.Count;
    }

    /// <summary>0, 1, 2 and so on.</summary>
    public static Lane Indices
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported ? new Lane { Wide = Vector512<float>.Indices } : new Lane { Narrow = Vector<float>.Indices };
    }

    [MethodImpl(Inline)]
    public static implicit operator Lane(float value)
    {
        Lane all = default;
        if (Avx512F.IsSupported) { all.Wide = Vector512.Create(value); } else { all.Narrow = Vector.Create(value); }
        return all;
    }

    [MethodImpl(Inline)]
    public static Lane operator +(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide + b.Wide; } else { a.Narrow = a.Narrow + b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator -(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide - b.Wide; } else { a.Narrow = a.Narrow - b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator *(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide * b.Wide; } else { a.Narrow = a.Narrow * b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator /(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide / b.Wide; } else { a.Narrow = a.Narrow / b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator &(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide & b.Wide; } else { a.Narrow = a.Narrow & b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator |(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide | b.Wide; } else { a.Narrow = a.Narrow | b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator ^(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide ^ b.Wide; } else { a.Narrow = a.Narrow ^ b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator -(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = -a.Wide; } else { a.Narrow = -a.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator ~(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = ~a.Wide; } else { a.Narrow = ~a.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator <(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.LessThan(a.Wide, b.Wide); }
        else { a.Narrow = Vector.LessThan<float>(a.Narrow, b.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator >(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.GreaterThan(a.Wide, b.Wide); }
        else { a.Narrow = Vector.GreaterThan<float>(a.Narrow, b.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator <=(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.LessThanOrEqual(a.Wide, b.Wide); }
        else { a.Narrow = Vector.LessThanOrEqual<float>(a.Narrow, b.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator >=(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.GreaterThanOrEqual(a.Wide, b.Wide); }
        else { a.Narrow = Vector.GreaterThanOrEqual<float>(a.Narrow, b.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane Load(float* source)
    {
        Lane loaded = default;
        if (Avx512F.IsSupported) { loaded.Wide = Vector512.Load(source); } else { loaded.Narrow = Vector.Load(source); }
        return loaded;
    }

    /// <summary>
    /// A view of a record whose fields are all blocks of 16 lanes, in which each field starts at one of its <see cref="Parts"/>. Write
    /// to the view's fields, never to the whole of it.
    /// </summary>
    [MethodImpl(Inline)]
    public static ref T Part<T>(ref T record, nint part) where T : unmanaged =>
        ref Unsafe.AddByteOffset(ref record, Avx512F.IsSupported ? 0 : part * Vector<byte>.Count);

    [MethodImpl(Inline)]
    public readonly void Store(float* destination)
    {
        if (Avx512F.IsSupported) { Wide.Store(destination); } else { Narrow.Store(destination); }
    }
}
