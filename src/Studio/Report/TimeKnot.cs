namespace ClusterFarm.Studio.Report;

/// <summary>A row of a table and its time (s). Between two knots the rows are evenly spaced, so most tables need only two.</summary>
internal sealed record TimeKnot(int Row, double Time)
{
    // Text tables give times to 0.1 ms, so two equal steps can seem to differ by twice that (s).
    private const double Rounding = 2.01e-4;

    // Binary tables, and text with fewer digits, round by a share of the step.
    private const double Jitter = 0.01;

    /// <summary>The first row, the last, and those at which the step changes.</summary>
    public static TimeKnot[] Of(ReadOnlySpan<double> times)
    {
        List<TimeKnot> knots = [new(0, times[0])];
        for (var row = 1; row < times.Length; row++)
        {
            var step = times[row] - times[row - 1];
            if (row == times.Length - 1 || Math.Abs(times[row + 1] - times[row] - step) > Rounding + Jitter * step)
            {
                knots.Add(new(row, times[row]));
            }
        }

        return [.. knots];
    }
}
