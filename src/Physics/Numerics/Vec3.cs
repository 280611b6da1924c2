using System.Runtime.CompilerServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>A vector of three doubles: x downwind, y to the left looking downwind, z up.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    /// <summary>The unit vector along x.</summary>
    public static Vec3 UnitX => new(1, 0, 0);

    /// <summary>The unit vector along y.</summary>
    public static Vec3 UnitY => new(0, 1, 0);

    /// <summary>The unit vector along z.</summary>
    public static Vec3 UnitZ => new(0, 0, 1);

    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The component on axis 0, 1 or 2.</summary>
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>The sum.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite vector.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The scaled vector.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec3 operator *(double s, Vec3 a) => new(s * a.X, s * a.Y, s * a.Z);

    /// <summary>The scaled vector.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec3 operator *(Vec3 a, double s) => s * a;

    /// <summary>The vector divided by a number.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec3 operator /(Vec3 a, double s) => (1 / s) * a;

    /// <summary>The point a fraction <paramref name="t"/> of the way from a to b.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vec3 Lerp(Vec3 a, Vec3 b, double t) => a + t * (b - a);

    /// <summary>The scalar product.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Dot(Vec3 b) => X * b.X + Y * b.Y + Z * b.Z;

    /// <summary>The vector product.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vec3 Cross(Vec3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>The unit vector of the same direction.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vec3 Normalized() => this / Length;
}
