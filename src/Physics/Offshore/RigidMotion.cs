using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore;

/// <summary>Where a point is and how it moves (m, m/s, m/s²).</summary>
public readonly record struct PointMotion(Vec3 Position, Vec3 Velocity, Vec3 Acceleration);

/// <summary>The kinematics and statics of a rigid platform.</summary>
internal static class RigidMotion
{
    extension(in PlatformMotion motion)
    {
        /// <summary>Turns a vector that is fixed to the platform into inertial axes.</summary>
        public Vec3 Rotate(Vec3 fixedVector) => fixedVector.X * motion.AxisX + fixedVector.Y * motion.AxisY + fixedVector.Z * motion.AxisZ;

        /// <summary>The components of an inertial vector along the platform's axes.</summary>
        public Vec3 Resolve(Vec3 inertial) => new(inertial.Dot(motion.AxisX), inertial.Dot(motion.AxisY), inertial.Dot(motion.AxisZ));

        /// <summary>The vector from the displaced reference point to a platform point, which is given undisplaced.</summary>
        public Vec3 Arm(Vec3 point) => motion.Rotate(point - motion.Reference);

        /// <summary>The motion of a platform point, which is given undisplaced.</summary>
        public PointMotion Of(Vec3 point)
        {
            var arm = motion.Arm(point);
            var swing = motion.Velocity.Angular.Cross(arm);
            return new(
                motion.Reference + motion.Displacement.Linear + arm,
                motion.Velocity.Linear + swing,
                motion.Acceleration.Linear + motion.Acceleration.Angular.Cross(arm) + motion.Velocity.Angular.Cross(swing));
        }
    }

    /// <summary>The load of a force at the end of an arm.</summary>
    public static Vec6 ForceAt(Vec3 arm, Vec3 force) => new(force, arm.Cross(force));

    /// <summary>A load at the end of an arm, taken about the arm's start.</summary>
    public static Vec6 LoadAt(Vec3 arm, Vec6 load) => new(load.Linear, load.Angular + arm.Cross(load.Linear));

    /// <summary>The product of a 6 × 6 matrix, stored by rows, and a vector.</summary>
    public static Vec6 Multiply(ReadOnlySpan<double> matrix, Vec6 vector) => new(
        new(Row(matrix, vector), Row(matrix[6..], vector), Row(matrix[12..], vector)),
        new(Row(matrix[18..], vector), Row(matrix[24..], vector), Row(matrix[30..], vector)));

    /// <summary>The first three values as a vector.</summary>
    public static Vec3 ToVec3(ReadOnlySpan<float> values) => new(values[0], values[1], values[2]);

    /// <summary>The first six values as a vector.</summary>
    public static Vec6 ToVec6(ReadOnlySpan<float> values) => new(ToVec3(values), ToVec3(values[3..]));

    private static double Row(ReadOnlySpan<double> row, Vec6 vector) =>
        vector.Linear.Dot(new(row[0], row[1], row[2])) + vector.Angular.Dot(new(row[3], row[4], row[5]));
}
