using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using CsCheck;
using static ClusterFarm.Tests.Physics.Wakes.TestWakes;

namespace ClusterFarm.Tests.Physics.Wakes;

public class WakeKinematicsTests
{
    [Fact]
    public void Planes_follow_the_wind_and_the_deflection_correction()
    {
        var parameters = Parameters(WakeModel.Polar) with { Deflection = new(2, 0, 0.01, 0), MaxPlanes = 12 };
        var wake = Grow(parameters, Disk(parameters, 0.7), 20, _ => new(8, 1, -0.5));
        var station = new WakeStation(parameters.Radii);

        station.Locate(wake, 100);

        Assert.Equal(12, wake.Count);
        Assert.InRange((station.Position - new Vec3(100, 2 + 12.5 + 1, 90 - 6.25)).Length, 0, 1e-9);
        station.Locate(wake, 200);
        Assert.Equal((default, 0), (station.Position, station.Profile(WakeProfile.AxialDeficit, 1)));
    }

    [Fact]
    public void The_rotor_s_filter_has_the_asked_corner_frequency()
    {
        var parameters = Parameters(WakeModel.Polar) with { CutoffFrequency = 0.02 };
        var wake = Grow(parameters, Disk(parameters, 0.4), 3);

        for (var step = 0; step < 5; step++)
        {
            Step(wake, Disk(parameters, 0.8));
        }

        Assert.Equal(0.8 - 0.4 * Math.Exp(-Math.Tau * 0.02 * 10), wake.ThrustCoefficient, 1e-9);
    }

    [Fact]
    public void A_wake_with_a_length_fades_over_its_buffer_and_ends()
    {
        var parameters = Parameters(WakeModel.Polar);
        var endless = Grow(parameters, Disk(parameters, 0.7), 40);
        var wake = Grow(parameters with { Length = new(240, 400) }, Disk(parameters, 0.7), 40);

        Assert.Equal(400, wake[wake.Count - 1].State.Distance, 1e-9);
        Assert.Equal(Image(endless, 15).Axial, Image(wake, 15).Axial);
        Assert.Equal(Image(endless, 20).Axial.Select(deficit => deficit / 2), Image(wake, 20).Axial);
    }

    [Theory]
    [InlineData(null, 30, 0)]
    [InlineData(2000.0, 30, 2)]
    [InlineData(400.0, 26, 1)]
    public void An_overtaking_costs_a_growing_wake_two_planes_and_a_grown_one_only_the_overtaker(double? end, int planes, int lost)
    {
        var parameters = Parameters(WakeModel.Polar) with { Length = end is { } length ? new(length, length) : null };
        var rotor = Disk(parameters, 0.7);
        var wake = Grow(parameters, rotor, 26);

        Step(wake, rotor, slot => (slot == 4 ? 20 : Speed) * Vec3.UnitX);
        Step(wake, rotor);

        var distances = Enumerable.Range(0, wake.Count).Select(slot => wake[slot].State.Distance).ToList();
        Assert.Equal((planes - lost, lost > 0), (wake.Count, distances.SequenceEqual(distances.Order())));
    }

    [Fact]
    public void A_stuck_plane_costs_a_grown_wake_one_other_plane_and_not_its_end()
    {
        var parameters = Parameters(WakeModel.Polar) with { Length = new(400, 400) };
        var rotor = Disk(parameters, 0.7);
        var wake = Grow(parameters, rotor, 30);
        var stuck = wake[5];

        for (var step = 0; step < 10; step++)
        {
            Step(wake, rotor, slot => step < 2 && wake[slot] == stuck ? default : Speed * Vec3.UnitX);
        }

        Assert.Equal((26 - 2, 400), (wake.Count, wake[wake.Count - 1].State.Distance));
    }

    [Fact]
    public void A_wake_whose_planes_cross_at_every_other_step_still_grows_to_its_length()
    {
        var parameters = Parameters(WakeModel.Polar) with { Length = new(800, 800) };
        var rotor = Disk(parameters, 0.7);
        var wake = Grow(parameters, rotor, 10);

        for (var step = 0; step < 80; step++)
        {
            Step(wake, rotor, slot => (slot == 3 && step % 2 == 0 ? 0 : Speed) * Vec3.UnitX);
        }

        Assert.InRange(wake[wake.Count - 1].State.Distance, 800 - 4 * 16, 800);
    }

    [Fact]
    public void A_wake_keeps_its_stated_length_in_a_wind_slower_than_its_planes_were_counted_for()
    {
        var parameters = Parameters(WakeModel.Polar) with { Length = new(240, 400), MaxPlanes = 30 };

        var wake = Grow(parameters, Disk(parameters, 0.7), 150, _ => 2 * Vec3.UnitX);

        Assert.Equal(400, wake[wake.Count - 1].State.Distance, 1e-9);
    }

