using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>
/// Eight vectors of three doubles. A stiff line needs doubles: a float resolves 0.1 mm at 1 km, which is 20 kN in a chain.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct WideVec3(Vector512<double> x, Vector512<double> y, Vector512<double> z)
{
    public Vector512<double> X = x, Y = y, Z = z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec3 operator +(WideVec3 a, WideVec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec3 operator -(WideVec3 a, WideVec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec3 operator *(Vector512<double> s, WideVec3 a) => new(s * a.X, s * a.Y, s * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec3 operator &(WideVec3 a, Vector512<double> mask) => new(a.X & mask, a.Y & mask, a.Z & mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Dot(WideVec3 a, WideVec3 b) =>
        Lanes.Fma(a.X, b.X, Lanes.Fma(a.Y, b.Y, a.Z * b.Z));

    /// <summary>s a + b, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec3 MultiplyAdd(Vector512<double> s, WideVec3 a, WideVec3 b) => new(
        Lanes.Fma(s, a.X, b.X), Lanes.Fma(s, a.Y, b.Y), Lanes.Fma(s, a.Z, b.Z));

    /// <summary>Each lane takes the vector of the lane above, around the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec3 FromNextLane(WideVec3 a) => Permute(a, Vector512<int>.Indices + Vector512.Create(2));

    /// <summary>Each lane takes the vector of the lane below, around the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec3 FromPreviousLane(WideVec3 a) => Permute(a, Vector512<int>.Indices - Vector512.Create(2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static WideVec3 Permute(WideVec3 a, Vector512<int> halves) => new(
        Lanes.Permute(a.X.AsSingle(), halves).AsDouble(),
        Lanes.Permute(a.Y.AsSingle(), halves).AsDouble(),
        Lanes.Permute(a.Z.AsSingle(), halves).AsDouble());
}
