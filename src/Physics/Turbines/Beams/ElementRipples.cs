using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Structure;
using MathNet.Numerics.LinearAlgebra;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// Turns the chain's deflections and rotations into those that the blade's spectral elements give, for channels alone. The two agree in
/// small deflections. In large ones the elements' polynomials leave a ripple, which hardly changes a load but is some per cent of the twist
/// at the soft tip, and with few nodes a per cent of its deflection. Both are solved under the typical loads, and their difference is
/// fitted to products of the coordinates.
/// </summary>
internal sealed class ElementRipples
{
    /// <summary>Elements with more coordinates have little ripple, and would take seconds to solve so often.</summary>
    public const int MostCoordinates = 120;

    // Each coordinate counts by itself, times the first and its square, and times the second: flap and edge turn the sections most.
    private const int Factors = 4;

    // Twice as many cases as terms, and enough steps of relaxation to balance each to a ten-thousandth
    private const int Cases = 2 * Factors * StrainShapes.Kept, Relaxations = 8;

    // Tikhonov's weight, against terms of unit mean square. It keeps the fit tame where the cases do not tell terms apart.
    private const double Ridge = 1e-3;
    private readonly int shapes;
    private readonly (Vector3 Deflection, Vector3 Rotation)[,] weights;

    public ElementRipples(StrainShapes reduced)
    {
        (shapes, BeamMesh mesh) = (reduced.Count, reduced.Mesh);
        Matrix<double> terms = Matrix<double>.Build.Dense(Cases, Factors * shapes);
        Matrix<double> differences = Matrix<double>.Build.Dense(Cases, 6 * mesh.Nodes.Count);
        Chain chain = new(new([reduced], hubRadius: 0));
        for (int index = 0; index < Cases; index++)
        {
            Vector128<float>[] coordinates = TypicalLoads.Deflect(chain, index, Relaxations);
            for (int term = 0; term < terms.ColumnCount; term++)
            {
                terms[index, term] = Term(term, coordinates, 0);
            }

            differences.SetRow(index, Differences(chain, reduced.Elements));
        }

        Matrix<double> normal = terms.TransposeThisAndMultiply(terms);
        normal.SetDiagonal(normal.Diagonal().Map(square => square > 0 ? (1 + Ridge) * square : 1));
        Matrix<double> fit = normal.Cholesky().Solve(terms.TransposeThisAndMultiply(differences));
        weights = new (Vector3, Vector3)[mesh.Nodes.Count, terms.ColumnCount];
        for (int entry = 0; entry < weights.Length; entry++)
        {
            (int node, int term) = Math.DivRem(entry, terms.ColumnCount);
            Vector3 Three(int first) => new Vec3(fit[term, first], fit[term, first + 1], fit[term, first + 2]).ToSingle();
            weights[node, term] = (Three(6 * node), Three(6 * node + 3));
        }
    }

    /// <summary>The Wiener-Milenković parameters 4 tan(φ/4) n of a rotation through φ about n.</summary>
    public static Vector3 Parameters(Quaternion rotation) => 4 / (1 + rotation.W) * rotation.AsVector4().AsVector3();

    /// <summary>What the elements add to a node's deflection and to the parameters of its rotation, in the root's axes.</summary>
    public (Vector3 Deflection, Vector3 Rotation) At(int node, Vector128<float>[] coordinates, int blade)
    {
        Vector3 deflection = default, rotation = default;
        for (int term = 0; term < Factors * shapes; term++)
        {
            float factor = Term(term, coordinates, blade);
            deflection += factor * weights[node, term].Deflection;
            rotation += factor * weights[node, term].Rotation;
        }

        return (deflection, rotation);
    }

    private static double[] Differences(Chain chain, BeamElements elements)
    {
        BeamMesh mesh = elements.Mesh;
        var motions = new (Vec3 Displacement, Vec3 Rotation)[mesh.Points.Count];
        var loads = new (Vec3 Force, Vec3 Moment)[mesh.Points.Count];
        for (int index = 0; index < motions.Length; index++)
        {
            (ChainPoint point, Wrench own) = (chain[0, index], chain.OwnLoad(0, index));
            motions[index] = (point.Position.ToDouble() - mesh.Points[index].Position, Parameters(point.Rotation).ToDouble());
            loads[index] = (own.Force.ToDouble(), own.Moment.ToDouble());
        }

        double[] coordinates = elements.Fit(motions), differences = new double[6 * mesh.Nodes.Count];
        new ElementStatics(elements).Solve(coordinates, loads);
        for (int node = 0; node < mesh.Nodes.Count; node++)
        {
            (Vec3 displacement, Vec3 rotation) = elements.Value(mesh.Nodes[node], coordinates);
            for (int axis = 0; axis < 3; axis++)
            {
                differences[6 * node + axis] = displacement[axis] - motions[mesh.Nodes[node]].Displacement[axis];
                differences[6 * node + 3 + axis] = rotation[axis] - motions[mesh.Nodes[node]].Rotation[axis];
            }
        }

        return differences;
    }

    private float Term(int term, Vector128<float>[] coordinates, int blade)
    {
        (int factor, int shape) = Math.DivRem(term, shapes);
        float first = coordinates[0][blade];
        return coordinates[shape][blade] * factor switch { 0 => 1, 1 => first, 2 => first * first, _ => coordinates[1][blade] };
    }
}
