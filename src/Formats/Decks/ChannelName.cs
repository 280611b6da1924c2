namespace ClusterFarm.Formats.Decks;

/// <summary>One name of an <c>OutList</c>, as typed.</summary>
public readonly record struct ChannelName(string Text, Location Where)
{
    /// <summary>Looks the name up: as it stands, then without a negating <c>-</c>, <c>_</c>, <c>m</c> or <c>M</c>.</summary>
    /// <param name="find">Gives the channel of a name in upper case, or null.</param>
    /// <returns>The channel, null if there is none, and its sign.</returns>
    public (T? Channel, int Sign) Resolve<T>(Func<string, T?> find)
    {
        string name = Text.ToUpperInvariant();
        return find(name) is { } channel ? (channel, 1) : name is ['-' or '_' or 'M', _, ..] ? (find(name[1..]), -1) : (default, 1);
    }

    /// <summary>Reads names from a line of a deck on, up to END.</summary>
    public static IReadOnlyList<ChannelName> ReadList(Deck deck, int start)
    {
        List<ChannelName> names = [];
        for (int index = start; index < deck.Lines.Count; index++)
        {
            DeckLine line = deck.Lines[index];
            List<string> words = line.IsDivider ? [] : Words(line.Text.Trim());
            if (words is [string word, ..] && word.StartsWith("END", StringComparison.OrdinalIgnoreCase))
            {
                deck.Problems.Inputs.Add(
                    deck.Lines[Math.Max(0, start - 1)].Where, "OutList", string.Join(", ", names.Select(name => name.Text)));
                return names;
            }

            names.AddRange(words.Select(text => new ChannelName(text, line.Where)));
        }

        throw new InputException(deck.End, "the file ends inside OutList; close the list with a line that begins with END");
    }

    private static List<string> Words(string text)
    {
        bool opened = text is ['"' or '\'', ..];
        int close = opened ? text.IndexOf(text[0], 1) : text.IndexOf('"');
        text = text[(opened ? 1 : 0)..(close < 0 ? text.Length : close)];
        List<string> words = [];
        bool enclosed = opened && close > 0, listed = true;
        foreach (Token token in new DeckLine(text, default).Tokens)
        {
            // Without both quotes, only commas and semicolons tell further names from a description.
            if (token.Text is "-" or ['!' or '#' or '%', ..] || !(listed || enclosed))
            {
                break;
            }

            words.Add(token.Text.TrimEnd('\''));
            listed = token.Follower is ',' or ';';
        }

        words.RemoveAll(word => word.Length == 0);
        return words;
    }
}
