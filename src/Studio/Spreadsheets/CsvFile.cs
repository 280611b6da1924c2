using System.Globalization;
using System.Text;
using CsvHelper;

namespace ClusterFarm.Studio.Spreadsheets;

/// <summary>Writes CSV for spreadsheets: numbers as numbers, and text as text even if it looks like a formula.</summary>
internal static class CsvFile
{
    /// <param name="rows">Cells that are text or numbers. NaN gives an empty cell.</param>
    /// <param name="isAscii">The text needs no byte-order mark, which scripts may take for a part of the first heading.</param>
    public static void Write(string path, IEnumerable<object> headings, IEnumerable<IEnumerable<object>> rows, bool isAscii = false)
    {
        // Without the byte-order mark Excel would not read names as UTF-8.
        var encoding = isAscii ? Encoding.ASCII : Encoding.UTF8;
        using var writer = new CsvWriter(new StreamWriter(path, append: false, encoding), CultureInfo.InvariantCulture);
        foreach (var row in rows.Prepend(headings))
        {
            foreach (var cell in row)
            {
                var text = cell switch
                {
                    double number => double.IsFinite(number) ? (number + 0.0).ToString("G10") : "",
                    string words => LooksLikeFormula(words) ? "'" + words : words,
                    _ => $"{cell}",
                };
                writer.WriteField(text, shouldQuote: cell is string);
            }

            writer.NextRecord();
        }
    }

    /// <summary>The text that a cell was written from.</summary>
    public static string Unescape(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell[1..]) ? cell[1..] : cell;

    private static bool LooksLikeFormula(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
}
