using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// The equilibrium of a blade's spectral elements in large deflections. Their displacements and their Wiener-Milenković parameters c are
/// polynomials, and so are the virtual displacements and rotations that test them.
/// </summary>
internal sealed class ElementStatics(BeamElements elements)
{
    // From a start that is wrong by the elements' own error, each of Newton's steps with the first tangent gains about a digit.
    private const int Iterations = 5;

    // The step along the arc (m) over which the change of the rotations' tangent operator is differenced
    private const double Nudge = 1e-4;
    private readonly BeamMesh mesh = elements.Mesh;

    /// <summary>Finds the nodal coordinates from a guess.</summary>
    /// <param name="loads">The force and the moment at each of the mesh's points, which keep their directions.</param>
    public void Solve(double[] coordinates, (Vec3 Force, Vec3 Moment)[] loads)
    {
        Matrix<double> matrix = Matrix<double>.Build.Dense(coordinates.Length, coordinates.Length);
        for (int point = 0; point < mesh.Points.Count; point++)
        {
            if (mesh.Points[point].Length > 0)
            {
                AddTangent(point, coordinates, matrix);
            }
        }

        LU<double> tangent = matrix.LU();
        Vector<double> state = Vector<double>.Build.Dense(coordinates);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            state.Add(tangent.Solve(Vector<double>.Build.Dense(Residual(coordinates, loads))), state);
        }
    }

    /// <summary>A vector turned by the rotation whose parameters are c.</summary>
    private static Vec3 Turn(Vec3 c, Vec3 a)
    {
        double scalar = 2 - c.Dot(c) / 8, scale = 2 / ((4 - scalar) * (4 - scalar));
        return a + scale * (scalar * c.Cross(a) + c.Cross(c.Cross(a)));
    }

    /// <summary>The small rotation in fixed axes that a change of c makes.</summary>
    private static Vec3 Spin(Vec3 c, Vec3 change)
    {
        double scalar = 2 - c.Dot(c) / 8, scale = 2 / ((4 - scalar) * (4 - scalar));
        return scale * (scalar * change + c.Cross(change) + c.Dot(change) / 4 * c);
    }

    /// <summary>A section's axes, the slope of the deflected line, and the parameters with their slope.</summary>
    private (SectionAxes Axes, Vec3 Tangent, Vec3 Rotation, Vec3 Slope) Deform(int point, double[] coordinates)
    {
        (SectionAxes rest, Vec3 c) = (mesh.Points[point].Axes, elements.Value(point, coordinates).Rotation);
        (Vec3 stretch, Vec3 slope) = elements.Slope(point, coordinates);
        return (new(Turn(c, rest.X), Turn(c, rest.Y), Turn(c, rest.Z)), rest.Z + stretch, c, slope);
    }

    [MethodImpl(Lanes.Kernel)]
    private double[] Residual(double[] coordinates, (Vec3 Force, Vec3 Moment)[] loads)
    {
        double[] residual = new double[coordinates.Length];
        for (int index = 0; index < loads.Length; index++)
        {
            MeshPoint point = mesh.Points[index];
            (SectionAxes axes, Vec3 tangent, Vec3 c, Vec3 slope) = Deform(index, coordinates);
            (Vec3 shear, Vec3 curvature) = (axes.ToLocal(tangent) - Vec3.UnitZ, axes.ToLocal(Spin(c, slope)));
            (Vec3 force, Vec3 moment) = point.Stress(shear, curvature);
            double trapeze = point.Trapeze * curvature.Z;
            force = point.Length * axes.ToOuter(force + trapeze * curvature.Z / 2 * Vec3.UnitZ);
            moment = point.Length * axes.ToOuter(moment + trapeze * shear.Z * Vec3.UnitZ);
            (double[] values, double[] slopes) = elements.Shapes[index];
            for (int node = 0; node < values.Length; node++)
            {
                if (elements.FirstCoordinate(index) + 6 * node is >= 0 and int at)
                {
                    Vec3 pull = values[node] * loads[index].Force - slopes[node] * force;
                    Vec3 twist = values[node] * (loads[index].Moment + tangent.Cross(force)) - slopes[node] * moment;
                    for (int axis = 0; axis < 3; axis++)
                    {
                        residual[at + axis] += pull[axis];
                        residual[at + 3 + axis] += twist[axis];
                    }
                }
            }
        }

        return residual;
    }

    /// <summary>The tangent of the sections' stiffness alone; that of their loads is small beside it.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void AddTangent(int index, double[] coordinates, Matrix<double> matrix)
    {
        MeshPoint point = mesh.Points[index];
        (SectionAxes axes, Vec3 tangent, Vec3 c, Vec3 slope) = Deform(index, coordinates);
        (double[] values, double[] slopes) = elements.Shapes[index];
        int count = 6 * values.Length;
        Span<double> tests = stackalloc double[6 * count], stresses = stackalloc double[6 * count];
        for (int axis = 0; axis < 3; axis++)
        {
            Vec3 unit = BeamElements.Unit(axis), spin = Spin(c, unit);
            Vec3 local = axes.ToLocal(unit), lever = axes.ToLocal(tangent.Cross(unit));
            (Vec3 Force, Vec3 Moment) moved = point.Stress(local, default), bent = point.Stress(default, axes.ToLocal(spin));
            (Vec3 Force, Vec3 Moment) turned = point.Stress(
                axes.ToLocal(tangent.Cross(spin)), axes.ToLocal(Spin(c + Nudge * slope, unit) - spin) / Nudge);
            for (int node = 0; node < values.Length; node++)
            {
                (int at, double value, double rise) = (6 * node + axis, values[node], slopes[node]);
                BeamElements.Store(tests, at, point.Length * rise * local, default);
                BeamElements.Store(tests, at + 3, point.Length * value * lever, point.Length * rise * local);
                BeamElements.Store(stresses, at, rise * moved.Force, rise * moved.Moment);
                BeamElements.Store(stresses, at + 3, value * turned.Force + rise * bent.Force, value * turned.Moment + rise * bent.Moment);
            }
        }

        BeamElements.AddProduct(matrix, elements.FirstCoordinate(index), tests, stresses);
    }
}
