using System.Numerics;
using System.Runtime.InteropServices;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Output;

/// <summary>Reads a whole frame from a legacy ASCII VTK file of structured points.</summary>
internal static class LegacyFieldReader
{
    private const int MostHeaderLines = 100, MostNodes = 100_000_000;

    public static FieldFrame Read(string path)
    {
        using var stream = DeckPath.OpenRead(path, new(path));
        using var lines = new LineReader(stream, path);
        var (time, grid) = ReadHeader(lines, stream.Length);
        var wind = new Vector3[grid.NodeCount];
        var values = MemoryMarshal.Cast<Vector3, float>(wind.AsSpan());
        var count = 0;
        while (count < values.Length && lines.TryRead(out var line))
        {
            for (ReadOnlySpan<byte> word; count < values.Length && !(word = LineReader.NextWord(ref line, " \t"u8)).IsEmpty;)
            {
                values[count++] = LineReader.TryNumber(word, out var value)
                    ? (float)value
                    : throw new InputException(lines.Where, $"\"{new Token(TextFile.Decode(word)).Shown}\" is no wind speed");
            }
        }

        return count == values.Length
            ? new(time, grid, wind)
            : throw new InputException(lines.Where, $"the file ends after {count / 3} of its {wind.Length} nodes; it is cut short");
    }

    private static (double Time, Grid Grid) ReadHeader(LineReader lines, long fileLength)
    {
        var time = double.NaN;
        Vec3? counts = null, origin = null, spacing = null;
        while (lines.Where.Line < MostHeaderLines && lines.TryRead(out var bytes))
        {
            var words = new DeckLine(TextFile.Decode(bytes), lines.Where).Tokens;
            switch (words is [var first, ..] ? first.Text.ToUpperInvariant() : "")
            {
                case "BINARY":
                    throw new InputException(lines.Where, "this VTK file is BINARY, but a slice must be ASCII");
                case "DIMENSIONS":
                    counts = Triple(words, lines.Where);
                    break;
                case "ORIGIN":
                    origin = Triple(words, lines.Where);
                    break;
                case "SPACING":
                    spacing = Triple(words, lines.Where);
                    break;
                case "VECTORS" when counts is { } n && origin is not null && spacing is not null:
                    // A node takes at least six bytes, so the file's length bounds the memory.
                    return n is { X: >= 1, Y: >= 1, Z: >= 1 } && n.X * n.Y * n.Z <= Math.Min(MostNodes, fileLength / 6)
                        ? (time, new(origin.Value, spacing.Value, (int)n.X, (int)n.Y, (int)n.Z))
                        : throw new InputException(lines.Where, $"{fileLength} bytes cannot hold DIMENSIONS {n.X} {n.Y} {n.Z}");
                default:
                    time = words is [.., { Text: "=" }, var stated, { Text: "seconds." }] && stated.TryReal(out var seconds)
                        ? seconds
                        : time;
                    break;
            }
        }

        throw new InputException(lines.Where, "the header lacks DIMENSIONS, ORIGIN, SPACING or VECTORS, so this is no VTK wind field");
    }

    private static Vec3 Triple(IReadOnlyList<Token> words, Location where) =>
        words.Count > 3 && words[1].TryReal(out var x) && words[2].TryReal(out var y) && words[3].TryReal(out var z)
            ? new(x, y, z)
            : throw new InputException(where, $"{words[0].Shown} needs three numbers");
}
