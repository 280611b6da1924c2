using ClusterFarm.Physics.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>A section's unloaded axes in the blade's: z is the tangent.</summary>
internal readonly record struct SectionAxes(Vec3 X, Vec3 Y, Vec3 Z)
{
    public Vec3 this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public Vec3 ToOuter(Vec3 a) => a.X * X + a.Y * Y + a.Z * Z;

    public Vec3 ToLocal(Vec3 a) => new(X.Dot(a), Y.Dot(a), Z.Dot(a));
}

/// <summary>
/// One member's reference line and twist. As in BeamDyn they are not interpolated, but are the polynomials in z that pass through the
/// first and the last key point and come nearest to the others.
/// </summary>
internal sealed class MemberLine
{
    private const int HighestDegree = 6;
    private readonly double[] nodes;
    private readonly Matrix<double> fit;

    public MemberLine(KeyPoint[] points, int order)
    {
        nodes = Polynomials.Lobatto(Math.Min(Math.Min(order, HighestDegree), points.Length - 1));
        (double first, double last) = (points[0].Position.Z, points[^1].Position.Z);
        Matrix<double> shapes = Matrix<double>.Build.DenseOfRowArrays(
            Array.ConvertAll(points, point => Polynomials.Lagrange(nodes, 2 * (point.Position.Z - first) / (last - first) - 1).Values));
        Matrix<double> given = Matrix<double>.Build.Dense(
            points.Length, 4, (row, column) => column < 3 ? points[row].Position[column] : points[row].Twist);
        (Matrix<double> normal, Matrix<double> right) = (shapes.TransposeThisAndMultiply(shapes), shapes.TransposeThisAndMultiply(given));
        foreach ((int node, int point) in (ReadOnlySpan<(int, int)>)[(0, 0), (nodes.Length - 1, points.Length - 1)])
        {
            normal.ClearRow(node);
            normal[node, node] = 1;
            right.SetRow(node, given.Row(point));
        }

        fit = normal.LU().Solve(right);
    }

    /// <summary>The section at a place from −1 to 1, and the arc length per unit of that coordinate.</summary>
    public (Vec3 Position, SectionAxes Axes, double Stretch) At(double place)
    {
        (double[] values, double[] slopes) = Polynomials.Lagrange(nodes, place);
        (Vec3 position, Vec3 slope, double twist) = (default, default, 0);
        for (int node = 0; node < nodes.Length; node++)
        {
            Vec3 point = new(fit[node, 0], fit[node, 1], fit[node, 2]);
            position += values[node] * point;
            slope += slopes[node] * point;
            twist += values[node] * fit[node, 3];
        }

        Vec3 tangent = slope.Normalized(), x = Vec3.UnitY.Cross(tangent).Normalized(), y = tangent.Cross(x);
        (double sin, double cos) = Math.SinCos(twist);
        return (position, new(cos * x - sin * y, cos * y + sin * x, tangent), slope.Length);
    }
}
