using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines;

/// <summary>
/// The wind at a turbine's hub and at its output points. A turbine is lent its wind only while it advances, so the last values are kept.
/// </summary>
public sealed class WindGauges
{
    /// <summary>The most output points.</summary>
    public const int MaxPoints = 9;

    private static readonly Vec3 Unknown = new(double.NaN, double.NaN, double.NaN);
    private readonly Vec3[] places, winds = new Vec3[1 + MaxPoints];
    private readonly bool[] isOutside;

    internal WindGauges(IReadOnlyList<Vec3> points)
    {
        (places, isOutside) = ([default, .. points], new bool[1 + points.Count]);
        Array.Fill(winds, Unknown);
    }

    /// <summary>The wind (m/s) at the hub for 0, or else at a point counted from 1. It is NaN at a point outside the turbine's box.</summary>
    public Vec3 this[int gauge] => winds[gauge];

    internal void Sample(ITurbineWind wind, double time, Vec3 hub)
    {
        places[0] = hub;
        for (int gauge = 0; gauge < places.Length; gauge++)
        {
            try
            {
                winds[gauge] = isOutside[gauge] ? Unknown : wind.Sample(time, places[gauge]);
            }
            catch (ModelFailureException)
            {
                // A deck may define points that none of its channels reads, and those need not lie in the box.
                (winds[gauge], isOutside[gauge]) = (Unknown, gauge > 0);
            }
        }
    }

    internal void Sync(StateArchive archive) => archive.Sync("wind gauges", winds);
}
