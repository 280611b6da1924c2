using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;

namespace ClusterFarm.Tests.Physics.Turbines.Aero;

public class TowerDisturbanceTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.2, 1)]
    [InlineData(0.2, 20)]
    public void A_leaning_tower_slows_the_wind_ahead_and_speeds_it_up_beside_as_a_cylinder_does(double lean, int copies)
    {
        var (up, ahead) = (new Vec3(Math.Sin(lean), 0, Math.Cos(lean)), new Vec3(Math.Cos(lean), 0, -Math.Sin(lean)));
        var foot = new Vec3(30, -7, 2);
        var tower = new TowerDisturbance(
            new([new(10, 4, 1, 0.1), new(110, 4, 1, 0.1)], TowerPotential.Cylinder, TowerShadow.None, Drag: false));
        Vec3 At(Vec3 offset) =>
            tower.Mean([(foot, 8 * ahead), (foot + 100 * up, 8 * ahead)], [.. Enumerable.Repeat(foot + 50 * up + offset, copies)]);

        // Potential flow differs from the stream by U (R/r)².
        Assert.Equal(0, (At(-4 * ahead) + 2 * ahead).Length, 1e-4);
        Assert.Equal(0, (At(8 * Vec3.UnitY) - 0.5 * ahead).Length, 1e-4);
        Assert.Equal(default, At(ahead));
    }

    [Fact]
    public void An_inferred_tower_leans_with_the_shaft()
    {
        const double Tilt = -0.1, Lean = 0.08;
        var shaft = new Vec3(0, Math.Cos(Tilt - Lean), Math.Sin(Tilt - Lean));
        var top = 90 * new Vec3(0, Math.Sin(Lean), Math.Cos(Lean));
        Assert.Equal(0, new InferredTower([-90], -5, Tilt).Node(0, top - 5 * shaft, shaft).Length, 1e-9);
    }
}
