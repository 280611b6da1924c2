using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Aero;

public sealed class InductionTests : IDisposable
{
    private const double Speed = 9 * Math.PI / 30, HubRadius = 2;
    private readonly TurbineBench bench = new TurbineBench { Release = new(3, 5) }.Plain();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(3, 8, false)]
    [InlineData(3, 4.5, true)]
    [InlineData(3, 22, true)]
    [InlineData(2, 6, false)]
    public void The_vector_solver_finds_the_roots_of_a_scalar_bisection(int blades, double wind, bool drag)
    {
        // The wind keeps changing, so the last solution comes from a warm start.
        bench.Set(ElastoDyn, $"NumBl={blades}").Set(AeroDyn, $"AIDrag={drag} TIDrag={drag}");
        using var run = bench.Run(new FormulaWind((time, _) => (wind + Math.Sin(Math.PI * time)) * Vec3.UnitX), 2);
        var nodes = run.Turbine.Air.Parameters.Blades[0];
        for (var node = 1; node < nodes.Length - 1; node++)
        {
            var (induction, swirl) = Bisect(nodes[node], HubRadius + nodes[^1].Span, blades, wind, drag);
            var section = run.Turbine.Air.Section(blades - 1, node);
            Assert.Equal(induction, section.Induction, 2e-4);
            Assert.Equal(swirl, section.Swirl, 2e-4);
        }
    }

    [Fact]
    public void Cylinders_that_are_passed_over_read_as_if_they_were_solved()
    {
        var blade = File.ReadAllLines(bench.Files["blade-aerodynamics.dat"]);
        File.WriteAllLines(
            bench.Files["blade-aerodynamics.dat"], blade.Select((line, index) => index is > 6 and < 12 ? line[..^1] + "1" : line));
        File.WriteAllText(bench.Files["cylinder.dat"], File.ReadAllText(bench.Files["cylinder.dat"]).Replace("0.6000", "0"));
        using var passedOver = bench.Run(Gusty(9), 0.5);

        using var solved = bench.Set(AeroDyn, "AIDrag=True").Run(Gusty(9), 0.5);

        Assert.InRange(solved.Turbine.Air.Section(1, 1).Steady.Loss, 0.9, 0.999);
        Assert.All(Enumerable.Range(0, 6), node =>
        {
            var (expected, found) = (solved.Turbine.Air.Section(1, node), passedOver.Turbine.Air.Section(1, node));
            Assert.Equal(expected.Steady.Loss, found.Steady.Loss, 1e-4);
            Assert.Equal((expected.Induction, expected.Swirl), (found.Induction, found.Swirl));
            Assert.Equal(expected.InductionShare, found.InductionShare);
        });
    }

    [Fact]
    public void A_rotor_that_brakes_the_wind_or_meets_it_from_behind_keeps_finite_loads()
    {
        using var run = bench.Channels(AeroDyn, "RtAeroFxh").Run(new FormulaWind((time, _) => new(6 - time, 1, 0)), 12);
        Assert.True(run["RtAeroFxh", 0] > 0 && run["RtAeroFxh", 12] < 0);
    }

    [Fact]
    public void Below_critical_thrust_the_polar_theory_of_a_flat_rotor_is_the_classic_one()
    {
        File.WriteAllLines(
            bench.Files["blade-aerodynamics.dat"], File.ReadAllLines(bench.Files["blade-aerodynamics.dat"]).Select(Untwisted));
        using var classic = bench.Run(Steady(12), 0.1);
        using var polar = bench.Set(AeroDyn, "BEM_Mod=2").Run(Steady(12), 0.1);
        for (var node = 2; node < 12; node++)
        {
            Assert.InRange(classic.Turbine.Air.Section(0, node).Induction, 0.01, 0.35);
            Assert.Equal(classic.Turbine.Air.Section(0, node).Induction, polar.Turbine.Air.Section(0, node).Induction, 1e-4);
        }

        // Without twist the line of mid-chords is straight, so the polar theory derives no lean from it.
        static string Untwisted(string line, int index) =>
            index < 6 ? line : string.Join(
                ' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select((word, column) => column == 4 ? "0" : word));
    }

    [Fact]
    public void In_skewed_flow_the_polar_theory_can_follow_Glauerts_momentum()
    {
        bench.Set(AeroDyn, "BEM_Mod=2 SkewMomCorr=True SkewRedistr_Mod=0 TipLoss=False HubLoss=False AIDrag=True TIDrag=True");
        using var run = bench.Run(new FormulaWind((_, _) => new(10, 6, 0)), 0.5);
        var (section, radius) = (run.Turbine.Air.Section(1, 8), HubRadius + run.Turbine.Air.Parameters.Blades[1][8].Span);
        var thrust = 3 * section.Momentum.ToLocal(section.Force).X / (1.225 * Math.PI * radius * 10 * 10);
        Near.Relative(4 * section.Induction * double.Hypot(1 - section.Induction, 0.6), thrust, 2e-3);
    }

    [Fact]
    public void A_skewed_wake_raises_the_induction_on_the_downwind_side()
    {
        // A quarter turn on, blade 1 points to −y, where this wind leaves the disk.
        FormulaWind wind = new((_, _) => new(8, -3, 0));
        using var skewed = bench.Set(ElastoDyn, "Azimuth=90").Create().Start(wind);
        using var even = bench.Set(AeroDyn, "Skew_Mod=0").Create().Start(wind);
        var (plain, share) = (even.Turbine.Air.Section(0, 8).Induction, (HubRadius + 43.448) / 63);
        var expected = plain * (1 + 15 * Math.PI / 32 * share * Math.Tan((1 + 0.6 * plain) * Math.Atan2(3, 8) / 2));
        Near.Relative(expected, skewed.Turbine.Air.Section(0, 8).Induction, 1e-4);
    }

    [Fact]
    public void After_a_step_in_the_wind_the_induced_velocity_follows_Oyes_two_lags()
    {
        const double Slow = 4, Time = 3;
        double Induced(TurbineRun run) => run.Turbine.Air.Section(0, 8).Induced.X;
        using TurbineRun before = bench.Run(Steady(9), 0.1), after = bench.Run(Steady(7), 0.1);
        bench.Set(AeroDyn, $"DBEMT_Mod=1 tau1_const={Slow}");
        using var lagging = bench.Run(new FormulaWind((time, _) => (time < 0.005 ? 9 : 7) * Vec3.UnitX), Time);
        var fast = Slow * (0.39 - 0.26 * Math.Pow((HubRadius + 43.448) / 63, 2));
        var slowPart = 0.4 * Slow / (Slow - fast);
        var expected = 1 - slowPart * Math.Exp(-Time / Slow) - (1 - slowPart) * Math.Exp(-Time / fast);
        Assert.Equal(expected, (Induced(lagging) - Induced(before)) / (Induced(after) - Induced(before)), 2e-3);
    }

    [Fact]
    public void Sector_averaging_sees_the_mean_wind_of_the_arc_about_each_node()
    {
        // Blade 1 points up into linear shear; the five points of its arc lie at 0°, ±30° and ±60°.
        bench.Set(AeroDyn, "TanInd=False SectAvg=True Skew_Mod=0");
        using var run = bench.Create().Start(new FormulaWind((_, at) => (9 + (at.Z - 89.52064) / 30) * Vec3.UnitX));
        var section = run.Turbine.Air.Section(0, 8);
        Near.Relative(9 + (HubRadius + 43.448) / 30 * (1 + Math.Sqrt(3) + 1) / 5, -section.Induced.X / section.Induction, 1e-4);
    }

    [Fact]
    public void The_wakes_profiles_carry_the_rotors_thrust_and_torque()
    {
        using var run = bench.Set(ElastoDyn, "ShftTilt=-5 PreCone(1)=-4 PreCone(2)=-4 PreCone(3)=-4 NacYaw=15")
            .Channels(AeroDyn, "RtAeroFxh RtAeroMxh").Run(Gusty(9), 1);
        RotorState rotor = new(5, 40);
        run.Turbine.ReadRotor(rotor);
        var scale = 1.225 * Math.PI * rotor.RelativeSpeed * rotor.RelativeSpeed * 5;

        // The hat function at the axis carries a little of the root's load, which no coefficient can show.
        Near.Relative(run["RtAeroFxh", 1], scale * rotor.ThrustCoefficient.Select((ct, node) => ct * 5 * node).Sum(), 2e-3);
        Near.Relative(run["RtAeroMxh", 1], scale * rotor.TorqueCoefficient.Select((cq, node) => cq * 25 * node * node).Sum(), 5e-3);
        Near.Relative(2 * 63 * Math.Cos(4 * Math.PI / 180), rotor.Diameter, 1e-5);
        Assert.Equal(-0.268, rotor.ThrustCoefficient[17] * 17 / (rotor.ThrustCoefficient[16] * 16), 1e-3);
    }

    /// <summary>The textbook equations, one node at a time and in double precision.</summary>
    private static (double Induction, double Swirl) Bisect(BladeNode node, double tip, int blades, double wind, bool drag)
    {
        var (radius, polar) = (HubRadius + node.Span, node.Aerofoil.Polars[0]);
        var (lower, upper, induction, swirl) = (0.004, Math.PI / 2, 0.0, 0.0);
        for (var iteration = 0; iteration < 50; iteration++)
        {
            var angle = (lower + upper) / 2;
            var (sin, cos) = Math.SinCos(angle);
            var lift = Piecewise.At(polar.Angle, polar.Lift, angle - node.Twist);
            var resistance = drag ? Piecewise.At(polar.Angle, polar.Drag, angle - node.Twist) : 0;
            double Prandtl(double distance, double reference) =>
                2 / Math.PI * Math.Acos(Math.Exp(-blades * distance / (2 * reference * sin)));
            var (loss, solidity) = (Prandtl(tip - radius, radius) * Prandtl(radius - HubRadius, HubRadius),
                blades * node.Chord / (Math.Tau * radius));
            var k = solidity * (lift * cos + resistance * sin) / (4 * loss * sin * sin);
            var turning = solidity * (lift * sin - resistance * cos) / (4 * loss * sin * cos);
            induction = k <= 2.0 / 3
                ? k / (1 + k)
                : (2 * loss * k - (10.0 / 9 - loss) - Math.Sqrt(2 * loss * k - loss * (4.0 / 3 - loss))) / (2 * loss * k
                    - (25.0 / 9 - 2 * loss));
            swirl = turning / (1 - turning);
            (lower, upper) = sin / (1 - induction) > wind / (Speed * radius) * (1 - turning) * cos ? (lower, angle) : (angle, upper);
        }

        return (induction, swirl);
    }
}
