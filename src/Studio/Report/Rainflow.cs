namespace ClusterFarm.Studio.Report;

/// <summary>Fatigue cycles by the rainflow method of ASTM E1049, and the load that does the same damage.</summary>
internal static class Rainflow
{
    /// <summary>The ranges of a signal's cycles, each counted 1 or, if it never closes, 0.5. NaN values are passed over.</summary>
    public static List<(double Range, double Count)> Cycles(ReadOnlySpan<float> signal)
    {
        List<(double Range, double Count)> cycles = [];
        List<double> peaks = [];
        foreach (var value in signal)
        {
            if (float.IsNaN(value) || (peaks.Count > 0 && value == peaks[^1]))
            {
                continue;
            }

            if (peaks.Count > 1 && (value > peaks[^1]) == (peaks[^1] > peaks[^2]))
            {
                peaks.RemoveAt(peaks.Count - 1);
            }

            peaks.Add(value);
            while (peaks.Count > 2 && Math.Abs(peaks[^2] - peaks[^3]) is var range && Math.Abs(value - peaks[^2]) >= range)
            {
                var holdsStart = peaks.Count == 3;
                cycles.Add((range, holdsStart ? 0.5 : 1));
                peaks.RemoveRange(peaks.Count - 3, holdsStart ? 1 : 2);
            }
        }

        cycles.AddRange(peaks.Skip(1).Zip(peaks, (next, last) => (Math.Abs(next - last), 0.5)));
        return cycles;
    }

    /// <summary>The range of a 1-Hz load that does the signal's damage by Miner's rule: (Σ n Rᵐ / T)^(1/m).</summary>
    /// <param name="duration">T, the length of the signal (s).</param>
    /// <param name="exponent">m, the Wöhler exponent.</param>
    public static double EquivalentLoad(ReadOnlySpan<float> signal, double duration, int exponent) =>
        duration > 0
            ? Math.Pow(Cycles(signal).Sum(cycle => cycle.Count * Math.Pow(cycle.Range, exponent)) / duration, 1.0 / exponent)
            : double.NaN;
}
