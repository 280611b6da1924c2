using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>Points at which a turbine samples the wind together, padded as <see cref="ITurbineWind"/> needs.</summary>
public sealed class WindProbes
{
    private readonly float[] x, y, z, u, v, w;

    /// <summary>Makes room for a number of points.</summary>
    public WindProbes(int count)
    {
        Count = count;
        var padded = (count + 15) / 16 * 16;
        (x, y, z, u, v, w) =
            (new float[padded], new float[padded], new float[padded], new float[padded], new float[padded], new float[padded]);
    }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>Moves a point.</summary>
    public void Place(int index, Vec3 point) => (x[index], y[index], z[index]) = ((float)point.X, (float)point.Y, (float)point.Z);

    /// <summary>Samples the wind at every point.</summary>
    public void Sample(ITurbineWind wind, double time)
    {
        x.AsSpan(Count).Fill(x[0]);
        y.AsSpan(Count).Fill(y[0]);
        z.AsSpan(Count).Fill(z[0]);
        wind.Sample(time, x, y, z, u, v, w);
    }

    /// <summary>The wind last sampled at a point (m/s).</summary>
    public Vec3 Wind(int index) => new(u[index], v[index], w[index]);

    /// <summary>The mean of the wind last sampled (m/s).</summary>
    public Vec3 MeanWind()
    {
        Vec3 sum = default;
        for (var index = 0; index < Count; index++)
        {
            sum += Wind(index);
        }

        return sum / Count;
    }
}
