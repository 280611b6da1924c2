using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>An actuator disk: its radius (m), the air's density (kg/m³) and its coefficients.</summary>
public sealed record DiskParameters(double Radius, double Density, DiskTable Table);

/// <summary>A hub's place (m), its velocity (m/s), and its axes, which turn with it: x along the shaft, z along the first blade.</summary>
public readonly record struct HubMotion(Vec3 Position, Vec3 Velocity, Vec3 AxisX, Vec3 AxisY, Vec3 AxisZ);

/// <summary>The flow through a disk and its loads, in SI units. Coefficients and loads are in the disk's axes.</summary>
/// <param name="Wind">The mean wind on the sampling circle, in inertial axes; likewise the one relative to the hub.</param>
/// <param name="AxisX">The disk's normal. Its y axis points against the wind's part in its plane.</param>
/// <param name="Pressure">½ρπR²V², with V the relative wind along the normal (N).</param>
public readonly record struct DiskFlow(
    Vec3 Wind, Vec3 RelativeWind, Vec3 AxisX, Vec3 AxisY, double TipSpeedRatio, double Skew, Vec3 ForceCoefficient, Vec3 MomentCoefficient,
    double Pressure, double Radius)
{
    /// <summary>The force (N).</summary>
    public Vec3 Force => Pressure * ForceCoefficient;

    /// <summary>The moment (N·m).</summary>
    public Vec3 Moment => Pressure * Radius * MomentCoefficient;

    /// <summary>A vector of the disk's axes in inertial ones.</summary>
    public Vec3 ToInertial(Vec3 local) => local.X * AxisX + local.Y * AxisY + local.Z * AxisX.Cross(AxisY);

    /// <summary>A vector of the inertial axes in the disk's.</summary>
    public Vec3 ToLocal(Vec3 inertial) => new(inertial.Dot(AxisX), inertial.Dot(AxisY), inertial.Dot(AxisX.Cross(AxisY)));
}

/// <summary>
/// OpenFAST's AeroDisk: F = ½ρπR²V² C_F and M = ½ρπR³V² C_M, with V the mean relative wind along the normal. As in OpenFAST,
/// the normal and the sampling circle are turned by the inverse of the hub's rotation, so under tilt or yaw they wobble once a turn.
/// </summary>
internal sealed class DiskAerodynamics(DiskParameters disk)
{
    private const double Negligible = 1e-6;
    private readonly WindRing ring = new(WindRing.RelativeRadius * disk.Radius);

    /// <summary>The first condition that has left the table, and its value.</summary>
    public (DiskAxis Axis, double Value)? Excursion { get; private set; }

    /// <summary>Samples the wind, and looks the loads up at a rotor speed (rad/s) and a pitch (rad).</summary>
    public DiskFlow Evaluate(ITurbineWind field, double time, in HubMotion hub, double speed, double pitch)
    {
        Vec3 normal = new(hub.AxisX.X, hub.AxisY.X, hub.AxisZ.X);
        var wind = ring.Mean(field, time, hub);
        var relative = wind - hub.Velocity;
        var through = Math.Abs(relative.Dot(normal));
        var against = relative.Dot(normal) * normal - relative;
        var skew = Math.Atan2(against.Length, through);
        var ratio = through < Negligible ? 0 : speed * disk.Radius / through;
        ReadOnlySpan<double> conditions =
            [ratio, speed * 30 / Math.PI, through, double.RadiansToDegrees(pitch), double.RadiansToDegrees(skew)];
        var (force, moment) = disk.Table.At(conditions);
        Excursion ??= disk.Table.Beyond(conditions);
        var loss = disk.Table.HasSkew ? 1 : Math.Cos(skew) * Math.Cos(skew);
        return new(
            wind, relative, normal, (against.Length < Negligible ? Vec3.UnitZ.Cross(normal) : against).Normalized(), ratio, skew,
            loss * force, loss * moment, Math.PI / 2 * disk.Density * disk.Radius * disk.Radius * through * through, disk.Radius);
    }

    /// <summary>Writes a uniform thrust coefficient, and the torque coefficient of a constant circulation.</summary>
    public static void ReadRotor(in DiskFlow flow, in HubMotion hub, RotorState rotor)
    {
        (rotor.Axis, rotor.SkewAxisOffset, rotor.Hub, rotor.Diameter) = (hub.AxisX, flow.AxisX - hub.AxisX, hub.Position, 2 * flow.Radius);

        // FAST.Farm scales a disk's wake with the whole relative speed, not with its part along the axis.
        (rotor.RelativeWind, rotor.RelativeSpeed) = (flow.RelativeWind, flow.RelativeWind.Length);
        for (var node = 0; node < rotor.ThrustCoefficient.Length; node++)
        {
            var share = node * rotor.RadialStep / flow.Radius;
            var inside = share <= 1 + 1e-9;
            rotor.ThrustCoefficient[node] = inside ? flow.ForceCoefficient.X : 0;
            rotor.TorqueCoefficient[node] = inside && node > 0 ? flow.MomentCoefficient.X / share : 0;
        }
    }
}
