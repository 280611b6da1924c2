using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Tests.Physics.Wakes.TestWakes;

namespace ClusterFarm.Tests.Physics.Wakes;

public class PolarWakeTests
{
    [Theory]
    [InlineData(0.3)]
    [InlineData(0.75)]
    public void The_near_wake_follows_momentum_theory(double thrust)
    {
        var parameters = Parameters(WakeModel.Polar, step: 0.5, radii: 400);
        var rotor = Disk(parameters, thrust);
        var nearWake = new NearWakeCorrection(0.5, 400, factor: 2);

        var rotorThrust = nearWake.Compute(rotor.ThrustCoefficient, rotor.TorqueCoefficient, Speed, Diameter);

        var induction = (1 - Math.Sqrt(1 - thrust)) / 2;
        Assert.Equal(thrust, rotorThrust, 1e-6);
        Assert.Equal(-2 * induction * Speed, nearWake.Deficit[40], 1e-5);
        var edge = 0.5 * Array.FindIndex(nearWake.Deficit, deficit => deficit > -induction * Speed);
        Assert.Equal(Diameter / 2 * Math.Sqrt((1 - induction) / (1 - 2 * induction)), edge, 0.6);
        Assert.Equal(thrust * Speed * Speed * Diameter * Diameter / 16, MomentumDeficit(nearWake.Deficit, 0.5), 0.01 * thrust * 57600);
    }

    [Fact]
    public void The_near_wake_is_continuous_through_high_thrust_and_ends_at_two()
    {
        var parameters = Parameters(WakeModel.Polar);
        var nearWake = new NearWakeCorrection(10, 20, 1.8);
        float Centre(double thrust)
        {
            var rotor = Disk(parameters, thrust);
            nearWake.Compute(rotor.ThrustCoefficient, rotor.TorqueCoefficient, Speed, Diameter);
            return nearWake.Deficit[0];
        }

        Assert.Equal(Centre(0.9599), Centre(0.9601), 0.02f);
        Assert.Equal(Centre(1.0999), Centre(1.1001), 0.02f);
        Assert.Equal(-Speed * (0.3 / 3.5 + 0.2), Centre(1.5), 1e-5);
        Assert.Equal(-Speed * (0.3 / 7 + 0.2), Centre(3), 1e-5);
    }

    [Fact]
    public void The_march_conserves_momentum_with_an_error_that_falls_with_the_step()
    {
        double Drift(double timeStep)
        {
            var parameters = Parameters(WakeModel.Polar, step: 2.5, radii: 160) with { TimeStep = timeStep };
            var steps = (int)(120 / timeStep);
            var wake = Grow(parameters, Disk(parameters, 0.7), steps);
            Span<float> near = wake[steps / 6].Values.Span[..160], far = wake[steps].Values.Span[..160];
            Assert.True(far[0] > 0.8 * near[0], "the deficit must have recovered for the test to mean anything");
            return Math.Abs(MomentumDeficit(far, 2.5) / MomentumDeficit(near, 2.5) - 1);
        }

        double coarse = Drift(2), fine = Drift(0.5);

        Assert.InRange(fine, 0, 0.005);
        Assert.InRange(fine, 0, 0.5 * coarse);
    }

    [Theory]
    [InlineData(WakeDiameterMethod.Velocity, 1.897120)] // 3 e^-x = 0.05 × 9
    [InlineData(WakeDiameterMethod.MassFlux, 2.995732)] // 1 - e^-x = 0.95
    [InlineData(WakeDiameterMethod.MomentumFlux, 1.497866)] // 1 - e^-2x = 0.95
    public void The_edge_of_a_Gaussian_wake_is_where_its_closed_form_says(WakeDiameterMethod method, double exponent)
    {
        float[] deficit = [.. Enumerable.Range(0, 200).Select(j => -3 * MathF.Exp(-j * j / 1600f))];

        Assert.Equal(40 * Math.Sqrt(exponent), WakeRadius.InSteps(method, 0.95, deficit, 9), 0.03);
    }

    [Theory]
    [InlineData("Polar")]
    [InlineData("Cartesian")]
    public void A_wake_diameter_from_the_deficit_grows_downstream(string model)
    {
        var parameters = Parameters(WakeModel.Named(model)!) with { DiameterMethod = WakeDiameterMethod.MassFlux };
        var wake = Grow(parameters, Disk(parameters, 0.75), (int)(100 / parameters.TimeStep));

        Assert.InRange(wake[0].State.WakeDiameter, Diameter, 1.5 * Diameter);
        Assert.InRange(wake[wake.Count - 3].State.WakeDiameter, 1.2 * wake[0].State.WakeDiameter, 3 * Diameter);
    }

    /// <summary>−∫ (U + u) u r dr, which is the thrust over 2πρ.</summary>
    private static double MomentumDeficit(ReadOnlySpan<float> deficit, double step)
    {
        var sum = 0.0;
        for (var j = 0; j < deficit.Length; j++)
        {
            sum -= (Speed + deficit[j]) * deficit[j] * j * step * step;
        }

        return sum;
    }
}
