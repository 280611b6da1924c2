namespace ClusterFarm.Physics.Turbines;

/// <summary>Linear interpolation in small tables, for setting a model up.</summary>
internal static class Piecewise
{
    /// <summary>The value at a point, held beyond the ends. The abscissae must rise.</summary>
    public static double At(ReadOnlySpan<double> abscissae, ReadOnlySpan<double> values, double point)
    {
        int upper = 0;
        while (upper < abscissae.Length && abscissae[upper] < point)
        {
            upper++;
        }

        return upper == 0 ? values[0]
            : upper == abscissae.Length ? values[^1]
            : double.Lerp(values[upper - 1], values[upper], (point - abscissae[upper - 1]) / (abscissae[upper] - abscissae[upper - 1]));
    }
}
