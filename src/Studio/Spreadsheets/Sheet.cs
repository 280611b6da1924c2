using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using CsvHelper;
using CsvHelper.Configuration;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>A row of a sheet, and the line on which it ends.</summary>
internal sealed record SheetRow(string[] Cells, Location Where)
{
    /// <summary>A cell; empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool HoldsNumbers => Cells.Count(NumberStyle.IsNumber) >= 2;
}

/// <summary>A table of numbers as a spreadsheet saved it: any delimiter and encoding, under titles, headings and units.</summary>
internal sealed partial class Sheet
{
    public const int MostRows = 100_000;
    private const int TrialLines = 60, LongestLine = 10_000;
    private static readonly string[] Delimiters = [";", "\t", "|", ",", " "];
    private readonly string delimiter;
    private readonly List<SheetRow> above;

    private Sheet(string delimiter, List<SheetRow> rows)
    {
        // A title may hold two numbers as well, but the row after it does not.
        var first = Enumerable.Range(0, rows.Count)
            .FirstOrDefault(n => rows[n].HoldsNumbers && rows.ElementAtOrDefault(n + 1)?.HoldsNumbers != false, -1);
        (this.delimiter, above, Rows) = (delimiter, rows[..(first >= 0 ? first : rows.FindLastIndex(row => row.HoldsNumbers))], rows);
    }

    /// <summary>The rows below the heading, without empty ones and comments.</summary>
    public IReadOnlyList<SheetRow> Rows { get; private set; }

    /// <summary>The words of each column's heading and unit, in lower case; empty until <see cref="FindColumns"/> has found one.</summary>
    public IReadOnlyList<string[]> Headings { get; private set; } = [];

    public static Sheet Read(string path)
    {
        var lines = TextFile.ReadLines(path, new(path));
        if (lines.Count > MostRows || lines.Exists(line => line.Text.Length > LongestLine))
        {
            throw new InputException(new(path), $"a table may have {MostRows} lines of {LongestLine} characters; this one is larger");
        }

        var delimiter = Delimiters.MaxBy(candidate => Split(lines.Take(TrialLines), candidate, path).Count(IsCleanlySplit))!;
        var rows = Split(lines, delimiter, path);
        return rows.Exists(row => row.HoldsNumbers)
            ? new(delimiter, rows)
            : throw new InputException(new(path), "no row holds two numbers; save the table as CSV, with one row for each entry");
    }

    /// <summary>The words of a heading, in lower case: "Easting (km)" and "easting_km" are both "easting", "km".</summary>
    public static string[] Words(string heading) => [.. Word().Matches(heading).Select(match => match.Value.ToLowerInvariant())];

    /// <summary>
    /// The columns whose headings hold one word of each set, or null if no row above the numbers names them all. A set's earlier
    /// words are preferred. Settles which rows are data.
    /// </summary>
    public int[]? FindColumns(params string[][] sets)
    {
        for (var index = above.Count - 1; index >= 0; index--)
        {
            var words = Array.ConvertAll(above[index].Cells, Words);
            var columns = Array.ConvertAll(sets, set => Column(words, set, above[index].Where));
            if (columns.Min() >= 0 && columns.Distinct().Count() == sets.Length)
            {
                var units = above[(index + 1)..]
                    .TakeWhile(row => row[columns[0]].Length > 0 && !row.Cells.Any(NumberStyle.IsNumber)).ToList();
                Headings = [.. words.Select((name, column) => name.Concat(units.SelectMany(row => Words(row[column]))).ToArray())];
                KeepRowsFrom(index + 1 + units.Count);
                return columns;
            }
        }

        return null;
    }

    /// <summary>For a table without a known heading: the columns in which its first row of numbers has them.</summary>
    public int[] NumberColumns()
    {
        KeepRowsFrom(Rows.TakeWhile(row => !row.HoldsNumbers).Count());
        return [.. Enumerable.Range(0, Rows[0].Cells.Length).Where(column => NumberStyle.IsNumber(Rows[0][column]))];
    }

    /// <summary>The numbers of a column. The decimal mark is the one that any cell of <paramref name="kin"/> proves.</summary>
    public double[] Numbers(int column, string name, int[] kin)
    {
        var mark = Rows.SelectMany(row => kin.Select(index => NumberStyle.MarkOf(row[index]))).FirstOrDefault(found => found is not null);
        return [.. Rows.Select(row => Number(row, row[column], name, mark))];
    }

    private double Number(SheetRow row, string cell, string name, char? mark)
    {
        var shown = new Token(cell).Shown;
        if (NumberStyle.Parse(cell, mark ?? '.') is not { } value)
        {
            throw new InputException(row.Where, NumberStyle.IsNumber(cell)
                ? $"{name} \"{shown}\" does not use the decimal mark \"{mark}\" of the other numbers; use one mark throughout"
                : $"{name} must be a number, but is \"{shown}\"; correct the row, or begin it with # to leave it out");
        }

        // Semicolons come from places where a point groups thousands.
        return mark is null && (cell.Contains(',') || (cell.Contains('.') && delimiter == ";"))
            ? throw new InputException(row.Where,
                $"{name} \"{shown}\" may have three decimals or grouped thousands; write it as 1234 or 1.2340")
            : value;
    }

    private void KeepRowsFrom(int first) => Rows = [.. Rows.Skip(first)];

    private static int Column(string[][] headings, string[] set, Location where)
    {
        foreach (var word in set)
        {
            var columns = Enumerable.Range(0, headings.Length).Where(column => headings[column].Contains(word)).ToList();
            columns = columns.Count > 1 && columns.Exists(column => headings[column][0] == word)
                ? columns.FindAll(column => headings[column][0] == word)
                : columns;
            if (columns.Count > 0)
            {
                return columns.Count == 1
                    ? columns[0]
                    : throw new InputException(where, $"two columns are both headed \"{word}\"; keep one");
            }
        }

        return -1;
    }

    // With the wrong delimiter, the halves of two numbers end up in one cell.
    private static bool IsCleanlySplit(SheetRow row) =>
        row.HoldsNumbers && !row.Cells.Any(cell => Fused().IsMatch(cell) && !NumberStyle.IsNumber(cell));

    private static List<SheetRow> Split(IEnumerable<DeckLine> lines, string delimiter, string path)
    {
        var text = new StringBuilder();
        foreach (var line in lines)
        {
            // A comment above the numbers may be their heading; one with numbers is a row left out.
            var content = line.Text.TrimStart().StartsWith('#') && !line.Text.Any(char.IsAsciiDigit) && text.Length == 0
                ? line.Text.TrimStart('#', ' ')
                : line.Text;
            text.Append(delimiter == " " ? Blanks().Replace(content.Trim(), " ") : content).Append('\n');
        }

        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            AllowComments = true,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == " " ? [] : [' '],
        };
        using var parser = new CsvParser(new StringReader(text.ToString()), settings);
        List<SheetRow> rows = [];
        while (parser.Read())
        {
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim().Trim('\u200B', '\uFEFF'));
            if (cells.Any(cell => cell.Length > 0))
            {
                rows.Add(new(cells, new(path, parser.RawRow)));
            }
        }

        return rows;
    }

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[-+0-9.,]+[ \t;|][-+0-9., \t;|]*$", RegexOptions.NonBacktracking)]
    private static partial Regex Fused();

    [GeneratedRegex(@"[ \t]+")]
    private static partial Regex Blanks();
}
