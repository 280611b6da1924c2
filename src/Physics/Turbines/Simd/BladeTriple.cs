using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.Intrinsics.Vector128;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Simd;

/// <summary>Three components for each blade, one blade to a lane: a vector in space, or a value for each of the three modes.</summary>
[method: MethodImpl(Inline)]
internal struct BladeTriple(PerBlade x, PerBlade y, PerBlade z)
{
    public PerBlade X = x, Y = y, Z = z;

    [MethodImpl(Inline)]
    public static BladeTriple Of(Vector3 a) => new(Create(a.X), Create(a.Y), Create(a.Z));

    [MethodImpl(Inline)]
    public static BladeTriple operator +(in BladeTriple a, in BladeTriple b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Inline)]
    public static BladeTriple operator -(in BladeTriple a, in BladeTriple b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(Inline)]
    public static BladeTriple operator -(in BladeTriple a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(Inline)]
    public static BladeTriple operator *(PerBlade s, in BladeTriple a) => new(s * a.X, s * a.Y, s * a.Z);

    /// <summary>This plus s times a.</summary>
    [MethodImpl(Inline)]
    public readonly BladeTriple Plus(PerBlade s, in BladeTriple a) =>
        new(MultiplyAddEstimate(s, a.X, X), MultiplyAddEstimate(s, a.Y, Y), MultiplyAddEstimate(s, a.Z, Z));

    [MethodImpl(Inline)]
    public readonly PerBlade Dot(in BladeTriple b) => MultiplyAddEstimate(Z, b.Z, MultiplyAddEstimate(Y, b.Y, X * b.X));

    [MethodImpl(Inline)]
    public readonly BladeTriple Cross(in BladeTriple b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>The sum over the lanes.</summary>
    [MethodImpl(Inline)]
    public readonly Vector3 Sum()
    {
        if (!Sse.IsSupported)
        {
            return new(X[0] + X[2] + (X[1] + X[3]), Y[0] + Y[2] + (Y[1] + Y[3]), Z[0] + Z[2] + (Z[1] + Z[3]));
        }

        // The sums of the even lanes and of the odd ones, for x and y in turn and for z
        PerBlade xy = Sse.UnpackLow(X, Y) + Sse.UnpackHigh(X, Y), z = Z + Sse.MoveHighToLow(Z, Z);
        return (Sse.Shuffle(xy, z, 0b00_00_01_00) + Sse.Shuffle(xy, z, 0b01_01_11_10)).AsVector3();
    }

    public readonly Vector3 Get(int blade) => new(X[blade], Y[blade], Z[blade]);

    public void Set(int blade, Vector3 value) =>
        this = new(X.WithElement(blade, value.X), Y.WithElement(blade, value.Y), Z.WithElement(blade, value.Z));
}

/// <summary>A 3 × 3 matrix for each blade, by rows. A frame is such a matrix whose rows are its axes.</summary>
internal struct BladeMatrix
{
    public BladeTriple X, Y, Z;

    /// <summary>The vector a for which (M − Mᵀ) v = a × v.</summary>
    public readonly BladeTriple Axial
    {
        [MethodImpl(Inline)]
        get => new(Z.Y - Y.Z, X.Z - Z.X, Y.X - X.Y);
    }

    /// <summary>M a; for a frame, the local components of an outer vector.</summary>
    [MethodImpl(Inline)]
    public readonly BladeTriple Times(in BladeTriple a) => new(X.Dot(a), Y.Dot(a), Z.Dot(a));

    /// <summary>Mᵀ a; for a frame, the outer components of a local vector.</summary>
    [MethodImpl(Inline)]
    public readonly BladeTriple TransposeTimes(in BladeTriple a) => (a.X * X).Plus(a.Y, Y).Plus(a.Z, Z);

    /// <summary>Sets this to aᵀ b, which must not overlap it.</summary>
    [MethodImpl(Inline)]
    public void SetTransposeProduct(in BladeMatrix a, in BladeMatrix b)
    {
        X = (a.X.X * b.X).Plus(a.Y.X, b.Y).Plus(a.Z.X, b.Z);
        Y = (a.X.Y * b.X).Plus(a.Y.Y, b.Y).Plus(a.Z.Y, b.Z);
        Z = (a.X.Z * b.X).Plus(a.Y.Z, b.Y).Plus(a.Z.Z, b.Z);
    }

    public void Set(int blade, Func<int, int, double> element)
    {
        X.Set(blade, Row(0));
        Y.Set(blade, Row(1));
        Z.Set(blade, Row(2));
        Vector3 Row(int i) => new((float)element(i, 0), (float)element(i, 1), (float)element(i, 2));
    }
}

/// <summary>A symmetric 3 × 3 matrix for each blade: its diagonal, and the elements yz, xz and xy.</summary>
internal struct BladeSymmetric
{
    public BladeTriple Diagonal, Off;

    /// <summary>The row and column of each of the six stored elements.</summary>
    public static (int Row, int Column) Pair(int element) =>
        element < 3 ? (element, element) : (element == 3 ? 1 : 0, element == 5 ? 1 : 2);

    [MethodImpl(Inline)]
    public readonly BladeTriple Times(in BladeTriple a) => new(
        MultiplyAddEstimate(Off.Y, a.Z, MultiplyAddEstimate(Off.Z, a.Y, Diagonal.X * a.X)),
        MultiplyAddEstimate(Off.X, a.Z, MultiplyAddEstimate(Off.Z, a.X, Diagonal.Y * a.Y)),
        MultiplyAddEstimate(Off.X, a.Y, MultiplyAddEstimate(Off.Y, a.X, Diagonal.Z * a.Z)));

    /// <summary>The sum of the products of the six stored elements.</summary>
    [MethodImpl(Inline)]
    public readonly PerBlade Contract(in BladeSymmetric b) => Diagonal.Dot(b.Diagonal) + Off.Dot(b.Off);

    /// <summary>Sets this to the weights with which <see cref="Contract"/> gives the quadratic form aᵀ M a.</summary>
    [MethodImpl(Inline)]
    public void SetProducts(in BladeTriple a)
    {
        Diagonal = new(a.X * a.X, a.Y * a.Y, a.Z * a.Z);
        Off = new((a.Y + a.Y) * a.Z, (a.X + a.X) * a.Z, (a.X + a.X) * a.Y);
    }

    public void Set(int blade, Func<int, int, double> element)
    {
        Diagonal.Set(blade, new((float)element(0, 0), (float)element(1, 1), (float)element(2, 2)));
        Off.Set(blade, new((float)element(1, 2), (float)element(0, 2), (float)element(0, 1)));
    }
}
