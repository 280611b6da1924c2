using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Tests.Formats.Output;

namespace ClusterFarm.Tests.Physics.Turbines.Disks;

public class CurveTurbineTests
{
    private static readonly CurveTurbineModel Model = new(80, 70, [new(4, 0, 0.8), new(12, 2e6, 0.6), new(25, 2e6, 0.1)]);

    [Theory]
    [InlineData(3.9, 0, 0, 0)]
    [InlineData(8, 0, 1000, 0.7)]
    [InlineData(16, 60, 1000, 0.7)]
    [InlineData(25, 0, 2000, 0.1)]
    [InlineData(25.1, 0, 0, 0)]
    public void The_wind_normal_to_the_disk_picks_power_and_thrust(double speed, double yaw, double power, double coefficient)
    {
        var output = new Recording();
        new CurveTurbine(Model with { Yaw = double.DegreesToRadians(yaw) }, output).Start(new FormulaWind((_, _) => new(speed, 0, 0)));
        var normal = speed * double.CosPi(yaw / 180);
        var thrust = 0.5 * 1.225 * Math.PI * 1600 * normal * normal * coefficient / 1000;
        Assert.Equal([0, normal, power, thrust, coefficient, yaw], output.Rows[0], (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void The_wind_is_averaged_over_the_area()
    {
        // Over a disk of radius R, the mean of y² and of z² is R²/4.
        var output = new Recording();
        new CurveTurbine(Model, output)
            .Start(new FormulaWind((_, p) => new(0.1 * p.Z + 0.001 * p.Y * p.Y + 0.002 * Math.Pow(p.Z - 70, 2), 0, 0)));
        Assert.Equal(7 + 0.003 * 400, output.Rows[0][1], 1e-5);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(5.33)]
    [InlineData(11)]
    public void The_wake_gets_the_whole_thrust_on_any_radial_grid(double step)
    {
        var (turbine, rotor) = (new CurveTurbine(Model, new Recording()), new RotorState(step, 30));
        turbine.Start(new FormulaWind((_, _) => new(8, 0, 0)));
        turbine.ReadRotor(rotor);
        Assert.Equal(0.7, 8 / 6400.0 * rotor.ThrustCoefficient.Select((local, node) => local * node * step * step).Sum(), 1e-12);
        Assert.All(rotor.ThrustCoefficient, local => Assert.InRange(local, 0, 0.7 + 1e-12));
    }

    [Fact]
    public void A_restored_turbine_carries_on_where_it_was()
    {
        var gust = new FormulaWind((time, _) => new(6 + time, 0, 0));
        Recording whole = new(), rest = new();
        CurveTurbine first = new(Model, whole), second = new(Model, rest);
        first.Start(gust);
        first.Advance(3, gust);
        new Snapshot(first.Sync).Restore(second.Sync);
        first.Advance(4, gust);
        second.Advance(4, gust);
        Assert.Equal(whole.Rows[4..], rest.Rows);
        Assert.Equal([3.5, 9.5], rest.Rows[^1][..2]);
    }
}
