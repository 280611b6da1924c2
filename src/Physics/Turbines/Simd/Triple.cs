using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Simd;

/// <summary>Sixteen vectors of three components.</summary>
[method: MethodImpl(Inline)]
internal struct Triple(Wide x, Wide y, Wide z)
{
    public Wide X = x, Y = y, Z = z;

    [MethodImpl(Inline)]
    public static Triple Of(Vector3 a) => new(Vector512.Create(a.X), Vector512.Create(a.Y), Vector512.Create(a.Z));

    [MethodImpl(Inline)]
    public static Triple operator +(in Triple a, in Triple b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Inline)]
    public static Triple operator -(in Triple a, in Triple b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(Inline)]
    public static Triple operator *(Wide s, in Triple a) => new(s * a.X, s * a.Y, s * a.Z);

    /// <summary>This plus s times a.</summary>
    [MethodImpl(Inline)]
    public readonly Triple Plus(Wide s, in Triple a) =>
        new(Vector512.FusedMultiplyAdd(s, a.X, X), Vector512.FusedMultiplyAdd(s, a.Y, Y), Vector512.FusedMultiplyAdd(s, a.Z, Z));

    [MethodImpl(Inline)]
    public readonly Wide Dot(in Triple b) => Vector512.FusedMultiplyAdd(Z, b.Z, Vector512.FusedMultiplyAdd(Y, b.Y, X * b.X));

    [MethodImpl(Inline)]
    public readonly Wide Dot(Vector3 b) =>
        Vector512.FusedMultiplyAdd(Z, Vector512.Create(b.Z), Vector512.FusedMultiplyAdd(Y, Vector512.Create(b.Y), X * b.X));

    [MethodImpl(Inline)]
    public readonly Triple Cross(in Triple b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>The sum over the lanes.</summary>
    [MethodImpl(Inline)]
    public readonly Vector3 Sum() => new(Vector512.Sum(X), Vector512.Sum(Y), Vector512.Sum(Z));

    [MethodImpl(Inline)]
    public readonly Vector3 Get(int lane) => new(X[lane], Y[lane], Z[lane]);

    [MethodImpl(Inline)]
    public void Set(int lane, in Vector3 value)
    {
        At(ref X, lane) = value.X;
        At(ref Y, lane) = value.Y;
        At(ref Z, lane) = value.Z;
    }
}
