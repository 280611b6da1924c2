using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Foundations;
using ClusterFarm.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace ClusterFarm.Tests.Physics.Turbines.Foundations;

/// <summary>Frames and piles against the closed forms of beam theory and of Morison's equation.</summary>
public class FrameTests
{
    private const double Gravity = 9.81, Density = 1025, Length = 40;
    private static readonly Material Steel = new(2.1e11, 8.1e10, 7850);
    private static readonly CrossSection Thin = CrossSection.Tube(Steel, 0.3, 0.01), Stout = CrossSection.Tube(Steel, 6, 0.06);
    private static readonly bool[] Clamped = [true, true, true, true, true, true];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cantilever_s_tip_gives_way_as_beam_theory_says(bool shears)
    {
        var flexibility = Flexibility(Pile(Stout, 3) with { Shears = shears });

        var bending = Steel.Young * Stout.Inertia.X;
        var sheared = shears ? Length / (Steel.Shear * Stout.ShearArea.X) : 0;
        Near.Relative(Math.Pow(Length, 3) / (3 * bending) + sheared, flexibility[0, 0], 1e-9);
        Near.Relative(Length * Length / (2 * bending), flexibility[4, 0], 1e-9);
        Near.Relative(-Length * Length / (2 * bending), flexibility[3, 1], 1e-9);
        Near.Relative(Length / (Steel.Young * Stout.Area), flexibility[2, 2], 1e-9);
        Near.Relative(Length / (Steel.Shear * Stout.Torsion), flexibility[5, 5], 1e-9);
    }

    [Fact]
    public void Soil_springs_add_their_flexibility()
    {
        var soil = new double[36];
        (soil[0], soil[28]) = (4e8, 9e10);
        var sprung = Pile(Stout, 2) with { Ground = [new(0, [false, true, true, true, false, true]) { Stiffness = soil }] };

        Near.Relative(Flexibility(Pile(Stout, 2))[0, 0] + 1 / 4e8 + Length * Length / 9e10, Flexibility(sprung)[0, 0], 1e-9);
    }

    [Fact]
    public void A_rectangle_is_stiffest_along_its_long_side_wherever_that_is_turned()
    {
        var bar = Pile(CrossSection.Rectangle(Steel, 2, 1, 0), 1);
        var turned = bar with { Members = [bar.Members[0] with { Spin = Math.PI / 2 }] };

        var expected = Math.Pow(Length, 3) / (3 * Steel.Young * 8 / 12);
        Near.Relative(expected, Flexibility(bar)[0, 0], 1e-9);
        Near.Relative(expected, Flexibility(turned)[1, 1], 1e-9);
        Near.Relative(4 * expected, Flexibility(turned)[0, 0], 1e-9);
        Near.Relative(0.229 * 2, bar.Members[0].Elements[0].Torsion, 2e-3);
    }

    [Fact]
    public void A_rigid_link_carries_the_platform_on_an_arm()
    {
        var pile = Pile(Stout, 2);
        var top = pile.Joints[1] + 7 * Vec3.UnitZ;
        FrameMember[] members = [.. pile.Members, new(1, 2, [])];
        var linked = pile with { Joints = [.. pile.Joints, top], Members = members, Interface = [2], Reference = top };

        Near.Relative((Math.Pow(Length + 7, 3) - 343) / (3 * Steel.Young * Stout.Inertia.X), Flexibility(linked)[0, 0], 1e-9);
    }

    [Fact]
    public void A_cantilever_has_Euler_and_Bernoulli_s_frequencies()
    {
        // The platform holds one end, at a slant, and the other is free.
        var frame = Pile(Thin, 16) with { Joints = [new(24, 0, -32), default], Reference = default, Ground = [], Modes = 6 };

        double[] frequencies = [.. new FoundationModel(frame).DryFrequencies];

        var scale = Math.Sqrt(Steel.Young * Thin.Inertia.X / (Steel.Density * Thin.Area)) / (Math.Tau * Length * Length);
        double[] roots = [1.875104, 4.694091, 7.854757];
        Assert.All(Enumerable.Range(0, 6), mode => Near.Relative(Math.Pow(roots[mode / 2], 2) * scale, frequencies[mode], 1e-3));
    }

