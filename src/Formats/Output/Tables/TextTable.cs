using System.Text;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Output;

/// <summary>A <c>.out</c> file.</summary>
internal sealed class TextTable : ITableForm
{
    private const int UsualDecimals = 4;

    private readonly string path;
    private readonly FortranFormat timeFormat, valueFormat;
    private readonly byte[] header;
    private readonly byte delimiter;
    private OutputFile? file;
    private long rows;

    public TextTable(string path, TableSettings settings, double duration)
    {
        this.path = path;

        // FAST.Farm's four decimals, or as many as give the time between rows two digits.
        var decimals = Math.Max(UsualDecimals, 1 + (int)Math.Ceiling(-Math.Log10(settings.Interval ?? 1) - 1e-9));
        timeFormat = FortranFormat.Parse($"F{Math.Max(10, (int)Math.Log10(Math.Max(duration, 1)) + 3 + decimals)}.{decimals}");
        valueFormat = FortranFormat.Parse(settings.NumberFormat);
        header = Encoding.UTF8.GetBytes(TableHeader.Text(settings, timeFormat.Width, valueFormat.Width));
        delimiter = settings.TabDelimited ? (byte)'\t' : (byte)' ';
    }

    public void Start()
    {
        file = OutputFile.Create(path);
        file.Append(header);
    }

    public void Write(double time, ReadOnlySpan<float> values)
    {
        var row = file!.Reserve(timeFormat.MaxLength + values.Length * (1 + valueFormat.MaxLength) + 1);
        var at = timeFormat.Write(time, row);
        foreach (var value in values)
        {
            row[at++] = delimiter;
            at += valueFormat.Write(value, row[at..]);
        }

        row[at++] = (byte)'\n';
        file.Commit(at);
        rows++;
    }

    public void Flush() => file?.Flush();

    public void Sync(StateArchive archive)
    {
        // The header and the time column are left out of the length, since a new title or a longer run changes them.
        var valueBytes = 0L;
        if (!archive.IsRestoring)
        {
            file!.Flush(toDisk: true);
            valueBytes = file.Length - header.Length - rows * timeFormat.Width;
        }

        archive.Sync("text rows", ref rows);
        archive.Sync("text bytes", ref valueBytes);
        if (archive.IsRestoring)
        {
            file?.Dispose();
            MatchLayout();
            file = OutputFile.Resume(path, header.Length + rows * timeFormat.Width + valueBytes);
        }
    }

    public void Dispose() => file?.Dispose();

    // Gives the rows that are kept this run's header and time column, if they have others.
    private void MatchLayout()
    {
        using var reader = File.Exists(path) ? new StreamReader(path) : throw OutputFile.CannotResume(path);
        var found = new StringBuilder();
        for (var i = 0; i < TableHeader.Lines; i++)
        {
            found.Append(NextLine()).Append('\n');
        }

        var first = rows > 0 ? NextLine() : null;
        if (found.Equals(Encoding.UTF8.GetString(header)) && (first is null || first == Retimed(first)))
        {
            return;
        }

        OutputFile.Replace(path, stream =>
        {
            stream.Write(header);
            for (var row = 0L; row < rows; row++)
            {
                stream.Write(Encoding.UTF8.GetBytes(Retimed(row == 0 ? first! : NextLine()) + '\n'));
            }

            reader.Close();
        });

        string NextLine() => reader.ReadLine() ?? throw OutputFile.CannotResume(path);

        string Retimed(string line)
        {
            var row = line.AsSpan().TrimStart(' ');
            var end = row.IndexOfAny(' ', '\t') is >= 0 and var gap ? gap : row.Length;
            Span<byte> time = stackalloc byte[timeFormat.MaxLength];
            return double.TryParse(row[..end], out var seconds)
                ? $"{Encoding.ASCII.GetString(time[..timeFormat.Write(seconds, time)])}{row[end..]}"
                : throw OutputFile.CannotResume(path);
        }
    }
}
