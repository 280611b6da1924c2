using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>A vector of three components in each lane. Like <see cref="Lane"/>, it is for locals and parameters.</summary>
/// <remarks>It holds registers and not three lanes, since copies of those in and out left calls of memcpy in kernels for AVX2.</remarks>
[StructLayout(LayoutKind.Explicit)]
internal struct Lane3
{
    [FieldOffset(0)]
    internal Vector512<float> WideX;

    [FieldOffset(0)]
    internal Vector<float> NarrowX;

    [FieldOffset(64)]
    internal Vector512<float> WideY;

    [FieldOffset(32)]
    internal Vector<float> NarrowY;

    [FieldOffset(128)]
    internal Vector512<float> WideZ;

    [FieldOffset(64)]
    internal Vector<float> NarrowZ;

    public Lane X
    {
        [MethodImpl(Inline)]
        readonly get => Avx512F.IsSupported ? new Lane { Wide = WideX } : new Lane { Narrow = NarrowX };

        [MethodImpl(Inline)]
        set { if (Avx512F.IsSupported) { WideX = value.Wide; } else { NarrowX = value.Narrow; } }
    }

    public Lane Y
    {
        [MethodImpl(Inline)]
        readonly get => Avx512F.IsSupported ? new Lane { Wide = WideY } : new Lane { Narrow = NarrowY };

        [MethodImpl(Inline)]
        set { if (Avx512F.IsSupported) { WideY = value.Wide; } else { NarrowY = value.Narrow; } }
    }

    public Lane Z
    {
        [MethodImpl(Inline)]
        readonly get => Avx512F.IsSupported ? new Lane { Wide = WideZ } : new Lane { Narrow = NarrowZ };

        [MethodImpl(Inline)]
        set { if (Avx512F.IsSupported) { WideZ = value.Wide; } else { NarrowZ = value.Narrow; } }
    }

    [MethodImpl(Inline)]
    public Lane3(Lane x, Lane y, Lane z)
    {
        // Otherwise C# zeroes the other width's fields one by one, and their overlap keeps this width's out of registers.
        this = default;
        if (Avx512F.IsSupported) { WideX = x.Wide; WideY = y.Wide; WideZ = z.Wide; }
        else { NarrowX = x.Narrow; NarrowY = y.Narrow; NarrowZ = z.Narrow; }
    }

    [MethodImpl(Inline)]
    public static implicit operator Lane3(Vector3 a) => new(a.X, a.Y, a.Z);

    /// <summary>A vector in memory, in all lanes. Three loads do that, where a vector in a register takes five shuffles.</summary>
    [MethodImpl(Inline)]
    public static Lane3 Spread(in Vector3 a)
    {
        Lane3 all = default;
        if (Avx512F.IsSupported)
        {
            all.WideX = Vector512.Create(a.X); all.WideY = Vector512.Create(a.Y); all.WideZ = Vector512.Create(a.Z);
        }
        else { all.NarrowX = Vector.Create(a.X); all.NarrowY = Vector.Create(a.Y); all.NarrowZ = Vector.Create(a.Z); }
        return all;
    }

