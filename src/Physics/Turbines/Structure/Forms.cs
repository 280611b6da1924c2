using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// Accelerations and loads as linear forms in the accelerations of the coordinates that are not the blades'. Each lane is the
/// coefficient of one <see cref="Coordinate"/>, and the spare lane is the constant term. All are in the base frame. Linear
/// accelerations include gravity's opposite, and a load is what the part below exerts on the part above.
/// </summary>
internal struct Forms
{
    public Triple Base, BaseAngular, Top, TopAngular, NacelleAngular, Apex, RotorAngular;

    /// <summary>On the rotor about the apex, and on the nacelle and all that it carries about the tower top.</summary>
    public Triple RotorForce, RotorMoment, NacelleForce, NacelleMoment;

    /// <summary>The torque that spins the generator up, on the high-speed side.</summary>
    public Wide Generator;

    /// <summary>The accelerations, and 1 in the spare lane.</summary>
    public Wide Solution;

    /// <summary>The equation of each coordinate, as a form that must vanish.</summary>
    public InlineArray14<Wide> Rows;
}

/// <summary>The algebra of linear forms.</summary>
internal static class Form
{
    /// <summary>The spare lane.</summary>
    public const int Constant = 7;

    [MethodImpl(Inline)]
    public static Wide Unit(int lane) => Vector512.Equals(Vector512<int>.Indices, Vector512.Create(lane)).AsSingle() & Wide.One;

    [MethodImpl(Inline)]
    public static Wide Unit(Coordinate coordinate) => Unit((int)coordinate);

    /// <summary>A form with one coefficient for each tower mode.</summary>
    [MethodImpl(Inline)]
    public static Wide PerMode(Vector4 coefficients) => coefficients.AsVector128().ToVector256().ToVector512();

    [MethodImpl(Inline)]
    public static Triple PlusConstant(in Triple form, Vector3 value) => form.Plus(Unit(Constant), Triple.Of(value));

    [MethodImpl(Inline)]
    public static Triple Times(in Frame rows, in Triple a) => new(a.Dot(rows.X), a.Dot(rows.Y), a.Dot(rows.Z));

    [MethodImpl(Inline)]
    public static Triple TransposeTimes(in Frame rows, in Triple a) =>
        (a.X * Triple.Of(rows.X)).Plus(a.Y, Triple.Of(rows.Y)).Plus(a.Z, Triple.Of(rows.Z));

    /// <summary>The acceleration of a point at an arm from another point of the same body.</summary>
    [MethodImpl(Inline)]
    public static Triple Carry(in Triple linear, in Triple angular, Vector3 spin, Vector3 arm) =>
        PlusConstant(linear + angular.Cross(Triple.Of(arm)), Vector3.Cross(spin, Vector3.Cross(spin, arm)));
}
