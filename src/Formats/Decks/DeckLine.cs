namespace ClusterFarm.Formats.Decks;

/// <summary>One line of a text input. Blanks, tabs, commas and semicolons separate its words; quotes keep them together.</summary>
public sealed class DeckLine(string text, Location where)
{
    private static readonly string[] SpreadsheetErrors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

    private List<Token>? tokens;
    private string? label;

    /// <summary>The line as written.</summary>
    public string Text => text;

    /// <summary>Its file and number.</summary>
    public Location Where => where;

    /// <summary>Its words.</summary>
    public IReadOnlyList<Token> Tokens => tokens ??= Split(text);

    /// <summary>Whether it holds no word.</summary>
    public bool IsBlank => Tokens.Count == 0;

    /// <summary>Whether it is a section divider or a comment.</summary>
    public bool IsDivider => text.AsSpan().TrimStart() is ['-', '-', ..] or ['=' or '!' or '#' or '%' or '*', ..]
        && !IsSpreadsheetError(text.AsSpan().TrimStart());

    /// <summary>Whether it begins with a number, a logical, a quoted string or DEFAULT.</summary>
    public bool StartsWithValue => !IsDivider && !IsBlank && Tokens[0].LooksLikeValue;

    /// <summary>The word after the values, in the form of <see cref="Key"/>; empty if there is none.</summary>
    internal string Label => label ??= FindLabel();

    /// <summary>A label in the form in which labels are compared: <c>BlPitch(1)</c> and <c>BLPITCH1</c> are the same.</summary>
    internal static string Key(string name) =>
        (name.AsSpan().ContainsAny("()[]") ? string.Concat(name.Split('(', ')', '[', ']')) : name).TrimEnd('-', ':').ToUpperInvariant();

    /// <summary>The line up to its first <c>!</c>, <c>#</c> or <c>%</c> outside double quotes, trimmed.</summary>
    public DeckLine WithoutComment()
    {
        int cut = text.AsSpan().IndexOfAny('!', '#', '%');
        while (cut >= 0 && text.AsSpan(0, cut).Count('"') % 2 == 1 && text.IndexOf('"', cut) is > 0 and int close)
        {
            cut = text.IndexOfAny(['!', '#', '%'], close);
        }

        return new((cut < 0 || IsSpreadsheetError(text.AsSpan(cut)) ? text : text[..cut]).Trim(), where);
    }

    /// <summary>The line with points for commas, if it is a spreadsheet's row of decimal commas between semicolons.</summary>
    internal DeckLine WithDecimalPoints() =>
        text.Contains(';') && HasDecimalCommas() && Tokens.Count(word => word.Follower == ';') >= text.Count(',') - 1
            ? new(text.Replace(',', '.'), where)
            : this;

    /// <summary>How many words stand before the first inner cell that commas or semicolons leave empty; -1 if none is.</summary>
    internal int EmptyCell()
    {
        bool open = false;
        for (int index = text.Length - text.AsSpan().TrimStart(" \t,;").Length; index < text.Length; index++)
        {
            if (text[index] is ',' or ';' && open)
            {
                return Split(text[..index]).Count;
            }

            open = text[index] is ',' or ';' || (open && text[index] <= ' ');
        }

        return -1;
    }

    /// <summary>
    /// Whether the leading numbers look like decimals written with commas, as in <c>0,5  1,25</c>:
    /// no points, and commas that join numbers in pairs while something else separates the pairs.
    /// </summary>
    internal bool HasDecimalCommas()
    {
        bool joined = false, separated = false, previous = false;
        for (int index = 0; index < Tokens.Count && Tokens[index].StartsLikeNumber; index++)
        {
            bool more = index + 1 < Tokens.Count && Tokens[index + 1].StartsLikeNumber;
            bool joins = JoinsNext(index);
            if (Tokens[index].Text.Contains('.') || (joins && previous))
            {
                return false;
            }

            (joined, separated, previous) = (joined || joins, separated || (more && !joins), joins);
        }

        return joined && separated;
    }

    /// <summary>
    /// The first word, up to a position, at which a comma seems to stand inside a number, as in <c>1.5  0,7  2</c> or
    /// <c>600,000,000  2</c>, while other numbers of the line are separated without one; -1 if there is none.
    /// </summary>
    internal int SplitNumber(int last)
    {
        for (int index = 0; index <= last && index < Tokens.Count; index++)
        {
            if (JoinsNext(index) && (index == 0 || !HasComma(index - 1))
                && (!HasComma(index + 1) || Tokens[index + 1].Text.StartsWith("00", StringComparison.Ordinal))
                && Enumerable.Range(1, Tokens.Count - 1).Any(
                    next => Tokens[next - 1].StartsLikeNumber && !HasComma(next - 1) && Tokens[next].StartsLikeNumber))
            {
                return index;
            }
        }

        return -1;

        bool HasComma(int index) => Tokens[index].Follower is ',' or Glue;
    }

    /// <summary>Whether a word is a whole number followed at once by a comma and digits.</summary>
    internal bool JoinsNext(int index) =>
        index + 1 < Tokens.Count && Tokens[index] is { Follower: Glue, StartsLikeNumber: true } && !Tokens[index].Text.Contains('.');

    // Stands for a comma with a digit right behind it.
    private const char Glue = '0';

    // These begin like comments, but stand where a value should.
    private static bool IsSpreadsheetError(ReadOnlySpan<char> rest)
    {
        foreach (string error in SpreadsheetErrors)
        {
            if (rest.StartsWith(error, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsSeparator(char letter) => letter is <= ' ' or ',' or ';';

    private static List<Token> Split(string text)
    {
        List<Token> words = [];
        for (int start = 0; start < text.Length; start++)
        {
            if (IsSeparator(text[start]))
            {
                continue;
            }

            bool quoted = text[start] is '"' or '\'';
            int end = quoted ? text.IndexOf(text[start], ++start) : -1;
            if (end < 0)
            {
                end = start;
                while (end < text.Length && !IsSeparator(text[end]) && text[end] != '"' && (text[end] != '!' || end == start))
                {
                    end++;
                }
            }

            char follower = text.AsSpan(end) switch { [',', >= '0' and <= '9', ..] => Glue, [char next, ..] => next, _ => ' ' };
            words.Add(new(text[start..end], quoted, follower));
            start = follower == '!' ? end - 1 : end;
        }

        return words;
    }

    private string FindLabel()
    {
        for (int index = 1; index < Tokens.Count && !IsDivider; index++)
        {
            bool listed = Tokens[index - 1].Follower == ',' && !Tokens[index - 1].LooksLikeValue;
            if (!Tokens[index].LooksLikeValue && !listed)
            {
                return Key(Tokens[index].Text);
            }
        }

        return "";
    }
}
