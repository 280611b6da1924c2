using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>A 32-bit integer in each lane of a <see cref="Lane"/>: an index, a term of an exact sum, or the bits of a number.</summary>
[StructLayout(LayoutKind.Explicit)]
internal unsafe struct LaneInt
{
    /// <summary>The register where there is AVX-512. Only the lane types use it.</summary>
    [FieldOffset(0)]
    internal Vector512<int> Wide;

    /// <summary>The register elsewhere.</summary>
    [FieldOffset(0)]
    internal Vector<int> Narrow;

    [MethodImpl(Inline)]
    public static implicit operator LaneInt(int value)
    {
        LaneInt all = default;
        if (Avx512F.IsSupported) { all.Wide = Vector512.Create(value); } else { all.Narrow = Vector.Create(value); }
        return all;
    }

    [MethodImpl(Inline)]
    public static LaneInt operator +(LaneInt a, LaneInt b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide + b.Wide; } else { a.Narrow = a.Narrow + b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static LaneInt operator -(LaneInt a, LaneInt b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide - b.Wide; } else { a.Narrow = a.Narrow - b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static LaneInt operator *(LaneInt a, LaneInt b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide * b.Wide; } else { a.Narrow = a.Narrow * b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static LaneInt operator &(LaneInt a, LaneInt b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide & b.Wide; } else { a.Narrow = a.Narrow & b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static LaneInt operator <<(LaneInt a, int bits)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide << bits; } else { a.Narrow = a.Narrow << bits; }
        return a;
    }

    [MethodImpl(Inline)]
    public static LaneInt operator >>(LaneInt a, int bits)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide >> bits; } else { a.Narrow = a.Narrow >> bits; }
        return a;
    }

    [MethodImpl(Inline)]
    public static LaneInt Load(int* source)
    {
        LaneInt loaded = default;
        if (Avx512F.IsSupported) { loaded.Wide = Vector512.Load(source); } else { loaded.Narrow = Vector.Load(source); }
        return loaded;
    }

    /// <summary>A 16-bit integer for each lane, as numbers.</summary>
    [MethodImpl(Inline)]
    public static Lane LoadAsNumbers(short* source)
    {
        Lane numbers = default;
        if (Avx512F.IsSupported) { numbers.Wide = Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(Vector256.Load(source))); }
        else if (Vector<float>.Count == 8) { numbers.Narrow = Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(source)).AsVector(); }
        else { numbers.Narrow = Vector128.ConvertToSingle(Vector128.WidenLower(Four(source))).AsVector(); }
        return numbers;
    }

    /// <summary>Rounds towards zero. What lies beyond 32 bits depends on the processor.</summary>
    [MethodImpl(Inline)]
    public static LaneInt Truncate(Lane a)
    {
        LaneInt whole = default;
        if (Avx512F.IsSupported) { whole.Wide = Vector512.ConvertToInt32Native(a.Wide); }
        else { whole.Narrow = Vector.ConvertToInt32Native(a.Narrow); }
        return whole;
    }

    /// <summary>Rounds to the nearest, and ties to even.</summary>
    [MethodImpl(Inline)]
    public static LaneInt Round(Lane a)
    {
        LaneInt whole = default;
        if (Avx512F.IsSupported) { whole.Wide = Avx512F.ConvertToVector512Int32(a.Wide); }
        else if (Vector<float>.Count == 8) { whole.Narrow = Avx.ConvertToVector256Int32(a.Narrow.AsVector256()).AsVector(); }
        else { whole.Narrow = Vector.ConvertToInt32Native(Vector.Round(a.Narrow)); }
        return whole;
    }

    /// <summary>The bits of numbers or of a mask.</summary>
    [MethodImpl(Inline)]
    public static LaneInt BitsOf(Lane a)
    {
        LaneInt bits = default;
        if (Avx512F.IsSupported) { bits.Wide = a.Wide.AsInt32(); } else { bits.Narrow = Vector.AsVectorInt32(a.Narrow); }
        return bits;
    }

    /// <summary>The numbers that have these bits.</summary>
    [MethodImpl(Inline)]
    public readonly Lane AsLane() => Avx512F.IsSupported ? Lane.Of(Wide.AsSingle()) : Lane.Of(Vector.AsVectorSingle(Narrow));

    /// <summary>The integers as numbers.</summary>
    [MethodImpl(Inline)]
    public readonly Lane AsNumbers() =>
        Avx512F.IsSupported ? Lane.Of(Vector512.ConvertToSingle(Wide)) : Lane.Of(Vector.ConvertToSingle(Narrow));

    /// <summary>The sum over the lanes.</summary>
    [MethodImpl(Inline)]
    public readonly int Sum() => Avx512F.IsSupported ? Vector512.Sum(Wide) : Vector.Sum(Narrow);

    [MethodImpl(Inline)]
    public readonly void Store(int* destination)
    {
        if (Avx512F.IsSupported) { Wide.Store(destination); } else { Narrow.Store(destination); }
    }

    [MethodImpl(Inline)]
    private static Vector128<short> Four(short* source) => Vector128.CreateScalarUnsafe(*(long*)source).AsInt16();
}