    [MethodImpl(Inline)]
    public static Lane3 operator +(Lane3 a, Lane3 b)
    {
        if (Avx512F.IsSupported) { a.WideX = a.WideX + b.WideX; a.WideY = a.WideY + b.WideY; a.WideZ = a.WideZ + b.WideZ; }
        else { a.NarrowX = a.NarrowX + b.NarrowX; a.NarrowY = a.NarrowY + b.NarrowY; a.NarrowZ = a.NarrowZ + b.NarrowZ; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane3 operator -(Lane3 a, Lane3 b)
    {
        if (Avx512F.IsSupported) { a.WideX = a.WideX - b.WideX; a.WideY = a.WideY - b.WideY; a.WideZ = a.WideZ - b.WideZ; }
        else { a.NarrowX = a.NarrowX - b.NarrowX; a.NarrowY = a.NarrowY - b.NarrowY; a.NarrowZ = a.NarrowZ - b.NarrowZ; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane3 operator *(Lane s, Lane3 a)
    {
        if (Avx512F.IsSupported) { a.WideX = s.Wide * a.WideX; a.WideY = s.Wide * a.WideY; a.WideZ = s.Wide * a.WideZ; }
        else { a.NarrowX = s.Narrow * a.NarrowX; a.NarrowY = s.Narrow * a.NarrowY; a.NarrowZ = s.Narrow * a.NarrowZ; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane3 operator +(Lane3 a, in Lane3Field b)
    {
        if (Avx512F.IsSupported) { a.WideX += b.X.Block; a.WideY += b.Y.Block; a.WideZ += b.Z.Block; }
        else { a.NarrowX += b.X.Narrow; a.NarrowY += b.Y.Narrow; a.NarrowZ += b.Z.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane3 operator -(Lane3 a, in Lane3Field b)
    {
        if (Avx512F.IsSupported) { a.WideX -= b.X.Block; a.WideY -= b.Y.Block; a.WideZ -= b.Z.Block; }
        else { a.NarrowX -= b.X.Narrow; a.NarrowY -= b.Y.Narrow; a.NarrowZ -= b.Z.Narrow; }
        return a;
    }

    /// <summary>This plus s times a, each component rounded once.</summary>
    [MethodImpl(Inline)]
    public readonly Lane3 Plus(Lane s, in Lane3 a) => new(Lane.Fma(s, a.X, X), Lane.Fma(s, a.Y, Y), Lane.Fma(s, a.Z, Z));

    [MethodImpl(Inline)]
    public readonly Lane3 Plus(Lane s, in Lane3Field a)
    {
        Lane3 sum = default;
        if (Avx512F.IsSupported)
        {
            sum.WideX = Vector512.FusedMultiplyAdd(s.Wide, a.X.Block, WideX);
            sum.WideY = Vector512.FusedMultiplyAdd(s.Wide, a.Y.Block, WideY);
            sum.WideZ = Vector512.FusedMultiplyAdd(s.Wide, a.Z.Block, WideZ);
        }
        else
        {
            sum.NarrowX = Vector.MultiplyAddEstimate(s.Narrow, a.X.Narrow, NarrowX);
            sum.NarrowY = Vector.MultiplyAddEstimate(s.Narrow, a.Y.Narrow, NarrowY);
            sum.NarrowZ = Vector.MultiplyAddEstimate(s.Narrow, a.Z.Narrow, NarrowZ);
        }

        return sum;
    }

    /// <summary>This plus a × b.</summary>
    [MethodImpl(Inline)]
    public readonly Lane3 PlusCross(in Lane3 a, in Lane3 b) => new(
        Lane.Fnma(a.Z, b.Y, Lane.Fma(a.Y, b.Z, X)),
        Lane.Fnma(a.X, b.Z, Lane.Fma(a.Z, b.X, Y)),
        Lane.Fnma(a.Y, b.X, Lane.Fma(a.X, b.Y, Z)));

    [MethodImpl(Inline)]
    public readonly Lane Dot(in Lane3Field b) => b.Dot(this);

    [MethodImpl(Inline)]
    public readonly Lane Dot(in Lane3 b) => Lane.Fma(Z, b.Z, Lane.Fma(Y, b.Y, X * b.X));

    [MethodImpl(Inline)]
    public readonly Lane3 Cross(in Lane3 b) =>
        new(Lane.Fnma(Z, b.Y, Y * b.Z), Lane.Fnma(X, b.Z, Z * b.X), Lane.Fnma(Y, b.X, X * b.Y));
}

/// <summary>A <see cref="Lane3"/> in memory; see <see cref="LaneField"/>.</summary>
internal struct Lane3Field
{
    public LaneField X, Y, Z;

    public Lane3 Value
    {
        [MethodImpl(Inline)]
        readonly get
        {
            Lane3 value = default;
            if (Avx512F.IsSupported) { value.WideX = X.Block; value.WideY = Y.Block; value.WideZ = Z.Block; }
            else { value.NarrowX = X.Narrow; value.NarrowY = Y.Narrow; value.NarrowZ = Z.Narrow; }
            return value;
        }

        [MethodImpl(Inline)]
        set
        {
            if (Avx512F.IsSupported) { X.Block = value.WideX; Y.Block = value.WideY; Z.Block = value.WideZ; }
            else { X.Narrow = value.NarrowX; Y.Narrow = value.NarrowY; Z.Narrow = value.NarrowZ; }
        }
    }

    [MethodImpl(Inline)]
    public static implicit operator Lane3(in Lane3Field field) => field.Value;

    [MethodImpl(Inline)]
    public static Lane3 operator *(Lane s, in Lane3Field a)
    {
        Lane3 p = default;
        if (Avx512F.IsSupported) { p.WideX = s.Wide * a.X.Block; p.WideY = s.Wide * a.Y.Block; p.WideZ = s.Wide * a.Z.Block; }
        else { p.NarrowX = s.Narrow * a.X.Narrow; p.NarrowY = s.Narrow * a.Y.Narrow; p.NarrowZ = s.Narrow * a.Z.Narrow; }
        return p;
    }

    [MethodImpl(Inline)]
    public readonly Lane Dot(in Lane3 b)
    {
        Lane sum = default;
        if (Avx512F.IsSupported)
        {
            sum.Wide = Vector512.FusedMultiplyAdd(b.WideY, Y.Block, b.WideX * X.Block);
            sum.Wide = Vector512.FusedMultiplyAdd(b.WideZ, Z.Block, sum.Wide);
        }
        else
        {
            sum.Narrow = Vector.MultiplyAddEstimate(b.NarrowY, Y.Narrow, b.NarrowX * X.Narrow);
            sum.Narrow = Vector.MultiplyAddEstimate(b.NarrowZ, Z.Narrow, sum.Narrow);
        }

        return sum;
    }

    [MethodImpl(Inline)]
    public void operator +=(Lane3 b)
    {
        X += b.X;
        Y += b.Y;
        Z += b.Z;
    }

    /// <summary>Adds s times a, each component rounded once.</summary>
    [MethodImpl(Inline)]
    public void AddProduct(Lane s, Lane3 a)
    {
        X.AddProduct(s, a.X);
        Y.AddProduct(s, a.Y);
        Z.AddProduct(s, a.Z);
    }
}
