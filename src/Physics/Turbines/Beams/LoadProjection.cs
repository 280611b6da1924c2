using System.Numerics;
using ClusterFarm.Physics.Turbines.Structure;
using MathNet.Numerics.LinearAlgebra;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// How a load that is linear between aerodynamic nodes reaches a blade's quadrature points. As in OpenFAST, it is replaced by the load
/// that is linear between those points and the blade's ends and comes nearest to it; the quadrature rule then weighs that.
/// </summary>
internal static class LoadProjection
{
    // A node's influence dies away by a factor of about four from point to point, and is dropped below this share of its greatest.
    private const double Negligible = 2e-3;

    /// <summary>The length (m) over which each node's load counts at each point of the mesh.</summary>
    /// <param name="nodes">From the root.</param>
    public static List<(int Node, int Point, float Length)> Weights(BeamMesh mesh, Vector3[] nodes)
    {
        int last = mesh.Points.Count - 1;
        int[] points = [.. Enumerable.Range(0, last + 1).Where(point => point == 0 || point == last || mesh.Points[point].Length > 0)];
        Vector3[] line = Array.ConvertAll(points, point => mesh.Points[point].Position.ToSingle());
        Matrix<double> products = Matrix<double>.Build.Dense(line.Length, line.Length);
        for (int link = 0; link + 1 < line.Length; link++)
        {
            double length = Vector3.Distance(line[link], line[link + 1]);
            products[link, link] += length / 3;
            products[link + 1, link + 1] = length / 3;
            products[link, link + 1] = products[link + 1, link] = length / 6;
        }

        Matrix<double> loads = products.Cholesky().Solve(Lumping(line, nodes));
        List<(int, int, float)> weights = [];
        for (int node = 0; node < nodes.Length; node++)
        {
            double[] lengths = [.. points.Select((point, row) => mesh.Points[point].Length * loads[row, node])];
            double least = Negligible * lengths.Max(Math.Abs), dropped = lengths.Where(length => Math.Abs(length) < least).Sum();
            lengths[Array.IndexOf(lengths, lengths.Max())] += dropped;
            weights.AddRange(Enumerable.Range(0, points.Length).Where(row => Math.Abs(lengths[row]) >= least)
                .Select(row => (node, points[row], (float)lengths[row])));
        }

        return weights;
    }

    /// <summary>The nearest place on a line of points: the index of a link, and the fraction of it.</summary>
    public static (int Link, float Fraction) Seat(Vector3[] line, Vector3 node)
    {
        ((int, float) seat, float least) = (default, float.PositiveInfinity);
        for (int link = 0; link + 1 < line.Length; link++)
        {
            Vector3 arm = node - line[link], chord = line[link + 1] - line[link];
            float fraction = Math.Clamp(Vector3.Dot(arm, chord) / chord.LengthSquared(), 0, 1);
            float distance = Vector3.Distance(arm, fraction * chord);
            (seat, least) = distance < least ? ((link, fraction), distance) : (seat, least);
        }

        return seat;
    }

    /// <summary>The integrals of each point's hat function times each node's. Segments are cut where they pass a point.</summary>
    private static Matrix<double> Lumping(Vector3[] line, Vector3[] nodes)
    {
        Matrix<double> lumping = Matrix<double>.Build.Dense(line.Length, nodes.Length);
        double[] arcs = new double[line.Length];
        for (int point = 1; point < line.Length; point++)
        {
            arcs[point] = arcs[point - 1] + Vector3.Distance(line[point - 1], line[point]);
        }

        (int Link, float Fraction)[] seats = Array.ConvertAll(nodes, node => Seat(line, node));
        double Arc(int node) => double.Lerp(arcs[seats[node].Link], arcs[seats[node].Link + 1], seats[node].Fraction);
        (double At, double Weight)[] rule = Polynomials.Gauss(2);
        for (int node = 0; node + 1 < nodes.Length; node++)
        {
            (double first, double last, double from) = (Arc(node), Arc(node + 1), 0);
            for (int link = seats[node].Link; from < 1; link++)
            {
                double to = link < seats[node + 1].Link && arcs[link + 1] < last ? (arcs[link + 1] - first) / (last - first) : 1;
                foreach ((double at, double weight) in rule)
                {
                    double along = double.Lerp(from, to, (at + 1) / 2);
                    double piece = weight / 2 * (to - from) * Vector3.Distance(nodes[node], nodes[node + 1]);
                    double outer = (double.Lerp(first, last, along) - arcs[link]) / (arcs[link + 1] - arcs[link]);
                    foreach ((int point, double hat) in (ReadOnlySpan<(int, double)>)[(link, 1 - outer), (link + 1, outer)])
                    {
                        lumping[point, node] += piece * hat * (1 - along);
                        lumping[point, node + 1] += piece * hat * along;
                    }
                }

                from = to;
            }
        }

        return lumping;
    }
}
