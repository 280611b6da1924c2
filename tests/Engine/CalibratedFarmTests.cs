using ClusterFarm.Engine;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wakes.Calibrated;
using static ClusterFarm.Tests.Engine.TestFarm;

namespace ClusterFarm.Tests.Engine;

/// <summary>The calibrated physics in a uniform wind, where the momentum in a cross-section can be counted.</summary>
public class CalibratedFarmTests
{
    private const double Wind = 8;

    private static readonly TestFarm Row = new(CalibratedModel.Instance)
    {
        Constants = new((CalibratedModel.Drift, 0)),
        Duration = 1200,
    };

    /// <summary>
    /// The flux is exact where the wind keeps 0.7 of its speed, so strong shear mixing stands in here for the gusts that this wind lacks.
    /// The sum over this coarse grid errs by 2 % in the narrowest wake, and the others are within 1.2 %.
    /// </summary>
    [Theory]
    [InlineData(0.3, 1, 8)]
    [InlineData(0.8, 1, 12)]
    [InlineData(1.2, 1, 20)]
    [InlineData(0.8, 2, 10)]
    [InlineData(0.8, 4, 14)]
    [InlineData(0.4, 4, 8)]
    public void Wakes_carry_the_sum_of_their_rotors_thrusts(double thrust, int turbines, double behindLast)
    {
        var row = Row with
        {
            Constants = new((CalibratedModel.ShearMixing, 0.04), (CalibratedModel.BuildUp, 0.5)),
            Turbines = turbines,
            ThrustCoefficient = thrust,
            Behind = (behindLast + 3) * Diameter,
            HalfWidth = 7 * Diameter,
            Top = 8 * Diameter,
        };
        using var farm = row.Create().RunTo(800);

        Assert.Equal(1, MissingMomentum(farm, (turbines - 1) * row.Spacing + behindLast * Diameter) / Thrust(farm), 0.025);
    }

    [Fact]
    public void No_speed_goes_negative_in_a_deep_row_of_close_rotors_at_high_thrust()
    {
        var sheared = Blowing(Wind) with { Exponent = 0.3 };
        using var farm = (Row with { Turbines = 20, Spacing = 1.5 * Diameter, ThrustCoefficient = 1.6, Wind = [(0, sheared)] }).Create();
        farm.RunTo(1000).Evaluate();

        var speeds = farm.Probes.Slice(1, 0, 0).Read().ToArray().Select(wind => wind.X).ToArray();
        Assert.All(speeds, speed => Assert.True(speed >= 0, $"{speed} m/s"));
        Assert.InRange(farm.Read("RtVAvgxh").Min(), 0.2 * Wind, 0.45 * Wind);
    }

    [Fact]
    public void Turbulence_builds_up_along_a_row_and_helps_the_third_turbine_but_not_the_second()
    {
        var without = Row with { Turbines = 3, Constants = new((CalibratedModel.Drift, 0), (CalibratedModel.BuildUp, 0)) };
        using Farm plain = without.Create().RunTo(400), mixed = (Row with { Turbines = 3 }).Create().RunTo(400);
        float[] before = plain.Read("GenPwr"), after = mixed.Read("GenPwr");

        Assert.Equal(before[1], after[1]);
        Assert.True(after[2] > 1.5 * before[2], $"{after[2]} against {before[2]} kW");
    }

    [Fact]
    public void A_yawed_rotor_steers_its_wake_and_the_next_one_to_the_other_side_and_both_yaws_alike()
    {
        var (left, right) = (Steered(25), Steered(-25));

        Assert.InRange(left.Own / Diameter, -0.7, -0.25);
        Assert.InRange(left.Next / left.Own, 0.1, 0.7);
        Assert.Equal(-left.Own, right.Own, 0.01);
        Assert.Equal(-left.Next, right.Next, 0.01);

        static (double Own, double Next) Steered(double yaw)
        {
            using var farm = (Row with { Behind = 6 * Diameter }).Create();
            farm.Command([new TurbineCommand(Yaw: double.DegreesToRadians(yaw)), default]);
            farm.RunTo(400);
            return (Aside(0), Aside(1));

            double Aside(int turbine) => farm.Read(new FarmChannel(FarmQuantity.WakePosition, turbine, 1, Distance: 5 * Diameter));
        }
    }

    [Fact]
    public void With_blockage_the_wind_slows_ahead_of_a_rotor_as_in_vortex_theory()
    {
        var alone = Row with { Turbines = 1 };
        using Farm plain = alone.Create().RunTo(100), blocking = (alone with { Constants = new((CalibratedModel.Blockage, 1)) }).Create();
        FarmChannel ahead = new(FarmQuantity.FullWind, Point: new(-Diameter, 0, HubHeight));

        // A vortex cylinder has a (1 + ξ/√(1 + ξ²)) on its axis. Troldborg's fit is for a thrust 10 % higher, and the ground adds to it.
        var cylinder = (1 - Math.Sqrt(1 - 0.8)) / 2 * (1 - 2 / Math.Sqrt(5));
        Assert.Equal(Wind, plain.Read(ahead), 1e-5);
        Assert.InRange((1 - blocking.RunTo(100).Read(ahead) / Wind) / cylinder, 1, 1.5);
        Assert.Equal(plain.Read("GenPwr"), blocking.Read("GenPwr"));
    }

    /// <summary>ρ ∫ u (U − u) dA over a cross-section, in kN. The ground's nodes have no wind, so the next two stand in.</summary>
    private static double MissingMomentum(Farm farm, double x)
    {
        farm.Evaluate();
        var slice = farm.Probes.Slice(0, x, 0);
        var (grid, sum) = (slice.Grid, 0.0);
        var winds = slice.Read();
        for (var node = 0; node < winds.Length; node++)
        {
            sum += (node / grid.CountY) switch { 1 => 5.0 / 3, 2 => 5.0 / 6, _ => 1 } * winds[node].X * (Wind - winds[node].X);
        }

        return 1.225 * sum * grid.Spacing.Y * grid.Spacing.Z / 1000;
    }

    private static double Thrust(Farm farm) => farm.Read("RotThrust").Sum();
}
