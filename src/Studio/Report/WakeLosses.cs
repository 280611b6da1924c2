using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Studio.Report;

/// <summary>Finds what each turbine would make without wakes, from the turbines of the same run that stand in the free stream.</summary>
internal static class WakeLosses
{
    // The tangent of the half angle of a wake, meandering included, and the length beyond which it is taken to be gone (diameters)
    private const double Spread = 0.1, Reach = 40;

    /// <summary>Whether each turbine is clear of all wakes in a wind along <paramref name="downwind"/>, a unit vector.</summary>
    public static bool[] FreeStream(IReadOnlyList<TurbineOutline> turbines, Vec3 downwind) =>
        [.. turbines.Select(turbine => !turbines.Any(other =>
        {
            var offset = turbine.Hub - other.Hub;
            var (along, across) = (offset.Dot(downwind), Math.Abs(downwind.Cross(offset).Z));
            return along > other.Diameter / 2 && along < Reach * other.Diameter
                && across < (turbine.Diameter + other.Diameter) / 2 + Spread * along;
        }))];

    /// <summary>For each turbine, the mean power of the free-stream turbines of its size; NaN if there are none.</summary>
    public static double[] References(IReadOnlyList<TurbineOutline> turbines, bool[] free, double[] powers)
    {
        var bySize = Enumerable.Range(0, turbines.Count).Where(n => free[n] && !double.IsNaN(powers[n]))
            .GroupBy(n => Math.Round(turbines[n].Diameter)).ToDictionary(group => group.Key, group => group.Average(n => powers[n]));
        return [.. turbines.Select(turbine => bySize.GetValueOrDefault(Math.Round(turbine.Diameter), double.NaN))];
    }

    /// <summary>The share of a reference power that is lost (per cent).</summary>
    public static double Percent(double power, double reference) => reference > 0 ? 100 * (1 - power / reference) : double.NaN;
}
