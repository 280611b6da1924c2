namespace ClusterFarm.Studio.Comparison;

/// <summary>Compares the farm's channels row by row. Wind and wakes hardly depend on where a blade is.</summary>
internal static class FarmMeasures
{
    /// <summary>The most rows of a channel that may be early or late: each front that passes it moves one or two.</summary>
    private const int FrontRows = 3;

    /// <summary>They are never more than one row in so many.</summary>
    private const int RowsPerFrontRow = 10;

    /// <summary>A coefficient or a direction cosine that is smaller than this is measured against this.</summary>
    private const double LeastSize = 0.1;

    private const double HalfTurn = 180;

    /// <param name="isAtSea">
    /// Whether turbines stand in water. FAST.Farm's single-precision arcs then put spikes of up to 30 m into a wake's place, which it does
    /// not repeat itself and ClusterFarm leaves out, so the median stands for the RMS.
    /// </param>
    public static Difference Of(ChannelPair pair, bool isAtSea, ComparisonOptions options)
    {
        var size = ChannelPair.RootMeanSquare(pair.A.Concat(pair.B).Select(value => (double)value));
        double[] differences = [.. pair.A.Zip(pair.B, (a, b) => Math.Abs((double)a - b))];
        if (Has("AziSkew"))
        {
            var turns = differences.Select(difference => Math.IEEERemainder(difference, 2 * HalfTurn));
            return pair.Judge("RMS", ChannelPair.RootMeanSquare(turns), HalfTurn, size, Limit.Other, options);
        }

        if (isAtSea && Has("WkPos"))
        {
            return pair.Judge("median", differences.Order().ElementAt(differences.Length / 2), size, size, Limit.Position, options);
        }

        var limit = pair.Unit switch
        {
            _ when Has("VAmb") => Limit.Ambient,
            _ when Has("Edd") => Limit.Viscosity,
            _ when Has("WkDfVr") => Limit.Radial,
            _ when Has("WkDfVx") => Limit.Speed,
            "m/s" => Limit.Speed,
            "m" => Has("Wk") ? Limit.Position : Limit.Rotor,
            "deg" => Limit.Angle,
            _ => Limit.Other,
        };
        if (limit != Limit.Ambient)
        {
            AllowForFronts(pair, differences);
        }

        return pair.Judge("RMS", ChannelPair.RootMeanSquare(differences), Math.Max(size, LeastSize), size, limit, options);

        bool Has(string part) => pair.Name.Contains(part, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>
    /// A young wake's front is a sharp edge that magnifies round-off, so it may pass a step sooner in one run. In the few worst rows, a
    /// value therefore counts only by how far it lies outside what the other run has from one row before to one row after.
    /// </summary>
    private static void AllowForFronts(ChannelPair pair, double[] differences)
    {
        var most = Math.Min(FrontRows, differences.Length / RowsPerFrontRow);
        foreach (var row in Enumerable.Range(0, differences.Length).OrderByDescending(row => differences[row]).Take(most).ToList())
        {
            differences[row] = Math.Max(Outside(pair.A[row], pair.B, row), Outside(pair.B[row], pair.A, row));
        }

        static double Outside(float value, float[] other, int row)
        {
            var near = other[Math.Max(0, row - 1)..Math.Min(other.Length, row + 2)];
            return Math.Abs((double)value - Math.Clamp(value, near.Min(), near.Max()));
        }
    }
}
