using ClusterFarm.Formats.Output;

namespace ClusterFarm.Studio.Comparison;

/// <summary>One channel of both runs, at the same times.</summary>
internal sealed record ChannelPair(string Source, Column Column, double[] Times, float[] A, float[] B)
{
    /// <summary>The digits of ES10.3E2, the format of most decks.</summary>
    private const int UsualDigits = 4;

    public string Name => Column.Name;

    /// <summary>The unit, spelt so that the releases' spellings are one.</summary>
    public string Unit => PlainUnit(Column);

    /// <summary>
    /// The share of a value by which writing it may have changed it: half of the last digit if a run wrote only four, and else nothing
    /// that matters.
    /// </summary>
    public double Rounding { get; init; }

    /// <summary>A unit without brackets, and without the signs of multiplication in which the releases differ.</summary>
    public static string PlainUnit(Column column) =>
        string.Concat(column.Unit.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '/')).ToLowerInvariant();

    /// <summary>That share, for the values of one run. A constant says nothing about its format, so it is taken to be rounded.</summary>
    public static double RoundingOf(float[] values) =>
        Array.TrueForAll(values, value => value == 0 || HasUsualDigits(value)) ? 5 * Math.Pow(10, -UsualDigits) : 0;

    public static double RootMeanSquare(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>The rows from a time on.</summary>
    public ChannelPair From(double start)
    {
        var first = Array.FindIndex(Times, time => time >= start) is >= 0 and var found ? found : Times.Length;
        return this with { Times = Times[first..], A = A[first..], B = B[first..] };
    }

    /// <summary>Holds a difference against a limit.</summary>
    /// <param name="difference">In the channel's unit.</param>
    /// <param name="whole">What a limit in per cent is a share of.</param>
    /// <param name="size">The size of the values, which sets how much their rounding can explain.</param>
    public Difference Judge(string measure, double difference, double whole, double size, Limit limit, ComparisonOptions options)
    {
        var scale = limit.Unit == Limit.PerCent ? 100 / whole : 1;
        return new(Source, Name, measure, Math.Abs(difference) * scale, limit, options[limit] + Rounding * size * scale);
    }

    private static bool HasUsualDigits(float value)
    {
        // A float holds seven digits, so three of them must be zeros.
        var digits = value * Math.Pow(10, UsualDigits - 1 - Math.Floor(Math.Log10(Math.Abs(value))));
        return Math.Abs(digits - Math.Round(digits)) < 1e-3;
    }
}
