using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>A vector of three components in each lane.</summary>
[method: MethodImpl(Inline)]
internal struct Lane3(Lane x, Lane y, Lane z)
{
    public Lane X = x, Y = y, Z = z;

    [MethodImpl(Inline)]
    public static implicit operator Lane3(Vector3 a) => new(a.X, a.Y, a.Z);

    [MethodImpl(Inline)]
    public static Lane3 operator +(Lane3 a, Lane3 b)
    {
        if (Avx512F.IsSupported) { a.X.Wide = a.X.Wide + b.X.Wide; a.Y.Wide = a.Y.Wide + b.Y.Wide; a.Z.Wide = a.Z.Wide + b.Z.Wide; }
        else { a.X.Narrow = a.X.Narrow + b.X.Narrow; a.Y.Narrow = a.Y.Narrow + b.Y.Narrow; a.Z.Narrow = a.Z.Narrow + b.Z.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane3 operator -(Lane3 a, Lane3 b)
    {
        if (Avx512F.IsSupported) { a.X.Wide = a.X.Wide - b.X.Wide; a.Y.Wide = a.Y.Wide - b.Y.Wide; a.Z.Wide = a.Z.Wide - b.Z.Wide; }
        else { a.X.Narrow = a.X.Narrow - b.X.Narrow; a.Y.Narrow = a.Y.Narrow - b.Y.Narrow; a.Z.Narrow = a.Z.Narrow - b.Z.Narrow; }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane3 operator *(Lane s, Lane3 a)
    {
        if (Avx512F.IsSupported) { a.X.Wide = s.Wide * a.X.Wide; a.Y.Wide = s.Wide * a.Y.Wide; a.Z.Wide = s.Wide * a.Z.Wide; }
        else { a.X.Narrow = s.Narrow * a.X.Narrow; a.Y.Narrow = s.Narrow * a.Y.Narrow; a.Z.Narrow = s.Narrow * a.Z.Narrow; }
        return a;
    }

    /// <summary>This plus s times a, each component rounded once.</summary>
    [MethodImpl(Inline)]
    public readonly Lane3 Plus(Lane s, in Lane3 a) => new(Lane.Fma(s, a.X, X), Lane.Fma(s, a.Y, Y), Lane.Fma(s, a.Z, Z));

    [MethodImpl(Inline)]
    public readonly Lane Dot(in Lane3 b) => Lane.Fma(Z, b.Z, Lane.Fma(Y, b.Y, X * b.X));

    [MethodImpl(Inline)]
    public readonly Lane3 Cross(in Lane3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);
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
            if (Avx512F.IsSupported) { value.X.Wide = X.Block; value.Y.Wide = Y.Block; value.Z.Wide = Z.Block; }
            else { value.X.Narrow = X.Narrow; value.Y.Narrow = Y.Narrow; value.Z.Narrow = Z.Narrow; }
            return value;
        }

        [MethodImpl(Inline)]
        set
        {
            if (Avx512F.IsSupported) { X.Block = value.X.Wide; Y.Block = value.Y.Wide; Z.Block = value.Z.Wide; }
            else { X.Narrow = value.X.Narrow; Y.Narrow = value.Y.Narrow; Z.Narrow = value.Z.Narrow; }
        }
    }

    [MethodImpl(Inline)]
    public static implicit operator Lane3(in Lane3Field field) => field.Value;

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
