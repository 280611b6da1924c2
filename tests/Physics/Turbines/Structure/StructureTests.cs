using System.Numerics;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Turbines.Structure;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Physics.Turbines.Structure.Coordinate;
using static ClusterFarm.Tests.Physics.Turbines.Structure.UniformTurbine;

namespace ClusterFarm.Tests.Physics.Turbines.Structure;

public class StructureTests
{
    private const double RotorInertia = BladeMass * Length * Length * Length + 1e5, GeneratorInertia = 500 * 100 * 100;

    [Theory]
    [InlineData(Flap1, 1.875104, Flap)]
    [InlineData(Flap2, 4.694091, Flap)]
    [InlineData(Coordinate.Edge, 1.875104, UniformTurbine.Edge)]
    public void A_uniform_blade_has_the_frequencies_of_a_cantilever(Coordinate mode, double root, double stiffness) => Near.Relative(
        root * root * Math.Sqrt(stiffness / (BladeMass * Math.Pow(Length, 4))),
        Released(Plain with { Free = [mode] }, mode).Frequency(mode), 2e-3);

    [Theory]
    [InlineData(Flap1, 1.193)]
    [InlineData(Coordinate.Edge, 0.193)]
    public void Rotation_stiffens_a_blade_by_Southwells_coefficient(Coordinate mode, double coefficient)
    {
        var still = Released(Plain with { Free = [mode] }, mode).Frequency(mode);
        var spinning = Released(Plain with { Free = [mode], Initial = new(0, 2, 0) }, mode).Frequency(mode);
        Assert.Equal(coefficient, (spinning * spinning - still * still) / 4, 0.003);
    }

