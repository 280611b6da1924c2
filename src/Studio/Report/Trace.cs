namespace ClusterFarm.Studio.Report;

/// <summary>
/// A signal thinned for plotting: the least and greatest value of each of a few hundred equal stretches, so that no peak is lost.
/// </summary>
/// <param name="Levels">Two bytes a stretch, from 0 at <paramref name="Low"/> to 254 at <paramref name="High"/>; 255 for no value.</param>
internal sealed record Trace(float Low, float High, byte[] Levels)
{
    public const byte Missing = 255;

    public static Trace Of(float[] values, int bins)
    {
        var known = Array.FindAll(values, float.IsFinite);
        var (low, high) = known.Length > 0 ? (known.Min(), known.Max()) : (0, 0);
        bins = Math.Min(bins, values.Length);
        var levels = new byte[2 * bins];
        for (var bin = 0; bin < bins; bin++)
        {
            var (least, greatest) = (float.NaN, float.NaN);
            foreach (var value in values.AsSpan((int)((long)bin * values.Length / bins)..(int)((bin + 1L) * values.Length / bins)))
            {
                (least, greatest) = (float.MinNumber(least, value), float.MaxNumber(greatest, value));
            }

            (levels[2 * bin], levels[2 * bin + 1]) = (Level(least, low, high), Level(greatest, low, high));
        }

        return new(low, high, levels);
    }

    /// <summary>A value as a byte, on a scale from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public static byte Level(double value, double low, double high) =>
        !double.IsFinite(value) ? Missing : high > low ? (byte)Math.Round(254 * Math.Clamp((value - low) / (high - low), 0, 1)) : (byte)0;
}