    [Fact]
    public void The_reduced_frame_keeps_the_frequency_of_a_cantilever_with_a_mass_at_its_tip()
    {
        var own = Steel.Density * Thin.Area * Length;
        var model = new FoundationModel(Pile(Thin, 8) with { Masses = [new(1, own)] });

        var dynamic = Matrix<double>.Build.DenseOfRowMajor(6, 6, model.Stiffness)
            .Solve(Matrix<double>.Build.DenseOfRowMajor(6, 6, model.Mass));

        // With a tip mass equal to its own, the first root of the frequency equation is 1.247917.
        var expected = 1.247917 * 1.247917 * Math.Sqrt(Steel.Young * Thin.Inertia.X / (own * Math.Pow(Length, 3)));
        Near.Relative(expected, 1 / Math.Sqrt(dynamic.Evd().EigenValues.Max(value => value.Real)), 2e-4);
    }

    [Fact]
    public void Added_mass_and_fill_lower_a_submerged_beam_s_frequencies_by_the_root_of_the_masses()
    {
        var frame = Pile(Thin, 40) with { Joints = [new(0, 0, -Length - 1), new(0, 0, -1)], Reference = new(0, 0, -1), Modes = 2 };
        var member = Member(0.15, -Length - 1, -1, drag: 0) with { FillDensity = Density };

        var model = new FoundationModel(frame, new(Gravity, Density, 50), [member]);

        var water = Density * Math.PI * (0.15 * 0.15 + 0.14 * 0.14);
        var slowing = Math.Sqrt(1 + water / (Steel.Density * Thin.Area));
        Near.Relative(model.DryFrequencies.First() / slowing, model.WetFrequencies.First(), 1e-3);
    }

