namespace ClusterFarm.Formats.Decks;

/// <summary>An input file whose values are asked for by keyword, in any order: <c>deck["TipRad"].Real(Bounds.Positive)</c>.</summary>
/// <remarks>
/// A keyword may list aliases, as in <c>"Wake_Mod|WakeMod"</c>. Only what is asked for is validated, and it is noted in
/// <see cref="Problems.Inputs"/>. A bad real or logical is recorded as an error and reading goes on with a stand-in, so that all are
/// reported together; a bad count, switch, path or table, or a missing line, throws <see cref="InputException"/>.
/// </remarks>
public sealed class Deck
{
    private readonly List<DeckLine> lines;
    private readonly Positions? positions;
    private Dictionary<string, List<int>>? labelled;

    private Deck(string path, List<DeckLine> lines, Problems problems, Positions? positions) =>
        (Path, this.lines, Problems, this.positions) = (path, lines, problems, positions);

    /// <summary>The file's path.</summary>
    public string Path { get; }

    /// <summary>Where complaints go.</summary>
    public Problems Problems { get; }

    /// <summary>The lines: all of a positional file, or what is left of a name-checked one without its comments.</summary>
    public IReadOnlyList<DeckLine> Lines => lines;

    /// <summary>The second line, which describes the case.</summary>
    public string Title => lines.Count > 1 ? lines[1].Text.Trim() : "";

    /// <summary>The first release whose layout fits the file best; null if it was opened without a layout.</summary>
    public Version? Version => positions?.Version;

    /// <summary>Whether a value was unusable, so that stand-ins are about and checks between values mean nothing.</summary>
    public bool HasBadValues => BadValues > 0;

    /// <summary>How often a stand-in has been given for a value.</summary>
    internal int BadValues { get; set; }

    /// <summary>The keywords of this kind of file, once <see cref="Classed"/> has given them.</summary>
    internal KeywordClasses? Classes { get; private set; }

    /// <summary>The line of a keyword, which must exist.</summary>
    public Entry this[string keyword] => Find(keyword) ?? throw Missing(keyword);

    /// <summary>Opens a file that OpenFAST reads by position. With a layout, labels may be wrong, repeated or missing.</summary>
    public static Deck Open(string path, Location namedAt, Problems problems, DeckLayout? layout = null)
    {
        List<DeckLine> lines = TextFile.ReadLines(path, namedAt);
        return new(path, lines, problems, layout is null ? null : new(layout, lines, path, problems));
    }

    /// <summary>Opens a file that OpenFAST reads by name, with comments and <c>@</c> includes. <c>Name value</c> is valid too.</summary>
    public static Deck OpenNamed(string path, Location namedAt, Problems problems) =>
        new(path, TextFile.ReadContent(path, namedAt, problems), problems, null);

    /// <summary>Says what becomes of each keyword of this file, and warns of any line that sets another.</summary>
    public Deck Classed(KeywordClasses classes)
    {
        Problems.Inputs.Classes[Path] = Classes = classes;
        foreach ((string keyword, int line) in positions?.Placed() ?? [])
        {
            classes.WarnIfOther(keyword, lines[line].Where, Problems);
        }

        classes.WarnOfOthers(this, positions?.End ?? 0);
        return this;
    }

    /// <summary>Whether the file has a line for a keyword.</summary>
    public bool Has(string keyword) => Find(keyword) is not null;

    /// <summary>The line of a keyword, or null: <c>deck.Find("UAStartRad")?.Real() ?? 0</c>.</summary>
    public Entry? Find(string keyword)
    {
        foreach (string name in keyword.Split('|'))
        {
            string key = DeckLine.Key(name);
            if (positions is not null && positions.Knows(key))
            {
                if (positions.Find(key) is >= 0 and int line)
                {
                    positions.CheckLabel(key, Problems);
                    return new(this, line, name);
                }
            }
            else if (FindAll(name) is [Entry first, ..] all)
            {
                RequireAgreement(all);
                return first;
            }
        }

        return null;
    }

    /// <summary>The line of a keyword of ClusterFarm's own, wherever it stands: after the output list too, where FAST.Farm stops.</summary>
    public Entry? FindAnywhere(string keyword) => Find(keyword) ?? (FindAll(keyword) is [Entry first, ..] ? first : null);

    /// <summary>Every line that carries a label, in order.</summary>
    public IReadOnlyList<Entry> FindAll(string label)
    {
        string key = DeckLine.Key(label);
        List<int> found = (labelled ??= IndexLabels()).GetValueOrDefault(key) ?? [];

        // A title or a table's heading can hold a keyword by chance, so lines with evident values go first.
        List<int> evident = found.FindAll(
            index => lines[index].StartsWithValue || lines[index].Tokens is [_, { LooksLikeValue: true }, ..]);
        return (evident.Count > 0 && key != "OUTLIST" ? evident : found)
            .ConvertAll(index => new Entry(this, index, label, lines[index].Label == key ? 0 : 1));
    }

    /// <summary>The file cut into parts that each begin at a label, such as the tables of an airfoil at <c>Re</c>.</summary>
    public IReadOnlyList<Deck> Split(string label)
    {
        IReadOnlyList<Entry> starts = FindAll(label);
        var parts = new Deck[starts.Count];
        for (int part = 0; part < parts.Length; part++)
        {
            int end = part + 1 < parts.Length ? starts[part + 1].Index : lines.Count;
            parts[part] = new(Path, lines[starts[part].Index..end], Problems, null);
        }

        return parts;
    }

    /// <summary>A line by its index in <see cref="Lines"/>, under the name that messages are to use.</summary>
    public Entry At(int index, string keyword) => index < lines.Count
        ? new(this, index, keyword)
        : throw new InputException(End, $"the file ends before {keyword}; it seems to be cut short");

    internal Location End => lines.Count > 0 ? lines[^1].Where : new(Path);

    private Dictionary<string, List<int>> IndexLabels()
    {
        Dictionary<string, List<int>> index = [];
        for (int line = 0; line < lines.Count; line++)
        {
            if (lines[line].IsBlank || lines[line].IsDivider)
            {
                continue;
            }

            string leading = lines[line].StartsWithValue ? "" : DeckLine.Key(lines[line].Tokens[0].Text);
            foreach (string key in (ReadOnlySpan<string>)[lines[line].Label, leading == lines[line].Label ? "" : leading])
            {
                if (key.Length > 0 && !index.TryAdd(key, [line]))
                {
                    index[key].Add(line);
                }
            }
        }

        return index;
    }

    private static void RequireAgreement(IReadOnlyList<Entry> all)
    {
        foreach (Entry other in all)
        {
            if (other.Line.StartsWithValue && all[0].Line.StartsWithValue && !other.Line.Tokens[0].Is(all[0].Line.Tokens[0].Text))
            {
                throw new InputException(other.Where, $"{other.Keyword} is given here and on line {all[0].Where.Line}; remove one of them");
            }
        }
    }

    private InputException Missing(string keyword)
    {
        string name = keyword.Split('|')[0];
        Problem problem = positions is not null && positions.Knows(DeckLine.Key(name))
            ? positions.Missing(DeckLine.Key(name))
            : new(End with { File = Path, Line = End.File == Path ? End.Line : 0 },
                $"no line up to here is labelled {name}; add one, as \"value  {name}\", unless the file is cut short");
        return new(problem.Where, problem.Message);
    }
}
