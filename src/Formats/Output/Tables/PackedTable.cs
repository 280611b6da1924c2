using System.Runtime.InteropServices;
using ClusterFarm.Physics;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// A <c>.outb</c> file of 16-bit values. Packing needs each channel's range over the whole run, so the rows wait as floats in a
/// <c>.outb.rows</c> file until the end. That file stays if a checkpoint refers to it.
/// </summary>
internal sealed class PackedTable(string path, TableSettings settings) : ITableForm
{
    // The root of the float epsilon, which OpenFAST takes as the range of a constant channel
    private const double LeastRange = 3.4526698e-4;

    private readonly int channels = settings.Columns.Count;
    private readonly string rowsPath = path + ".rows";
    private OutputFile? rows;
    private RowTimes times;
    private bool inCheckpoint;

    public void Start()
    {
        rows = OutputFile.Create(rowsPath);
        File.Delete(path);
    }

    public void Write(double time, ReadOnlySpan<float> values)
    {
        rows!.Append(MemoryMarshal.AsBytes(values));
        times.Add(time);
    }

    public void Flush() => rows?.Flush();

    public void Sync(StateArchive archive)
    {
        inCheckpoint = true;
        archive.Sync("binary rows", ref times);
        if (archive.IsRestoring)
        {
            rows?.Dispose();
            rows = OutputFile.Resume(rowsPath, times.Count * channels * sizeof(float));
        }
        else
        {
            rows!.Flush(toDisk: true);
        }
    }

    public void Dispose()
    {
        if (rows is not { } finished)
        {
            return;
        }

        rows = null;
        finished.Dispose();
        times.Count = channels == 0 ? times.Count : finished.Written / (channels * sizeof(float));
        OutputFile.Replace(path, Pack);
        if (!inCheckpoint)
        {
            File.Delete(rowsPath);
        }
    }

    private void Pack(FileStream destination)
    {
        using var source = new FileStream(rowsPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 64 * 1024);
        var row = new float[channels];
        var packed = new short[channels];
        var scaling = MeasureScaling(source, row);
        destination.Write(BinaryHeader.Encode(settings, times, scaling));
        source.Position = 0;
        for (var n = 0L; n < times.Count; n++)
        {
            source.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
            for (var i = 0; i < channels; i++)
            {
                packed[i] =
                    (short)Math.Clamp(Math.Round((double)scaling[i] * row[i] + scaling[channels + i]), short.MinValue, short.MaxValue);
            }

            destination.Write(MemoryMarshal.AsBytes(packed.AsSpan()));
        }
    }

    private float[] MeasureScaling(FileStream source, float[] row)
    {
        float[] least = new float[channels], greatest = new float[channels], scaling = new float[2 * channels];
        for (var n = 0L; n < times.Count; n++)
        {
            source.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
            for (var i = 0; i < channels; i++)
            {
                least[i] = n == 0 ? row[i] : Math.Min(least[i], row[i]);
                greatest[i] = n == 0 ? row[i] : Math.Max(greatest[i], row[i]);
            }
        }

        for (var i = 0; i < channels; i++)
        {
            // OpenFAST's least range would flatten a small channel. The last bound keeps the offset of a huge constant finite.
            var size = Math.Max(Math.Abs(least[i]), Math.Abs(greatest[i]));
            var floor = LeastRange * (size is > 1e-20f and < 1 ? size : 1);
            var range = Math.Max((double)greatest[i] - least[i], Math.Max(floor, 1e-30 * size));
            scaling[i] = (float)(ushort.MaxValue / range);
            scaling[channels + i] = (float)(short.MinValue - (double)scaling[i] * least[i]);
        }

        return scaling;
    }
}