    [Fact]
    public void The_static_improvement_gives_a_level_cantilever_its_sag_and_its_root_moment()
    {
        var frame = Pile(Thin, 4) with { Joints = [new(Length, 0, 0), default], Reference = default, Ground = [] };
        FrameGauge tip = new(FrameQuantity.NodeDisplacement, 2), root = new(FrameQuantity.InterfaceLoad, 4);

        var read = Stand(new(frame with { StaticImprovement = true }), 0);

        var weight = Steel.Density * Thin.Area * Gravity;
        Near.Relative(-weight * Math.Pow(Length, 4) / (8 * Steel.Young * Thin.Inertia.X), read(tip), 1e-8);
        Near.Relative(-weight * Length * Length / 2, read(root), 1e-6);
        Assert.Equal(0, Stand(new(frame), 0)(tip));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1.25)]
    [InlineData(2.5)]
    [InlineData(6)]
    public void A_pile_in_a_regular_wave_bears_Morison_s_load(double time)
    {
        const double Depth = 30, Radius = 1, Amplitude = 3, Period = 10, Frequency = Math.Tau / Period;
        WaveParameters waves = new(SpectrumKind.Regular, 40, 0.05, 2 * Amplitude, Period) { Phase = 0 };
        SeaParameters sea = new(Gravity, Density, Depth) { Waves = waves };
        var frame = Pile(Stout, 20) with { StaticImprovement = true };

        var read = Stand(new(frame, sea, [Member(Radius, -Depth - 1.1, 10, drag: 1.2)]), time);

        var k = WaveTrain.Wavenumber(Frequency, Gravity, Depth);
        var (sin, cos) = Math.SinCos(Frequency * time);
        var inertia = -2 * Density * Math.PI * Radius * Radius * Amplitude * Frequency * Frequency / k * sin;
        var drag = Density * 1.2 * Radius * Math.Pow(Amplitude * Frequency / Math.Sinh(k * Depth), 2)
            * (Math.Sinh(2 * k * Depth) / (4 * k) + Depth / 2) * cos * Math.Abs(cos);
        Near.Relative(inertia + drag, read(new(FrameQuantity.WaterLoad, 0)), 1e-3);
        Near.Relative(-(inertia + drag), read(new(FrameQuantity.Reaction, 0)) + read(new(FrameQuantity.InterfaceLoad, 0)), 1e-3);
    }

    [Theory]
    [InlineData(0.02, 2.001)]
    [InlineData(1, 1.3716)]
    [InlineData(2, 0.5608)]
    public void A_wide_pile_has_MacCamy_and_Fuchs_s_inertia_coefficient(double size, double expected)
    {
        // 4 / (π (kR)² |H₁′(kR)|), from tables of J₀, J₁, Y₀ and Y₁
        const double Period = 5, Frequency = Math.Tau / Period;
        var k = WaveTrain.Wavenumber(Frequency, Gravity, 30);
        WaveParameters waves = new(SpectrumKind.Regular, 40, 0.05, 2, Period) { Phase = 0 };
        SeaParameters sea = new(Gravity, Density, 30) { Waves = waves, DiffractingDiameter = 2 * size / k };

        var read = Stand(new(Pile(Stout, 4), sea, [Member(size / k, -31, 10, drag: 0, MorisonCoefficients.ByDiffraction)]), Period / 4);

        var perCoefficient = Density * Math.PI * Math.Pow(size / k, 2) * Frequency * Frequency / k;
        Near.Relative(-expected * perCoefficient, read(new(FrameQuantity.WaterLoad, 0)), 2e-3);
    }

    [Theory]
    [InlineData(-30, 1)]
    [InlineData(-30.1, 0)]
    public void A_pile_floats_on_its_foot_only_if_that_is_not_buried(double foot, double share)
    {
        var read = Stand(new(Pile(Stout, 4), new(Gravity, Density, 30), [Member(3, foot, 10, drag: 0)]), 0);

        Assert.Equal(share * Density * Gravity * Math.PI * 9 * 30, read(new(FrameQuantity.WaterLoad, 2)), 1e-3);
    }

    [Fact]
    public void A_buried_member_that_ends_on_the_seabed_takes_the_lift_off_the_foot_above_it()
    {
        var read = Stand(new(Pile(Stout, 4), new(Gravity, Density, 30), [Member(3, -35, -30, drag: 0), Member(3, -30, 10, drag: 0)]), 0);

        Assert.Equal(0, read(new(FrameQuantity.WaterLoad, 2)), 1e-3);
    }

    [Fact]
    public void A_loose_joint_and_one_that_is_held_twice_are_named()
    {
        var pile = Pile(Stout, 2);

        var loose = Assert.Throws<UnsoundFrameException>(() => new FoundationModel(pile with { Joints = [.. pile.Joints, Vec3.UnitX] }));
        var twice = Assert.Throws<UnsoundFrameException>(() => new FoundationModel(pile with { Members = [new(0, 1, [])] }));

        Assert.Equal((2, true, 0, false), (loose.Joint, loose.IsLoose, twice.Joint, twice.IsLoose));
    }

    private static FrameParameters Pile(CrossSection section, int elements) => new(
        [new(0, 0, -30), new(0, 0, Length - 30)], [new(0, 1, [.. Enumerable.Repeat(section, elements)])], [new(0, Clamped)], [1],
        new(0, 0, Length - 30), Gravity);

    private static StripMember Member(double radius, double from, double to, double drag, double pressure = 1) => new MemberOutline(
        new(new(from * Vec3.UnitZ, default), radius, radius - 0.01), new(new(to * Vec3.UnitZ, default), radius, radius - 0.01), 0.25)
        .Cut((_, _) => new(0, 0, 0, 0, new(drag, 1, pressure), default));

    private static Matrix<double> Flexibility(FrameParameters frame) =>
        Matrix<double>.Build.DenseOfRowMajor(6, 6, new FoundationModel(frame).Stiffness).Inverse();

    /// <summary>Reads a foundation under a platform that is held still.</summary>
    private static Func<FrameGauge, double> Stand(FoundationModel model, double time)
    {
        PlatformMotion still = new(model.Frame.Reference, default, default, default, Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);
        Foundation foundation = new(model, new(model, [])) { Base = new(model, 0.01) };
        foundation.Advance(0, time, still, new float[36]);
        return gauge => foundation.Read(gauge, still);
    }
}
