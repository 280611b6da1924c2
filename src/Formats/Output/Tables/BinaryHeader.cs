using System.Text;

namespace ClusterFarm.Formats.Output;

/// <summary>The evenly spaced times of a table's rows (s).</summary>
internal struct RowTimes
{
    public long Count;
    public double First;
    public double Step;

    public void Add(double time)
    {
        First = Count == 0 ? time : First;
        Step = Count == 1 ? time - First : Step;
        Count++;
    }
}

/// <summary>The part of a <c>.outb</c> file that precedes its rows.</summary>
internal static class BinaryHeader
{
    /// <summary>The identifiers: packed with a time for each row, packed, doubles, and packed with names of a stated length.</summary>
    public const short WithTimes = 1, Packed = 2, Exact = 3, LongNames = 4;

    /// <summary>The length of names and units, unless the file states it.</summary>
    public const int NameLength = 10;

    /// <summary>Where a file of doubles holds its number of rows, first time and time step.</summary>
    public const int ExactTimesOffset = 6;

    /// <summary>
    /// The header of a file of doubles, or of a packed one if <paramref name="scaling"/> gives the scales and then the offsets.
    /// </summary>
    public static byte[] Encode(TableSettings settings, RowTimes times, float[]? scaling)
    {
        var columns = TableHeader.Columns(settings);
        var nameLength = scaling is null ? NameLength : TableHeader.NameLength(columns);
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(scaling is null ? Exact : LongNames);
        if (scaling is not null)
        {
            writer.Write((short)nameLength);
        }

        writer.Write(settings.Columns.Count);
        writer.Write((int)times.Count);
        writer.Write(times.First);
        writer.Write(times.Step);
        Array.ForEach(scaling ?? [], writer.Write);

        var description = Encoding.UTF8.GetBytes(TableHeader.Description(settings));
        writer.Write(description.Length);
        writer.Write(description);
        Array.ForEach(columns, column => WriteWord(column.Name));
        Array.ForEach(columns, column => WriteWord(column.Unit));
        return bytes.ToArray();

        void WriteWord(string word) => writer.Write(Encoding.Latin1.GetBytes(word.PadRight(nameLength)), 0, nameLength);
    }
}
