using ClusterFarm.Formats.Output;

namespace ClusterFarm.Studio.Report;

/// <summary>What the report keeps of one channel. The figures cover the averaging period, and are NaN if it holds no value.</summary>
/// <param name="Exponent">The Wöhler exponent of a load; null for any other channel.</param>
/// <param name="Trace">The whole run, for plotting.</param>
/// <param name="Spectrum">That of the averaging period, if it has one.</param>
internal sealed record ChannelSummary(
    string Name, string Unit, double Mean, double Deviation, double Least, double Greatest,
    int? Exponent, double EquivalentLoad, Trace Trace, Spectrum? Spectrum)
{
    // The spectrum gets one part in so many of a channel's room.
    private const int SpectrumShare = 5;

    private static readonly string[] LoadUnits = ["N", "KN", "MN", "NM", "KNM", "MNM"];
    private static readonly string[] BladeStarts = ["Root", "Spn", "B1Root", "B2Root", "B3Root"];

    /// <summary>Whether this is the tension of a mooring line.</summary>
    public bool IsTension => IsTensionName(Name);

    /// <summary>Whether this describes the sea, a platform's motion or its moorings.</summary>
    public bool IsOffshore => IsTension || Starts(Name, "Wave") || (Starts(Name, "Ptfm") && Deviation > 0);

    /// <param name="start">The start of the averaging period (s).</param>
    /// <param name="bytes">The room for its trace and spectrum.</param>
    public static ChannelSummary Of(Column column, double[] times, float[] values, double start, int bytes)
    {
        var first = Array.FindIndex(times, time => time >= start) is >= 0 and var index ? index : times.Length;
        var averaged = values[first..];
        var known = Array.FindAll(averaged, float.IsFinite);
        var unit = column.Unit.Trim('(', ')');
        var exponent = ExponentOf(column);
        var trace = Trace.Of(values, bytes - bytes / SpectrumShare);
        if (known.Length == 0)
        {
            return new(column.Name, unit, double.NaN, double.NaN, double.NaN, double.NaN, exponent, double.NaN, trace, null);
        }

        var mean = known.Average(value => (double)value);
        var deviation = Math.Sqrt(known.Average(value => (value - mean) * (value - mean)));
        var load = exponent is { } m ? Rainflow.EquivalentLoad(known, times[^1] - times[first], m) : double.NaN;
        var spectrum = Spectrum.Of(times.AsSpan(first), averaged, bytes / SpectrumShare);
        return new(column.Name, unit, mean, deviation, known.Min(), known.Max(), exponent, load, trace, spectrum);
    }

    /// <summary>The Wöhler exponent of a load; null for any other channel.</summary>
    public static int? ExponentOf(Column column) =>
        LoadUnits.Contains(string.Concat(column.Unit.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant()) && !column.Unit.Contains('/')
            ? WohlerExponent(column.Name)
            : null;

    // The usual exponents of glass fibre, chain and welded steel
    private static int WohlerExponent(string name) => BladeStarts.Any(start => Starts(name, start)) ? 10 : IsTensionName(name) ? 3 : 4;

    private static bool IsTensionName(string name) =>
        Starts(name, "FairTen") || Starts(name, "AnchTen") || name.EndsWith("Ten", StringComparison.OrdinalIgnoreCase)
        || IsNodeTension(name.ToUpperInvariant());

    // MoorDyn's tension at a line's node or end, or at a point: L2N5T, L2TenA, Point3T, Con3T
    private static bool IsNodeTension(string name) =>
        name is ['L' or 'P' or 'C', ..]
        && name[(name.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)..] is "T" or "TA" or "TB" or "TENA" or "TENB" or "NAT" or "NBT";

    private static bool Starts(string name, string start) => name.TrimStart('-', '_').StartsWith(start, StringComparison.OrdinalIgnoreCase);
}
