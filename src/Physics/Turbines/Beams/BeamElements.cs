using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// The clamped blade's Legendre spectral elements, with their matrices in the unloaded state. A node's six coordinates are its
/// displacement u and its rotation θ in the blade's axes. With t the tangent, the small strains are u′ + t × θ and θ′.
/// </summary>
internal sealed class BeamElements
{
    private readonly int order;

    public BeamElements(BeamMesh mesh)
    {
        (Mesh, order) = (mesh, mesh.Blade.Order);
        double[] nodes = Polynomials.Lobatto(order);
        int size = 6 * order * mesh.Blade.Members.Length;
        (Stiffness, Damping, Mass) = (Matrix.Build.Dense(size, size), Matrix.Build.Dense(size, size), Matrix.Build.Dense(size, size));
        Shapes = new (double[], double[])[mesh.Points.Count];
        for (int index = 0; index < Shapes.Length; index++)
        {
            MeshPoint point = mesh.Points[index];
            (double[] values, double[] slopes) = Polynomials.Lagrange(nodes, point.Place);
            Shapes[index] = (values, Array.ConvertAll(slopes, slope => slope / point.Stretch));
            if (point.Length > 0)
            {
                Add(index);
            }
        }
    }

    public BeamMesh Mesh { get; }

    /// <summary>At each point, the shape functions of its element's nodes, and their slopes along the arc.</summary>
    public (double[] Values, double[] Slopes)[] Shapes { get; }

    public Matrix Stiffness { get; }

    /// <summary>Not symmetric, since the damping scales the rows of a section's stiffness.</summary>
    public Matrix Damping { get; }

    public Matrix Mass { get; }

    /// <summary>Takes one component at every point to the nodes, by least squares.</summary>
    private Matrix Fitting => field ??= PseudoInverse(Matrix.Build.Dense(
        Shapes.Length, Mass.RowCount / 6, (point, node) => Shapes[point].Values.ElementAtOrDefault(node - FirstCoordinate(point) / 6)));

    public static Vec3 Unit(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    /// <summary>Writes six numbers for one coordinate of an element, to a table that has a row for each of the six.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Store(Span<double> table, int coordinate, Vec3 first, Vec3 second)
    {
        int row = table.Length / 6;
        (table[coordinate], table[row + coordinate], table[2 * row + coordinate]) = (first.X, first.Y, first.Z);
        (table[3 * row + coordinate], table[4 * row + coordinate], table[5 * row + coordinate]) = (second.X, second.Y, second.Z);
    }

    /// <summary>Adds leftᵀ right, of two such tables, to an element's part of a matrix.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void AddProduct(Matrix matrix, int first, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        (int count, int skipped, double[] entries) = (left.Length / 6, Math.Max(0, -first), matrix.AsColumnMajorArray());
        for (int column = skipped; column < count; column++)
        {
            Span<double> sums = entries.AsSpan((first + column) * matrix.RowCount + first + skipped, count - skipped);
            for (int component = 0; component < 6; component++)
            {
                ReadOnlySpan<double> terms = left.Slice(component * count + skipped, sums.Length);
                (double factor, int row) = (right[component * count + column], 0);
                for (; row + Vector<double>.Count <= sums.Length; row += Vector<double>.Count)
                {
                    (Vector.LoadUnsafe(ref sums[row]) + factor * Vector.LoadUnsafe(in terms[row])).StoreUnsafe(ref sums[row]);
                }

                for (; row < sums.Length; row++)
                {
                    sums[row] += factor * terms[row];
                }
            }
        }
    }

    /// <summary>That of the inner node of a point's element; negative for the clamped root.</summary>
    public int FirstCoordinate(int point) => 6 * (Mesh.Points[point].Member * order - 1);

    public (Vec3 Displacement, Vec3 Rotation) Value(int point, double[] coordinates) => Blend(point, Shapes[point].Values, coordinates);

    /// <summary>The slopes of those along the arc.</summary>
    public (Vec3 Displacement, Vec3 Rotation) Slope(int point, double[] coordinates) => Blend(point, Shapes[point].Slopes, coordinates);

