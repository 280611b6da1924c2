using System.Text;

namespace ClusterFarm.Formats.Decks;

/// <summary>Reads text files however they were saved: UTF-8, UTF-16, UTF-32 or Latin-1, with any line ends.</summary>
public static class TextFile
{
    /// <summary>The largest text input, in bytes.</summary>
    public const int MaxBytes = 64 << 20;

    /// <summary>The most lines of a text input, its includes counted.</summary>
    public const int MaxLines = 1_000_000;

    /// <summary>The deepest nesting of <c>@</c> includes.</summary>
    public const int MaxIncludeDepth = 16;

    /// <summary>The whole text of a file.</summary>
    /// <param name="namedAt">Where the file was asked for, which is blamed if it cannot be opened.</param>
    public static string ReadText(string path, Location namedAt)
    {
        string text = Decode(ReadBytes(path, namedAt));
        return text.Contains('\0')
            ? throw new InputException(new(path), $"this is a binary file, but {namedAt} needs a text file")
            : text;
    }

    /// <summary>Every line of a file, blank ones included.</summary>
    public static List<DeckLine> ReadLines(string path, Location namedAt)
    {
        string text = ReadText(path, namedAt);
        List<DeckLine> lines = [];
        for (int start = 0; start < text.Length;)
        {
            int length = text.AsSpan(start).IndexOfAny('\r', '\n');
            int end = length < 0 ? text.Length : start + length;
            lines.Add(new(text[start..end], new(path, lines.Count + 1)));
            RequireFewLines(lines.Count, path);

            // CR CR LF is what a second conversion to Windows line ends leaves.
            ReadOnlySpan<char> rest = text.AsSpan(end);
            start = end + (rest.StartsWith("\r\r\n") ? 3 : rest.StartsWith("\r\n") ? 2 : 1);
        }

        return lines;
    }

    /// <summary>The lines of a name-checked file: comments cut, empty lines dropped and <c>@</c> includes expanded.</summary>
    public static List<DeckLine> ReadContent(string path, Location namedAt, Problems problems)
    {
        var expansion = new Expansion(problems);
        expansion.Add(path, namedAt, 1, int.MaxValue);
        return expansion.Lines;
    }

    internal static string Decode(ReadOnlySpan<byte> bytes)
    {
        string text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
            [0xEF, 0xBB, 0xBF, ..] => Encoding.Latin1.GetString(bytes[3..]),
            _ => Encoding.Latin1.GetString(bytes),
        };

        // Word processors bring hard spaces, curly quotes and true minus signs; DOS editors end a file with Ctrl-Z.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A')
            .Replace('\u00A0', ' ').Replace('\u201C', '"').Replace('\u201D', '"').Replace('\u2212', '-');
    }

    private static byte[] ReadBytes(string path, Location namedAt)
    {
        using FileStream stream = DeckPath.OpenRead(path, namedAt);
        if (stream.Length > MaxBytes)
        {
            throw new InputException(namedAt, $"{path} has {stream.Length >> 20} MiB, but a text input may have {MaxBytes >> 20} MiB");
        }

        byte[] bytes = new byte[stream.Length];
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return bytes;
    }

    private static void RequireFewLines(int count, string path)
    {
        if (count > MaxLines)
        {
            throw new InputException(new(path), $"more than {MaxLines} lines, which is the limit of a text input with its includes");
        }
    }

    private sealed class Expansion(Problems problems)
    {
        private const int MaxIncludes = 1000;
        private readonly List<(string Path, int First, int Last)> open = [];
        private int linesSeen;
        private int files;

        public List<DeckLine> Lines { get; } = [];

        public void Add(string path, Location namedAt, int first, int last)
        {
            var part = (Path.GetFullPath(path), first, last);
            if (open.Contains(part))
            {
                throw new InputException(namedAt, $"@{Path.GetFileName(path)} includes itself; remove this line");
            }

            if (open.Count > MaxIncludeDepth || files++ > MaxIncludes)
            {
                throw new InputException(namedAt, $"@ includes may nest {MaxIncludeDepth} deep and number {MaxIncludes}; use fewer");
            }

            open.Add(part);
            List<DeckLine> lines = ReadLines(path, namedAt);
            RequireFewLines(linesSeen += lines.Count, path);
            for (int index = first - 1; index < Math.Min(last, lines.Count); index++)
            {
                DeckLine line = lines[index].WithoutComment();
                if (line.Text.StartsWith('@'))
                {
                    Include(line);
                }
                else if (line.Text.Length > 0)
                {
                    Lines.Add(line);
                }
            }

            open.RemoveAt(open.Count - 1);
        }

        private void Include(DeckLine line)
        {
            IReadOnlyList<Token> words = new DeckLine(line.Text[1..], line.Where).Tokens;
            (int first, int last) = (1, int.MaxValue);
            bool ranged = words.Count >= 3 && !words[0].Quoted && words[1].Is("in");
            if (ranged)
            {
                string[] ends = words[0].Text.Split('-', 2);
                if (!int.TryParse(ends[0], out first) || (ends.Length > 1 && !int.TryParse(ends[1], out last)) || first < 1 || last < first)
                {
                    throw new InputException(line.Where, $"@{words[0].Shown} is no range of lines; write it as @10-20 in \"file\"");
                }
            }

            string name = words.Count == 0 ? "" : words[ranged ? 2 : 0].Text;
            Add(DeckPath.ExistingFile(name, "the include", line.Where, problems), line.Where, first, last);
        }
    }
}
