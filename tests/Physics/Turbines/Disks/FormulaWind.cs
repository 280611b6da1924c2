using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Tests.Physics.Turbines.Disks;

/// <summary>Wind given by a function of time and position.</summary>
internal sealed class FormulaWind(Func<double, Vec3, Vec3> formula) : ITurbineWind
{
    public Vec3 Sample(double time, Vec3 point) => formula(time, point);

    public void Sample(
        double time, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, Span<float> u, Span<float> v, Span<float> w)
    {
        Assert.Equal(0, x.Length % 16);
        for (var index = 0; index < x.Length; index++)
        {
            var wind = formula(time, new(x[index], y[index], z[index]));
            (u[index], v[index], w[index]) = ((float)wind.X, (float)wind.Y, (float)wind.Z);
        }
    }
}
