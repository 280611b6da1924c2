namespace ClusterFarm.Studio.Studies;

/// <summary>Straight lines between the points of a table, which may have only one.</summary>
internal static class Interpolation
{
    /// <param name="places">Rising.</param>
    /// <param name="beyond">The value outside the table; by default that of its nearer end.</param>
    public static double At(double[] places, double[] values, double place, double? beyond = null) =>
        place < places[0] ? beyond ?? values[0] : place > places[^1] ? beyond ?? values[^1] : Continued(places, values, place);

    /// <summary>The same, but that the first and the last line go on outside the table.</summary>
    public static double Continued(double[] places, double[] values, double place)
    {
        var found = places.AsSpan().BinarySearch(place);
        if (found >= 0 || places.Length == 1)
        {
            return values[Math.Max(found, 0)];
        }

        var upper = Math.Clamp(~found, 1, places.Length - 1);
        return values[upper - 1] + (values[upper] - values[upper - 1]) * (place - places[upper - 1]) / (places[upper] - places[upper - 1]);
    }
}
