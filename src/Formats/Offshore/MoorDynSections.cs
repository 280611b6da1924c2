using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The sections of a MoorDyn file. A line that holds <c>---</c> starts one, and a keyword in that line says which.</summary>
internal sealed class MoorDynSections
{
    // The first keyword of each row is the section's name. Rows are tried in order, since LINE TYPES and ROD TYPES resemble later ones.
    private static readonly string[][] Keywords =
    [
        ["LINE TYPES", "LINE DICTIONARY"], ["ROD TYPES", "ROD DICTIONARY"], ["BODIES", "BODY LIST", "BODY PROPERTIES"],
        ["RODS", "ROD LIST", "ROD PROPERTIES"], ["POINTS", "POINT LIST", "POINT PROPERTIES", "CONNECTION PROPERTIES", "NODE PROPERTIES"],
        ["LINES", "LINE LIST", "LINE PROPERTIES"], ["EXTERNAL LOADS"], ["CONTROL"], ["FAILURE"], ["OPTIONS"], ["OUTPUT"],
    ];

    private readonly Dictionary<string, (int Start, int End)> found = [];

    public MoorDynSections(Deck deck)
    {
        Deck = deck;
        var starts =
            Enumerable.Range(0, deck.Lines.Count).Where(index => deck.Lines[index].Text.Contains("---", StringComparison.Ordinal)).ToList();
        for (var i = 0; i < starts.Count; i++)
        {
            var (heading, end) = (deck.Lines[starts[i]], i + 1 < starts.Count ? starts[i + 1] : deck.Lines.Count);

            // The first line is often a title, in which only capitals are taken for a keyword.
            var comparison = starts[i] == 0 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            var name = Array.Find(Keywords, row => Array.Exists(row, keyword => heading.Text.Contains(keyword, comparison)))?[0];
            if (name is "BODIES" or "RODS" or "EXTERNAL LOADS" or "CONTROL" or "FAILURE" && end > starts[i] + 3)
            {
                var wayOut = Refusals.WayOut(deck.Problems);
                deck.Problems.Error(
                    heading.Where, $"the {name} section has entries, which ClusterFarm does not model; remove them{wayOut}");
            }

            if (name is not null && end > starts[i] + 1 && !found.TryAdd(name, (starts[i] + 1, end)))
            {
                throw new InputException(heading.Where, $"this is a second {name} section; join the two");
            }

            WarnOfLostLines(name, starts[i], end);
        }
    }

    public Deck Deck { get; }

    /// <summary>Whether the file is in the layout of MoorDyn 1, which OpenFAST read up to 3.2: each table begins with its count.</summary>
    public bool IsVersion1 => found.TryGetValue("LINE TYPES", out var range) && IsCount(range.Start);

    /// <summary>The rows of a section that must be there, after its two lines of headings.</summary>
    /// <param name="countKeyword">The keyword of the number of rows in version 1.</param>
    public TableRow[] Table(string name, string countKeyword)
    {
        var (start, end) = found.GetValueOrDefault(name);
        var count = start > 0 && IsCount(start) ? Deck.At(start, countKeyword) : null;
        var headings = count is null ? start : start + 1;
        if (end <= headings + 2)
        {
            throw new InputException(
                start > 0 ? Deck.Lines[start - 1].Where : new(Deck.Path),
                $"needs a section headed \"--- {name} ---\", with a line of names, a line of units and at least one row");
        }

        if (IsVersion1 != count is not null)
        {
            throw new InputException(
                Deck.Lines[start].Where,
                $"this table is in the layout of MoorDyn {(IsVersion1 ? "2, without" : "1, with")} {countKeyword}, but LINE TYPES is not; "
                + "use one version's layout for all three tables");
        }

        if (Deck.Lines[headings + 1].Tokens.Take(2).Any(token => token.TryReal(out _)))
        {
            throw new InputException(
                Deck.Lines[headings + 1].Where, $"{name} needs a line of names and a line of units above this row; add the missing one");
        }

        var rows = end - headings - 2;
        return count is null || count.Count() == rows
            ? TableRow.Read(Deck, name, headings, 2, rows)
            : throw count.Failure($"is not the number of rows below it; use {rows}");
    }

    /// <summary>The indices of the lines of a section, which may be absent.</summary>
    public IEnumerable<int> Lines(string name) =>
        found.TryGetValue(name, out var range) ? Enumerable.Range(range.Start, range.End - range.Start) : [];

    /// <summary>The names in the OUTPUTS section, which ends at END or with the section.</summary>
    public IEnumerable<ChannelName> ChannelNames() => Lines("OUTPUT")
        .Select(index => Deck.Lines[index])
        .TakeWhile(line => !line.Text.TrimStart('"').StartsWith("END", StringComparison.OrdinalIgnoreCase))
        .SelectMany(line => (line.Tokens is [{ Quoted: true } list, ..] ? new DeckLine(list.Text, line.Where) : line).Tokens
            .TakeWhile(token => token.Text != "-").Select(token => new ChannelName(token.Text, line.Where)));

    private bool IsCount(int index) => Deck.Lines[index].Tokens is [{ StartsLikeNumber: true }, { Text: ['N' or 'n', ..] }, ..];

    /// <summary>MoorDyn passes over these without a word, and the results are its own; but they are seldom meant.</summary>
    private void WarnOfLostLines(string? name, int start, int end)
    {
        var lines = Deck.Lines;
        if (name is null && found.Count > 0 && Enumerable.Range(start, end - start).Any(index => lines[index].StartsWithValue))
        {
            Deck.Problems.Warn(
                lines[start].Where,
                $"--- starts a section here that MoorDyn does not know, so the values up to line {lines[end - 1].Where.Line} have no "
                + "effect; correct its name, or begin a comment with #");
        }

        if (name is not (null or "OUTPUT") && end == lines.Count && end > start + 1)
        {
            Deck.Problems.Warn(lines[^1].Where, $"the file ends inside {name}, and may be cut short; if it is whole, end it with ---");
        }
    }
}
