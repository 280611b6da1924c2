using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>A unit quaternion in each lane.</summary>
[method: MethodImpl(Inline)]
internal struct LaneRotation(Lane3 vector, Lane scalar)
{
    public Lane3 Vector = vector;
    public Lane Scalar = scalar;

    /// <summary>The rotation b, followed by a.</summary>
    [MethodImpl(Inline)]
    public static LaneRotation operator *(in LaneRotation a, in LaneRotation b) =>
        new(a.Vector.Cross(b.Vector).Plus(a.Scalar, b.Vector).Plus(b.Scalar, a.Vector), a.Scalar * b.Scalar - a.Vector.Dot(b.Vector));

    /// <summary>Half of the turn through a rotation vector φ. The angle is 4 atan(|φ|/8), which lacks only φ²/192 of itself.</summary>
    [MethodImpl(Inline)]
    public static LaneRotation Half(in Lane3 turn)
    {
        Lane square = turn.Dot(turn) * (1f / 64), scale = 1 / (1 + square);
        return new(0.25f * scale * turn, (1 - square) * scale);
    }

    [MethodImpl(Inline)]
    public readonly Lane3 Turn(in Lane3 a)
    {
        Lane3 across = (Vector + Vector).Cross(a);
        return (a + Vector.Cross(across)).Plus(Scalar, across);
    }

    [MethodImpl(Inline)]
    public readonly Lane3 TurnBack(in Lane3 a)
    {
        Lane3 across = a.Cross(Vector + Vector);
        return (a + across.Cross(Vector)).Plus(Scalar, across);
    }
}

/// <summary>A <see cref="LaneRotation"/> in memory.</summary>
internal struct RotationField
{
    public Lane3Field Vector;
    public LaneField Scalar;

    public LaneRotation Value
    {
        [MethodImpl(Inline)]
        readonly get => new(Vector.Value, Scalar.Value);

        [MethodImpl(Inline)]
        set
        {
            Vector.Value = value.Vector;
            Scalar.Value = value.Scalar;
        }
    }
}

/// <summary>Single lanes of the fields, for preparing a model and for reading it.</summary>
internal static class SingleLanes
{
    [MethodImpl(Inline)]
    public static ref float At(this ref LaneField field, int lane) => ref Lanes.At(ref field.Block, lane);

    [MethodImpl(Inline)]
    public static Vector3 Get(this ref Lane3Field field, int lane) => new(field.X.At(lane), field.Y.At(lane), field.Z.At(lane));

    [MethodImpl(Inline)]
    public static void Set(this ref Lane3Field field, int lane, Vector3 value) =>
        (field.X.At(lane), field.Y.At(lane), field.Z.At(lane)) = (value.X, value.Y, value.Z);

    [MethodImpl(Inline)]
    public static Quaternion Get(this ref RotationField field, int lane) => new(field.Vector.Get(lane), field.Scalar.At(lane));
}
