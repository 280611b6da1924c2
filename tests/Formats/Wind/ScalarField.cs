using ClusterFarm.Physics.Numerics;
using MathNet.Numerics.Interpolation;
using static ClusterFarm.Tests.Formats.Wind.WindFiles;

namespace ClusterFarm.Tests.Formats.Wind;

/// <summary>InflowWind's sampling of a full field, one point at a time in double precision: the twin of the vector kernels.</summary>
/// <param name="Node">The velocity of (plane, column, row, axis).</param>
internal sealed record ScalarField(Func<int, int, int, int, double> Node)
{
    public double Bottom { get; init; } = WindFiles.Bottom;

    public (double Y, double Z) Spacing { get; init; } = (SpacingY, SpacingZ);

    public int Planes { get; init; } = WindFiles.Planes;

    public int TowerPoints { get; init; }

    public double Start { get; init; }

    public bool Periodic { get; init; } = true;

    public bool Cubic { get; init; }

    public Func<double, double, double>? Profile { get; init; }

    /// <summary>A field turned by a direction and an upflow (degrees) about a height.</summary>
    public static Func<Vec3, double, Vec3> Turn(Func<Vec3, double, Vec3> field, double direction, double upflow, double height)
    {
        var ((sd, cd), (su, cu), pivot) =
            (Math.SinCos(direction * Math.PI / 180), Math.SinCos(upflow * Math.PI / 180), new Vec3(0, 0, height));
        Vec3[] rows = [new(cu * cd, -cu * sd, su), new(sd, cd, 0), new(-su * cd, su * sd, cu)];
        return (point, time) =>
        {
            var turned = new Vec3(rows[0].Dot(point - pivot), rows[1].Dot(point - pivot), rows[2].Dot(point - pivot)) + pivot;
            var wind = turned.Z > 0 ? field(turned, time) : default;
            return wind.X * rows[0] + wind.Y * rows[1] + wind.Z * rows[2];
        };
    }

    public Vec3 At(Vec3 point, double time) => point.Z <= 0 ? default
        : new(Component(point, time, 0) + (Profile?.Invoke(point.Y, point.Z) ?? 0), Component(point, time, 1), Component(point, time, 2));

    private static double Lerp(Func<int, double> value, double at) =>
        double.Lerp(value((int)at), value(at < 0 ? 1 : (int)Math.Ceiling(at)), at % 1);

    private double Component(Vec3 point, double time, int axis)
    {
        var at = (time + (Start - point.X) / Speed) / Step;
        at = Periodic ? (at % Planes + Planes) % Planes : at;
        var (lower, upper, s) = ((int)at, ((int)at + 1) % Planes, at % 1);
        double a = InPlane(lower), b = InPlane(upper), slopeA = 0, slopeB = 0;
        if (Cubic && TowerPoints >= 3)
        {
            double[] values = [.. Enumerable.Range(0, Planes).Select(InPlane)];
            var end = Periodic ? (values[1] - values[^2]) / 2 : 0;
            var spline = CubicSpline.InterpolateBoundariesSorted(
                [.. values.Select((_, plane) => (double)plane)], values,
                SplineBoundaryCondition.FirstDerivative, end, SplineBoundaryCondition.FirstDerivative, end);
            (slopeA, slopeB) = (spline.Differentiate(lower), spline.Differentiate(upper));
        }

        return Cubic
            ? a + s * (slopeA + s * (3 * (b - a) - 2 * slopeA - slopeB + s * (2 * (a - b) + slopeA + slopeB)))
            : double.Lerp(a, b, s);

        double InPlane(int plane)
        {
            double y = point.Y / Spacing.Y + (Columns - 1) / 2.0, z = (point.Z - Bottom) / Spacing.Z;
            return z >= 0 ? Lerp(row => Lerp(column => Node(plane, column, row, axis), y), z)
                : TowerPoints == 0 ? Lerp(column => Node(plane, column, 0, axis), y) * point.Z / Bottom
                : -z < TowerPoints - 1 ? Lerp(index => Node(plane, 0, -1 - index, axis), -z)
                : Node(plane, 0, -TowerPoints, axis) * point.Z / (Bottom - (TowerPoints - 1) * Spacing.Z);
        }
    }
}
