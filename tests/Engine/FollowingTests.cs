using ClusterFarm.Engine;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Tests.Engine.TestFarm;

namespace ClusterFarm.Tests.Engine;

public class FollowingTests
{
    [Theory]
    [InlineData(30, 400, 1.5)]
    [InlineData(1, 500, 0.05)]
    [InlineData(-170, 600, 1.5)]
    public void A_turbine_turns_into_a_wind_that_has_turned_soon_if_far_and_in_the_end_if_little(double turn, double time, double tolerance)
    {
        using var farm = Turning(turn).Create();

        Assert.Equal([0, 0], farm.RunTo(20).Read("NacYaw"));
        Assert.Equal(-turn, farm.RunTo(time).Read("NacYaw")[0], tolerance);
    }

    [Fact]
    public void A_yaw_command_holds_a_turbine_until_it_is_told_to_follow_again_and_a_snapshot_remembers_which()
    {
        using var farm = Turning(30).Create();
        var following = farm.Snapshot();
        farm.Command([new(Yaw: 0.1), new(PowerLimit: 1e6)]);

        var held = farm.RunTo(400).Read("NacYaw");
        farm.FollowWind([true, false]);
        var released = farm.RunTo(450).Read("NacYaw");
        farm.Restore(following);

        Assert.Equal(double.RadiansToDegrees(0.1), held[0], 1e-4);
        Assert.All([held[1], released[0], farm.RunTo(400).Read("NacYaw")[0]], yaw => Assert.Equal(-30, yaw, 1.5));
    }

    [Fact]
    public void A_yaw_that_the_box_cannot_hold_is_refused_for_the_shorter_way_there()
    {
        var pair = Turning(0);
        var model = pair.Model();
        var narrow = model.Turbines[1] with { YawObstacle = (from, to) => to < -0.5 ? $"not from {from:0.0} to {to:0.0}" : null };
        using var farm = Farm.Create(ClusterFarm.Comm.Communicator.Alone(), model with { Turbines = [model.Turbines[0], narrow] }, pair);

        var refusal = Assert.Throws<RefusalException>(() => farm.Command([default, new(Yaw: Math.Tau - 1)]));

        Assert.Equal("turbine 2: not from 0.0 to -1.0", refusal.Message);
    }

    private static TestFarm Turning(double degrees) => new(WakeModel.Polar)
    {
        Duration = 600,
        Following = new(Time: 30, Band: double.DegreesToRadians(6)),
        Wind = [(0, Blowing(8)), (20, Blowing(8)), (60, Blowing(8, degrees))],
    };
}
