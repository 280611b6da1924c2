using System.Globalization;
using System.Text.RegularExpressions;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>Numbers as spreadsheets write them: with a decimal point or comma, and perhaps with their thousands grouped.</summary>
internal static partial class NumberStyle
{
    /// <summary>The cell's value with the given decimal mark, or null if it is no number in that style.</summary>
    public static double? Parse(string cell, char mark)
    {
        var text = cell.TrimStart('\'').Replace('\u2212', '-');
        text = mark == '.' ? text : string.Concat(text.Select(letter => letter switch { ',' => '.', '.' => ',', _ => letter }));
        return text.Length < 64 && WithPoint().IsMatch(text)
            && double.TryParse(Grouping().Replace(text, ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value) ? value : null;
    }

    /// <summary>Whether the cell is a number in either style.</summary>
    public static bool IsNumber(string cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    /// <summary>The decimal mark that the cell proves, or null if it reads with both, as 12 and 1,234 do.</summary>
    public static char? MarkOf(string cell) => (Parse(cell, '.'), Parse(cell, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    [GeneratedRegex(@"^[+-]?(([0-9]+|[1-9][0-9]{0,2}([,'’\s][0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"[,'’\s]")]
    private static partial Regex Grouping();
}
