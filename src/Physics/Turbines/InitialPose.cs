using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>The rigid displacements with which a turbine starts (m, rad), applied to points of the undisplaced turbine.</summary>
/// <param name="PlatformAngles">Roll, pitch and yaw, taken in this order about the fixed axes through <paramref name="Pivot"/>.</param>
public sealed record InitialPose(double Azimuth, double NacelleYaw, Vec3 PlatformShift, Vec3 PlatformAngles, Vec3 Pivot)
{
    /// <summary>The place of a point of the tower.</summary>
    public Vec3 OfTower(Vec3 point)
    {
        var arm = Turn(Turn(point - Pivot, Vec3.UnitX, PlatformAngles.X), Vec3.UnitY, PlatformAngles.Y);
        return Pivot + PlatformShift + Turn(arm, Vec3.UnitZ, PlatformAngles.Z);
    }

    /// <summary>The place of a point of the rotor, given the undisplaced hub and the unit vector along the shaft.</summary>
    public Vec3 OfRotor(Vec3 point, Vec3 hub, Vec3 shaft) => OfTower(Turn(hub + Turn(point - hub, shaft, Azimuth), Vec3.UnitZ, NacelleYaw));

    // Rodrigues' formula
    private static Vec3 Turn(Vec3 arm, Vec3 axis, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return cos * arm + sin * axis.Cross(arm) + (1 - cos) * axis.Dot(arm) * axis;
    }
}
