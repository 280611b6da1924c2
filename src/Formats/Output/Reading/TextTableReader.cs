using System.Text;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Output;

/// <summary>Reads a <c>.out</c> file, also after a spreadsheet has saved it with commas, semicolons, quotes or decimal commas.</summary>
internal static class TextTableReader
{
    private const int MostHeaderLines = 1000;

    public static TableFile Read(Stream stream, string path)
    {
        using var lines = new LineReader(stream, path);
        var (title, names, commaSeparated) = ReadNames(lines);
        var separators = commaSeparated ? " \t;\","u8 : " \t;\""u8;
        var columns = Array.ConvertAll(names[1..], name => new Column(name, ""));
        var values = Array.ConvertAll(columns, _ => new List<float>());
        List<double> times = [];
        var row = new double[names.Length];
        var (cutShort, fixedWidth, rowLength) = (false, true, 0);
        while (lines.TryRead(out var line))
        {
            if (!line.ContainsAnyExcept(separators))
            {
                continue;
            }

            if (times.Count == 0 && line.TrimStart(separators) is [not ((>= (byte)'0' and <= (byte)'9') or (byte)'.' or (byte)'-'), ..])
            {
                ReadUnits(line, separators, columns);
                continue;
            }

            // A killed run can stop anywhere in its last row, even between two digits.
            cutShort = !lines.IsEnded
                && ((fixedWidth && times.Count > 1 && line.Length < rowLength) || Words(line, separators).Length < names.Length);
            if (!cutShort)
            {
                ReadRow(line, separators, names, lines.Where, row);
                (fixedWidth, rowLength) = (fixedWidth && (times.Count == 0 || line.Length == rowLength), line.Length);
                Keep(row, times, values, lines.Where);
            }
        }

        return new(title, [.. times], columns, Array.ConvertAll(values, list => list.ToArray())) { IsCutShort = cutShort };
    }

    private static (string Title, string[] Names, bool CommaSeparated) ReadNames(LineReader lines)
    {
        string? title = null;
        while (lines.Where.Line < MostHeaderLines && lines.TryRead(out var line))
        {
            var rest = line;
            if (Ascii.EqualsIgnoreCase(LineReader.NextWord(ref rest, " \t;\","u8), "Time"u8))
            {
                return (title ?? "", Words(line, " \t;\","u8), line.Contains((byte)','));
            }

            title ??= TableFile.TitleIn(TextFile.Decode(line));
        }

        throw new InputException(new(lines.Where.File), "no line of channel names begins with Time, so this is no .out or .outb file");
    }

    private static void ReadUnits(ReadOnlySpan<byte> line, ReadOnlySpan<byte> separators, Column[] columns)
    {
        // A unit may hold a blank, but then it stands in brackets.
        var units = Words(line, separators);
        units = units.Length == columns.Length + 1
            ? units
            : [.. TextFile.Decode(line).Split('(').Skip(1).Select(part => $"({part.Split(')')[0]})")];
        for (var index = 0; index < columns.Length && units.Length == columns.Length + 1; index++)
        {
            columns[index] = columns[index] with { Unit = units[index + 1] };
        }
    }

    private static void ReadRow(ReadOnlySpan<byte> line, ReadOnlySpan<byte> separators, string[] names, Location where, double[] row)
    {
        var count = 0;
        for (ReadOnlySpan<byte> word; !(word = LineReader.NextWord(ref line, separators)).IsEmpty; count++)
        {
            if (count < row.Length && !LineReader.TryNumber(word, out row[count]) && !TryDecimalComma(word, out row[count]))
            {
                throw new InputException(where, $"{names[count]} must be a number, but is \"{new Token(TextFile.Decode(word)).Shown}\"");
            }
        }

        if (count != row.Length)
        {
            throw new InputException(where, $"this row has {count} values, but the header names {row.Length} columns");
        }
    }

    private static bool TryDecimalComma(ReadOnlySpan<byte> word, out double value) =>
        new Token(TextFile.Decode(word).Replace(',', '.')).TryReal(out value);

    private static void Keep(double[] row, List<double> times, List<float>[] values, Location where)
    {
        if (double.IsNaN(row[0]) || (times.Count + 1L) * row.Length > TableFile.MaxValues)
        {
            throw new InputException(where, double.IsNaN(row[0]) ? "Time is no number" : $"a table may hold {TableFile.MaxValues} values");
        }

        times.Add(row[0]);
        for (var index = 0; index < values.Length; index++)
        {
            values[index].Add((float)row[index + 1]);
        }
    }

    private static string[] Words(ReadOnlySpan<byte> line, ReadOnlySpan<byte> separators) =>
        TextFile.Decode(line).Split(Encoding.ASCII.GetChars(separators.ToArray()), StringSplitOptions.RemoveEmptyEntries);
}
