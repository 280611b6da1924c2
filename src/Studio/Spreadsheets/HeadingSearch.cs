using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>The heading of a table.</summary>
/// <param name="Row">Its index among the rows.</param>
/// <param name="Height">Its rows: 2 if units stand below the names.</param>
/// <param name="Quantities">What it was searched for, and in <paramref name="Columns"/> where each is.</param>
internal sealed record HeadingRow(int Row, int Height, Heading[] Headings, Quantity[] Quantities, int[] Columns);

/// <summary>Finds the row that names a table's columns, below any titles.</summary>
internal sealed class HeadingSearch(List<SheetRow> rows, string delimiter)
{
    /// <summary>The most rows above the numbers.</summary>
    public const int MostRows = 200;

    /// <summary>The last row above the numbers that names every quantity of one choice; null if none does.</summary>
    /// <param name="choices">Sets of quantities, the preferred first.</param>
    public HeadingRow? Find(Quantity[][] choices)
    {
        HeadingRow? found = null;
        for (var index = 0; index < Math.Min(rows.Count, MostRows); index++)
        {
            if (!rows[index].HoldsNumbers)
            {
                found = found is { Height: 2 } && found.Row == index - 1 ? found : Match(index, choices) ?? found;
            }
            else if (found is not null && rows[index].NumberColumns.Intersect(found.Columns).Any())
            {
                break;
            }
        }

        return found;
    }

    /// <summary>The column whose heading fits a quantity best; -1 if none does. Two that fit equally are refused.</summary>
    public static int Column(Heading[] headings, Quantity quantity, Location where)
    {
        var best = Best(headings, quantity);
        return best is [var first, var second, ..]
            ? throw new InputException(where, $"columns {first + 1} ({headings[first]}) and {second + 1} ({headings[second]}) are both "
                + $"headed as the {quantity.Name}; remove one, or give it another heading")
            : best.FirstOrDefault(-1);
    }

    /// <summary>The columns whose headings fit a quantity best.</summary>
    public static int[] Best(Heading[] headings, Quantity quantity)
    {
        var fits = Array.ConvertAll(headings, quantity.Fit);
        var best = fits.Append(1).Max();
        return [.. Enumerable.Range(0, fits.Length).Where(column => fits[column] == best)];
    }

    private HeadingRow? Match(int index, Quantity[][] choices)
    {
        var width = rows.Skip(index).Take(MostRows).FirstOrDefault(row => row.HoldsNumbers && !row.IsMarked)?.Width;
        var next = rows.ElementAtOrDefault(index + 1);
        var below = next is not null && !next.NumberColumns.Any() ? Readings(next, width).FirstOrDefault() : null;
        foreach (var names in Readings(rows[index], width))
        {
            Heading[] alone = Array.ConvertAll(names, name => new Heading(name));
            Heading[] joined = [.. names.Select((name, column) => new Heading($"{name} {below?.ElementAtOrDefault(column)}"))];
            foreach (var quantities in choices)
            {
                if ((below is null ? null : Match(2, joined, quantities)) is { } both && HoldsUnits(below!, both))
                {
                    return Sure(both);
                }

                if (Match(1, alone, quantities) is { } single)
                {
                    return Sure(single);
                }
            }
        }

        return null;

        HeadingRow? Match(int height, Heading[] headings, Quantity[] quantities) =>
            Array.ConvertAll(quantities, quantity => Best(headings, quantity).FirstOrDefault(-1)) is var columns
            && columns.Min() >= 0 && columns.Distinct().Count() == columns.Length
                ? new(index, height, headings, quantities, columns)
                : null;

        HeadingRow Sure(HeadingRow row) =>
            row with { Columns = Array.ConvertAll(row.Quantities, quantity => Column(row.Headings, quantity, rows[index].Where)) };
    }

    // A row is taken for units only if it names one, and nothing unknown, so that "A1, TBD, TBD" stays a turbine.
    private static bool HoldsUnits(string[] cells, HeadingRow heading)
    {
        var own = heading.Quantities
            .Zip(heading.Columns, (quantity, at) => (quantity, cell: new Heading(cells.ElementAtOrDefault(at) ?? ""))).ToList();
        return own.Exists(column => column.quantity.UnitsIn(column.cell).Length > 0)
            && !own.Exists(column => column.quantity.Unknown(column.cell).Any());
    }

    /// <summary>The ways to cut a row into headings. It may be a comment, and may be separated otherwise than the numbers.</summary>
    /// <param name="width">The cells in a row of numbers.</param>
    private IEnumerable<string[]> Readings(SheetRow row, int? width)
    {
        string[] texts = row.IsMarked ? [row.Text.TrimStart(' ').TrimStart(SheetRow.CommentMarks), row.Text] : [row.Text];
        var own = CellSplitter.Cells(texts[0], delimiter, out _);
        return !CellSplitter.IsBlank(delimiter) && own.Length > 1
            ? [own]
            : texts.SelectMany(text => CellSplitter.Delimiters.Select(other => CellSplitter.Cells(text, other, out _)))
                .Where(cells => cells.Length == (width ?? own.Length));
    }
}
