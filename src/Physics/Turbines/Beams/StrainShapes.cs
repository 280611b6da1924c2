using ClusterFarm.Physics.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// The strain fields whose sum is a blade's deformation. They are the modes of the space that they span, by rising frequency, and each
/// has unit stiffness: the elastic force on a coordinate is that coordinate.
/// </summary>
internal sealed class StrainShapes
{
    /// <summary>How many a blade keeps.</summary>
    public const int Kept = 16;

    // So many of those are the blade's own lowest modes, which include the first in torsion on the reference turbines.
    private const int KeptModes = 8;
    private readonly Matrix<double> nodal;

    private StrainShapes(BeamElements elements, Matrix<double> nodal, double[] masses, Matrix<double> damping)
    {
        (Elements, this.nodal, Masses, Damping) = (elements, nodal, masses, damping);
        Links = [.. Enumerable.Range(0, masses.Length).Select(shape => elements.Links(nodal.Column(shape).ToArray()))];
    }

    public BeamElements Elements { get; }

    public BeamMesh Mesh => Elements.Mesh;

    public int Count => Masses.Length;

    /// <summary>Each shape's mass in the unloaded blade, which is 1/ω² (s²).</summary>
    public double[] Masses { get; }

    public Matrix<double> Damping { get; }

    /// <summary>For each shape, the turn and the shift of the link before each point.</summary>
    public (Vec3 Turn, Vec3 Shift)[][] Links { get; }

    /// <summary>All modes of the blade's elements.</summary>
    public static StrainShapes Complete(ExactBlade blade)
    {
        BeamElements elements = new(new(blade));
        Matrix<double> whitening = Factor(elements.Stiffness).Inverse().Transpose();
        (Matrix<double> modes, double[] masses) = Falling(Project(elements.Mass, whitening));
        Matrix<double> nodal = whitening * modes, damping = Project(elements.Damping, nodal);
        double[] ratios = blade.ModalDamping;
        for (int mode = 0; mode < masses.Length && ratios.Length > 0; mode++)
        {
            // At unit stiffness the damping is 2ζ/ω, which stays as it is where ζ grows with ω.
            int listed = Math.Min(mode, ratios.Length - 1);
            damping[mode, mode] += 2 * ratios[listed] * Math.Sqrt(masses[listed]);
        }

        return new(elements, nodal, masses, damping);
    }

    /// <summary>
    /// The lowest modes, and the principal components, in strain energy, of what they miss in large static deflections. Modes alone
    /// would get the twist wrong: much of it comes from each bending moment acting on the other direction's curvature.
    /// </summary>
    public StrainShapes Reduced()
    {
        if (Count <= Kept)
        {
            return this;
        }

        Matrix<double> missed = Matrix<double>.Build.DenseOfColumnArrays(TypicalLoads.Deflections(this));
        missed = missed.SubMatrix(KeptModes, Count - KeptModes, 0, missed.ColumnCount);
        Matrix<double> space = Matrix<double>.Build.DenseDiagonal(Count, Kept, shape => shape < KeptModes ? 1 : 0);
        Matrix<double> components = Falling(missed.TransposeAndMultiply(missed)).Vectors;
        space.SetSubMatrix(KeptModes, KeptModes, components.SubMatrix(0, missed.RowCount, 0, Kept - KeptModes));
        (Matrix<double> modes, double[] masses) = Falling(Project(Matrix<double>.Build.DenseOfDiagonalArray(Masses), space));
        space *= modes;
        return new(Elements, nodal * space, masses, Project(Damping, space));
    }

    private static Matrix<double> Factor(Matrix<double> stiffness)
    {
        try
        {
            return stiffness.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            throw new ModelFailureException("a blade's stiffness is singular");
        }
    }

    private static Matrix<double> Project(Matrix<double> matrix, Matrix<double> space) => space.TransposeThisAndMultiply(matrix * space);

    /// <summary>The eigenvectors and eigenvalues of a symmetric matrix that has no negative ones, the largest first.</summary>
    private static (Matrix<double> Vectors, double[] Values) Falling(Matrix<double> matrix)
    {
        Evd<double> eigen = matrix.Evd(Symmetricity.Symmetric);
        int last = matrix.RowCount - 1;
        return (Matrix<double>.Build.Dense(last + 1, last + 1, (row, column) => eigen.EigenVectors[row, last - column]),
            [.. Enumerable.Range(0, last + 1).Select(index => Math.Max(0, eigen.EigenValues[last - index].Real))]);
    }
}
