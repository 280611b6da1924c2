using System.Numerics;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Output;

/// <summary>One frame of a wind field.</summary>
/// <param name="Time">Its time (s); NaN if the file does not say.</param>
/// <param name="Wind">The wind at each node (m/s), x fastest; NaN in terrain.</param>
public sealed record FieldFrame(double Time, Grid Grid, Vector3[] Wind);

/// <summary>
/// The frames of a slice that ClusterFarm or FAST.Farm wrote, read one by one. A fault is an <see cref="InputException"/>.
/// </summary>
public sealed class SliceSeries : IDisposable
{
    private readonly string[] paths;
    private readonly VtkHdfFile? hdf;

    private SliceSeries(string[] paths, VtkHdfFile? hdf) => (this.paths, this.hdf) = (paths, hdf);

    /// <summary>The number of frames.</summary>
    public int Count => hdf?.Times.Length ?? paths.Length;

    /// <summary>Opens a slice's legacy files or its VTKHDF file, whichever is newer; null if the case has neither.</summary>
    /// <param name="root">The case's path without extension.</param>
    public static SliceSeries? Open(string root, FieldName name)
    {
        var stem = name.PathFor(root);

        // Releases before 3.5.5 number their slices with two digits, and those before 3.5 with one.
        var legacy = Enumerable.Range(0, 3).Where(zeros => !stem.AsSpan(stem.Length - 3, zeros).ContainsAnyExcept('0'))
            .SelectMany(zeros => LegacyFrames(stem.Remove(stem.Length - 3, zeros)))
            .MaxBy(frames => File.GetLastWriteTimeUtc(frames[0])) ?? [];
        var single = stem + ".vtkhdf";
        if (!File.Exists(single) || (legacy.Length > 0 && File.GetLastWriteTimeUtc(legacy[0]) > File.GetLastWriteTimeUtc(single)))
        {
            return legacy.Length > 0 ? new(legacy, null) : null;
        }

        try
        {
            return new([single], new VtkHdfFile(single));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(single), $"this is no whole VTKHDF slice of ClusterFarm's: {failure.GetBaseException().Message}");
        }
    }

    /// <summary>Reads a frame, counted from 0.</summary>
    public FieldFrame Read(int frame)
    {
        if (hdf is null)
        {
            return LegacyFieldReader.Read(paths[frame]);
        }

        var wind = new Vector3[hdf.Grid.NodeCount];
        hdf.SeekFrame(frame).ReadExactly(MemoryMarshal.AsBytes(wind.AsSpan()));
        return new(hdf.Times[frame], hdf.Grid, wind);
    }

    /// <inheritdoc/>
    public void Dispose() => hdf?.Dispose();

    // Runs of different lengths leave series with different numbers of digits side by side.
    private static IEnumerable<string[]> LegacyFrames(string stem)
    {
        var (folder, prefix) = (Path.GetDirectoryName(stem)!, Path.GetFileName(stem) + ".");
        return (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.vtk") : [])
            .Where(path => Path.GetFileName(path).StartsWith(prefix, StringComparison.Ordinal) && Number(path) >= 0)
            .OrderBy(Number).GroupBy(path => path.Length).Select(frames => frames.ToArray());

        // The earliest releases put a t before the number.
        long Number(string path) =>
            long.TryParse(Path.GetFileName(path).AsSpan(prefix.Length).TrimStart('t').TrimEnd(".vtk"), out var number) ? number : -1;
    }
}
