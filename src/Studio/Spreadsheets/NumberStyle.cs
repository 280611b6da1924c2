using System.Globalization;
using System.Text.RegularExpressions;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>Numbers as spreadsheets write them: with a decimal point or comma, and perhaps with their thousands grouped.</summary>
internal static partial class NumberStyle
{
    /// <summary>The cell's value with the given decimal mark, or null if it is no number in that style.</summary>
    public static double? Parse(string cell, char mark)
    {
        var text = Narrow(cell).TrimStart('\'').Replace('\u2212', '-').Replace('\u2013', '-');
        text = text is [>= '0' and <= '9', .., '-'] ? "-" + text[..^1] : text;
        text = mark == '.' ? text : string.Concat(text.Select(letter => letter switch { ',' => '.', '.' => ',', _ => letter }));
        return text.Length < 64 && WithPoint().IsMatch(text)
            && double.TryParse(Grouping().Replace(text, ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value) ? value : null;
    }

    /// <summary>Whether the cell is a number in either style.</summary>
    public static bool IsNumber(string cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    /// <summary>Whether the cell is a number, perhaps with a unit, or an angle in degrees, minutes and seconds.</summary>
    public static bool IsMeasure(string cell) =>
        IsNumber(WithoutUnit(cell, Unit.All).Number) || (cell.AsSpan().ContainsAny("°º.:") && Angle.Parse(cell.Trim('(', ')')) is not null);

    /// <summary>Takes one of these units off the end of a cell, as in "12 km".</summary>
    public static (string Number, Unit? Unit) WithoutUnit(string cell, Unit[] units) =>
        cell is [.., not (>= '0' and <= '9')] && Suffixed().Match(cell) is { Success: true } match
        && new Heading(match.Groups[2].Value).Words is [var word] && Array.Find(units, unit => unit.Spellings.Contains(word)) is { } found
            ? (match.Groups[1].Value, found)
            : (cell, null);

    /// <summary>The text with ASCII for the full-width forms of East Asian keyboards.</summary>
    public static string Narrow(string text) => text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
        ? string.Concat(text.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter))
        : text;

    /// <summary>The decimal mark that the cell proves, or null if it reads with both, as 12 and 1,234 do.</summary>
    public static char? MarkOf(string cell) => (Parse(cell, '.'), Parse(cell, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    [GeneratedRegex(@"^[+-]?(([0-9]+|[1-9][0-9]{0,2}([,'’\s][0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^([-+0-9.][^\p{L}°%]{0,40}?)\s*([\p{L}°%][\p{L}/ ]{0,20})$")]
    private static partial Regex Suffixed();

    [GeneratedRegex(@"[,'’\s]")]
    private static partial Regex Grouping();
}
