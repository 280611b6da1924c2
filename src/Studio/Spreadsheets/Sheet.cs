using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>A column that is taken for a quantity.</summary>
/// <param name="Stated">The unit that its heading or its cells name.</param>
internal sealed record SheetColumn(int Index, Quantity Quantity, Heading Heading, Unit? Stated)
{
    /// <summary>The unit in which it is read.</summary>
    public Unit Unit => Stated ?? Quantity.Units[0];

    public override string ToString() => $"column {Index + 1}{(Heading.Text.Length > 0 ? $" {Heading}" : "")}";
}

/// <summary>
/// A table of numbers as a spreadsheet saved it: any delimiter and encoding, under titles, headings and units. It keeps track of the
/// rows and columns that are taken, so that it can give an account of them and name the rest.
/// </summary>
internal sealed class Sheet
{
    public const int MostRows = 100_000, MostColumns = 500;
    private const int LongestLine = 10_000;
    private readonly string path, delimiter;
    private readonly List<SheetRow> all;
    private readonly Problems problems;
    private readonly List<SheetColumn> taken = [];
    private Heading[] headings = [];
    private List<SheetRow> titles = [];
    private Location headedAt;
    private int width;
    private (int Columns, char? Mark) proven;

    private Sheet(string path, string delimiter, List<SheetRow> rows, Problems problems) =>
        (this.path, this.delimiter, all, this.problems, headedAt) = (path, delimiter, rows, problems, new(path));

    /// <summary>The entries; none until <see cref="FindColumns"/> or <see cref="TakeByOrder"/> has settled where they are.</summary>
    public IReadOnlyList<SheetRow> Rows { get; private set; } = [];

    /// <summary>The first row of numbers. A title may hold two numbers as well, but the row after it does not.</summary>
    private int FirstNumbers => Enumerable.Range(0, all.Count).FirstOrDefault(
        n => all[n].HoldsNumbers && all.ElementAtOrDefault(n + 1)?.HoldsNumbers != false, all.FindIndex(row => row.HoldsNumbers));

    /// <summary>The rows of numbers of a table that has no known heading.</summary>
    public List<SheetRow> NumberRows => all[FirstNumbers..].FindAll(row => row.HoldsNumbers) is var rows
        && rows.Exists(row => !row.IsMarked) ? rows.FindAll(row => !row.IsMarked) : rows;

    /// <summary>The row above those numbers, if there is one.</summary>
    public SheetRow? AboveNumbers => all.ElementAtOrDefault(FirstNumbers - 1);

    /// <param name="problems">Takes the warnings of what is left out or in doubt.</param>
    /// <param name="isSpelled">Whether a cell is a number in a spelling of this kind of table's own.</param>
    public static Sheet Read(string path, Problems problems, Predicate<string>? isSpelled = null)
    {
        if (OtherFormats.Describe(path) is { } format)
        {
            throw new InputException(new(path), $"this is {format}, which is not read; save the table as CSV");
        }

        var lines = TextFile.ReadLines(path, new(path));
        var isLarge = lines.Count > MostRows || lines.Exists(line => line.Text.Length > LongestLine);
        var delimiter = isLarge ? null : CellSplitter.Detect(lines, isSpelled);
        var rows = delimiter is null ? [] : CellSplitter.Rows(lines, delimiter, isSpelled);
        if (delimiter is null || rows.Exists(row => row.Width > MostColumns))
        {
            throw new InputException(
                new(path), $"a table may have {MostRows} lines of {LongestLine} characters and {MostColumns} cells; this one is larger");
        }

        return rows.Exists(row => row.HoldsNumbers)
            ? new(path, delimiter, rows, problems)
            : throw new InputException(new(path), "no row holds two numbers; save the table as CSV, with one row for each entry");
    }

    /// <summary>Takes the columns of the first set of quantities that a heading names in full; null if no heading does.</summary>
    public SheetColumn[]? FindColumns(params Quantity[][] choices)
    {
        if (new HeadingSearch(all, delimiter).Find(choices) is not { } found)
        {
            return null;
        }

        (headings, headedAt, width) = (found.Headings, all[found.Row].Where, found.Headings.Length);
        Settle(found.Row, found.Row + found.Height, found.Columns, all[found.Row]);
        SheetColumn[] columns = [.. found.Quantities.Zip(found.Columns, Take)];
        foreach (var column in columns)
        {
            if (column.Quantity.Units.Length > 0 && column.Quantity.Unknown(column.Heading).ToList() is [_, ..] unknown)
            {
                problems.Warn(headedAt, $"{column} is taken for the {column.Quantity.Name} in {column.Unit.Name}, although "
                    + $"\"{string.Join(' ', unknown.Take(5))}\" is not understood; correct the heading if that is wrong");
            }
        }

        return columns;
    }

