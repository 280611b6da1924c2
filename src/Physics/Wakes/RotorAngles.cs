using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Wakes;

/// <summary>How the wind meets a rotor (rad).</summary>
/// <param name="YawError">The horizontal angle from the rotor's axis to the relative wind.</param>
/// <param name="Skew">The whole angle between them.</param>
/// <param name="SkewAzimuth">The direction, in the rotor plane, of the axis about which the rotor is skewed.</param>
public readonly record struct RotorAngles(double YawError, double Skew, double SkewAzimuth)
{
    /// <summary>The yaw error that deflects the wake: beyond a right angle it falls again, to zero with the wind from behind.</summary>
    internal double DeflectingYaw => Math.Abs(YawError) <= Math.PI / 2 ? YawError : Math.CopySign(Math.PI, YawError) - YawError;

    /// <summary>The angles of a rotor in its relative wind.</summary>
    public static RotorAngles Of(RotorState rotor) => Of(rotor.Axis + rotor.SkewAxisOffset, rotor.RelativeWind);

    /// <summary>The angles of a unit normal in a relative wind.</summary>
    public static RotorAngles Of(Vec3 axis, Vec3 wind)
    {
        var speed = wind.Length;
        var frame = PlaneFrame.Of(axis);
        var hinge = wind.Cross(axis);
        return new(
            Math.Atan2(wind.Y * axis.X - wind.X * axis.Y, wind.X * axis.X + wind.Y * axis.Y),
            speed < Tolerances.Negligible ? 0 : Math.Atan2(hinge.Length, wind.Dot(axis)),
            hinge.Length <= Tolerances.Negligible * speed ? 0 : Math.Atan2(-hinge.Dot(frame.Lateral), hinge.Dot(frame.Upward)));
    }
}
