using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// A <see cref="Lane"/> in memory, as a field of a record. It has room for 16 lanes at every width, so that stored data do not depend on
/// the processor; <see cref="Lane.Part"/> and <see cref="LaneArray{T}"/> give the views in which it starts at a later part. In a formula it
/// stands for its value. Assign to <see cref="Value"/>: assigning one field to another would copy 16 lanes.
/// </summary>
/// <remarks>
/// A field that comes last in an operation is taken by reference, and becomes the instruction's operand in memory. Any other is taken by
/// value, since its address would cost an instruction of its own.
/// </remarks>
[StructLayout(LayoutKind.Explicit)]
internal struct LaneField
{
    /// <summary>All 16 lanes, in a record that is not a view of a later part.</summary>
    [FieldOffset(0)]
    public Vector512<float> Block;

    /// <summary>The lanes of one vector without AVX-512. Only the lane types use it.</summary>
    [FieldOffset(0)]
    internal Vector<float> Narrow;

    public Lane Value
    {
        [MethodImpl(Inline)]
        readonly get
        {
            Lane value = default;
            if (Avx512F.IsSupported) { value.Wide = Block; } else { value.Narrow = Narrow; }
            return value;
        }

        [MethodImpl(Inline)]
        set
        {
            if (Avx512F.IsSupported) { Block = value.Wide; } else { Narrow = value.Narrow; }
        }
    }

    /// <summary>The lanes as integers, one after the other. The field must lie in memory that does not move.</summary>
    public unsafe int* Integers
    {
        [MethodImpl(Inline)]
        get => (int*)Unsafe.AsPointer(ref this);
    }

    [MethodImpl(Inline)]
    public static implicit operator Lane(LaneField field)
    {
        Lane value = default;
        if (Avx512F.IsSupported) { value.Wide = field.Block; } else { value.Narrow = field.Narrow; }
        return value;
    }

    [MethodImpl(Inline)]
    public static Lane operator -(LaneField a) => -(Lane)a;

    [MethodImpl(Inline)]
    public static Lane operator +(LaneField a, Lane b)
    {
        if (Avx512F.IsSupported) { b.Wide = a.Block + b.Wide; } else { b.Narrow = a.Narrow + b.Narrow; }
        return b;
    }

    [MethodImpl(Inline)]
    public static Lane operator -(LaneField a, Lane b)
    {
        if (Avx512F.IsSupported) { b.Wide = a.Block - b.Wide; } else { b.Narrow = a.Narrow - b.Narrow; }
        return b;
    }

    [MethodImpl(Inline)]
    public static Lane operator *(LaneField a, Lane b)
    {
        if (Avx512F.IsSupported) { b.Wide = a.Block * b.Wide; } else { b.Narrow = a.Narrow * b.Narrow; }
        return b;
    }

    [MethodImpl(Inline)]
    public static Lane operator /(LaneField a, Lane b)
    {
        if (Avx512F.IsSupported) { b.Wide = a.Block / b.Wide; } else { b.Narrow = a.Narrow / b.Narrow; }
        return b;
    }

    [MethodImpl(Inline)]
    public static Lane operator &(LaneField a, Lane b)
    {
        if (Avx512F.IsSupported) { b.Wide = a.Block & b.Wide; } else { b.Narrow = a.Narrow & b.Narrow; }
        return b;
    }

    [MethodImpl(Inline)]
    public static Lane operator +(Lane a, in LaneField b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide + b.Block; } else { a.Narrow = a.Narrow + b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator +(LaneField a, in LaneField b) => (Lane)a + b;

    [MethodImpl(Inline)]
    public static Lane operator -(Lane a, in LaneField b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide - b.Block; } else { a.Narrow = a.Narrow - b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator -(LaneField a, in LaneField b) => (Lane)a - b;

    [MethodImpl(Inline)]
    public static Lane operator *(Lane a, in LaneField b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide * b.Block; } else { a.Narrow = a.Narrow * b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator *(LaneField a, in LaneField b) => (Lane)a * b;

    [MethodImpl(Inline)]
    public static Lane operator /(Lane a, in LaneField b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide / b.Block; } else { a.Narrow = a.Narrow / b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator /(LaneField a, in LaneField b) => (Lane)a / b;

    [MethodImpl(Inline)]
    public static Lane operator &(Lane a, in LaneField b)
    {
        if (Avx512F.IsSupported) { a.Wide = a.Wide & b.Block; } else { a.Narrow = a.Narrow & b.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane operator &(LaneField a, in LaneField b) => (Lane)a & b;

    [MethodImpl(Inline)]
    public static Lane operator +(float a, in LaneField b) => (Lane)a + b;

    [MethodImpl(Inline)]
    public static Lane operator -(float a, in LaneField b) => (Lane)a - b;

    [MethodImpl(Inline)]
    public static Lane operator *(float a, in LaneField b) => (Lane)a * b;

    [MethodImpl(Inline)]
    public static Lane operator /(float a, in LaneField b) => (Lane)a / b;

    [MethodImpl(Inline)]
    public static Lane operator <(LaneField a, Lane b) => (Lane)a < b;

    [MethodImpl(Inline)]
    public static Lane operator >(LaneField a, Lane b) => (Lane)a > b;

    [MethodImpl(Inline)]
    public void operator +=(Lane b)
    {
        if (Avx512F.IsSupported) { Block += b.Wide; } else { Narrow += b.Narrow; }
    }

    /// <summary>Adds a b, rounded once.</summary>
    [MethodImpl(Inline)]
    public void AddProduct(Lane a, Lane b) => Value = Lane.Fma(a, b, Value);
}
