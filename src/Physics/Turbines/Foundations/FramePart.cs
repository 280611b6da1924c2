using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A beam element, a link, a mass or a soil spring: square matrices, by rows in global axes, on its one or two nodes.</summary>
internal sealed record FramePart(int[] Nodes, double[] Stiffness, double[] Mass)
{
    private const int BeamSize = 12;

    /// <summary>
    /// A uniform two-node beam (Przemieniecki 1968): cubic in bending with rotary inertia, and linear in
    /// extension and torsion. Shear softens the stiffness only.
    /// </summary>
    /// <param name="axes">The section's x and y axes, and the beam's direction.</param>
    public static FramePart Beam(int from, int to, double length, Vec3[] axes, CrossSection section, bool shears)
    {
        (double[] stiffness, double[] mass) = (new double[BeamSize * BeamSize], new double[BeamSize * BeamSize]);
        (double young, double shear, double density) = section.Material;
        Stretch(stiffness, axes[2], 0, young * section.Area / length, -1);
        Stretch(stiffness, axes[2], 3, shear * section.Torsion / length, -1);
        Stretch(mass, axes[2], 0, density * section.Area * length / 3, 0.5);
        Stretch(mass, axes[2], 3, density * section.Polar * length / 3, 0.5);
        Bend(axes[0], axes[1], section.Inertia.Y, section.ShearArea.X);
        Bend(axes[1], -axes[0], section.Inertia.X, section.ShearArea.Y);
        return new([from, to], stiffness, mass);

        // The coordinates are the deflection and the slope times the length, at one end and then at the other.
        void Bend(Vec3 deflection, Vec3 slope, double inertia, double shearArea)
        {
            (int, Vec3)[] coordinates = [(0, deflection), (3, length * slope), (6, deflection), (9, length * slope)];
            double phi = shears ? 12 * young * inertia / (shear * shearArea * length * length) : 0;
            Spread(
                stiffness, coordinates, young * inertia / ((1 + phi) * length * length * length),
                [12, 6, -12, 6, 6, 4 + phi, -6, 2 - phi, -12, -6, 12, -6, 6, 2 - phi, -6, 4 + phi]);
            Spread(
                mass, coordinates, density * section.Area * length / 420,
                [156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4]);
            Spread(mass, coordinates, density * inertia / (30 * length), [36, 3, -36, 3, 3, 4, -3, -1, -36, -3, 36, -3, 3, -1, -3, 4]);
        }
    }

    /// <summary>The mass (kg) of a thin rigid rod.</summary>
    public static FramePart Link(int from, int to, double total)
    {
        double[] mass = new double[BeamSize * BeamSize];
        foreach (Vec3 axis in (ReadOnlySpan<Vec3>)[Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ])
        {
            Stretch(mass, axis, 0, total / 3, 0.5);
        }

        return new([from, to], new double[mass.Length], mass);
    }

    /// <summary>A rigid body.</summary>
    public static FramePart Body(JointMass body)
    {
        (Vec3 own, Vec3 cross) = (body.Inertia, body.Products);
        double[] mass = new double[36];
        for (int column = 0; column < 6; column++)
        {
            (Vec3 linear, Vec3 angular) = NodeField.Carried(NodeField.Unit(column), body.Offset);
            Vec3 moment = angular.X * new Vec3(own.X, cross.X, cross.Y) + angular.Y * new Vec3(cross.X, own.Y, cross.Z)
                + angular.Z * new Vec3(cross.Y, cross.Z, own.Z);
            Vec6 load = RigidMotion.LoadAt(body.Offset, new(body.Mass * linear, moment));
            for (int row = 0; row < 6; row++)
            {
                mass[6 * row + column] = load[row];
            }
        }

        return new([body.Joint], new double[36], mass);
    }

    /// <summary>The load that one of this part's matrices gives at one of its ends, for the motion of one of them.</summary>
    public Vec6 Load(double[] matrix, int end, int movedEnd, Vec6 motion)
    {
        int size = 6 * Nodes.Length, corner = 6 * (end * size + movedEnd);
        double Row(int row)
        {
            ReadOnlySpan<double> entries = matrix.AsSpan(corner + row * size, 6);
            return motion.Linear.Dot(new(entries[0], entries[1], entries[2])) + motion.Angular.Dot(new(entries[3], entries[4], entries[5]));
        }

        return new(new(Row(0), Row(1), Row(2)), new(Row(3), Row(4), Row(5)));
    }

    /// <summary>Adds the loads that one of this part's matrices gives for the motion of one end.</summary>
    public void AddLoads(double[] matrix, int movedEnd, Vec6 motion, NodeField loads)
    {
        for (int end = 0; end < Nodes.Length; end++)
        {
            loads[Nodes[end]] += Load(matrix, end, movedEnd, motion);
        }
    }

    /// <summary>Adds the matrix of a motion along or about an axis that varies linearly between the ends.</summary>
    private static void Stretch(double[] matrix, Vec3 axis, int offset, double diagonal, double coupling) =>
        Spread(matrix, [(offset, axis), (offset + 6, axis)], diagonal, [1, coupling, coupling, 1]);

    /// <summary>Adds a matrix between coordinates, each of which is the part along some vector of three global ones.</summary>
    private static void Spread(double[] matrix, (int First, Vec3 Along)[] coordinates, double factor, ReadOnlySpan<double> entries)
    {
        for (int entry = 0; entry < entries.Length; entry++)
        {
            (int row, Vec3 left) = coordinates[entry / coordinates.Length];
            (int column, Vec3 right) = coordinates[entry % coordinates.Length];
            for (int pair = 0; pair < 9; pair++)
            {
                matrix[(row + pair / 3) * BeamSize + column + pair % 3] += factor * entries[entry] * (left[pair / 3] * right[pair % 3]);
            }
        }
    }
}
