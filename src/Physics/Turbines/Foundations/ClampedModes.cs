using MathNet.Numerics.LinearAlgebra;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>The lowest modes of a dry frame whose platform is held (Craig and Bampton 1968), at unit modal mass.</summary>
/// <param name="Frequencies">Their angular frequencies (rad/s), and that of the next mode if the frame has one.</param>
internal sealed record ClampedModes(NodeField[] Shapes, double[] Frequencies)
{
    // Frequencies settle with the square of the shapes' error, which this tolerance therefore leaves near 1e-5.
    private const double Tolerance = 1e-10;
    private const int MostIterations = 60, SpareVectors = 10;

    /// <summary>Finds them by subspace iteration on the flexibility, which very short members do not upset.</summary>
    public static ClampedModes Find(FrameMesh mesh, ClampedFrame statics, int wanted)
    {
        int count = Math.Min(wanted, statics.Size);
        if (count == 0)
        {
            return new([], []);
        }

        NodeField[] basis = Scatter(mesh, statics, Math.Min(statics.Size, 2 * count + SpareVectors));
        double[] previous = new double[basis.Length];
        for (int iteration = 1; ; iteration++)
        {
            NodeField[] inertia = Orthonormalise(mesh, basis), deflected = Array.ConvertAll(inertia, statics.Deflect);
            (double[] flexibility, Matrix<double> turn) = Diagonalise(basis.Length, (row, column) => inertia[row].Dot(deflected[column]));
            bool settled = Enumerable.Range(0, count)
                .All(mode => Math.Abs(flexibility[mode] - previous[mode]) <= Tolerance * flexibility[mode]);
            if (settled || iteration == MostIterations || (iteration > 1 && basis.Length == statics.Size))
            {
                double[] frequencies = [.. flexibility.Take(count + 1).Select(value => 1 / Math.Sqrt(value))];
                return new([.. Turned(basis).Take(count).Select(Signed)], frequencies);
            }

            (basis, previous) = ([.. Turned(deflected)], flexibility);

            IEnumerable<NodeField> Turned(NodeField[] fields) =>
                fields.Select((_, mode) => NodeField.Combine(fields, old => turn[old, mode]));
        }
    }

    /// <summary>The eigenvalues of a symmetric matrix, falling, and their unit vectors as columns.</summary>
    /// <param name="entry">Gives an entry on or below the diagonal, from its row and column.</param>
    public static (double[] Values, Matrix<double> Vectors) Diagonalise(int size, Func<int, int, double> entry)
    {
        Matrix<double> negated = Matrix<double>.Build.Dense(size, size);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                negated[row, column] = negated[column, row] = -entry(row, column);
            }
        }

        var solution = negated.Evd(Symmetricity.Symmetric);
        return ([.. solution.EigenValues.Select(value => -value.Real)], solution.EigenVectors);
    }

    /// <summary>Deflections under arbitrary loads, which hold some of every mode and are the same in every run.</summary>
    private static NodeField[] Scatter(FrameMesh mesh, ClampedFrame statics, int count)
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            NodeField loads = new(mesh.Nodes.Count);
            foreach (ref double component in loads.Components)
            {
                component = random.NextDouble() - 0.5;
            }

            return statics.Deflect(loads);
        })];
    }

    /// <summary>Gram-Schmidt in the mass's norm, twice since the vectors may be nearly parallel. Returns M times each.</summary>
    private static NodeField[] Orthonormalise(FrameMesh mesh, NodeField[] basis)
    {
        var inertia = new NodeField[basis.Length];
        for (int index = 0; index < basis.Length; index++)
        {
            NodeField vector = basis[index];
            for (int visit = 0; visit < 2 * index; visit++)
            {
                vector.Add(-vector.Dot(inertia[visit % index]), basis[visit % index]);
            }

            NodeField loads = mesh.Inertial(vector);
            double scale = 1 / Math.Sqrt(loads.Dot(vector));
            (basis[index], inertia[index]) = (vector.Times(scale), loads.Times(scale));
        }

        return inertia;
    }

    /// <summary>The shape with the sign that makes its largest component positive.</summary>
    private static NodeField Signed(NodeField shape) => shape.Times(Math.Sign(shape.Components.ToArray().MaxBy(Math.Abs)));
}
