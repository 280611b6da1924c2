namespace ClusterFarm.Studio.Studies;

/// <summary>Straight lines between the points of a table, which may have only one.</summary>
internal static class Interpolation
{
    /// <param name="places">Rising.</param>
    /// <param name="beyond">The value outside the table; by default that of its nearer end.</param>
    public static double At(double[] places, double[] values, double place, double? beyond = null)
    {
        var found = places.AsSpan().BinarySearch(place);
        var upper = ~found;
        return found >= 0 ? values[found]
            : upper == 0 ? beyond ?? values[0]
            : upper == places.Length ? beyond ?? values[^1]
            : values[upper - 1] + (values[upper] - values[upper - 1]) * (place - places[upper - 1]) / (places[upper] - places[upper - 1]);
    }
}
