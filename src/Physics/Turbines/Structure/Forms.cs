using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane3;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// Accelerations and loads as linear forms in the accelerations of the coordinates that are not the blades'. Each of 16 lanes is the
/// coefficient of one <see cref="Coordinate"/>, and the spare lane is the constant term. All are in the base frame. Linear
/// accelerations include gravity's opposite, and a load is what the part below exerts on the part above.
/// </summary>
internal struct Forms
{
    /// <summary>The spare lane. Those after it belong to the platform.</summary>
    public const int Constant = 7;

    /// <summary>The platform's accelerations at its reference point, in inertial axes.</summary>
    public Lane3Field Platform, PlatformAngular;

    public Lane3Field Base, BaseAngular, Top, TopAngular, NacelleAngular, Apex, RotorAngular;

    /// <summary>On the rotor about the apex, and on the nacelle and all that it carries about the tower top.</summary>
    public Lane3Field RotorForce, RotorMoment, NacelleForce, NacelleMoment;

    /// <summary>The load that moves the platform and the tower themselves, about the origin.</summary>
    public Lane3Field BaseForce, BaseMoment;

    /// <summary>The torque that spins the generator up, on the high-speed side.</summary>
    public LaneField Generator;

    /// <summary>The accelerations, and 1 in the spare lane.</summary>
    public Vector512<float> Solution;

    /// <summary>The equation of each coordinate, as a form that must vanish.</summary>
    public InlineArray14<LaneField> Rows;

    /// <summary>The form of each coordinate's own acceleration, and that of the number 1.</summary>
    public InlineArray14<LaneField> Units;

    /// <summary>The mask of the tower's four modes.</summary>
    private LaneField modes;

    public readonly Lane One
    {
        [MethodImpl(Inline)]
        get => Units[Constant];
    }

    public void SetUnits()
    {
        for (int lane = 0; lane <= (int)Coordinate.PlatformYaw; lane++)
        {
            At(ref Units[lane].Block, lane) = 1;
            At(ref modes.Block, lane) = Mask(lane <= (int)Coordinate.SideSide2);
        }
    }

    [MethodImpl(Inline)]
    public readonly Lane Unit(Coordinate coordinate) => Units[(int)coordinate];

    /// <summary>The equations of three coordinates that follow each other.</summary>
    [UnscopedRef]
    [MethodImpl(Inline)]
    public ref Lane3Field ThreeRows(Coordinate first) => ref Unsafe.As<LaneField, Lane3Field>(ref Rows[(int)first]);

    /// <summary>A form with one coefficient for each tower mode.</summary>
    [MethodImpl(Inline)]
    public readonly Lane PerMode(Vector4 coefficients) => modes & Quads.Repeat(coefficients.AsVector128());

    [MethodImpl(Inline)]
    public readonly Lane3 PlusConstant(Lane3 form, Vector3 value) => form.Plus(One, value);

    /// <summary>The acceleration of a point at an arm from another point of the same body.</summary>
    [MethodImpl(Inline)]
    public readonly Lane3 Carry(Lane3 linear, Lane3 angular, Vector3 spin, in Vector3 arm) =>
        PlusConstant(linear.PlusCross(angular, Spread(arm)), Vector3.Cross(spin, Vector3.Cross(spin, arm)));

    [MethodImpl(Inline)]
    public static Lane3 Times(in Frame rows, Lane3 a) => new(a.Dot(Spread(rows.X)), a.Dot(Spread(rows.Y)), a.Dot(Spread(rows.Z)));

    [MethodImpl(Inline)]
    public static Lane3 TransposeTimes(in Frame rows, Lane3 a) =>
        (a.X * Spread(rows.X)).Plus(a.Y, Spread(rows.Y)).Plus(a.Z, Spread(rows.Z));
}
