using System.Buffers;
using System.Text.RegularExpressions;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>
/// Cuts lines into cells. Quotes work as in RFC 4180, but one that was typed by hand (a ditto mark, seconds of arc, one left open)
/// stays text. A CSV library would let it open a quotation that swallows the next rows.
/// </summary>
internal static partial class CellSplitter
{
    private const string Blanks = " ", WideBlanks = "  ";
    private static readonly SearchValues<char> Ruling = SearchValues.Create("-=+|:;,`\t ");
    private const int TrialLines = 100, MostLinesInCell = 50;

    /// <summary>What may separate cells. Of two that fit a table equally well, the earlier is taken.</summary>
    public static readonly string[] Delimiters = [";", "\t", "|", ",", WideBlanks, Blanks];

    /// <summary>The delimiter that gives the most rows of numbers.</summary>
    public static string Detect(List<DeckLine> lines, Predicate<string>? isSpelled) =>
        Delimiters.MaxBy(delimiter => Rows(lines[..Math.Min(TrialLines, lines.Count)], delimiter, isSpelled).Count(IsCleanlySplit))!;

    /// <summary>Whether columns are only lined up, so that a heading's words may fall into several cells.</summary>
    public static bool IsBlank(string delimiter) => delimiter is Blanks or WideBlanks;

    /// <summary>The rows, without those that are empty or only a ruled line.</summary>
    public static List<SheetRow> Rows(List<DeckLine> lines, string delimiter, Predicate<string>? isSpelled)
    {
        List<SheetRow> rows = [];
        for (var index = 0; index < lines.Count; index++)
        {
            var cells = Cells(lines[index].Text, delimiter, out var isOpen);
            var row = new SheetRow(cells, lines[index].Text, lines[index].Where) { IsSpelled = isSpelled };
            row = isOpen && !row.IsMarked ? Continue(row, lines, ref index, delimiter) : row;
            if (row.Width > 0 && row.Text.AsSpan().ContainsAnyExcept(Ruling))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <param name="isOpen">Whether a cell begins with a quote that the text does not close.</param>
    public static string[] Cells(string text, string delimiter, out bool isOpen)
    {
        text = delimiter switch
        {
            Blanks => Gap().Replace(text.Trim(), " "),
            WideBlanks => WideGap().Replace(text.Trim(), "\t"),
            _ => text,
        };
        var mark = delimiter == WideBlanks ? '\t' : delimiter[0];
        List<string> cells = [];
        isOpen = false;
        for (var start = 0; start <= text.Length;)
        {
            var first = text.Length - text.AsSpan(start).TrimStart(' ').Length;
            var close = text.AsSpan(first) is ['"', ..] ? ClosingQuote(text, first, mark) : -1;
            isOpen |= close == text.Length;
            var isQuoted = close >= 0 && close < text.Length;
            var end = text.IndexOf(mark, isQuoted ? close : start) is >= 0 and var next ? next : text.Length;
            var cell = (isQuoted ? text[(first + 1)..close].Replace("\"\"", "\"") : text[start..end]).Trim().Trim('\u200B', '\uFEFF');

            // Between blanks, a unit in brackets belongs to the word before it.
            if (delimiter == Blanks && cell is ['(' or '[', ..] && cells is [.., [not ('(' or '[' or '-'), ..]])
            {
                cells[^1] += " " + cell;
            }
            else
            {
                cells.Add(cell);
            }

            start = end + 1;
        }

        return [.. cells];
    }

    /// <summary>Where a quotation ends: the text's length if it does not, and -1 if its first quote is only a character.</summary>
    private static int ClosingQuote(string text, int open, char mark)
    {
        var close = text.IndexOf('"', open + 1);
        while (close >= 0 && text.AsSpan(close + 1) is ['"', ..])
        {
            close = text.IndexOf('"', close + 2);
        }

        if (close < 0)
        {
            return text.Length;
        }

        var inside = text.AsSpan((open + 1)..close).Trim(' ');
        var after = text.AsSpan(close + 1);
        var endsCell = after.StartsWith(mark) || after.TrimStart(' ').IsEmpty || after.TrimStart(' ').StartsWith(mark);
        var areDittos = inside.StartsWith(mark) && inside.EndsWith(mark);
        return endsCell && !areDittos ? close : -1;
    }

    /// <summary>Joins the lines of a cell that holds line breaks, unless one of them is evidently a row of its own.</summary>
    private static SheetRow Continue(SheetRow row, List<DeckLine> lines, ref int index, string delimiter)
    {
        var text = row.Text;
        for (var last = index + 1; last < Math.Min(lines.Count, index + MostLinesInCell); last++)
        {
            var alone = row with { Cells = Cells(lines[last].Text, delimiter, out _) };
            text += "\n" + lines[last].Text;
            var cells = Cells(text, delimiter, out var isOpen);
            var isSwallowed = Array.Exists(cells, cell => cell.Contains('\n')) && !isOpen;
            if (alone.NumberColumns.Intersect(row.NumberColumns).Count() >= 2 || (isOpen && alone.HoldsNumbers) || !(isOpen || isSwallowed))
            {
                break;
            }

            if (!isOpen)
            {
                index = last;
                return row with { Cells = cells, Text = text };
            }
        }

        return row;
    }

    // With the wrong delimiter, the halves of two numbers end up in one cell.
    private static bool IsCleanlySplit(SheetRow row) =>
        row.HoldsNumbers && !row.Cells.Any(cell =>
            Fused().IsMatch(cell) && !NumberStyle.IsNumber(cell) && row.IsSpelled?.Invoke(cell) != true);

    [GeneratedRegex(@"^[-+0-9.,]+[ \t;|][-+0-9., \t;|]*$")]
    private static partial Regex Fused();

    [GeneratedRegex(@"[ \t]+")]
    private static partial Regex Gap();

    [GeneratedRegex(@"[ \t]{2,}|\t")]
    private static partial Regex WideGap();
}
