using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>A truncated cone fixed to the platform, given undisplaced (m), for its buoyancy.</summary>
internal readonly record struct Frustum(Vec3 Start, Vec3 Axis, double Length, double StartRadius, double Taper)
{
    /// <summary>The two-point Gauss rule on [0, 1], as pairs of abscissa and weight: exact for whole discs.</summary>
    public static ReadOnlySpan<double> CoarseRule => [0.21132486540518712, 0.5, 0.78867513459481288, 0.5];

    private static ReadOnlySpan<double> FineRule =>
    [
        0.019855071751231884, 0.050614268145188130, 0.10166676129318663, 0.11119051722668724,
        0.23723379504183551, 0.15685332293894364, 0.40828267875217510, 0.18134189168918099,
        0.59171732124782490, 0.18134189168918099, 0.76276620495816449, 0.15685332293894364,
        0.89833323870681337, 0.11119051722668724, 0.98014492824876812, 0.050614268145188130,
    ];

    /// <summary>
    /// The volume below the still-water level (m³), and its first moment about the displaced reference point (m⁴). The cone is
    /// cut into discs, of which each is dry, wet or a circular segment; so it may lie at any angle, and its ends may leave the water.
    /// </summary>
    public (double Volume, Vec3 Moment) Immersion(in PlatformMotion motion, double level)
    {
        var (start, axis) = (motion.Arm(Start), motion.Rotate(Axis));
        var depth = level - (motion.Reference.Z + motion.Displacement.Linear.Z + start.Z);
        var lean = Math.Sqrt(axis.X * axis.X + axis.Y * axis.Y);
        var downward = lean > 0 ? (axis.Z * axis - Vec3.UnitZ) / lean : default;

        // The stations at which the highest and the lowest point of a disc's rim are at the surface.
        var first = Station(depth - StartRadius * lean, axis.Z + Taper * lean);
        var second = Station(depth + StartRadius * lean, axis.Z - Taper * lean);
        ReadOnlySpan<double> stations = [0, Math.Min(first, second), Math.Max(first, second), Length];
        var (volume, along, across) = (0.0, 0.0, 0.0);
        for (var part = 0; part < 3; part++)
        {
            var (from, span) = (stations[part], stations[part + 1] - stations[part]);
            var (middleDepth, middleReach) = (depth - (from + span / 2) * axis.Z, (StartRadius + (from + span / 2) * Taper) * lean);
            var whole = middleDepth >= middleReach;
            var rule = span == 0 || middleDepth <= -middleReach ? [] : whole ? CoarseRule : FineRule;
            for (var i = 0; i < rule.Length; i += 2)
            {
                var station = from + span * rule[i];
                var radius = StartRadius + station * Taper;
                var chord = whole ? 1 : Math.Clamp((depth - station * axis.Z) / (radius * lean), -1, 1);
                var halfWidth = Math.Sqrt(1 - chord * chord);
                var disc = span * rule[i + 1] * radius * radius;
                var wet = disc * (whole ? Math.PI : Math.Acos(-chord) + chord * halfWidth);
                volume += wet;
                along += wet * station;
                across += disc * 2 / 3 * radius * halfWidth * halfWidth * halfWidth;
            }
        }

        return (volume, volume * start + along * axis + across * downward);
    }

    private double Station(double depth, double rise) => rise == 0 ? 0 : Math.Clamp(depth / rise, 0, Length);
}
