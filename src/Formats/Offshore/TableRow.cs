using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Offshore;

/// <summary>One row of a table whose cells are read one by one, because rows refer to each other or mix words with numbers.</summary>
internal sealed class TableRow(Deck deck, DeckTable table, int index, string name)
{
    public Location Where => table.Rows[index].Where;

    /// <summary>The number of words on the line.</summary>
    public int Width => table.Rows[index].Tokens.Count;

    /// <summary>The rows that begin at a line of a deck, after some lines of headings.</summary>
    public static TableRow[] Read(Deck deck, string name, int start, int headings, int count, bool holdsLists = false)
    {
        var table = new DeckTable(deck, name, start, headings, count) { HoldsLists = holdsLists };
        return [.. Enumerable.Range(0, count).Select(index => new TableRow(deck, table, index, name))];
    }

    /// <summary>The index of the first line from a start on that holds values, after at most some lines of headings.</summary>
    /// <remarks>Headings that are written as comments are not among a deck's lines.</remarks>
    public static int FirstValues(Deck deck, int start, int headings) =>
        start + deck.Lines.Skip(start).Take(headings).TakeWhile(line => !line.StartsWithValue).Count();

    /// <summary>The rows after the line that gives their number.</summary>
    public static TableRow[] After(Entry count, bool holdsLists = false)
    {
        var first = FirstValues(count.Deck, count.Index + 1, headings: 2);
        var rows = Read(count.Deck, $"the table of {count.Keyword}", first, 0, count.Count(), holdsLists);
        var next = count.Deck.Lines.Skip(first).Where(line => !line.IsBlank).ElementAtOrDefault(rows.Length);
        return next?.Tokens is [{ StartsLikeNumber: true }, { StartsLikeNumber: true }, ..]
            ? throw count.Failure($"does not count the row on line {next.Where.Line}; raise it, or remove the spare rows")
            : rows;
    }

    /// <summary>A cell, unparsed and not noted.</summary>
    public Token Cell(int position, string column) => table.Cell(index, position, column);

    /// <summary>Whether the row has a number in an optional column, which is not noted.</summary>
    public bool HasNumber(int position, out double value)
    {
        value = 0;
        return position < Width && table.Rows[index].Tokens[position].TryReal(out value);
    }

    public double Real(int position, string column, Bounds bounds = default)
    {
        var isNumber = Cell(position, column).TryReal(out var value);
        return isNumber && bounds.Contains(value)
            ? Note(column, value)
            : throw Failure(position, column, $"must be {(isNumber ? bounds.ToString() : "a number")}");
    }

    public int Whole(int position, string column, Bounds bounds = default) =>
        Cell(position, column).TryInteger(out _)
            ? (int)Real(position, column, bounds)
            : throw Failure(position, column, "must be a whole number");

    public bool Flag(int position, string column) =>
        Cell(position, column).TryFlag(out var value) ? Note(column, value) : throw Failure(position, column, "must be True or False");

    /// <summary>A word, in upper case.</summary>
    public string Word(int position, string column) => Note(column, Cell(position, column).Text.ToUpperInvariant());

    /// <summary>An exception that reads "column = value in the table complaint".</summary>
    public InputException Failure(int position, string column, string complaint) =>
        new(Where, $"{column} = {Cell(position, column).Shown} in {name} {complaint}");

    /// <summary>An exception for a cell that asks for something that ClusterFarm lacks.</summary>
    public InputException Refusal(int position, string column, string what, string remedy)
    {
        _ = Word(position, column);
        return Failure(position, column, deck.Problems.Lacks(what, remedy));
    }

    private T Note<T>(string column, T value) where T : notnull
    {
        deck.Problems.Inputs.Add(Where, column, value.ToString()!);
        return value;
    }
}

/// <summary>A table whose rows other rows name by the whole number in the first column.</summary>
internal sealed class KeyedTable
{
    private readonly Dictionary<int, TableRow> rows = [];
    private readonly string key;

    public KeyedTable(Entry count, string key)
        : this(TableRow.After(count), key)
    {
    }

    public KeyedTable(TableRow[] table, string key)
    {
        this.key = key;
        foreach (var row in table)
        {
            if (!rows.TryAdd(row.Whole(0, key), row))
            {
                throw row.Failure(0, key, "is used twice; give each row its own");
            }
        }
    }

    /// <summary>The row with a number, if there is one.</summary>
    public TableRow? Find(int number) => rows.GetValueOrDefault(number);

    /// <summary>The row that a cell of another table names.</summary>
    public TableRow NamedBy(TableRow other, int position, string column) =>
        Find(other.Whole(position, column)) ?? throw other.Failure(position, column, $"is not the {key} of any row");
}
