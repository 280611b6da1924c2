namespace ClusterFarm.Studio.Report;

/// <summary>Which turbines stand in the way of which wakes, from the geometry alone.</summary>
internal static class WakePaths
{
    // The tangent of the half angle of a wake, meandering included, and the length beyond which it is taken to be gone (diameters)
    private const double Spread = 0.1, Reach = 40;

    // How far yaw may carry a wake aside (diameters), and the step in which a turning wind is followed (rad)
    private const double Steering = 0.5, DirectionStep = 0.05;

    /// <summary>The distances (m) to the nearest and the farthest rotor whose wake may reach each turbine; null if none does.</summary>
    /// <param name="isYawed">Whether each turbine is yawed out of the wind.</param>
    /// <param name="directions">The directions that the wind takes (rad).</param>
    public static (double Nearest, double Farthest)?[] Upwind(IReadOnlyList<TurbineOutline> turbines, bool[] isYawed, double[] directions)
    {
        var winds = directions.DistinctBy(direction => Math.Round(Math.IEEERemainder(direction, Math.Tau) / DirectionStep))
            .Select(Inflow.Along).ToList();
        return [.. turbines.Select(turbine =>
        {
            var (nearest, farthest) = (double.MaxValue, 0.0);
            for (var index = 0; index < turbines.Count; index++)
            {
                var other = turbines[index];
                var offset = turbine.Hub - other.Hub;
                var width = (turbine.Diameter + other.Diameter) / 2 + (isYawed[index] ? Steering * other.Diameter : 0);
                foreach (var downwind in winds)
                {
                    var (along, across) = (offset.Dot(downwind), Math.Abs(downwind.Cross(offset).Z));
                    if (along > other.Diameter / 2 && along < Reach * other.Diameter && across < width + Spread * along)
                    {
                        (nearest, farthest) = (Math.Min(nearest, along), Math.Max(farthest, along));
                    }
                }
            }

            return farthest > 0 ? (nearest, farthest) : default((double, double)?);
        })];
    }
}
