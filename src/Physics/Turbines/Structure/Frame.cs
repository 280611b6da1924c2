using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>Three orthonormal axes, given in an outer frame.</summary>
[method: MethodImpl(Inline)]
public readonly record struct Frame(Vector3 X, Vector3 Y, Vector3 Z)
{
    /// <summary>The axes. They are fields, so that a kernel can load each component straight into all lanes.</summary>
    [SuppressMessage("Design", "CA1051", Justification = "Fields, for speed")]
    public readonly Vector3 X = X, Y = Y, Z = Z;

    /// <summary>The outer frame itself.</summary>
    public static Frame Identity
    {
        [MethodImpl(Inline)]
        get => new(Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ);
    }

    /// <summary>The right-handed frame with these first two axes.</summary>
    public static Frame Of(Vector3 x, Vector3 y) => new(x, y, Vector3.Cross(x, y));

    /// <summary>The "small rotation" of modal models: about θ, through the angle atan |θ|.</summary>
    [MethodImpl(Inline)]
    public static Frame SmallRotation(Vector3 angles)
    {
        float square = 1 + angles.Z * angles.Z + (angles.X * angles.X + angles.Y * angles.Y), secant = MathF.Sqrt(square), cos = 1 / secant;
        Vector3 turned = angles / secant, axial = angles / (square + secant);
        return new(
            angles.X * axial + new Vector3(cos, turned.Z, -turned.Y),
            angles.Y * axial + new Vector3(-turned.Z, cos, turned.X),
            angles.Z * axial + new Vector3(turned.Y, -turned.X, cos));
    }

    /// <summary>The outer components of a local vector.</summary>
    [MethodImpl(Inline)]
    public Vector3 ToOuter(Vector3 a) => a.X * X + a.Y * Y + a.Z * Z;

    /// <summary>The local components of an outer vector.</summary>
    [MethodImpl(Inline)]
    public Vector3 ToLocal(Vector3 a) =>
        new BladeTriple((X * a).AsVector128(), (Y * a).AsVector128(), (Z * a).AsVector128()).Sum();

    /// <summary>This frame turned about its own x axis.</summary>
    [MethodImpl(Inline)]
    public Frame AboutX((float Sin, float Cos) angle) => new(X, angle.Cos * Y + angle.Sin * Z, angle.Cos * Z - angle.Sin * Y);

    /// <summary>This frame turned about its own y axis.</summary>
    [MethodImpl(Inline)]
    public Frame AboutY((float Sin, float Cos) angle) => new(angle.Cos * X - angle.Sin * Z, Y, angle.Cos * Z + angle.Sin * X);

    /// <summary>This frame turned about its own z axis.</summary>
    [MethodImpl(Inline)]
    public Frame AboutZ((float Sin, float Cos) angle) => new(angle.Cos * X + angle.Sin * Y, angle.Cos * Y - angle.Sin * X, Z);
}

/// <summary>A force (N) and a moment (N·m) about some point.</summary>
public readonly record struct Wrench(Vector3 Force, Vector3 Moment)
{
    /// <summary>The two parts, as fields for the same reason as a <see cref="Frame"/>'s axes.</summary>
    [SuppressMessage("Design", "CA1051", Justification = "Fields, for speed")]
    public readonly Vector3 Force = Force, Moment = Moment;

    /// <summary>The sum of two loads about one point.</summary>
    public static Wrench operator +(Wrench a, Wrench b) => new(a.Force + b.Force, a.Moment + b.Moment);

    /// <summary>The same load about a point from which the present one lies at <paramref name="arm"/>.</summary>
    public Wrench From(Vector3 arm) => new(Force, Moment + Vector3.Cross(arm, Force));

    /// <summary>The same load in the axes of a frame.</summary>
    public Wrench In(in Frame frame) => new(frame.ToLocal(Force), frame.ToLocal(Moment));
}

/// <summary>Converts between the farm's double vectors and the turbine's single ones.</summary>
internal static class Precision
{
    public static Vec3 ToDouble(this Vector3 a) => new(a.X, a.Y, a.Z);

    public static Vector3 ToSingle(this Vec3 a) => new((float)a.X, (float)a.Y, (float)a.Z);
}
