using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>
/// OpenFAST's measure of a rotor's wind: the mean on a ring about the hub. As there, the ring is turned by the inverse of the hub's
/// rotation, so under tilt or yaw it wobbles once a turn.
/// </summary>
public sealed class WindRing(double radius)
{
    /// <summary>The ring's radius over the length that it stands for.</summary>
    public const double RelativeRadius = 0.7;

    private const int Points = 144;

    private static readonly (double Sine, double Cosine)[] Circle =
        [.. Enumerable.Range(0, Points).Select(n => double.SinCosPi(2.0 * n / Points))];

    private readonly WindProbes probes = new(Points);

    /// <summary>The mean wind (m/s).</summary>
    public Vec3 Mean(ITurbineWind wind, double time, in HubMotion hub)
    {
        var across = radius * new Vec3(hub.AxisX.Y, hub.AxisY.Y, hub.AxisZ.Y);
        var upward = radius * new Vec3(hub.AxisX.Z, hub.AxisY.Z, hub.AxisZ.Z);
        for (var point = 0; point < Points; point++)
        {
            probes.Place(point, hub.Position + Circle[point].Cosine * across + Circle[point].Sine * upward);
        }

        probes.Sample(wind, time);
        return probes.MeanWind();
    }
}