    /// <summary>The coordinates that come nearest to a motion of every point.</summary>
    public double[] Fit((Vec3 Displacement, Vec3 Rotation)[] motions) => (Fitting * Matrix.Build.Dense(
        motions.Length, 6, (point, kind) => kind < 3 ? motions[point].Displacement[kind] : motions[point].Rotation[kind - 3]))
        .ToRowMajorArray();

    /// <summary>
    /// How the link before each point turns and shifts under nodal coordinates. Joined end to end, the links put every point where
    /// the elements have it, to first order.
    /// </summary>
    public (Vec3 Turn, Vec3 Shift)[] Links(double[] coordinates)
    {
        var links = new (Vec3, Vec3)[Mesh.Points.Count];
        (Vec3 innerDisplacement, Vec3 innerRotation) = (default, default);
        for (int point = 1; point < links.Length; point++)
        {
            (Vec3 displacement, Vec3 rotation) = Value(point, coordinates);
            Vec3 chord = Mesh.Points[point].Position - Mesh.Points[point - 1].Position;
            links[point] = (rotation - innerRotation, displacement - innerDisplacement - 0.5 * (rotation + innerRotation).Cross(chord));
            (innerDisplacement, innerRotation) = (displacement, rotation);
        }

        return links;
    }

    private static Matrix PseudoInverse(Matrix tall) => tall.TransposeThisAndMultiply(tall).LU().Solve(tall.Transpose());

    [MethodImpl(Lanes.Kernel)]
    private (Vec3, Vec3) Blend(int point, double[] weights, double[] coordinates)
    {
        (Vec3 displacement, Vec3 rotation, int first) = (default, default, FirstCoordinate(point));
        for (int node = first < 0 ? 1 : 0; node < weights.Length; node++)
        {
            int at = first + 6 * node;
            displacement += weights[node] * new Vec3(coordinates[at], coordinates[at + 1], coordinates[at + 2]);
            rotation += weights[node] * new Vec3(coordinates[at + 3], coordinates[at + 4], coordinates[at + 5]);
        }

        return (displacement, rotation);
    }

    private void Add(int index)
    {
        MeshPoint point = Mesh.Points[index];
        int count = 6 * (order + 1);
        (double[] strains, double[] stresses, double[] viscous) = (new double[6 * count], new double[6 * count], new double[6 * count]);
        (double[] motions, double[] momenta) = (new double[6 * count], new double[6 * count]);
        for (int coordinate = 0; coordinate < count; coordinate++)
        {
            (int node, int kind) = Math.DivRem(coordinate, 6);
            (Vec3 moved, Vec3 turned) = kind < 3 ? (Unit(kind), default(Vec3)) : (default, Unit(kind - 3));
            (double value, double slope) = (Shapes[index].Values[node], Shapes[index].Slopes[node]);
            Vec3 shear = point.Axes.ToLocal(slope * moved + value * point.Axes.Z.Cross(turned));
            Vec3 curvature = point.Axes.ToLocal(slope * turned);
            (Vec3 force, Vec3 moment) = point.Stress(shear, curvature);
            Store(strains, coordinate, point.Length * shear, point.Length * curvature);
            Store(stresses, coordinate, force, moment);
            Store(motions, coordinate, value * moved, value * turned);
            Store(
                momenta, coordinate, value * (point.Mass * moved + turned.Cross(point.FirstMoment)),
                value * (point.FirstMoment.Cross(moved) + point.Momentum(turned)));
        }

        for (int entry = 0; entry < viscous.Length; entry++)
        {
            viscous[entry] = Mesh.Blade.StrainDamping[entry / count] * stresses[entry];
        }

        AddProduct(Stiffness, FirstCoordinate(index), strains, stresses);
        AddProduct(Damping, FirstCoordinate(index), strains, viscous);
        AddProduct(Mass, FirstCoordinate(index), motions, momenta);
    }
}
