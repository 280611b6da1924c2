using System.Runtime.InteropServices;
using System.Text;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Output;

/// <summary>Reads all four kinds of <c>.outb</c> file.</summary>
internal sealed class BinaryTableReader
{
    private readonly Stream stream;
    private readonly string path;

    private BinaryTableReader(Stream stream, string path) => (this.stream, this.path) = (stream, path);

    private long Remaining => stream.Length - stream.Position;

    public static TableFile Read(Stream stream, string path) => new BinaryTableReader(stream, path).Read();

    private TableFile Read()
    {
        var identifier = Take<short>(1)[0];
        var exact = identifier == BinaryHeader.Exact;
        var nameLength = identifier == BinaryHeader.LongNames ? Take<short>(1)[0] : BinaryHeader.NameLength;
        var (channels, stated) = (Take<int>(1)[0], Take<int>(1)[0]);
        if (channels < 0 || stated < 0 || nameLength < 1)
        {
            throw new InputException(new(path),
                $"the header claims {stated} rows of {channels} channels, with names of {nameLength} letters");
        }

        var clock = Take<double>(2);
        var scaling = Take<float>(exact ? 0 : 2L * channels);
        var description = TextFile.Decode(Take<byte>(Take<int>(1)[0]));
        var words = Take<byte>(2 * (channels + 1L) * nameLength);
        var packedTimes = identifier == BinaryHeader.WithTimes ? Take<int>(stated) : null;
        var rows = channels == 0 ? 0 : (int)Math.Min(stated, Remaining / ((long)channels * (exact ? sizeof(double) : sizeof(short))));
        if (rows * (channels + 1L) > TableFile.MaxValues)
        {
            throw new InputException(new(path), $"{rows} rows of {channels} channels exceed the limit of {TableFile.MaxValues} values");
        }

        var times = new double[rows];
        for (var row = 0; row < rows; row++)
        {
            times[row] = packedTimes is null ? clock[0] + row * clock[1] : (packedTimes[row] - clock[1]) / clock[0];
        }

        var columns = new Column[channels];
        for (var channel = 0; channel < channels; channel++)
        {
            columns[channel] = new(Word(1 + channel), Word(channels + 2 + channel));
        }

        var values = exact
            ? ReadRows<double>(rows, channels, (value, _) => (float)value)
            : ReadRows<short>(rows, channels, (value, channel) =>
                (float)((value - (double)scaling[channels + channel]) / scaling[channel]));
        return new(TableFile.TitleIn(description) ?? "", times, columns, values) { IsCutShort = channels > 0 && rows < stated };

        string Word(int index) => Encoding.Latin1.GetString(words, index * nameLength, nameLength).Trim(' ', '\0');
    }

    private float[][] ReadRows<T>(int rows, int channels, Func<T, int, float> decode) where T : unmanaged
    {
        var stored = new T[channels];
        var values = Array.ConvertAll(stored, _ => new float[rows]);
        for (var row = 0; row < rows; row++)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(stored.AsSpan()));
            for (var channel = 0; channel < channels; channel++)
            {
                values[channel][row] = decode(stored[channel], channel);
            }
        }

        return values;
    }

    private unsafe T[] Take<T>(long count) where T : unmanaged
    {
        if (count < 0 || count * sizeof(T) > Math.Min(Remaining, int.MaxValue / 2))
        {
            throw new InputException(new(path), "the file ends inside its header; it is cut short, or is no .outb file");
        }

        var values = new T[count];
        stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
