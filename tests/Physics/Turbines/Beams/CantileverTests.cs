using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Beams;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Physics.Turbines.Beams;

/// <summary>A uniform straight beam against closed forms. It bends along x about y, its soft axis.</summary>
public class CantileverTests
{
    private const double Length = 40, Mass = 100, Polar = 20, Flap = 1e8, Edge = 4e8, Torsion = 2e6, Shear = 1e10, Extension = 4e10;

    // A stiffness in torsion with which large loads do not tip it sideways
    private const double Unbuckled = 4e8;

    // The roots of cos x cosh x = −1
    private static readonly double[] Roots = [1.875104, 4.694091];

    public static TheoryData<int, int, int?> Meshes => new() { { 1, 8, null }, { 3, 4, null }, { 1, 8, 200 } };

    /// <summary>√(EI / m L⁴) in flap (rad/s).</summary>
    private static double Scale => Math.Sqrt(Flap / (Mass * Math.Pow(Length, 4)));

    [Theory]
    [MemberData(nameof(Meshes))]
    public void The_frequencies_are_those_of_Euler_Bernoulli_bending_and_of_torsion(int members, int order, int? refinement)
    {
        var blade = Beam(members, order, refinement);
        double[] flap = [.. Roots.Select(root => root * root * Scale / Math.Tau)];
        double[] expected = [.. flap, .. flap.Select(frequency => 2 * frequency), Math.Sqrt(Torsion / Polar) / (4 * Length)];
        Array.Sort(expected);
        for (var mode = 0; mode < expected.Length; mode++)
        {
            Near.Relative(expected[mode], blade.Frequency(mode), 2e-3);
            Near.Relative(blade.Modes.Masses[mode], blade.Shapes.Masses[mode], 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_small_force_at_the_tip_deflects_it_as_Timoshenko_says(int members, int order, int? refinement)
    {
        const float Force = 100;
        var tip = Bend(Beam(members, order, refinement, shear: 1e6).Modes, new(new(Force, Force, 0), default));
        Near.Relative(Force * (Math.Pow(Length, 3) / (3 * Flap) + Length / 1e6), tip.Position.X, 1e-3);
        Near.Relative(Force * (Math.Pow(Length, 3) / (3 * Edge) + Length / 1e6), tip.Position.Y, 1e-3);
    }

    /// <summary>The elliptic integrals for P L² = EI (Mattiasson, 1981).</summary>
    [Fact]
    public void A_large_force_at_the_tip_gives_the_elastica_in_the_chain_and_in_the_elements()
    {
        const double Force = Flap / (Length * Length);
        var modes = Beam(1, 8, null, torsion: Unbuckled).Modes;
        var tip = Bend(modes, new((float)Force * Vector3.UnitX, default));
        Assert.Equal(0.30172, tip.Position.X / Length, 3e-4);
        Assert.Equal(0.05643, 1 - tip.Position.Z / Length, 1e-4);
        Assert.Equal(0.46135, 2 * Math.Asin(tip.Rotation.Y), 3e-4);

        var (last, coordinates) = (modes.Mesh.Points.Count - 1, new double[modes.Count]);
        var loads = new (Vec3 Force, Vec3 Moment)[last + 1];
        for (var round = 1; round <= 210; round++)
        {
            loads[last].Force = Math.Min(1, round / 200.0) * Force * Vec3.UnitX;
            new ElementStatics(modes.Elements).Solve(coordinates, loads);
        }

        var (displacement, rotation) = modes.Elements.Value(last, coordinates);
        Assert.Equal(0.30172, displacement.X / Length, 1e-4);
        Assert.Equal(0.46135, 4 * Math.Atan(rotation.Y / 4), 1e-4);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void An_end_moment_rolls_it_into_a_circle(double turns)
    {
        var (angle, modes) = (turns * Math.Tau, Beam(1, 4, 100, torsion: Unbuckled).Modes);
        var chain = Loaded(modes, new(default, (float)(angle * Flap / Length) * Vector3.UnitY));
        var radius = Length / angle;
        for (var index = 0; index < modes.Mesh.Points.Count; index++)
        {
            var (sin, cos) = Math.SinCos(modes.Mesh.Points[index].Position.Z / radius);
            Assert.InRange((chain[0, index].Position.ToDouble() - radius * new Vec3(1 - cos, 0, sin)).Length, 0, 1e-3 * Length);
        }
    }

    /// <summary>With no torque, the rate of twist is −K₅₆ M / (K₅₅ K₆₆ − K₅₆²).</summary>
    [Fact]
    public void Bending_twists_a_beam_with_coupled_sections()
    {
        const double Coupling = 6e6, Moment = 1e3;
        var tip = Bend(Beam(1, 5, null, coupling: Coupling).Modes, new(default, (float)Moment * Vector3.UnitY));
        var determinant = Flap * Torsion - Coupling * Coupling;
        Near.Relative(-Coupling * Moment * Length / determinant, 2 * tip.Rotation.Z, 1e-3);
        Near.Relative(Torsion * Moment * Length / determinant, 2 * tip.Rotation.Y, 1e-3);
    }

    /// <summary>The twist is then T L / (GJ + (EI₁ + EI₂) F / EA).</summary>
    [Fact]
    public void Tension_stiffens_its_twist()
    {
        const double Tension = 2e4, Torque = 100, Soft = 1e8;
        var tip = Bend(Beam(1, 5, null, extension: Soft).Modes, new((float)Tension * Vector3.UnitZ, (float)Torque * Vector3.UnitZ));
        Near.Relative(Torque * Length / (Torsion + (Flap + Edge) * Tension / Soft), 2 * tip.Rotation.Z, 1e-3);
    }

    /// <summary>Spinning at three times the scale, the first frequency out of the plane is 4.7973 times it (Wright et al., 1982).</summary>
    [Theory]
    [InlineData(0, 3.5160)]
    [InlineData(3, 4.7973)]
    public void Stepped_in_time_it_rings_at_the_frequency_that_its_spin_gives(double spin, double frequency) =>
        Near.Relative(frequency * Scale, Ring(Beam(1, 8, null), spin * Scale).Frequency, 2e-3);

    [Fact]
    public void It_is_damped_by_the_row_of_its_bending_or_by_its_modes_ratio()
    {
        var (plain, first) = (Beam(1, 8, null), Roots[0] * Roots[0] * Scale);
        ExactBlade byStrain = new(plain.Members, 8, null, plain.Stations) { StrainDamping = [0, 0, 0, 0.1, 0.02, 0.1] };
        ExactBlade byMode = new(plain.Members, 8, null, plain.Stations) { ModalDamping = [0.03, 0.2] };
        Near.Relative(0.02 * first / 2, Ring(byStrain, 0).Damping, 0.02);
        Near.Relative(0.03, Ring(byMode, 0).Damping, 0.02);
        Assert.InRange(Ring(plain, 0).Damping, -1e-5, 1e-4);
    }

    [Fact]
    public void Twist_turns_its_sections_in_the_sense_of_pitch()
    {
        var tip = Bend(Beam(1, 5, null, twist: Math.PI / 4).Modes, new(100 * Vector3.UnitX, default));
        Near.Relative(-(1 / Flap - 1 / Edge) / (1 / Flap + 1 / Edge), tip.Position.Y / tip.Position.X, 1e-3);
    }

    private static ExactBlade Beam(
        int members, int order, int? refinement, double shear = Shear, double coupling = 0, double twist = 0, double extension = Extension,
        double torsion = Torsion)
    {
        var (stiffness, mass) = (new double[6, 6], new double[6, 6]);
        double[] stiff = [shear, shear, extension, Edge, Flap, torsion], heavy = [Mass, Mass, Mass, 0, 0, Polar];
        for (var row = 0; row < 6; row++)
        {
            (stiffness[row, row], mass[row, row]) = (stiff[row], heavy[row]);
        }

        stiffness[4, 5] = stiffness[5, 4] = coupling;
        KeyPoint[] Member(int member) =>
            [.. Enumerable.Range(0, 3).Select(point => new KeyPoint((member + point / 2.0) * Length / members * Vec3.UnitZ, twist))];
        return new([.. Enumerable.Range(0, members).Select(Member)], order, refinement, [new(0, stiffness, mass), new(1, stiffness, mass)]);
    }

    private static Chain Loaded(StrainShapes shapes, Wrench atTip)
    {
        Chain chain = new(new([shapes], hubRadius: 0));
        var coordinates = new Vector128<float>[shapes.Count];
        chain.Apply(0, shapes.Mesh.Points.Count - 1, atTip);
        chain.Relax(coordinates, default, 30);
        chain.Place(coordinates, default);
        return chain;
    }

    private static ChainPoint Bend(StrainShapes shapes, Wrench atTip) => Loaded(shapes, atTip)[0, shapes.Mesh.Points.Count - 1];

    /// <summary>Lets the first mode go on a hub that spins about x, and measures its frequency (rad/s) and damping ratio.</summary>
    private static (double Frequency, double Damping) Ring(ExactBlade blade, double spin)
    {
        const double Step = 0.01;
        BeamStepper stepper = new(new(new([blade.Shapes], hubRadius: 0)), Step);
        RootMotion root = new() { Spin = BladeTriple.Of((float)spin * Vector3.UnitX) };
        stepper.Start(root, Vector128<float>.AllBitsSet);
        stepper.Rates[0] = Vector128.CreateScalar(10f);
        List<double> history = [];
        for (var step = 0; step < 3000; step++)
        {
            stepper.Predict(root);
            stepper.Balance(root, out _, out _);
            stepper.Correct(root, first: false);
            history.Add(stepper.Coordinates[0][0]);
        }

        int[] peaks =
            [.. Enumerable.Range(1, history.Count - 2).Where(at => history[at] > history[at - 1] && history[at] >= history[at + 1])];
        var radians = Math.Tau * (peaks.Length - 1);
        return (radians / (Step * (peaks[^1] - peaks[0])), Math.Log(history[peaks[0]] / history[peaks[^1]]) / radians);
    }
}
