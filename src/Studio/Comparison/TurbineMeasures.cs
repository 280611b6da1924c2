using System.Text.RegularExpressions;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Studio.Comparison;

/// <summary>
/// Compares the channels of a turbine or of moorings by their statistics. Two rotors whose speeds differ by a thousandth are soon out of
/// step, so rows can be compared only for channels that do not go round with the blades.
/// </summary>
internal static partial class TurbineMeasures
{
    /// <summary>A channel counts as at least this share of the table's largest in its unit, so that noise is not judged.</summary>
    private const double LeastShareOfLargest = 1e-3;

    /// <summary>Nor is any channel smaller than this in its own unit: a tenth of a millimetre, or of a milliradian.</summary>
    private const double LeastSize = 1e-4;

    /// <summary>A deviation or a fatigue load counts as at least this share of the channel's size. Less is a mere ripple.</summary>
    private const double LeastSpread = 0.05;

    /// <param name="pairs">The table's channels, cut to the period.</param>
    /// <param name="isStruck">Whether a wake's front may strike the turbine in that period.</param>
    public static IEnumerable<Difference> Of(IReadOnlyList<ChannelPair> pairs, bool isStruck, ComparisonOptions options)
    {
        var summaries = pairs.Select(pair => (Pair: pair, A: Statistics.Of(pair, pair.A), B: Statistics.Of(pair, pair.B))).ToList();
        var largest = summaries.GroupBy(summary => summary.Pair.Unit)
            .ToDictionary(unit => unit.Key, unit => unit.Max(summary => Math.Min(summary.A.Size, summary.B.Size)));
        foreach (var (pair, a, b) in summaries)
        {
            var size = Math.Max((a.Size + b.Size) / 2, Math.Max(LeastSize, LeastShareOfLargest * largest[pair.Unit]));
            yield return pair.Judge("mean", b.Mean - a.Mean, size, size, isStruck ? Limit.StruckMean : Limit.Mean, options);
            yield return Spread("deviation", a.Deviation, b.Deviation, isStruck ? Limit.StruckDeviation : Limit.Deviation);
            if (!double.IsNaN(a.EquivalentLoad))
            {
                yield return Spread("fatigue", a.EquivalentLoad, b.EquivalentLoad, isStruck ? Limit.StruckFatigue : Limit.Fatigue);
            }

            if (InStep().Match(pair.Name) is { Success: true } match)
            {
                var difference = ChannelPair.RootMeanSquare(pair.A.Zip(pair.B, (first, second) => (double)first - second));
                var limit = isStruck && !match.Groups["sea"].Success ? Limit.StruckHistory : Limit.History;
                yield return pair.Judge("RMS", difference, size, size, limit, options);
            }

            Difference Spread(string measure, double first, double second, Limit limit) =>
                pair.Judge(measure, second - first, Math.Max((first + second) / 2, LeastSpread * size), size, limit, options);
        }
    }

    [GeneratedRegex(@"^((?<sea>Wave\dEl)|GenPwr$|(Rot|Gen)Speed$)", RegexOptions.IgnoreCase)]
    private static partial Regex InStep();

    /// <param name="EquivalentLoad">The range of a 1-Hz load that does the same damage; NaN for a channel that is no load.</param>
    private sealed record Statistics(double Mean, double Deviation, double EquivalentLoad)
    {
        /// <summary>What a mean is measured against: itself, unless the channel swings about zero.</summary>
        public double Size => Math.Max(Math.Abs(Mean), 2 * Deviation);

        public static Statistics Of(ChannelPair pair, float[] values)
        {
            var mean = values.Average(value => (double)value);
            var load = ChannelSummary.ExponentOf(pair.Column) is { } exponent
                ? Rainflow.EquivalentLoad(values, pair.Times[^1] - pair.Times[0], exponent)
                : double.NaN;
            return new(mean, ChannelPair.RootMeanSquare(values.Select(value => value - mean)), load);
        }
    }
}
