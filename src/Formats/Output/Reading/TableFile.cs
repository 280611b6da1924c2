using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Output;

/// <summary>A time series read from a <c>.out</c> or <c>.outb</c> file of ClusterFarm, FAST.Farm or OpenFAST.</summary>
/// <param name="Title">The description of the case; empty if the file has none.</param>
/// <param name="Columns">The channels, without time.</param>
/// <param name="Values">Each channel's value at each time. One that the file gives as asterisks or NaN is NaN.</param>
public sealed record TableFile(string Title, double[] Times, IReadOnlyList<Column> Columns, IReadOnlyList<float[]> Values)
{
    /// <summary>The most numbers in a table, which keeps it within 4 GB of memory.</summary>
    public const int MaxValues = 500_000_000;

    /// <summary>Whether the file ends before its last row does, as after a run that was killed. The whole rows are here.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>Reads a table, text or binary by its content. A fault in it is an <see cref="InputException"/>.</summary>
    public static TableFile Read(string path)
    {
        using var stream = new BufferedStream(DeckPath.OpenRead(path, new(path)), 64 * 1024);
        var identifier = stream.ReadByte() + 256 * stream.ReadByte();
        stream.Position = 0;
        return identifier is >= BinaryHeader.WithTimes and <= BinaryHeader.LongNames
            ? BinaryTableReader.Read(stream, path)
            : TextTableReader.Read(stream, path);
    }

    /// <summary>The position in <see cref="Columns"/> of a channel's name, in any letter case; -1 if there is none.</summary>
    public int IndexOf(string name)
    {
        for (var index = 0; index < Columns.Count; index++)
        {
            if (Columns[index].Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The values of a channel, or null.</summary>
    public float[]? Find(string name) => IndexOf(name) is >= 0 and var index ? Values[index] : null;

    /// <summary>What follows "Description from the ... input file:" in a header, or null.</summary>
    internal static string? TitleIn(string header)
    {
        const string Mark = "input file:";
        var start = header.IndexOf("Description from", StringComparison.Ordinal);
        var mark = start < 0 ? -1 : header.IndexOf(Mark, start, StringComparison.Ordinal);
        return mark < 0 ? null : header[(mark + Mark.Length)..].Trim();
    }
}
