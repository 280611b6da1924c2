namespace ClusterFarm.Studio.Setup;

/// <summary>The text of one of our own decks, whose lines are <c>value keyword - meaning</c>, with values replaced by keyword.</summary>
internal sealed class DeckTemplate(string text)
{
    private const int ValueWidth = 14, KeywordWidth = 17;
    private readonly List<string> lines = [.. text.TrimEnd('\n').Split('\n')];

    /// <summary>Replaces the second line, which describes the case.</summary>
    public DeckTemplate Title(string title)
    {
        lines[1] = title.ReplaceLineEndings(" ");
        return this;
    }

    /// <summary>Replaces a value with text as it is to be typed, quotes included.</summary>
    public DeckTemplate Set(string keyword, string value)
    {
        var index = Find(keyword);
        lines[index] = $"{value,-ValueWidth} {lines[index][KeywordStart(lines[index], keyword)..]}";
        return this;
    }

    /// <summary>Replaces a value with a number, or a list of them.</summary>
    public DeckTemplate Set(string keyword, params double[] values) => Set(keyword, string.Join(", ", values.Select(Number)));

    /// <summary>Adds a line of one of ClusterFarm's own keywords, below another's.</summary>
    public DeckTemplate Insert(string after, string keyword, string value, string meaning)
    {
        lines.Insert(Find(after) + 1, Line(keyword, value, meaning));
        return this;
    }

    /// <summary>Adds such a line at the end, where FAST.Farm does not read.</summary>
    public DeckTemplate Append(string keyword, string value, string meaning)
    {
        lines.Add(Line(keyword, value, meaning));
        return this;
    }

    /// <summary>Replaces the rows of the table that follows a count and two heading lines, and sets the count.</summary>
    public DeckTemplate Table(string countKeyword, IReadOnlyList<string> rows)
    {
        var index = Find(countKeyword);
        lines.RemoveRange(index + 3, int.Parse(lines[index][..KeywordStart(lines[index], countKeyword)]));
        lines.InsertRange(index + 3, rows);
        return Set(countKeyword, rows.Count);
    }

    /// <summary>Replaces the output channels; each argument becomes one line.</summary>
    public DeckTemplate Channels(params IEnumerable<string> channels)
    {
        var first = Find("OutList") + 1;
        lines.RemoveRange(first, lines.IndexOf("END", first) - first);
        lines.InsertRange(first, channels.Select(names => $"\"{names}\""));
        return this;
    }

    /// <summary>A number without the noise of binary fractions.</summary>
    public static string Number(double value) => (Math.Round(value, 9) + 0.0).ToString("G12");

    public override string ToString() => string.Join('\n', lines) + '\n';

    private static string Line(string keyword, string value, string meaning) => $"{value,-ValueWidth} {keyword,-KeywordWidth} - {meaning}";

    private int Find(string keyword)
    {
        var index = lines.FindIndex(2, line => KeywordStart(line, keyword) >= 0);
        return index >= 0 ? index : throw new ArgumentException($"The deck has no {keyword}.", nameof(keyword));
    }

    private static int KeywordStart(string line, string keyword)
    {
        var meaning = line.LastIndexOf(" - ", StringComparison.Ordinal);
        var head = line.AsSpan(0, Math.Max(meaning, 0)).TrimEnd();
        return head.EndsWith(" " + keyword, StringComparison.OrdinalIgnoreCase) ? head.Length - keyword.Length : -1;
    }
}
