using System.Buffers.Binary;
using System.Runtime.InteropServices;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Output;

/// <summary>A <c>.outb</c> file of doubles. It is streamed, and its header's row count follows each flush.</summary>
internal sealed class ExactTable(string path, TableSettings settings) : ITableForm
{
    private readonly int rowLength = sizeof(double) * settings.Columns.Count;
    private OutputFile? file;
    private RowTimes times;
    private int headerLength;

    public void Start()
    {
        var header = BinaryHeader.Encode(settings, times, scaling: null);
        headerLength = header.Length;
        file = OutputFile.Create(path);
        file.Append(header);
    }

    public void Write(double time, ReadOnlySpan<float> values)
    {
        var row = MemoryMarshal.Cast<byte, double>(file!.Reserve(rowLength));
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = values[i];
        }

        file.Commit(rowLength);
        times.Add(time);
    }

    public void Flush()
    {
        try
        {
            file?.Flush();
        }
        finally
        {
            CountRows();
        }
    }

    public void Sync(StateArchive archive)
    {
        if (!archive.IsRestoring)
        {
            Flush();
            file!.Flush(toDisk: true);
        }

        archive.Sync("binary rows", ref times);
        archive.Sync("binary header", ref headerLength);
        if (archive.IsRestoring)
        {
            file?.Dispose();
            file = OutputFile.Resume(path, headerLength + times.Count * rowLength);
            CountRows();
        }
    }

    public void Dispose()
    {
        using (file)
        {
            Flush();
        }

        file = null;
    }

    private void CountRows()
    {
        if (file is null || file.Written < headerLength)
        {
            return;
        }

        Span<byte> bytes = stackalloc byte[sizeof(int) + 2 * sizeof(double)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, (int)(rowLength == 0 ? times.Count : (file.Written - headerLength) / rowLength));
        BinaryPrimitives.WriteDoubleLittleEndian(bytes[4..], times.First);
        BinaryPrimitives.WriteDoubleLittleEndian(bytes[12..], times.Step);
        file.Overwrite(BinaryHeader.ExactTimesOffset, bytes);
    }
}
