using System.Globalization;
using System.Text.RegularExpressions;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Roses;

/// <summary>How roses label their classes, besides with numbers: "NNE", "345-15", "4 to 6", "calm".</summary>
internal static partial class RoseLabels
{
    private const string Number = "[0-9]{1,3}([.,][0-9]{1,9})?";

    public static bool IsLabel(string cell) => Compass.IsName(cell) || Range(NumberStyle.WithoutUnit(cell, Unit.All).Number) is not null
        || IsCalm(cell) || Open().IsMatch(cell);

    public static bool IsCalm(string cell) =>
        cell.ToUpperInvariant() is "CALM" or "CALMS" or "CALME" or "CALMA" or "WINDSTILLE" or "STILLE";

    /// <summary>The middle of a class of speeds such as "4-6"; null if the cell is none.</summary>
    public static double? MiddleSpeed(string cell) => Range(cell) is var (from, to) && from < to ? (from + to) / 2 : null;

    /// <summary>The middle of a sector such as "345-15", which runs clockwise; null if the cell is none.</summary>
    public static double? MiddleDirection(string cell) =>
        Range(cell) is var (from, to) ? (from + to + (to < from ? 360 : 0)) / 2 % 360 : null;

    private static (double From, double To)? Range(string cell) => Span().Match(cell) is { Success: true } match
        ? (Parse(match.Groups["from"].Value), Parse(match.Groups["to"].Value))
        : null;

    private static double Parse(string number) => double.Parse(number.Replace(',', '.'), CultureInfo.InvariantCulture);

    [GeneratedRegex($@"^[(\[]?(?<from>{Number})°?(-|\s?[–—]\s?| - | to | bis |\.\.)(?<to>{Number})°?[)\]]?$")]
    private static partial Regex Span();

    // A class with one end has no middle. It counts as a value, so that it is refused and not passed over as a note.
    [GeneratedRegex($@"^([<>≤≥]=?\s?{Number}|{Number}\s?\+)")]
    private static partial Regex Open();
}
