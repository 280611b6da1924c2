using System.Text;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>The header of a legacy VTK file with one field of vectors on structured points.</summary>
/// <param name="ValueBytes">The size of a binary value, or 0 for text.</param>
/// <param name="Start">Where the values begin, in bytes.</param>
internal sealed record VtkHeader(Vec3 Counts, Vec3 Origin, Vec3 Spacing, int ValueBytes, int Start)
{
    private const int MaxBytes = 4096;

    public static VtkHeader Read(FileStream stream, string path)
    {
        Span<byte> bytes = stackalloc byte[MaxBytes];
        bytes = bytes[..RandomAccess.Read(stream.SafeFileHandle, bytes, 0)];
        if (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [_, 0, _, 0, ..] or [0, _, 0, ..])
        {
            throw new InputException(new(path), "this is UTF-16 or not text; save VTK files as plain ASCII");
        }

        (Vec3? counts, Vec3? origin, Vec3? spacing, bool? binary) = (null, null, null, null);
        bool inField = false;
        for (int start = 0, number = 1; bytes[start..].IndexOfAny("\r\n"u8) is >= 0 and int length; number++)
        {
            var line = new DeckLine(Encoding.Latin1.GetString(bytes.Slice(start, length)), new(path, number));
            start += length + (bytes[(start + length)..].StartsWith("\r\n"u8) ? 2 : 1);
            if (number <= 2 || line.IsBlank)
            {
                continue;
            }

            IReadOnlyList<Token> words = line.Tokens;
            switch (inField ? "VECTORS" : words[0].Text.ToUpperInvariant())
            {
                case "ASCII" or "BINARY":
                    binary = words[0].Is("BINARY");
                    break;
                case "DATASET" when words[^1].Is("STRUCTURED_POINTS"):
                    break;
                case "DIMENSIONS":
                    counts = Triple(line);
                    break;
                case "ORIGIN":
                    origin = Triple(line);
                    break;
                case "SPACING" or "ASPECT_RATIO":
                    spacing = Triple(line);
                    break;
                case "POINT_DATA":
                    double nodes = counts?.X * counts?.Y * counts?.Z ?? throw Fault(line, "DIMENSIONS must come before POINT_DATA");
                    if (words.Count < 2 || !words[1].TryReal(out double stated) || stated != nodes)
                    {
                        throw Fault(line, $"POINT_DATA must be {nodes}, the product of DIMENSIONS");
                    }

                    break;
                case "FIELD":
                    inField = true;
                    break;
                case "VECTORS" when binary == false && StartsWithDecimalCommas(bytes[start..]):
                    throw new InputException(new(path, number + 1), "the values seem to have decimal commas; use points");
                case "VECTORS":
                    bool usable = (words[^1].Is("float") || words[^1].Is("double")) && (!inField || words is [_, { Text: "3" }, ..]);
                    return !usable ? throw Fault(line, "the field must hold vectors of three float or double values")
                        : binary is null || counts is null || origin is null || spacing is null
                            ? throw Fault(line, "ASCII or BINARY, DIMENSIONS, ORIGIN and SPACING must all come before the values")
                        : new(counts.Value, origin.Value, spacing.Value, !binary.Value ? 0 : words[^1].Is("float") ? 4 : 8, start);
                default:
                    throw Fault(line,
                        $"\"{Token.Shorten(line.Text.Trim(), 40)}\" has no place in a legacy VTK file of VECTORS on STRUCTURED_POINTS");
            }
        }

        throw new InputException(new(path), $"no VECTORS line is in its first {bytes.Length} bytes; it is cut short or not a VTK file");
    }

    private static bool StartsWithDecimalCommas(ReadOnlySpan<byte> values) =>
        Encoding.Latin1.GetString(values[..Math.Min(values.Length, 200)]).Split('\n')
            .Any(text => new DeckLine(text, default).HasDecimalCommas());

    private static InputException Fault(DeckLine line, string complaint) => new(line.Where, complaint);

    private static Vec3 Triple(DeckLine line) =>
        line.Tokens is [_, var a, var b, var c] && a.TryReal(out double x) && b.TryReal(out double y) && c.TryReal(out double z)
            ? new(x, y, z)
            : throw Fault(line, $"{line.Tokens[0].Text} needs three numbers, with decimal points");
}
