using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Wind.Precursors;

/// <summary>An AMReX plotfile of one level and three variables. Its nodes are the cell centres of the box around all its patches.</summary>
internal sealed class Plotfile
{
    private readonly List<Patch> patches = [];
    private readonly Vec3 lowest;

    /// <summary>Reads the headers in a plotfile's folder.</summary>
    public Plotfile(string folder)
    {
        List<DeckLine> header = ReadHeader(folder);
        Vec3 corner = Triple(header, 8, 0);
        Spacing = Triple(header, 13, 0);
        string listPath = Path.Combine(folder, "Level_0", "Cell_H");
        List<DeckLine> list = TextFile.ReadLines(listPath, new(listPath));
        double count = Number(list, 4, 0);
        Vec3 highest = default;
        double cells = 0;
        for (int index = 0; index < Math.Max(count, 1); index++)
        {
            (Vec3 low, Vec3 high) = (Triple(list, 5 + index, 0), Triple(list, 5 + index, 3));
            int place = (int)Math.Clamp(7 + count + index, 0, list.Count);
            double offset = Number(list, place, 0, skip: 2);
            if (offset < 0 || high.X < low.X || high.Y < low.Y || high.Z < low.Z)
            {
                throw new InputException(list[5 + index].Where, "this patch is empty or lies before the start of its file");
            }

            patches.Add(new(low, high, Path.Combine(folder, "Level_0", Path.GetFileName(list[place].Tokens[1].Text)), (long)offset));
            (lowest, highest) = index == 0 ? (low, high) : (Each(Math.Min, lowest, low), Each(Math.Max, highest, high));
            cells += Volume(high - low + One);
        }

        Counts = highest - lowest + One;
        Origin = corner + Each((index, size) => (index + 0.5) * size, lowest, Spacing);
        if (cells != Volume(Counts))
        {
            throw new InputException(new(listPath), $"its patches hold {cells} cells, but the box around them has {Volume(Counts)}");
        }
    }

    public Vec3 Counts { get; }

    public Vec3 Origin { get; }

    public Vec3 Spacing { get; }

    private static Vec3 One => new(1, 1, 1);

    /// <summary>The time (s) of the plotfile in a folder.</summary>
    public static double TimeOf(string folder) => Number(ReadHeader(folder), 6, 0);

    /// <summary>Checks that every patch is on disk in full.</summary>
    public void CheckData()
    {
        foreach (Patch patch in patches)
        {
            using FileStream stream = DeckPath.OpenRead(patch.File, new(patch.File));
            Locate(patch, stream);
        }
    }

    /// <summary>Reads a window as <see cref="SnapshotSeries.Read"/> describes, touching only the patches and rows in it.</summary>
    public void Read(GridWindow window, Span<float> values)
    {
        foreach (Patch patch in patches)
        {
            Vec3 low = patch.Low - lowest, size = patch.High - patch.Low + One;
            var own = new GridWindow((int)low.X, (int)(low.X + size.X), (int)low.Y, (int)(low.Y + size.Y));
            var part = new GridWindow(
                Math.Max(own.StartX, window.StartX), Math.Min(own.EndX, window.EndX),
                Math.Max(own.StartY, window.StartY), Math.Min(own.EndY, window.EndY));
            if (part.CountX <= 0 || part.CountY <= 0)
            {
                continue;
            }

            using FileStream stream = DeckPath.OpenRead(patch.File, new(patch.File));
            (long start, int width, bool little) = Locate(patch, stream);
            byte[] rows = ArrayPool<byte>.Shared.Rent(own.CountX * part.CountY * width);
            for (int layer = 0; layer < 3 * (int)size.Z; layer++)
            {
                stream.Position = start + ((long)layer * own.CountY + part.StartY - own.StartY) * own.CountX * width;
                stream.ReadExactly(rows, 0, own.CountX * part.CountY * width);
                (int component, int k) = Math.DivRem(layer, (int)size.Z);
                for (int j = 0; j < part.CountY; j++)
                {
                    int node =
                        (((int)low.Z + k) * window.CountY + part.StartY + j - window.StartY) * window.CountX + part.StartX - window.StartX;
                    ReadOnlySpan<byte> row = rows.AsSpan((j * own.CountX + part.StartX - own.StartX) * width, part.CountX * width);
                    Unpack(row, width, little, values[(3 * node + component)..], patch.File);
                }
            }

            ArrayPool<byte>.Shared.Return(rows);
        }
    }

