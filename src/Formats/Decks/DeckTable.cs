using System.Text.RegularExpressions;

namespace ClusterFarm.Formats.Decks;

/// <summary>Rows of values, with columns found by their heading or their position. Surplus columns are ignored.</summary>
public sealed partial class DeckTable
{
    private readonly Deck deck;
    private readonly string name;
    private readonly List<DeckLine> rows = [];
    private readonly IReadOnlyList<Token> heading;

    /// <summary>Takes a table from the lines of a deck.</summary>
    /// <param name="start">The index in <see cref="Deck.Lines"/> of its first heading line, or of its first row if it has none.</param>
    /// <param name="headings">The lines before the first row; the last two hold the columns' names and units.</param>
    public DeckTable(Deck deck, string name, int start, int headings, int count)
    {
        (this.deck, this.name) = (deck, name);
        int names = start + Math.Max(0, headings - 2);
        heading = headings > 0 && names < deck.Lines.Count ? deck.Lines[names].Tokens : [];
        for (End = start + headings; rows.Count < count; End++)
        {
            DeckLine? line = End < deck.Lines.Count ? deck.Lines[End] : null;
            if (line is null || line.IsDivider)
            {
                throw new InputException(line?.Where ?? deck.End, $"{name} should have {count} rows, but ends after {rows.Count}");
            }

            if (!line.IsBlank)
            {
                rows.Add(line.WithDecimalPoints());
            }
        }
    }

    /// <summary>The rows.</summary>
    public IReadOnlyList<DeckLine> Rows => rows;

    /// <summary>The index in <see cref="Deck.Lines"/> of the line after the last row.</summary>
    public int End { get; }

    /// <summary>Whether a row may hold a list such as <c>1,2</c> among values that blanks separate.</summary>
    internal bool HoldsLists { get; init; }

    /// <summary>How many numbers the first row begins with.</summary>
    public int Width => rows.Count == 0 ? 0 : rows[0].Tokens.TakeWhile(token => token.TryReal(out _)).Count();

    /// <summary>The position, from 0, of the column with a heading (or an alias, after <c>|</c>); -1 if there is none.</summary>
    public int IndexOf(string column)
    {
        string[] names = column.Split('|');
        for (int index = 0; index < heading.Count; index++)
        {
            if (Array.Exists(names, heading[index].Is))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>A column's position by its heading, or else its usual one; -1 if another known column stands there.</summary>
    public int Locate(string column, int usual) => IndexOf(column) is >= 0 and int index ? index
        : usual < heading.Count && deck.Classes?.Find(heading[usual].Text) is not null ? -1
        : usual;

    /// <summary>The column with a heading, or the one at a position (from 0) if no heading has that name.</summary>
    public double[] Column(string column, int position, Bounds bounds = default) => Locate(column, position) is >= 0 and int index
        ? ColumnAt(index, column.Split('|')[0], bounds)
        : throw new InputException(rows[0].Where, $"{name} has no column headed {column.Split('|')[0]}; add it, or correct the heading");

    /// <summary>Warns if the line behind the last row is one more like it, which a count that is too small leaves out.</summary>
    public DeckTable WarnOfSpareRows()
    {
        if (rows.Count > 0 && End < deck.Lines.Count && deck.Lines[End].Tokens.TakeWhile(token => token.TryReal(out _)).Count() == Width)
        {
            deck.Problems.Warn(
                deck.Lines[End].Where, $"{name} has {rows.Count} rows, so this one is not read; raise the count, or remove the spare rows");
        }

        return this;
    }

    /// <summary>The column at a position (from 0), whatever its heading, under the name that messages are to use.</summary>
    public double[] ColumnAt(int position, string column, Bounds bounds = default)
    {
        double[] values = new double[rows.Count];
        for (int row = 0; row < values.Length; row++)
        {
            Token cell = Cell(row, position, column);
            if (!cell.TryReal(out values[row]) || !bounds.Contains(values[row]))
            {
                string wanted = cell.TryReal(out _) ? bounds.ToString() : "a number";
                throw new InputException(rows[row].Where, $"{column} in {name} must be {wanted}, but is \"{cell.Shown}\"");
            }
        }

        if (values.Length > 0)
        {
            deck.Problems.Inputs.Add(rows[0].Where, column, values);
        }

        return values;
    }

    /// <summary>One cell, unparsed and not noted in <see cref="Problems.Inputs"/>.</summary>
    public Token Cell(int row, int position, string column)
    {
        DeckLine line = rows[row];
        if (line.HasDecimalCommas())
        {
            throw new InputException(line.Where, $"{name} seems to have decimal commas; use points");
        }

        // A column that is empty all the way down is only a gap.
        if (line.EmptyCell() is >= 0 and int empty && empty <= position && empty != rows[row > 0 ? 0 : rows.Count - 1].EmptyCell())
        {
            throw new InputException(line.Where, $"this row of {name} has an empty cell in column {empty + 1}; give it a value");
        }

        if (!HoldsLists && position == 0 && line.Text.AsSpan().ContainsAny(',', ';')
            && GroupedByBlanks().Match(line.Text) is { Success: true } grouped)
        {
            throw new InputException(
                line.Where, $"\"{Token.Shorten(grouped.Groups[1].Value, 40)}\" in {name} seems to group digits; write it without blanks");
        }

        if (!HoldsLists && line.SplitNumber(position) is >= 0 and int split)
        {
            throw new InputException(
                line.Where,
                $"\"{line.Tokens[split].Shown},{line.Tokens[split + 1].Shown}\" in {name} seems to have a decimal comma or to group "
                + "digits; write one number with a point and no comma, or two with a blank between them");
        }

        return (uint)position < line.Tokens.Count
            ? line.Tokens[position]
            : throw new InputException(
                line.Where, $"this row of {name} has {line.Tokens.Count} values, but {column} is in column {position + 1}");
    }

    // A whole cell between commas or semicolons, such as 1 200.5.
    [GeneratedRegex(@"(?:^|[,;]) ?(-?[1-9]\d{0,2}(?: \d{3}){1,4}(?:\.\d+)?)(?:[,;]|$)")]
    private static partial Regex GroupedByBlanks();
}
