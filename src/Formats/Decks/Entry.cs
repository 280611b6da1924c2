namespace ClusterFarm.Formats.Decks;

/// <summary>The line of one keyword, and the ways to read it. <see cref="Deck"/> says which errors are recorded and which thrown.</summary>
public sealed class Entry
{
    /// <summary>The most values in a list.</summary>
    public const int MaxCount = 1_000_000;

    private readonly int first;

    internal Entry(Deck deck, int index, string keyword, int first = 0) =>
        (Deck, Index, Keyword, this.first) = (deck, index, keyword, first);

    /// <summary>The file.</summary>
    public Deck Deck { get; }

    /// <summary>The line's index in <see cref="Deck.Lines"/>.</summary>
    public int Index { get; }

    /// <summary>The name that messages use.</summary>
    public string Keyword { get; }

    /// <summary>The line.</summary>
    public DeckLine Line => Deck.Lines[Index];

    /// <summary>Its place.</summary>
    public Location Where => Line.Where;

    /// <summary>The first value, unparsed; empty if there is none.</summary>
    public Token Value => first < Line.Tokens.Count ? Line.Tokens[first] : new("");

    /// <summary>Whether the value is DEFAULT.</summary>
    public bool IsDefault => Value.IsDefault;

    /// <summary>A real number.</summary>
    /// <param name="byDefault">What DEFAULT stands for, if it is allowed.</param>
    public double Real(Bounds bounds = default, double? byDefault = null)
    {
        if (IsDefault && byDefault is { } fallback)
        {
            return Note(fallback);
        }

        if (Line.JoinsNext(first))
        {
            return Reject($"{Keyword} = {Value.Shown},{Line.Tokens[first + 1].Shown} has a decimal comma; use a point", bounds.Sample);
        }

        return !Value.TryReal(out double value) ? Reject(Unreadable(Value, "a number"), bounds.Sample)
            : !bounds.Contains(value) ? Reject($"{Keyword} = {Value.Shown} must be {bounds}", bounds.Sample)
            : Note(value);
    }

    /// <summary>A whole number.</summary>
    public int Whole(Bounds bounds = default, int? byDefault = null)
    {
        if (IsDefault && byDefault is { } fallback)
        {
            return Note(fallback);
        }

        return !Value.TryInteger(out int value) ? throw new InputException(Where, Unreadable(Value, "a whole number"))
            : !bounds.Contains(value) ? throw Failure($"must be {bounds}")
            : Note(value);
    }

    /// <summary>A number of things, from a minimum to <see cref="MaxCount"/>.</summary>
    public int Count(int minimum = 0) => Whole(Bounds.Between(minimum, MaxCount));

    /// <summary>One of a few whole numbers.</summary>
    public int Switch(params ReadOnlySpan<int> allowed)
    {
        int value = Whole();
        return allowed.Contains(value) ? value : throw Failure($"must be one of {string.Join(", ", allowed.ToArray())}");
    }

    /// <summary>A logical.</summary>
    public bool Flag(bool? byDefault = null) =>
        IsDefault && byDefault is { } fallback ? Note(fallback)
        : Value.TryFlag(out bool value) ? Note(value)
        : Reject(Unreadable(Value, "True or False"), false);

    /// <summary>A word or a quoted string.</summary>
    public string Text() => Note(Value.Text.Trim());

    /// <summary>The path of a file that must exist.</summary>
    /// <param name="suffix">What is added to a name that is only a stem or a folder.</param>
    public string File(string suffix = "") => DeckPath.ExistingFile(Name() + suffix, Keyword, Where, Deck.Problems);

    /// <summary>A path that need not exist: a stem, a folder or a library.</summary>
    public string Path() => DeckPath.Resolve(Name(), Where, Deck.Problems);

    /// <summary>A list of reals, which may use repeat counts (<c>3*0.5</c>), go on over lines and be longer than needed.</summary>
    public double[] Reals(int count, Bounds bounds = default)
    {
        if (count > 1 && Line.HasDecimalCommas())
        {
            throw new InputException(Where, $"{Keyword} seems to have decimal commas; use points, and one kind of separator");
        }

        return List(count, bounds);
    }

    /// <summary>A list of whole numbers.</summary>
    public int[] Wholes(int count, Bounds bounds = default) => Array.ConvertAll(
        List(count, bounds),
        value => value == (int)value ? (int)value : throw new InputException(Where, $"{Keyword} holds {value}, but needs whole numbers"));

