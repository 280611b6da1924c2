using System.Numerics;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// All frames of a slice in one VTKHDF file. An HDF5 file does not survive a kill while it is open, so the frames wait in a
/// <c>.vtkhdf.frames</c> file, each as its time and its vectors, until the end.
/// </summary>
internal sealed class HdfSliceSeries : FieldSeries
{
    private readonly string path, framesPath;
    private readonly Grid grid;
    private readonly long frameLength;
    private OutputFile? frames;

    public HdfSliceSeries(string path, Grid grid, bool resume)
    {
        (this.path, this.grid, framesPath) = (path, grid, path + ".frames");
        frameLength = sizeof(double) + grid.NodeCount * VtkHdfFile.NodeLength;
        if (!resume)
        {
            frames = OutputFile.Create(framesPath);
            File.Delete(path);
        }
    }

    public override void BeginFrame(int frame, double time)
    {
        frames ??= ResumeBefore(time);
        frames.Append(MemoryMarshal.AsBytes(new ReadOnlySpan<double>(in time)));
    }

    public override void Write(ReadOnlySpan<Vector4> nodes)
    {
        foreach (var node in nodes)
        {
            MemoryMarshal.Write(frames!.Reserve(VtkHdfFile.NodeLength), node.AsVector3());
            frames.Commit(VtkHdfFile.NodeLength);
        }
    }

    public override void EndFrame() => frames!.Flush();

    private protected override void Close()
    {
        using (frames)
        {
            frames = null;
        }

        if (!File.Exists(framesPath))
        {
            return;
        }

        using (var source = File.OpenRead(framesPath))
        {
            if (ReadTimes(source) is { Length: > 0 } times)
            {
                OutputFile.Replace(path, destination => VtkHdfFile.Write(destination, grid, times, frame =>
                {
                    source.Position = frame * frameLength + sizeof(double);
                    return source;
                }));
            }
        }

        File.Delete(framesPath);
    }

    private double[] ReadTimes(FileStream source)
    {
        var times = new double[source.Length / frameLength];
        for (var frame = 0; frame < times.Length; frame++)
        {
            source.Position = frame * frameLength;
            source.ReadExactly(MemoryMarshal.AsBytes(times.AsSpan(frame, 1)));
        }

        return times;
    }

    private OutputFile ResumeBefore(double time)
    {
        if (!File.Exists(framesPath))
        {
            if (!File.Exists(path))
            {
                return OutputFile.Create(framesPath);
            }

            OutputFile.Replace(framesPath, Unpack);
        }

        int kept;
        using (var source = File.OpenRead(framesPath))
        {
            kept = Array.FindLastIndex(ReadTimes(source), earlier => earlier < time) + 1;
        }

        return OutputFile.Resume(framesPath, kept * frameLength);
    }

    private void Unpack(FileStream destination)
    {
        using var earlier = new VtkHdfFile(path);
        if (earlier.Grid != grid)
        {
            throw new IOException($"{path} holds another slice; move it away, or run again without --restart.");
        }

        for (var frame = 0; frame < earlier.Times.Length; frame++)
        {
            destination.Write(MemoryMarshal.AsBytes(earlier.Times.AsSpan(frame, 1)));
            VtkHdfFile.CopyFrame(earlier.SeekFrame(frame), destination, grid);
        }
    }
}
