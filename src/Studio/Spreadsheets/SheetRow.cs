using System.Text.RegularExpressions;
using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>A row of a sheet, and the line on which it begins.</summary>
/// <param name="Text">The row as it was written.</param>
internal sealed partial record SheetRow(string[] Cells, string Text, Location Where)
{
    /// <summary>The characters with which people begin a comment.</summary>
    public static readonly char[] CommentMarks = ['#', '%', '!', '/'];

    /// <summary>Whether a cell spells a number in a way of this kind of table's own, as "NNE" does in a wind rose.</summary>
    public Predicate<string>? IsSpelled { get; init; }

    /// <summary>A cell; empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells, without empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>The columns that hold a number, with or without a unit.</summary>
    public IEnumerable<int> NumberColumns => Enumerable.Range(0, Cells.Length).Where(column => IsValue(Cells[column]));

    public bool HoldsNumbers => NumberColumns.Skip(1).Any();

    /// <summary>Whether it begins like a comment. A formula's failure, such as #DIV/0!, is none.</summary>
    public bool IsMarked => Text.AsSpan().TrimStart(' ') is ['#' or '%' or '!', ..] or ['/', '/', ..] && !Failure().IsMatch(this[0]);

    /// <summary>Whether a cell holds a number, however it is written.</summary>
    public bool IsValue(string cell) => NumberStyle.IsMeasure(cell) || IsSpelled?.Invoke(cell) == true;

    [GeneratedRegex(@"^#([¡¿]?\p{Lu}[\p{Lu}/0]*[!?]|N/?[ABDV])$")]
    private static partial Regex Failure();
}