    /// <summary>Takes columns of a table that has no known heading.</summary>
    public SheetColumn[] TakeByOrder(Quantity[] quantities, int[] columns)
    {
        width = NumberRows[0].Width;
        Settle(FirstNumbers, FirstNumbers, columns, heading: null);
        if (titles is [.., var last])
        {
            problems.Warn(last.Where, "this line is no heading that is understood, so the columns are taken in the order "
                + string.Join(", ", quantities.Select(quantity => quantity.Name)));
        }

        return [.. quantities.Zip(columns, Take)];
    }

    /// <summary>Settles on a matrix, whose rows and columns both have numbers for labels.</summary>
    /// <returns>The row of the columns' labels; null if the table is no matrix.</returns>
    public SheetRow? FindMatrix()
    {
        var top = FirstNumbers;
        if (all[top].IsValue(all[top][0]) || all[top].NumberColumns.ToArray() is not [1, 2, ..] labelled)
        {
            return null;
        }

        (headedAt, width) = (all[top].Where, all[top].Width);
        headings = [.. all[top].Cells.Select((cell, column) => new Heading(labelled.Contains(column) ? "" : cell))];
        Settle(top, top + 1, [0, .. labelled], all[top]);
        return all[top];
    }

    /// <summary>Takes a further column, if one has values and a heading that can mean nothing else.</summary>
    /// <param name="anyOfSeveral">Whether the first of several such will do.</param>
    public SheetColumn? FindOptional(Quantity quantity, bool anyOfSeveral = false)
    {
        Heading none = new("");
        Heading[] free = [.. headings.Select((heading, at) => IsLeftOut(at) && !quantity.Unknown(heading).Any() ? heading : none)];
        var index = anyOfSeveral ? HeadingSearch.Best(free, quantity).FirstOrDefault(-1) : HeadingSearch.Column(free, quantity, headedAt);
        return index < 0 ? null : Take(quantity, index);
    }

    /// <summary>Takes out entries that the caller has dealt with.</summary>
    public void SetAside(Func<SheetRow, bool> which) => Rows = [.. Rows.Where(row => !which(row))];

    /// <summary>Whether a column has values that nothing has taken.</summary>
    public bool IsLeftOut(int index) => !taken.Exists(column => column.Index == index) && Rows.Any(row => row[index].Length > 0);

    /// <summary>Takes a column for a quantity, in the one unit that its heading and its cells name.</summary>
    public SheetColumn Take(Quantity quantity, int index)
    {
        var heading = headings.ElementAtOrDefault(index) ?? new("");
        var inCells = Rows.Where(row => row[index].Length > 0).Select(row => NumberStyle.WithoutUnit(row[index], quantity.Units).Unit)
            .Distinct().ToList();
        var named = quantity.UnitsIn(heading);
        Unit[] units = [.. named.Union(inCells.OfType<Unit>())];
        units = units.Length > 0 && named.Length == 0 && inCells.Contains(null) ? [.. units.Union([quantity.Units[0]])] : units;
        var column = new SheetColumn(index, quantity, heading, units.FirstOrDefault());
        if (units.Length > 1 || (units.Length > 0 && heading.Scaled is "") || units.Any(unit => unit.Spellings.Contains(heading.Scaled)))
        {
            var found = units.Length > 1 ? $"{units[0].Name} and in {units[1].Name}" : "a multiple of a unit";
            throw new InputException(
                headedAt, $"{column} is in {found}; give the {quantity.Name} in one plain unit, and name that in the heading");
        }

        taken.Add(column);
        return column;
    }

    /// <summary>Gives a column that names no unit the one of its partner.</summary>
    public SheetColumn InUnitOf(SheetColumn column, SheetColumn partner)
    {
        if (column.Stated is not null || partner.Unit == column.Unit)
        {
            return column;
        }

        problems.Warn(headedAt, $"{column} names no unit, and is taken to be in {partner.Unit.Name} like {partner}");
        return taken[taken.IndexOf(column)] = column with { Stated = partner.Unit };
    }

    /// <summary>A column's numbers, times the size of its unit. Any taken column may prove the decimal mark.</summary>
    /// <param name="blank">What an empty cell stands for, if it is allowed.</param>
    /// <param name="spelled">The value of a cell that is no plain number; null for one that is.</param>
    public double[] Numbers(SheetColumn column, double? blank = null, Func<string, double?>? spelled = null)
    {
        var mark = DecimalMark();
        if (blank is not null && Rows.Where(row => row[column.Index].Length == 0).ToList() is [var first, ..] empty)
        {
            problems.Warn(first.Where, $"the {column.Quantity.Name} is empty on {RowSieve.Lines(empty)}, and is taken to be {blank}");
        }

        return [.. Rows.Select(row => row[column.Index].Length == 0 && blank is { } value
            ? value
            : spelled?.Invoke(Bare(row, column)) ?? column.Unit.Size * Number(row, column, mark))];
    }

