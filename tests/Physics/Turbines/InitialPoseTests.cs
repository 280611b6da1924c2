using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Tests.Physics.Turbines;

public class InitialPoseTests
{
    private const double Quarter = Math.PI / 2;
    private static readonly Vec3 Hub = new(-5, 0, 90), Tip = new(-5, 0, 150);

    [Fact]
    public void A_blade_turns_clockwise_seen_from_upwind_and_then_yaws_with_the_nacelle()
    {
        var pose = new InitialPose(Quarter, 0, default, default, default);
        AssertAt(new(-5, -60, 90), pose.OfRotor(Tip, Hub, Vec3.UnitX));
        AssertAt(new(60, -5, 90), (pose with { NacelleYaw = Quarter }).OfRotor(Tip, Hub, Vec3.UnitX));
    }

    [Fact]
    public void The_platform_pitches_about_its_pivot_before_it_yaws_and_carries_the_rotor()
    {
        var pose = new InitialPose(0, 0, new(1, 2, 3), new(0, Quarter, Quarter), new(0, 0, -10));
        AssertAt(new(1, 102, -7), pose.OfTower(new(0, 0, 90)));
        AssertAt(new(1, 162, -2), pose.OfRotor(Tip, Hub, Vec3.UnitX));
    }

    private static void AssertAt(Vec3 expected, Vec3 actual) => Assert.Equal(0, (actual - expected).Length, 1e-9);
}
