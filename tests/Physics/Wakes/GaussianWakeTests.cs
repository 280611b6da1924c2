using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Tests.Physics.Wakes.TestWakes;

namespace ClusterFarm.Tests.Physics.Wakes;

public class GaussianWakeTests
{
    private static readonly WakeModel Gaussian = WakeModel.Named("gaussian")!;

    /// <summary>At C_T = 0.75, β is 1.5; with an intensity of 0.06, k* is 0.0267.</summary>
    [Theory]
    [InlineData(6, 0.405149, 0.345125)]
    [InlineData(10, 0.511949, 0.198563)]
    public void The_deficit_is_Bastankhah_and_Porte_Agel_s_closed_form(double diameters, double width, double depth)
    {
        var station = Station(Parameters(Gaussian), diameters);

        Assert.All(
            Enumerable.Range(0, 20),
            node => Assert.Equal(
                -Speed * depth * Math.Exp(-Math.Pow(10 * node / (width * Diameter), 2) / 2),
                station.Profile(WakeProfile.AxialDeficit, node),
                1e-4));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(10)]
    public void The_wake_carries_the_rotor_s_thrust_at_any_rate_of_growth(double diameters)
    {
        var station = Station(Parameters(Gaussian, step: 2, radii: 250) with { Inputs = new((Gaussian.Inputs[0], 0.02)) }, diameters);

        var momentum = Enumerable.Range(0, 250).Sum(node =>
        {
            var deficit = -station.Profile(WakeProfile.AxialDeficit, node);
            return (Speed - deficit) * deficit * Math.Tau * 2 * node * 2;
        });

        Assert.Equal(0.75, momentum / (Math.PI / 8 * Diameter * Diameter * Speed * Speed), 1e-3);
    }

    [Fact]
    public void Close_behind_the_rotor_the_deficit_is_momentum_theory_s() =>
        Assert.Equal(-Speed / 2, Station(Parameters(Gaussian), 0.4).Profile(WakeProfile.AxialDeficit, 0), 1e-5);

    private static WakeStation Station(WakeParameters parameters, double diameters)
    {
        var station = new WakeStation(parameters.Radii);
        station.Locate(Grow(parameters, Disk(parameters, 0.75), 90), diameters * Diameter);
        return station;
    }
}