    [Theory]
    [InlineData(DepartedPlaneRule.Push)]
    [InlineData(DepartedPlaneRule.PushAndDrift)]
    public void A_plane_that_left_through_the_floor_leaves_the_next_in_its_slot_alone(DepartedPlaneRule rule)
    {
        var parameters = Parameters(WakeModel.Polar);
        var rotor = Disk(parameters, 0.7);
        var wake = Grow(parameters, rotor, 8);
        var exits = Exits(100, rule);
        Step(wake, rotor, slot => new(Speed, 0, slot == 3 ? -50 : 0));
        wake.SteerDeparted(exits, default);
        Assert.Equal([4], Enumerable.Range(0, wake.Count).Where(wake.IsSteered));
        Assert.Equal(new Vec3(rule == DepartedPlaneRule.Push ? 0 : Speed, 0, (10 - Diameter) / 4), wake.Velocity(4));

        Step(wake, rotor, slot => wake.IsSteered(slot) ? wake.Velocity(slot) : Speed * Vec3.UnitX);
        wake.SteerDeparted(exits, default);

        Assert.Equal([5], Enumerable.Range(0, wake.Count).Where(wake.IsSteered));
        Assert.Equal(WakeEvents.LeftVertically, wake.Events);
    }

    [Theory]
    [InlineData("Polar")]
    [InlineData("Curled")]
    public void A_rotor_that_the_wind_meets_from_behind_sheds_no_deficit(string model)
    {
        var parameters = Parameters(WakeModel.Named(model)!) with { Deflection = new(0, 17, 0, -0.2) };

        var wake = Grow(parameters, Disk(parameters, 0.7, yaw: 2.1), 10);

        Assert.All(Image(wake, 5).Axial, deficit => Assert.Equal(0, deficit));
        Assert.Equal(WakeEvents.WindFromBehind, wake.Events);
    }

    [Fact]
    public void A_departed_plane_is_sent_halfway_to_one_diameter_beyond_its_face()
    {
        var parameters = Parameters(WakeModel.Polar);
        var wake = Grow(parameters, Disk(parameters, 0.7), 5);

        wake.SteerDeparted(Exits(11, DepartedPlaneRule.Stall), default);
        Assert.False(wake.IsSteered(6));
        wake.SteerDeparted(Exits(11, DepartedPlaneRule.Push), default);

        Assert.Equal((false, true), (wake.IsSteered(5), wake.IsSteered(6)));
        Assert.Equal(new Vec3((90 + Diameter - 96) / 4, 0, 0), wake.Velocity(6));
    }

    [Theory]
    [InlineData(60, 400)]
    [InlineData(500, 500)]
    public void After_a_gale_planes_are_pushed_out_only_from_the_last_third_and_beyond_the_turbines(double lastTurbine, double margin)
    {
        var parameters = Parameters(WakeModel.Polar);
        var rotor = Disk(parameters, 0.7);
        var (wake, exits) = (Grow(parameters, rotor, 0), Exits(62, DepartedPlaneRule.PushAndDrift, lastTurbine));

        for (var step = 0; step < 150; step++)
        {
            Step(wake, rotor, slot => wake.IsSteered(slot) ? wake.Velocity(slot) : (step < 20 ? 25 : 5) * Vec3.UnitX);
            wake.SteerDeparted(exits, default);
        }

        var firstPushed = Enumerable.Range(0, wake.Count).First(wake.IsSteered);
        Assert.InRange(wake[firstPushed].State.Centre.X, margin, margin + 10);
    }

    [Fact]
    public void The_skew_filter_passes_a_steady_rotation_unchanged() =>
        Gen.Select(Gen.Double[-3.1, 3.1], Gen.Double[0.01, 1.5], Gen.Double.Unit).Sample(
            (azimuth, skew, keep) =>
            {
                var filtered = SkewFilter.Step((azimuth, skew), (azimuth, skew), keep);
                return Math.Abs(filtered.Azimuth - azimuth) < 1e-9 && Math.Abs(filtered.Skew - skew) < 1e-9;
            },
            seed: "0000000000002", threads: 1);

    [Fact]
    public void The_skew_filter_takes_the_short_way_across_the_azimuth_s_wrap()
    {
        var (azimuth, skew) = SkewFilter.Step((3.0, 0.4), (-3.0, 0.4), 0.5);

        Assert.Equal(Math.PI, Math.Abs(azimuth), 1e-3);
        Assert.Equal(0.4, skew, 1e-3);
    }

    [Fact]
    public void A_curved_volume_follows_the_circle_that_meets_both_planes_at_right_angles()
    {
        const double Radius = 300, Angle = 0.2;
        var volume = new WakeVolume(
            default, Vec3.UnitX, Radius * new Vec3(Math.Sin(Angle), 1 - Math.Cos(Angle), 0), new(Math.Cos(Angle), Math.Sin(Angle), 0),
            new(Parameters(WakeModel.Polar)));

        Assert.All([0, 0.3, 0.5, 1], fraction => Assert.Equal(Radius, (volume.Centre(fraction) - Radius * Vec3.UnitY).Length, 1e-9));
    }

    private static DomainExits Exits(int nodesAlongX, DepartedPlaneRule rule, double lastTurbine = 60) =>
        new(new(new(-10, -200, 0), new(10, 10, 10), nodesAlongX, 41, 30), new(new(-10, -70, 0), new(lastTurbine, 70, 160)), rule);
}
