namespace ClusterFarm.Formats.Decks;

/// <summary>What becomes of a keyword's value.</summary>
public enum Treatment
{
    /// <summary>It is read wherever the case uses it, and acts as in OpenFAST or is refused by value.</summary>
    Honoured,

    /// <summary>It cannot change a result, and is never read.</summary>
    WithoutEffect,

    /// <summary>It asks for something that ClusterFarm lacks, and is read only to say so.</summary>
    Refused,
}

/// <summary>A keyword or a table's column, under all its spellings, and what becomes of it.</summary>
/// <param name="Reason">Why it has no effect, or what it asks for; empty if it is honoured.</param>
public sealed record ClassedKeyword(string Name, Treatment Treatment, string Reason);

/// <summary>Every keyword of one kind of file, in all releases, each honoured, without effect or refused.</summary>
/// <remarks>
/// Blanks separate keywords. <c>Name|Alias</c> gives other spellings, and <c>BlPitch#</c> stands for the name with any index or none.
/// <see cref="Deck.Classed"/> warns of a user's keyword that is in no class, and the tests hold each reader to its classes.
/// </remarks>
/// <param name="file">What messages call the file, such as "ElastoDyn's file".</param>
public sealed class KeywordClasses(string file)
{
    /// <summary>Why a module's Echo and SumPrint have no effect.</summary>
    public const string NoListings = "modules write no echo or summary; the farm's Echo lists every value that is used";

    private readonly List<ClassedKeyword> all = [];
    private readonly Dictionary<string, ClassedKeyword> byKey = [];

    /// <summary>What messages call the file.</summary>
    public string File => file;

    /// <summary>The keywords, in the order in which they were classed.</summary>
    public IReadOnlyList<ClassedKeyword> All => all;

    /// <summary>Adds keywords that are read wherever a case uses them.</summary>
    public KeywordClasses Honoured(string keywords) => Add(keywords, Treatment.Honoured, "");

    /// <summary>Adds keywords that cannot change a result, for one reason.</summary>
    public KeywordClasses WithoutEffect(string keywords, string reason) => Add(keywords, Treatment.WithoutEffect, reason);

    /// <summary>Adds keywords that draw an error unless they are off, or a warning if they ask only for an output.</summary>
    public KeywordClasses Refused(string keywords, string what) => Add(keywords, Treatment.Refused, what);

    /// <summary>The class of a label in any letter case; null if it has none.</summary>
    public ClassedKeyword? Find(string label)
    {
        string key = DeckLine.Key(label);
        return byKey.GetValueOrDefault(key) ?? byKey.GetValueOrDefault($"{key.AsSpan().TrimEnd("0123456789")}#");
    }

    /// <summary>Warns if a keyword is in no class.</summary>
    internal void WarnIfOther(string keyword, Location where, Problems problems)
    {
        if (Find(keyword) is null)
        {
            problems.Warn(
                where, $"{Token.Shorten(keyword, 40)} is no keyword of {file} in releases 3.0 to 5.0, and sets nothing; "
                + "correct its spelling, or remove the line");
        }
    }

    /// <summary>Warns of each line that sets a keyword in no class.</summary>
    /// <param name="first">The index of the first line to look at; earlier ones are known by their position.</param>
    internal void WarnOfOthers(Deck deck, int first)
    {
        bool inChannels = false, pastChannels = false;
        for (int index = first; index < deck.Lines.Count; index++)
        {
            DeckLine line = deck.Lines[index];
            bool isTitle = line.Where.File == deck.Path && line.Where.Line <= 2;

            // People keep the channels that they do not want just now behind END.
            if (line.IsBlank || line.IsDivider || isTitle || (!inChannels && pastChannels && line.Tokens[0].Quoted))
            {
                continue;
            }

            string word = line.Tokens[0].Text.TrimStart();
            if (inChannels)
            {
                inChannels = !word.StartsWith("END", StringComparison.OrdinalIgnoreCase);
            }
            else if (word.StartsWith("OutList", StringComparison.OrdinalIgnoreCase) || line.Label == "OUTLIST")
            {
                inChannels = pastChannels = true;
            }
            else if (KeywordOf(line, index > 0 ? deck.Lines[index - 1] : null) is { } keyword)
            {
                WarnIfOther(keyword, line.Where, deck.Problems);
            }
        }
    }

    /// <summary>The keyword that a line evidently sets; null for a heading, a table's row or a further name of a list of files.</summary>
    private static string? KeywordOf(DeckLine line, DeckLine? before)
    {
        IReadOnlyList<Token> words = line.Tokens;
        int label = 1;
        while (label < words.Count && words[label].LooksLikeValue)
        {
            label++;
        }

        bool described = label + 1 < words.Count && words[label + 1].Text == "-";
        if (!line.StartsWithValue && label > 1)
        {
            // The name first, as in "TipLoss True".
            return (label == 2 && words.Count == 2) || (label < words.Count && words[label].Text == "-") ? Named(words[0]) : null;
        }

        bool listsFiles = words[0].Quoted && before?.Tokens is [{ Quoted: true }, ..];
        return label < words.Count && (described || (label == 1 && line.StartsWithValue && !listsFiles)) ? Named(words[label]) : null;

        static string? Named(Token word) => char.IsAsciiLetter(word.Text[0]) ? word.Text : null;
    }

    private KeywordClasses Add(string keywords, Treatment treatment, string reason)
    {
        foreach (string spellings in keywords.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries))
        {
            all.Add(new(spellings, treatment, reason));
            foreach (string name in spellings.Split('|'))
            {
                byKey.Add(DeckLine.Key(name), all[^1]);
            }
        }

        return this;
    }
}
