using System.Text;

namespace ClusterFarm.Hosting;

/// <summary>Text that foreign code has written.</summary>
internal static class ForeignText
{
    /// <summary>A buffer's text up to its NUL, if it has one, as one line without padding or control characters.</summary>
    public static string Of(ReadOnlySpan<byte> buffer)
    {
        var text = Encoding.UTF8.GetString(buffer.IndexOf((byte)0) is >= 0 and var end ? buffer[..end] : buffer);
        var printable = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return string.Join(' ', printable.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}