    private static void Unpack(ReadOnlySpan<byte> row, int width, bool little, Span<float> values, string file)
    {
        for (int at = 0; !row.IsEmpty; at += 3, row = row[width..])
        {
            values[at] = width == 4
                ? little ? BinaryPrimitives.ReadSingleLittleEndian(row) : BinaryPrimitives.ReadSingleBigEndian(row)
                : (float)(little ? BinaryPrimitives.ReadDoubleLittleEndian(row) : BinaryPrimitives.ReadDoubleBigEndian(row));
            if (Math.Abs(values[at]) >= HawcBox.MaxSpeed)
            {
                throw new InputException(new(file), $"it holds {values[at]:G4} m/s, which is no wind speed; the file is damaged");
            }
        }
    }

    /// <summary>
    /// Reads the line before a patch's data: FAB ((8, (eight format numbers)),(size, (byte order)))((low) (high) (type)) 3.
    /// </summary>
    private static (long Start, int Width, bool Little) Locate(Patch patch, FileStream stream)
    {
        Span<byte> bytes = stackalloc byte[512];
        int length = bytes[..RandomAccess.Read(stream.SafeFileHandle, bytes, patch.Offset)].IndexOf((byte)'\n');
        if (length < 0 || !bytes.StartsWith("FAB"u8))
        {
            throw new InputException(
                new(patch.File), $"no patch begins at byte {patch.Offset}, where Cell_H puts one; it is cut short or damaged");
        }

        List<DeckLine> line = [new(Encoding.Latin1.GetString(bytes[3..length]), new(patch.File))];
        int width = Number(line, 0, 9) switch { 4 => 4, 8 => 8, _ => 0 };
        if (width == 0 || Triple(line, 0, 10 + width) != patch.Low || Triple(line, 0, 13 + width) != patch.High)
        {
            throw new InputException(new(patch.File), $"the patch at byte {patch.Offset} must hold reals, on the box that Cell_H gives");
        }

        long start = patch.Offset + length + 1;
        double end = start + 3 * width * Volume(patch.High - patch.Low + One);
        return end <= stream.Length
            ? (start, width, Number(line, 0, 10) != 1)
            : throw new InputException(new(patch.File), $"a patch ends at byte {end}, but the file has {stream.Length}; it is cut short");
    }

    private static List<DeckLine> ReadHeader(string folder)
    {
        string path = Path.Combine(folder, "Header");
        List<DeckLine> lines = TextFile.ReadLines(path, new(path));
        ReadOnlySpan<(int, int, string)> required = [(1, 3, "variables"), (5, 3, "dimensions"), (7, 0, "finer levels")];
        foreach ((int line, int wanted, string what) in required)
        {
            if (Number(lines, line, 0) is double found && found != wanted)
            {
                throw new InputException(lines[line].Where, $"the plotfile has {found} {what}, but must have {wanted}");
            }
        }

        return lines;
    }

    private static double Number(List<DeckLine> lines, int line, int position, int skip = 0)
    {
        if (line >= lines.Count)
        {
            throw new InputException(lines.Count > 0 ? lines[^1].Where : default, "the file ends early; it is cut short");
        }

        IReadOnlyList<Token> words = skip > 0
            ? lines[line].Tokens
            : new DeckLine(lines[line].Text.Replace('(', ' ').Replace(')', ' '), default).Tokens;
        return skip + position < words.Count && words[skip + position].TryReal(out double value) && Math.Abs(value) < 1e15
            ? value
            : throw new InputException(lines[line].Where, $"number {position + 1} of this line is missing or unreadable");
    }

    private static Vec3 Triple(List<DeckLine> lines, int line, int first) =>
        new(Number(lines, line, first), Number(lines, line, first + 1), Number(lines, line, first + 2));

    private static Vec3 Each(Func<double, double, double> combine, Vec3 a, Vec3 b) =>
        new(combine(a.X, b.X), combine(a.Y, b.Y), combine(a.Z, b.Z));

    private static double Volume(Vec3 size) => size.X * size.Y * size.Z;

    private sealed record Patch(Vec3 Low, Vec3 High, string File, long Offset);
}
