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

    [Fact]
    public void An_overtaking_plane_is_removed_only_from_a_wake_with_a_length()
    {
        int CountAfterOvertaking(WakeLength? length)
        {
            var parameters = Parameters(WakeModel.Polar) with { Length = length };
            var rotor = Disk(parameters, 0.7);
            var wake = Grow(parameters, rotor, 10);
            Step(wake, rotor, slot => (slot == 4 ? 20 : Speed) * Vec3.UnitX);
            Step(wake, rotor);
            var distances = Enumerable.Range(0, wake.Count).Select(slot => wake[slot].State.Distance).ToList();
            Assert.Equal(length is not null, distances.SequenceEqual(distances.Order()));
            return wake.Count;
        }

        Assert.Equal((14, 12), (CountAfterOvertaking(null), CountAfterOvertaking(new(1000, 2000))));
    }

    [Fact]
    public void A_departed_plane_is_sent_halfway_to_one_diameter_beyond_its_face()
    {
        var parameters = Parameters(WakeModel.Polar);
        var wake = Grow(parameters, Disk(parameters, 0.7), 5);
        var domain = new Grid(new(-10, -200, 0), new(10, 10, 10), 11, 41, 30);

        wake.SteerDeparted(domain, DepartedPlaneRule.Stall, default);
        Assert.False(wake.IsSteered(6));
        wake.SteerDeparted(domain, DepartedPlaneRule.Push, default);

        Assert.Equal((false, true), (wake.IsSteered(5), wake.IsSteered(6)));
        Assert.Equal(new Vec3((90 + Diameter - 96) / 4, 0, 0), wake.Velocity(6));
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
}
