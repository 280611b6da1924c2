using System.Text.RegularExpressions;

namespace ClusterFarm.Studio.Roses;

/// <summary>The compass names of one rose. They are read together, since what O and NNE mean depends on the others.</summary>
internal sealed partial class Compass
{
    private static readonly string[] Sixteen = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".Split(' ');

    // As windPRO and WAsP name sectors of 30°
    private static readonly string[] Twelve = "N NNE ENE E ESE SSE S SSW WSW W WNW NNW".Split(' ');

    private static readonly (string Letter, Regex Words)[] Words =
    [
        ("N", new("NORTH|NOORD|NORD|NORTE")), ("S", new("SOUTH|ZUID|S[UÜY]D|SUR|Z")), ("W", new("OUEST|OESTE|OVEST|WEST|VEST|V")),
        ("E", new("EAST|OO?ST|[ØÖ]ST|ESTE?|[ØÖ]")),
    ];

    private readonly string[] points;
    private readonly char? meaningOfO;

    /// <param name="cells">All the rose's directions, of which any may be names.</param>
    public Compass(IEnumerable<string> cells)
    {
        string[] names = [.. cells.Distinct().Select(Letters).OfType<string>().Distinct()];
        var letters = string.Concat(names);

        // O is Ost beside a W, and ouest or oeste beside an E.
        meaningOfO = (letters.Contains('W'), letters.Contains('E')) switch { (true, false) => 'E', (false, true) => 'W', _ => null };
        var english = names.Select(name => name.Replace('O', meaningOfO ?? 'O')).ToHashSet();
        points = english.SetEquals(Twelve) ? Twelve : Sixteen;
        Remark = names.Length == 0 ? null
            : $"names on a compass of {points.Length} points"
                + (letters.Contains('O') && meaningOfO is not null ? $", with O for {(meaningOfO == 'E' ? "east" : "west")}" : "");
    }

    /// <summary>How the names were taken; null if there are none.</summary>
    public string? Remark { get; }

    public static bool IsName(string cell) => Letters(cell) is not null;

    /// <summary>The direction that a cell names (deg); null if it is no name, or holds an O that may be east or west.</summary>
    public double? Degrees(string cell) =>
        Array.IndexOf(points, Letters(cell)?.Replace('O', meaningOfO ?? 'O')) is >= 0 and var point ? 360.0 * point / points.Length : null;

    private static string? Letters(string cell)
    {
        if (cell.Length is 0 or > 30 || !char.IsLetter(cell[0]))
        {
            return null;
        }

        var letters = Words.Aggregate(
            Joints().Replace(cell.ToUpperInvariant(), ""), (rest, entry) => entry.Words.Replace(rest, entry.Letter));
        return Sixteen.Contains(letters.Replace('O', 'E')) ? letters : null;
    }

    [GeneratedRegex(@"[-\s._]")]
    private static partial Regex Joints();
}
