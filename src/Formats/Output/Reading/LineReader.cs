using System.Globalization;
using System.Text;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// The lines of a text file of any size as bytes, however it was saved: UTF-8, Latin-1, UTF-16 or UTF-32, with any line ends.
/// </summary>
internal sealed class LineReader(Stream source, string path) : IDisposable
{
    private const int LongestLine = 16 << 20;

    private readonly Stream stream = AsBytes(source);
    private byte[] buffer = new byte[64 * 1024];
    private int start, end, number;
    private bool exhausted;

    /// <summary>The place of the line last read.</summary>
    public Location Where => new(path, number);

    /// <summary>Whether the line last read had a line end.</summary>
    public bool IsEnded { get; private set; }

    /// <summary>Takes the next word off a line; empty if there is none.</summary>
    public static ReadOnlySpan<byte> NextWord(scoped ref ReadOnlySpan<byte> line, ReadOnlySpan<byte> separators)
    {
        var rest = line[Math.Max(0, line.IndexOfAnyExcept(separators) is >= 0 and var first ? first : line.Length)..];
        var length = rest.IndexOfAny(separators) is >= 0 and var found ? found : rest.Length;
        line = rest[length..];
        return rest[..length];
    }

    /// <summary>Reads a number as Fortran writes it. Asterisks, NaN and infinities give NaN.</summary>
    public static bool TryNumber(ReadOnlySpan<byte> word, out double value)
    {
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            value = double.IsFinite(value) ? value : double.NaN;
            return true;
        }

        var missing = !word.IsEmpty && (!word.ContainsAnyExcept((byte)'*') || Ascii.EqualsIgnoreCase(word.TrimStart("+-"u8), "inf"u8));
        value = double.NaN;
        return missing || new Token(TextFile.Decode(word)).TryReal(out value);
    }

    /// <summary>The next line, valid until the one after it is read; false at the end of the file.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        int length;
        while (((length = buffer.AsSpan(start..end).IndexOfAny((byte)'\n', (byte)'\r')) < 0 || start + length + 1 == end) && !exhausted)
        {
            Refill();
        }

        IsEnded = length >= 0;
        line = buffer.AsSpan(start, IsEnded ? length : end - start);
        start += line.Length + (!IsEnded ? 0 : buffer.AsSpan((start + length)..end).StartsWith("\r\n"u8) ? 2 : 1);
        line = (number == 0 && line.StartsWith("\uFEFF"u8) ? line[3..] : line).TrimEnd((byte)0x1A);
        number += IsEnded || !line.IsEmpty ? 1 : 0;
        return IsEnded || !line.IsEmpty;
    }

    public void Dispose() => stream.Dispose();

    private static Stream AsBytes(Stream source)
    {
        Span<byte> head = stackalloc byte[4];
        head = head[..source.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        source.Position = 0;
        var encoding = head switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return encoding is null ? source : Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8);
    }

    private void Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, end < LongestLine
                ? 2 * end
                : throw new InputException(new(path, number + 1), $"this line is longer than the limit of {LongestLine >> 20} MiB"));
        }

        var wanted = buffer.Length - end;
        var read = stream.ReadAtLeast(buffer.AsSpan(end), wanted, throwOnEndOfStream: false);
        (end, exhausted) = (end + read, read < wanted);
    }
}
