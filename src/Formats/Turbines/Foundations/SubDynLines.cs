using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;

namespace ClusterFarm.Formats.Turbines.Foundations;

/// <summary>
/// Walks through a SubDyn file. OpenFAST reads it by position, and its labels differ between decks and repeat within them, so the
/// lines that releases add or drop are told by what they hold.
/// </summary>
internal sealed class SubDynLines(Deck deck)
{
    /// <summary>The index of the next line, which at first is the one after the title.</summary>
    public int Next { get; private set; } = 2;

    /// <summary>Whether the next line holds True or False.</summary>
    public bool AtFlag => IsFlag(Next);

    /// <summary>Whether the next line holds a number.</summary>
    public bool AtNumber => HoldsNumber(Next);

    /// <summary>Whether a number stands on the line after the next.</summary>
    public bool BeforeNumber => HoldsNumber(Next + 1);

    /// <summary>Takes the next line.</summary>
    public Entry Take(string keyword) => deck.At(Next++, keyword);

    /// <summary>Passes over the heading of the part that begins with a keyword.</summary>
    public void Heading(string before)
    {
        Entry heading = Take(before);
        if (heading.Line.StartsWithValue)
        {
            throw new InputException(
                heading.Where, $"the heading before {before} should stand here; check the counts of rows above, and for a missing line");
        }
    }

    /// <summary>Takes a table, from its heading on.</summary>
    public (Entry Count, TableRow[] Rows) Table(string keyword, int least = 0)
    {
        Heading(keyword);
        Entry count = Take(keyword);
        int rows = count.Count(least);
        DeckTable table = new(deck, $"the table of {keyword}", Next, headings: 2, rows) { HoldsLists = keyword == "NMOutputs" };
        Next = table.End;
        return Next < deck.Lines.Count && deck.Lines[Next].Tokens is [{ StartsLikeNumber: true }, { StartsLikeNumber: true }, ..]
            ? throw count.Failure($"does not count the row on line {deck.Lines[Next].Where.Line}; raise it, or remove the spare rows")
            : (count, [.. Enumerable.Range(0, rows).Select(index => new TableRow(deck, table, index, $"the table of {keyword}"))]);
    }

    /// <summary>The number of tables from here to the output's settings, whether or not their counts are right.</summary>
    public int TablesAhead() => Enumerable.Range(Next + 1, Math.Max(0, deck.Lines.Count - Next - 1))
        .TakeWhile(index => !IsFlag(index))
        .Count(index => HoldsNumber(index) && !HoldsNumber(index - 1) && !HoldsNumber(index + 1) && IsCount(index));

    /// <summary>A table's only row also has no number above or below it, but its second word is one.</summary>
    private bool IsCount(int index) => deck.Lines[index].Tokens is not [_, { StartsLikeNumber: true }, ..];

    private bool HoldsNumber(int index) => index < deck.Lines.Count && deck.Lines[index].Tokens is [{ StartsLikeNumber: true }, ..];

    private bool IsFlag(int index) =>
        index < deck.Lines.Count && deck.Lines[index] is { StartsWithValue: true } line && line.Tokens[0].TryFlag(out _);
}
