namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>Something that a column may hold, and how its heading is known. Lists of words are separated by blanks.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Units">The units that it may have; the first, where none is named.</param>
/// <param name="Ranks">Lists of the words that name it, the surest first.</param>
internal sealed record Quantity(string Name, Unit[] Units, params string[] Ranks)
{
    private const string Fillers = "in of the at de del du la en der die di da do value turbine wtg wt wea";

    /// <summary>Further words that its heading may hold without meaning something else.</summary>
    public string Also { get; init; } = "";

    /// <summary>Words that show a heading to be another quantity's.</summary>
    public string Never { get; init; } = "";

    /// <summary>Whether it never reaches a thousand, so that the mark in 9,176 can only be the decimal one.</summary>
    public bool IsSmall { get; init; }

    /// <summary>How well a heading fits: 0 if not at all. One whose every word is known beats any that has others.</summary>
    public int Fit(Heading heading) => Array.FindIndex(Ranks, heading.HasAny) is >= 0 and var rank && !heading.HasAny(Never)
        ? Ranks.Length - rank + (Unknown(heading).Any() ? 0 : Ranks.Length)
        : 0;

    /// <summary>The words of a heading that say nothing known about this quantity.</summary>
    public IEnumerable<string> Unknown(Heading heading) => heading.Words
        .Except(Ranks.Append(Also).Append(Fillers).SelectMany(words => words.Split(' '))).Except(Units.SelectMany(unit => unit.Spellings));

    /// <summary>The units that a heading names.</summary>
    public Unit[] UnitsIn(Heading heading) => Array.FindAll(Units, unit => unit.Spellings.Intersect(heading.Words).Any());
}
