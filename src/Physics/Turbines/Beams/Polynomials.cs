namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>The nodes, quadrature and shape functions of a spectral element on [−1, 1].</summary>
internal static class Polynomials
{
    // From Chebyshev's points, Newton's method reaches round-off in half as many.
    private const int Iterations = 12;

    /// <summary>The Gauss-Lobatto nodes for a degree: both ends, and the zeros of the slope of Legendre's polynomial.</summary>
    public static double[] Lobatto(int degree)
    {
        double[] nodes = new double[degree + 1];
        (nodes[0], nodes[degree]) = (-1, 1);
        for (int node = 1; node < degree; node++)
        {
            double x = -Math.Cos(Math.PI * node / degree);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                (double value, double slope) = Legendre(degree, x);
                x -= slope * (1 - x * x) / (2 * x * slope - degree * (degree + 1) * value);
            }

            nodes[node] = x;
        }

        return nodes;
    }

    /// <summary>The points of Gauss's rule, rising, and their weights.</summary>
    public static (double At, double Weight)[] Gauss(int count)
    {
        var points = new (double, double)[count];
        for (int point = 0; point < count; point++)
        {
            (double x, double slope) = (-Math.Cos(Math.PI * (point + 0.75) / (count + 0.5)), 0);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                (double value, slope) = Legendre(count, x);
                x -= value / slope;
            }

            points[point] = (x, 2 / ((1 - x * x) * slope * slope));
        }

        return points;
    }

    /// <summary>The value and the slope at x of each node's Lagrange polynomial.</summary>
    public static (double[] Values, double[] Slopes) Lagrange(double[] nodes, double x)
    {
        (double[] values, double[] slopes) = (new double[nodes.Length], new double[nodes.Length]);
        for (int node = 0; node < nodes.Length; node++)
        {
            values[node] = 1;
            for (int other = 0; other < nodes.Length; other++)
            {
                if (other != node)
                {
                    double gap = nodes[node] - nodes[other];
                    slopes[node] = (slopes[node] * (x - nodes[other]) + values[node]) / gap;
                    values[node] *= (x - nodes[other]) / gap;
                }
            }
        }

        return (values, slopes);
    }

    private static (double Value, double Slope) Legendre(int degree, double x)
    {
        (double before, double value) = (1, x);
        for (int order = 2; order <= degree; order++)
        {
            (before, value) = (value, ((2 * order - 1) * x * value - (order - 1) * before) / order);
        }

        return (value, degree * (before - x * value) / (1 - x * x));
    }
}
