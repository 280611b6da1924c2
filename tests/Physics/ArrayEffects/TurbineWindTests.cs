using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Tests.Physics.Wakes;

namespace ClusterFarm.Tests.Physics.ArrayEffects;

public class TurbineWindTests
{
    private static readonly Vec3 Position = new(1000, -300, 20);
    private static readonly Grid Box = new(new(960, -370, 25), new(8, 10, 9), 11, 15, 18);

    [Fact]
    public void A_multilinear_wind_is_sampled_exactly_at_any_place_and_time()
    {
        var (wind, random) = (Open(), new Random(1));
        float[] x = new float[32], y = new float[32], z = new float[32], u = new float[32], v = new float[32], w = new float[32];
        for (var time = 6.0; time <= 8; time += 0.125)
        {
            for (var at = 0; at < 32; at++)
            {
                (x[at], y[at], z[at]) = (79 * random.NextSingle() - 40, 139 * random.NextSingle() - 70, 5 + 152 * random.NextSingle());
            }

            wind.Sample(time, x, y, z, u, v, w);

            for (var at = 0; at < 32; at++)
            {
                Assert.InRange(
                    (Wind(Position + new Vec3(x[at], y[at], z[at]), 2 * (time - 6)) - new Vec3(u[at], v[at], w[at])).Length, 0, 1e-4);
            }
        }
    }

    [Fact]
    public void Just_below_a_face_takes_its_value_and_the_ground_has_no_wind()
    {
        var wind = Open();

        Assert.Equal(wind.Sample(6.3, new(-40, 0, 5)), wind.Sample(6.3, new(-47, 0, 1)));
        Assert.Equal(default, wind.Sample(6.3, new(500, 0, 0)));
    }

    [Fact]
    public void Only_the_x_indices_around_points_above_the_ground_are_evaluated()
    {
        var wind = Open();
        float[] x = new float[16], y = new float[16], z = new float[16], u = new float[16], v = new float[16], w = new float[16];
        (x[3], z[3]) = (12, 90);

        wind.Sample(6.25, x, y, z, u, v, w);

        Assert.Equal(2 * 2 * Box.CountY * wind.Box.ColumnStride, wind.Box.NodesFilled);
        Assert.Equal(Wind(Position + new Vec3(12, 0, 90), 0.5).X, u[3], 1e-4);
    }

    [Theory]
    [InlineData(40, "(1040.0, -300.0, 110.0) m, outside")]
    [InlineData(-48.5, "(951.5, -300.0, 110.0) m, outside")]
    [InlineData(double.NaN, "diverged")]
    public void A_point_outside_the_box_is_a_failure_that_says_where(double x, string message) =>
        Assert.Contains(message, Assert.Throws<ModelFailureException>(() => Open().Sample(7, new(x, 0, 90))).Message);

    private static Vec3 Wind(Vec3 at, double slice) =>
        new(8 + at.Z / 100 * (1 + slice / 4), (at.X - 1000) * (at.Y + 300) / 2000, slice * (at.X - 1000) * at.Z / 9000);

    private static TurbineWind Open()
    {
        var layout = new PlaneLayout(TestWakes.Parameters(WakeModel.Polar));
        var box = new BoxWind(Box, levelStep: 2, slicesPerLevel: 4, layout, MergingRule.RootSumSquare, false, turbulence: null);
        box.Bind(new(0, Position, Box, new FunctionWind(Box, (at, slice) => Wind(at, slice))), 3, isLast: false, new(layout));
        return new(box);
    }
}
