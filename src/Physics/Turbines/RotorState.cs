using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>The instantaneous rotor quantities that drive a wake, on the wake's radial grid.</summary>
public sealed class RotorState(double radialStep, int radii)
{
    /// <summary>The spacing of the radial grid (m); node j lies at j times this.</summary>
    public double RadialStep { get; } = radialStep;

    /// <summary>The unit normal of the disk, pointing downwind.</summary>
    public Vec3 Axis { get; set; }

    /// <summary>
    /// What is added to the axis when yaw error and skew are measured; zero except for AeroDisk, which has its own normal.
    /// </summary>
    public Vec3 SkewAxisOffset { get; set; }

    /// <summary>The displaced rotor apex, in the turbine's coordinates (m).</summary>
    public Vec3 Hub { get; set; }

    /// <summary>Twice the largest distance of a blade node from the axis (m).</summary>
    public double Diameter { get; set; }

    /// <summary>The disk-averaged wind relative to the moving rotor, without induction (m/s). It sets yaw error and skew.</summary>
    public Vec3 RelativeWind { get; set; }

    /// <summary>The speed that scales the coefficients and the deficit (m/s): normally the relative wind along the axis.</summary>
    public double RelativeSpeed { get; set; }

    /// <summary>The azimuthally averaged thrust coefficient at each radial node.</summary>
    public double[] ThrustCoefficient { get; } = new double[radii];

    /// <summary>The azimuthally averaged torque coefficient at each radial node.</summary>
    public double[] TorqueCoefficient { get; } = new double[radii];

    /// <summary>Saves or restores the values.</summary>
    public void Sync(StateArchive archive)
    {
        Span<Vec3> vectors = [Axis, Hub, RelativeWind, SkewAxisOffset];
        Span<double> scalars = [Diameter, RelativeSpeed];
        archive.Sync("rotor axis, hub and wind", vectors);
        archive.Sync("rotor diameter and speed", scalars);
        archive.Sync("thrust coefficient", ThrustCoefficient);
        archive.Sync("torque coefficient", TorqueCoefficient);
        (Axis, Hub, RelativeWind, SkewAxisOffset) = (vectors[0], vectors[1], vectors[2], vectors[3]);
        (Diameter, RelativeSpeed) = (scalars[0], scalars[1]);
    }
}