    /// <summary>Warns of the columns that are left out, and says in a few lines how the rest was read.</summary>
    /// <param name="entry">What a row is, such as "turbine".</param>
    /// <param name="remark">What else there is to say of a column; may be null.</param>
    public List<string> Account(string entry, Func<SheetColumn, string?> remark)
    {
        RefuseShiftedRows();
        var others = Enumerable.Range(0, Rows.Max(row => row.Width)).Where(IsLeftOut)
            .Select(index => $"column {index + 1}{(headings.ElementAtOrDefault(index) is { Text.Length: > 0 } named ? $" {named}" : "")}")
            .ToList();
        if (others.Count > 0)
        {
            problems.Warn(headedAt, $"{string.Join(", ", others)} left out: not among the columns that are used");
        }

        WarnOfTitles();
        return
        [
            $"{path}: {Rows.Count} {entry}{(Rows.Count == 1 ? "" : "s")}, on {RowSieve.Lines(Rows)}"
            + (headings.Length == 0 ? ", without headings" : "")
            + (titles.Count > 0 ? $"; {RowSieve.Lines(titles)} taken for a title" : ""),
            .. taken.OrderBy(column => column.Index).Select(column => $"  {column}: {column.Quantity.Name}"
                + (column.Quantity.Units.Length == 0 ? "" : $", in {column.Unit.Name}")
                + (column.Quantity.Units.Length > 0 && column.Stated is null ? " (no unit is named)" : "")
                + (remark(column) is { } more ? $"; {more}" : "")),
        ];
    }

    private static string Bare(SheetRow row, SheetColumn column) =>
        NumberStyle.WithoutUnit(row[column.Index], column.Quantity.Units).Number;

    private char? DecimalMark()
    {
        if (proven.Columns != taken.Count)
        {
            var cells = Rows.SelectMany(row => taken.Where(column => column.Quantity.Units.Length > 0)
                .Select(column => (column.Quantity.IsSmall, Text: Bare(row, column))));
            var marks = cells.Select(cell => NumberStyle.MarkOf(cell.Text)).Concat(cells
                .Where(cell => cell.IsSmall && NumberStyle.IsNumber(cell.Text))
                .Select(cell => cell.Text.Contains(',') ? ',' : cell.Text.Contains('.') ? '.' : (char?)null));
            proven = (taken.Count, marks.FirstOrDefault(found => found is not null));
        }

        return proven.Mark;
    }

    private void Settle(int titleRows, int firstEntry, int[] columns, SheetRow? heading)
    {
        titles = all[..titleRows];
        Rows = new RowSieve(columns, heading, problems).Entries(all[firstEntry..]);
        if (Rows.Count == 0)
        {
            throw new InputException(headedAt, "no row of numbers follows the heading; give one for each entry");
        }
    }

    private double Number(SheetRow row, SheetColumn column, char? mark)
    {
        var cell = Bare(row, column);
        var (name, shown) = ($"the {column.Quantity.Name}", new Token(row[column.Index]).Shown);
        if (NumberStyle.Parse(cell, mark ?? '.') is not { } value)
        {
            throw new InputException(row.Where, NumberStyle.IsNumber(cell)
                ? $"{name} \"{shown}\" does not use the decimal mark \"{mark}\" of the other numbers; use one mark throughout"
                : $"{name} in {column} must be a number, but is \"{shown}\"; correct the row, or begin it with \"# \" to leave it out");
        }

        // Semicolons come from places where a point groups thousands.
        return mark is null && (cell.Contains(',') || (cell.Contains('.') && delimiter == ";"))
            ? throw new InputException(row.Where,
                $"{name} \"{shown}\" may have three decimals or grouped thousands; write it as 1234 or 1.2340")
            : value;
    }

    // An unquoted decimal comma, or a blank in a name, moves the numbers after it into the wrong columns.
    private void RefuseShiftedRows()
    {
        if (Rows.FirstOrDefault(row => row.Width > width && row.NumberColumns.Any(at => at >= width - 1 && IsLeftOut(at))) is { } shifted)
        {
            throw new InputException(shifted.Where, $"this row has {shifted.Width} cells, but the table has {width} columns; "
                + "head every column, and put quotes around a cell that holds the separator");
        }
    }

    private void WarnOfTitles()
    {
        if (titles.FindAll(row => row.HoldsNumbers) is [var first, ..] numbers)
        {
            problems.Warn(first.Where, $"{RowSieve.Lines(numbers)} left out: numbers above the table");
        }

        // A single letter in a title is seldom a unit.
        var doubts = from title in titles
                     let words = title.Cells.SelectMany(cell => new Heading(cell).Words).Where(word => word.Length > 1).ToList()
                     from column in taken
                     from unit in column.Quantity.Units
                     where column.Stated is null && unit != column.Unit && unit.Spellings.Intersect(words).Any()
                     select (title, column, unit);
        foreach (var (title, column, unit) in doubts.Take(1))
        {
            problems.Warn(title.Where, $"this line speaks of {unit.Name}, but {column} names no unit and is taken to be in "
                + $"{column.Unit.Name}; name the unit in the heading");
        }
    }
}
