using ClusterFarm.Physics.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ClusterFarm.Physics.Turbines;

/// <summary>
/// Recovers a blade's force per length at its aerodynamic nodes from the forces that OpenFAST lumps at other points along it.
/// OpenFAST adds those points to the nodes, integrates the load against each hat function of that finer mesh, and gives each integral
/// to the nearest point. This is linear, and is inverted by least squares.
/// </summary>
public sealed class LumpedBlade
{
    // The weight, in point spacings, of the differences between neighbouring nodes. It settles nodes too close to be told apart.
    private const double Smoothing = 0.01;

    private readonly double[,] inverse;

    /// <summary>Prepares for a blade whose nodes and points both run from its root to its tip (m).</summary>
    public LumpedBlade(ReadOnlySpan<Vec3> nodes, ReadOnlySpan<Vec3> points)
    {
        var atNodes = ArcLengths(nodes);
        var atPoints = ArcLengths(points);
        var stretch = atNodes[^1] / atPoints[^1];
        atPoints = Array.ConvertAll(atPoints, length => Math.Min(length * stretch, atNodes[^1]));

        var lumping = Lumping(atNodes, atPoints);
        var differences = Matrix<double>.Build.Dense(
            nodes.Length - 1, nodes.Length, (row, node) => Smoothing * atPoints[1] * (node == row + 1 ? 1 : node == row ? -1 : 0));
        var normal = lumping.TransposeThisAndMultiply(lumping) + differences.TransposeThisAndMultiply(differences);
        inverse = normal.Cholesky().Solve(lumping.Transpose()).ToArray();
    }

    /// <summary>The force per length (N/m) at a node, given the force (N) at every point.</summary>
    public Vec3 LoadAt(int node, ReadOnlySpan<Vec3> forces)
    {
        Vec3 load = default;
        for (var point = 0; point < forces.Length; point++)
        {
            load += inverse[node, point] * forces[point];
        }

        return load;
    }

    private static double[] ArcLengths(ReadOnlySpan<Vec3> line)
    {
        var lengths = new double[line.Length];
        for (var index = 1; index < line.Length; index++)
        {
            lengths[index] = lengths[index - 1] + (line[index] - line[index - 1]).Length;
        }

        return lengths;
    }

    // The force at each point that a unit load at each node leads to
    private static Matrix<double> Lumping(double[] nodes, double[] points)
    {
        var lumping = Matrix<double>.Build.Dense(points.Length, nodes.Length);
        double[] mesh = [.. nodes, .. points];
        Array.Sort(mesh);
        for (int piece = 0, inner = 0; piece + 1 < mesh.Length; piece++)
        {
            while (inner + 2 < nodes.Length && nodes[inner + 1] <= mesh[piece])
            {
                inner++;
            }

            var length = mesh[piece + 1] - mesh[piece];
            foreach (var (near, far) in (ReadOnlySpan<(double, double)>)[(mesh[piece], mesh[piece + 1]), (mesh[piece + 1], mesh[piece])])
            {
                // Against a hat function, a linear load counts as its value a third of the way along, over half the length.
                var share = ((2 * near + far) / 3 - nodes[inner]) / (nodes[inner + 1] - nodes[inner]);
                var nearest = Array.IndexOf(points, points.MinBy(point => Math.Abs(point - near)));
                lumping[nearest, inner] += length / 2 * (1 - share);
                lumping[nearest, inner + 1] += length / 2 * share;
            }
        }

        return lumping;
    }
}
