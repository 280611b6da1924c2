using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>Tells a table's entries from the comments, notes and totals among them, and warns of each row that it leaves out.</summary>
/// <param name="columns">The columns in which an entry has its numbers.</param>
/// <param name="heading">The table's heading, if it has one.</param>
internal sealed class RowSieve(int[] columns, SheetRow? heading, Problems problems)
{
    /// <summary>The words that head a row or a column of totals.</summary>
    public const string Totals = "total totals sum summe gesamt somme suma totale totaal mean average mittelwert promedio moyenne all";

    private const int MostLinesNamed = 30;
    private static readonly string[] Dittos = ["\"", "''", "〃", "„", "ditto"];

    /// <summary>"line 3", or "lines 3, 7 to 9".</summary>
    public static string Lines(IEnumerable<SheetRow> rows)
    {
        var runs = rows.Select((row, index) => (row.Where.Line, index)).GroupBy(at => at.Line - at.index, at => at.Line).ToList();
        var shown = runs.Take(MostLinesNamed).Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()} to {run.Last()}");
        var more = runs.Skip(MostLinesNamed).Sum(run => run.Count());
        return $"line{(runs.Sum(run => run.Count()) > 1 ? "s" : "")} {string.Join(", ", shown)}{(more > 0 ? $" and {more} more" : "")}";
    }

    /// <summary>The entries among the rows below the heading, with ditto marks replaced by what they stand for.</summary>
    public List<SheetRow> Entries(List<SheetRow> rows)
    {
        var plain = rows.FindAll(row => !row.IsMarked && row.HoldsNumbers);
        var isNumbered = plain.TrueForAll(row => NumberStyle.IsNumber(row[0]));
        var sorted = rows.ToLookup(row => row.IsMarked && !IsName(row) ? "a comment" : Reason(row));
        foreach (var group in sorted.Where(group => group.Key is not null))
        {
            problems.Warn(group.First().Where, $"{Lines(group)} left out as {group.Key}");
        }

        List<SheetRow> entries = [];
        foreach (var row in sorted[null])
        {
            var above = entries.LastOrDefault() ?? row;
            entries.Add(row with { Cells = [.. row.Cells.Select((cell, column) => Dittos.Contains(cell) ? above[column] : cell)] });
        }

        return entries;

        // "#7" is a name, unless the other rows are numbered without the sign: then it is row 7, switched off.
        bool IsName(SheetRow row) => row.NumberColumns.Intersect(columns).Any() && !columns.Contains(0)
            && (plain.Count == 0 || (row[0] is ['#', >= '0' and <= '9', ..] && !isNumbered));
    }

    private string? Reason(SheetRow row)
    {
        var first = Array.Find(row.Cells, cell => cell.Length > 0)!;
        var isNote = row.Cells.Count(cell => cell.Length > 0) == 1 && !row.IsValue(first);
        return isNote || Array.TrueForAll(columns, column => row[column].Length == 0) ? "text without numbers"
            : heading is not null && row.Cells.SequenceEqual(heading.Cells) ? "a repeated heading"
            : Totals.Split(' ').Contains(first.TrimEnd(':'), StringComparer.OrdinalIgnoreCase) ? "a total"
            : null;
    }
}