    /// <summary>
    /// The line a given number of lines further on, whatever its label: for lists and file names that OpenFAST does not check.
    /// </summary>
    public Entry Next(string keyword, int lines = 1) => Deck.At(Index + lines, keyword);

    /// <summary>The table that follows this line.</summary>
    /// <param name="name">What messages call it, such as "the blade table (NumBlNds)".</param>
    /// <param name="headings">The lines before the first row; the last two hold the columns' names and units.</param>
    public DeckTable Table(string name, int rows, int headings = 2) => new(Deck, name, Index + 1, headings, rows);

    /// <summary>The channel names that follow this line, up to END.</summary>
    public IReadOnlyList<ChannelName> Channels() => ChannelName.ReadList(Deck, Index + 1);

    /// <summary>Records an error that reads "Keyword = value complaint".</summary>
    public void Error(string complaint) => Deck.Problems.Error(Where, $"{Keyword} = {Value.Shown} {complaint}");

    /// <summary>Records a warning that reads "Keyword = value remark".</summary>
    public void Warn(string remark) => Deck.Problems.Warn(Where, $"{Keyword} = {Value.Shown} {remark}");

    /// <summary>Records an error unless a condition holds, or unless bad values of this file make the condition meaningless.</summary>
    public void Require(bool condition, string complaint)
    {
        if (!condition && !Deck.HasBadValues)
        {
            Error(complaint);
        }
    }

    /// <summary>An exception that reads "Keyword = value complaint".</summary>
    public InputException Failure(string complaint) => new(Where, $"{Keyword} = {Value.Shown} {complaint}");

    /// <summary>Notes a digest of a file that foreign code reads or runs, if there is such a file, and returns its path.</summary>
    public string NoteContent(string path)
    {
        if (System.IO.File.Exists(path))
        {
            Deck.Problems.Inputs.Add(Where, $"the file that {Keyword} names", FileDigest.Of(path));
        }

        return path;
    }

    /// <summary>Notes the value that this line resolves to, and returns it.</summary>
    public T Note<T>(T value) where T : notnull
    {
        Deck.Problems.Inputs.Add(Where, Keyword, value.ToString()!, IsDefault);
        return value;
    }

    private string Name() => Note(Value.Text.Trim().Replace('\\', '/'));

    private string Unreadable(Token token, string wanted) =>
        token.IsDefault ? $"{Keyword} has no default; give {wanted}"
        : token.Text.Length == 0 || token.Is(Keyword) ? $"{Keyword} has no value; give {wanted}"
        : $"{Keyword} must be {wanted}, but is \"{token.Shown}\"";

    private T Reject<T>(string message, T standIn)
    {
        Deck.Problems.Error(Where, message);
        Deck.BadValues++;
        return standIn;
    }

    private double[] List(int count, Bounds bounds)
    {
        List<double> values = [];
        (int line, int word) = (Index, first);
        while (values.Count < count)
        {
            IReadOnlyList<Token> words = Deck.Lines[line].Tokens;
            if (word >= words.Count && line + 1 < Deck.Lines.Count && Continues(words, Deck.Lines[line + 1]))
            {
                (line, word) = (line + 1, 0);
                continue;
            }

            Token token = word < words.Count ? words[word++] : new("");
            int star = token.Text.IndexOf('*'), repeats = 1;
            if ((star > 0 && !int.TryParse(token.Text.AsSpan(0, star), out repeats)) || repeats < 1
                || !new Token(token.Text[(star + 1)..]).TryReal(out double value))
            {
                string found = token.Text.Length > 0 ? $" before \"{token.Shown}\"" : "";
                throw new InputException(Where, $"{Keyword} needs {count} number{(count == 1 ? "" : "s")}, but has {values.Count}{found}");
            }

            value = bounds.Contains(value) ? value : Reject($"{Keyword} holds {value}, but its values must be {bounds}", bounds.Sample);
            values.AddRange(Enumerable.Repeat(value, Math.Min(repeats, count - values.Count)));
        }

        Note(string.Join(", ", values));
        return [.. values];
    }

    // A following line that has another keyword's label is not the rest of this list.
    private bool Continues(IReadOnlyList<Token> words, DeckLine next) =>
        words is [.., { Follower: ',' }] || next.Label.Length == 0 || next.Label == DeckLine.Key(Keyword);
}
