using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;
using static ClusterFarm.Tests.Physics.Wakes.TestWakes;

namespace ClusterFarm.Tests.Physics.Wakes;

public class CalibratedWakeTests
{
    private static readonly WakeParameters Usual =
        Parameters(CalibratedModel.Instance, step: 2, radii: 400) with { Length = new(30 * Diameter, 40 * Diameter) };

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.75)]
    [InlineData(1.5)]
    public void Every_plane_carries_the_rotors_thrust(double thrust)
    {
        var wake = Grown(Usual, thrust, gusts: 0.03);
        var deficit = new float[Usual.Radii];

        for (var slot = 0; slot < wake.Count; slot++)
        {
            wake.Model.ReadProfile(WakeProfile.AxialDeficit, wake[slot], null, Speed, deficit);
            var flux = deficit.Select((change, node) => -change * (Speed + change) * Math.Tau * node * 4).Sum();
            Assert.Equal(1, flux / (wake.ThrustCoefficient * Math.PI / 8 * Diameter * Diameter * Speed * Speed), 0.002);
        }
    }

    /// <summary>Self-similar theory: the deficit falls as x^(−2/3) under the wake's own shear, and as x⁻² under ambient gusts.</summary>
    [Theory]
    [InlineData(0.1, 0, -2.0 / 3)]
    [InlineData(0.001, 0.3, -2)]
    public void Far_behind_the_rotor_the_deficit_falls_as_theory_says(double shearMixing, double gusts, double exponent)
    {
        var endless = Usual with { Length = new(600 * Diameter, 800 * Diameter), TimeStep = 10 };
        var wake = Grown(endless with { Inputs = new((CalibratedModel.ShearMixing, shearMixing)) }, 0.75, gusts);
        PlaneState near = wake[wake.Count - 10].State, far = wake[wake.Count - 2].State;

        Assert.Equal(exponent, Math.Log(far.DeepestDeficit / near.DeepestDeficit) / Math.Log(far.Distance / near.Distance), 0.05);
    }

    /// <summary>Crespo and Hernández's fit, 0.73 a^0.8325 I^0.0325 (x/D)^−0.32, which also holds what meandering adds.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    public void The_added_turbulence_is_near_that_of_measured_wakes(double diameters)
    {
        var wake = Grown(Usual, 0.75, gusts: 0.035);
        var slot = Enumerable.Range(0, wake.Count).First(slot => wake[slot].State.Distance >= diameters * Diameter);

        var measured = 0.73 * Math.Pow(0.25, 0.8325) * Math.Pow(0.07, 0.0325) * Math.Pow(diameters, -0.32);
        Assert.InRange(Image(wake, slot).Amplitude.Max() / Speed / measured, 0.6, 1.1);
    }

    [Theory]
    [InlineData(8, 0.2)]
    [InlineData(8, 6)]
    [InlineData(0.5, 2)]
    public void A_wake_keeps_few_planes_in_order_at_any_step(double speed, double step)
    {
        var wake = Grown(Usual with { TimeStep = step, Radii = 70 }, 0.75, gusts: 0.03, speed);
        var distances = Enumerable.Range(0, wake.Count).Select(slot => wake[slot].State.Distance).ToArray();

        Assert.InRange(wake.Count, 30, CalibratedModel.MostPlanes(40));
        Assert.Equal(distances.Order(), distances);
        Assert.InRange(40 * Diameter, distances[^2], distances[^1]);
    }

    [Fact]
    public void The_filtered_ambient_speed_follows_a_gust_over_a_minute()
    {
        var wake = Grown(Usual, 0.75, gusts: 0.03);

        for (var time = 0.0; time < 60; time += Usual.TimeStep)
        {
            wake.SetAmbient((Speed + 1) * Vec3.UnitX, 0, 0);
            wake.Advance(Disk(Usual, 0.75));
        }

        Assert.Equal(Speed + 1 - 1 / Math.E, wake.FilteredAmbientSpeed, 1e-9);
    }

    /// <param name="gusts">The intensity of the vertical gusts.</param>
    private static Wake Grown(WakeParameters parameters, double thrust, double gusts, double speed = Speed)
    {
        var (wake, rotor) = (parameters.Model.CreateDeficits(parameters, keepsImages: true).NewWake(default), Disk(parameters, thrust));
        wake.Start(rotor);
        for (var time = 0.0; time < 1.5 * parameters.Length!.End / speed; time += parameters.TimeStep)
        {
            wake.SetAmbient(speed * Vec3.UnitX, 0, Math.Pow(gusts * speed, 2));
            for (var slot = 0; slot < wake.Count; slot++)
            {
                wake.SetVelocity(slot, speed * Vec3.UnitX);
            }

            wake.Advance(rotor);
        }

        return wake;
    }
}
