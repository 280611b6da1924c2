using System.Text.RegularExpressions;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>A longitude or latitude as people write it: -71.5076, 71,5076° W or W 71°30'27.4".</summary>
/// <param name="Degrees">The angle, with the sign that was written.</param>
/// <param name="Hemisphere">The capital letter beside it; null if it has none.</param>
internal readonly partial record struct Angle(double Degrees, char? Hemisphere)
{
    private const string Number = "[0-9]{1,3}([.,][0-9]+)?";

    /// <summary>Null if the cell is no such angle.</summary>
    public static Angle? Parse(string cell)
    {
        var match = Sexagesimal().Match(cell.Length < 64 ? NumberStyle.Narrow(cell).Replace('\u2013', '-') : "");
        var (parts, letters) = (match.Groups["part"].Captures, match.Groups["letter"].Captures);
        double[] values = [.. parts.Select(part => double.Parse(part.Value.Replace(',', '.')))];

        // Only the last part may have a fraction.
        if (!match.Success || letters.Count > 1 || values.Skip(1).Any(value => value > 60) || !values.SkipLast(1).All(double.IsInteger))
        {
            return null;
        }

        var size = values.Select((value, place) => value / Math.Pow(60, place)).Sum();
        return new(match.Groups["sign"].Value == "-" ? -size : size, letters.Count > 0 ? char.ToUpperInvariant(letters[0].Value[0]) : null);
    }

    [GeneratedRegex(
        $"""^(?<letter>[NSEWO])?\s*(?<sign>[-+])?(?<part>{Number})([°º:\s]+(?<part>{Number})(['′’:\s]+(?<part>{Number}))?)?"""
        + """[°º'′’"″\s]*(?<letter>[NSEWO])?$""", RegexOptions.IgnoreCase)]
    private static partial Regex Sexagesimal();
}
