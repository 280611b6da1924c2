namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>How the wind between two stored planes is found.</summary>
public enum TimeBlend
{
    /// <summary>Linearly.</summary>
    Linear,

    /// <summary>By a cubic that is level at both planes.</summary>
    Smoothstep,

    /// <summary>By a cubic spline through all planes.</summary>
    Spline,
}

/// <summary>The stored planes in time.</summary>
/// <param name="Step">The time between planes (s).</param>
/// <param name="Periodic">Whether the last plane leads to the first. Otherwise the end planes are held.</param>
public sealed record PlaneTiming(int Count, double Step, bool Periodic, TimeBlend Blend)
{
    /// <summary>The most planes in one blend.</summary>
    public const int MaxWeights = 2 * Reach + 6;

    // A plane's pull on a spline's slope falls by 2 − √3 per plane, to below single precision after this many.
    private const int Reach = 12;

    /// <summary>Writes the planes that make the wind at a time (s) of the file. Returns their number, which is even.</summary>
    public int Weigh(double time, Span<PlaneWeight> weights)
    {
        double position = time / Step;
        position = Periodic ? position - Count * Math.Floor(position / Count) : Math.Min(position, Count - 1);
        int lower = Math.Clamp((int)position, 0, Count - 1), upper = lower + 1 < Count ? lower + 1 : Periodic ? 0 : lower;
        double s = Math.Clamp(position - lower, 0, 1), share = Blend == TimeBlend.Linear ? s : s * s * (3 - 2 * s);
        (weights[0], weights[1]) = (new(lower, (float)(1 - share)), new(upper, (float)share));
        return Blend == TimeBlend.Spline && Count > 2 ? 2 + WeighSlopes(lower, s * (1 - s) * (1 - s), s * s * (s - 1), weights[2..]) : 2;
    }

    /// <summary>
    /// The planes' shares in a·m[lower] + b·m[lower + 1], for slopes m[p − 1] + 4 m[p] + m[p + 1] = 3 (y[p + 1] − y[p − 1]).
    /// The system is symmetric, so one solve with (a, b) on its right gives them all. As in InflowWind, the slopes at both ends
    /// are zero, or (y[1] − y[n − 2])/2 if the planes are periodic.
    /// </summary>
    private int WeighSlopes(int lower, double a, double b, Span<PlaneWeight> weights)
    {
        int first = Math.Max(0, lower - Reach), last = Math.Min(Count - 1, lower + 1 + Reach), span = last - first;
        Span<double> pull = stackalloc double[span + 1], factor = stackalloc double[span + 1];
        pull[lower - first] = a;
        pull[Math.Min(lower + 1, last) - first] += b;
        double atEnds = pull[0] + pull[span];
        pull[0] = pull[span] = 0;
        for (int p = 1; p < span; p++)
        {
            factor[p] = 1 / (4 - factor[p - 1]);
            pull[p] = (pull[p] - pull[p - 1]) * factor[p];
        }

        for (int p = span - 1; p > 0; p--)
        {
            pull[p] -= factor[p] * pull[p + 1];
        }

        atEnds -= (first == 0 ? pull[1] : 0) + (last == Count - 1 ? pull[span - 1] : 0);
        int count = 0;
        for (int p = 0; p <= span; p++)
        {
            weights[count++] = new(first + p, (float)(3 * ((p > 0 ? pull[p - 1] : 0) - (p < span ? pull[p + 1] : 0))));
        }

        if (count % 2 == 1)
        {
            weights[count++] = new(last, 0);
        }

        float ends = Periodic ? (float)atEnds / 2 : 0;
        (weights[count], weights[count + 1]) = (new(1, ends), new(Count - 2, -ends));
        return count + 2;
    }
}