    [Theory]
    [InlineData(ForeAft1, ForeAft2)]
    [InlineData(SideSide1, SideSide2)]
    public void A_tower_with_a_top_mass_has_Rayleighs_frequency(Coordinate first, Coordinate second)
    {
        // The rotor is so small that only its mass counts.
        var parameters = Plain with
        {
            Rotor = Plain.Rotor with { TipRadius = 1, HubInertia = 0 },
            Drivetrain = new(1, 1, 0, 0, 0),
            Free = [first, second]
        };
        var top = 2e5 + 5e4 + 3 * BladeMass;
        var expected = Math.Sqrt(3 * TowerStiffness / (Math.Pow(Height, 3) * (top + 33.0 / 140 * TowerMass * Height)));
        Near.Relative(expected, Released(parameters, first).Frequency(first), 3e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_revision_gives_what_an_evaluation_gives_for_a_change_of_every_load_and_a_slight_one_of_the_state(bool floats)
    {
        var parameters = Crooked(3) with
        {
            Platform = Plain.Platform with { Mass = 5e6, Inertia = new(4e9, 4e9, 2e8) },
            Initial = new(0.3, 1.2, 0.001, OutOfPlane: 2, InPlane: -0.5, ForeAft: 0.2, SideSide: -0.1),
        };
        parameters = floats ? parameters with { Free = Enum.GetValues<Coordinate>() } : parameters;
        var (integrator, random) = (new UniformTurbine(parameters).Integrator, new Random(1));
        var dynamics = integrator.Dynamics;
        dynamics.YawHinge = (9e9f, 2e7f);
        State state = integrator.State, change = default, before = default, revised = default, evaluated = default;
        StructureInput input = integrator.Next, gain = default;
        dynamics.Evaluate(ref state, input, integrator.Shaft, ref before);

        foreach (ref var load in MemoryMarshal.Cast<StructureInput, float>(new Span<StructureInput>(ref gain)))
        {
            load = 1e6f * (random.NextSingle() - 0.5f);
        }

        (gain.Pitch, gain.BrakeTorque, gain.GeneratorTorque) = (default, 0, 1e4f);
        foreach (var coordinate in parameters.Free)
        {
            state[coordinate] += change[coordinate] = 1e-5 * random.NextDouble();
            state.Rate(coordinate) += change.Rate(coordinate) = 1e-5 * random.NextDouble();
        }

        dynamics.Revise(ref state, ref change, gain, integrator.Shaft, ref revised);
        dynamics.Evaluate(ref state, gain with { Pitch = input.Pitch }, integrator.Shaft, ref evaluated);

        foreach (var coordinate in parameters.Free)
        {
            Assert.Equal(evaluated[coordinate], revised[coordinate]);
            Near.Relative(evaluated.Rate(coordinate) - before.Rate(coordinate), revised.Rate(coordinate) - before.Rate(coordinate), 0.01);
        }
    }

    [Fact]
    public void The_drivetrain_rings_as_two_inertias_on_a_spring() => Near.Relative(
        Math.Sqrt(8e8 * (1 / RotorInertia + 1 / GeneratorInertia)),
        Released(Plain with { Free = [Generator, Drivetrain] }, Drivetrain).Frequency(Drivetrain), 1e-3);

    [Fact]
    public void A_level_blade_sags_under_its_weight_as_a_uniform_beam_does()
    {
        // Feathered and level, the blade bends flapwise; damping brings it to rest.
        var blade = Blades(3, pitch: Math.PI / 2)[0];
        BendingFamily damped = new(blade.Beam.AlongX.Stiffness, [.. blade.Beam.AlongX.Modes.Select(mode => mode with { Damping = 0.7 })]);
        blade = blade with { Beam = blade.Beam with { AlongX = damped } };
        UniformTurbine turbine = new(
            Plain with
            {
                Rotor = Plain.Rotor with { Blades = [blade, blade, blade] },
                Initial = new(Math.PI / 2, 0, 0),
                Free = [Flap1, Flap2],
                Gravity = 9.81
            });
        turbine.Run(6);
        const double Weight = BladeMass * 9.81;
        Near.Relative(-Weight * Math.Pow(Length, 4) / (8 * Flap), turbine.Readings.Tip(0).Deflection.Z, 3e-3);
        Near.Relative(Weight * Length * Length / 2, turbine.Readings.RootLoad(0).Moment.Length(), 1e-3);
        Near.Relative(Weight * Math.Pow(Length - 29.5, 2) / 2, turbine.Readings.BladeLoad(0, 30).Moment.Length(), 1e-3);
        Near.Relative(-9.81 * (TowerMass * Height + 2e5 + 5e4 + 3 * BladeMass * Length), turbine.Readings.TowerLoad(0).Force.Z, 1e-5);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void Without_damping_or_air_energy_is_conserved(int blades, bool floating)
    {
        var parameters = Crooked(blades);
        if (floating)
        {
            parameters = parameters with
            {
                Platform = new(5e6, new(1, -1, -12), new(4e9, 5e9, 3e9), default, new(0.5, 0.2, -3), EulerAngles: true),
                Initial = parameters.Initial with { Platform = new(new(3, 1, 0), new(0.1, -0.2, 0.5)) },
                Free = Enum.GetValues<Coordinate>(),
                Gravity = 0,
            };
        }

        UniformTurbine turbine = new(parameters, 0.001);
        turbine.Integrator.State.Rate(PlatformPitch) = turbine.Integrator.State.Rate(PlatformYaw) = floating ? 0.03 : 0;
        turbine.Run(0.001);
        var start = turbine.Energy();
        for (var stretch = 0; stretch < 8; stretch++)
        {
            // The blades and the tower start with about 2 MJ of strain energy, which moves to and fro.
            turbine.Run(0.7);
            Assert.Equal(start, turbine.Energy(), 2e3);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_precomputed_integrals_give_the_loads_of_a_sum_over_the_nodes(int blades)
    {
        UniformTurbine turbine = new(Crooked(blades));
        turbine.Run(0.37);
        for (var blade = 0; blade < blades; blade++)
        {
            var (root, summed) = (turbine.Readings.RootLoad(blade), turbine.Readings.BladeLoad(blade, 0));
            Assert.InRange(Vector3.Distance(root.Force, summed.Force), 0, 1e-5 * summed.Force.Length());
            Assert.InRange(Vector3.Distance(root.Moment, summed.Moment), 0, 1e-5 * summed.Moment.Length());
        }
    }

    [Theory]
    [InlineData(IntegrationMethod.RungeKutta)]
    [InlineData(IntegrationMethod.AdamsBashforth)]
    [InlineData(IntegrationMethod.AdamsMoulton)]
    [InlineData(IntegrationMethod.Nystrom)]
    public void Each_method_converges_at_fourth_order(IntegrationMethod method)
    {
        (double Place, double Rate) End(double step)
        {
            UniformTurbine turbine = new(Plain with { Free = [Flap1] }, step, method);
            turbine.Integrator.State[Flap1] = 1;
            turbine.Run(4);
            return (turbine.Integrator.State[Flap1], turbine.Integrator.State.Rate(Flap1) / 3.57);
        }

        var exact = End(0.002);
        double Error(double step) => End(step) is var end ? double.Hypot(end.Place - exact.Place, end.Rate - exact.Rate) : 0;
        Assert.InRange(Math.Log2(Error(0.08) / Error(0.04)), 3.7, 5);
    }

    [Theory]
    [InlineData(1.6, 0)]
    [InlineData(1.6, 0.5)]
    [InlineData(0.8, 1)]
    [InlineData(0.2, 4)]
    public void The_Nystrom_pair_is_stable_as_far_as_it_is_used(double radiansPerStep, double dampingRatio)
    {
        const double Stiffness = 8e8, Frequency = 2, Inertia = Stiffness / (Frequency * Frequency);
        var parameters = Plain with
        {
            Rotor = Plain.Rotor with { HubInertia = Plain.Rotor.HubInertia + Inertia - RotorInertia },
            Drivetrain = new(100, 1, 500, Stiffness, 2 * dampingRatio * Frequency * Inertia),
            Free = [Drivetrain],
        };
        UniformTurbine turbine = new(parameters, radiansPerStep / Frequency, IntegrationMethod.Nystrom);
        Near.Relative(2 * dampingRatio * Frequency + 1, FastestMode.Damping(turbine.Model, turbine.Integrator) + 1, 0.01);
        turbine.Integrator.State[Drivetrain] = 0.01;

        turbine.Run(300 * turbine.Step);

        Assert.InRange(turbine.Integrator.State[Drivetrain], -1e-5, 1e-5);
    }

    [Fact]
    public void A_lossy_gearbox_needs_more_torque_from_the_rotor()
    {
        UniformTurbine turbine = new(Plain with { Drivetrain = new(100, 0.9, 500, 0, 0), Initial = new(0, 1, 0), Free = [Generator] });
        turbine.Drive((ref input) => input.GeneratorTorque = 2e4f);
        turbine.Run(1);
        Near.Relative(-100 * 2e4 / (0.9 * RotorInertia + GeneratorInertia), turbine.Readings.Acceleration(Generator), 1e-3);
    }

    [Fact]
    public void The_brake_stops_the_shaft_holds_it_and_slips_under_a_greater_torque()
    {
        UniformTurbine turbine = new(Plain with { Initial = new(0, 0.1, 0), Free = [Generator] }, 0.01);
        turbine.Drive((ref input) => input.BrakeTorque = 3e4f);
        turbine.Run(4, () => Assert.True(turbine.Readings.RotorSpeed >= 0));
        Near.Relative(0.1 * 0.1 / 2 * (RotorInertia + GeneratorInertia) / 3e6, turbine.Readings[Generator], 1e-3);

        turbine.Drive((ref input) => input.GeneratorTorque = -2e4f);
        turbine.Run(1);
        Assert.Equal(0, turbine.Readings.RotorSpeed);
        Near.Relative(2e4, turbine.Readings.BrakeTorque, 1e-4);

        turbine.Drive((ref input) => input.GeneratorTorque = -4e4f);
        turbine.Run(1);
        Near.Relative(1e6 / (RotorInertia + GeneratorInertia), turbine.Readings.RotorSpeed, 0.02);
    }

    [Fact]
    public void Added_mass_slows_a_platform_that_is_pushed()
    {
        UniformTurbine turbine = new(Plain with { Free = [Surge] });
        turbine.Integrator.Dynamics.AddedMass[0] = 1e6f;
        turbine.Drive((ref input) => input.Platform = new(1e5f * Vector3.UnitX, default));
        turbine.Run(1);
        Near.Relative(
            1e5 / (1e6 + TowerMass * Height + 2e5 + 5e4 + 3 * BladeMass * Length), turbine.Readings.Platform.Velocity.Linear.X, 1e-5);
    }

    private static UniformTurbine Released(StructureParameters parameters, Coordinate coordinate)
    {
        UniformTurbine turbine = new(parameters);
        turbine.Integrator.State[coordinate] = 1e-3;
        return turbine;
    }
}
