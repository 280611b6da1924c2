using System.Numerics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>
/// Writes a Mann box as three HAWC files. The files are also the work space, so memory does not grow with the box's volume: the first
/// pass stores, for each wave number along x, the real and imaginary planes of its transform across y and z; the second transforms
/// those along x in place, a block of lines at a time. The result does not depend on the number of threads.
/// </summary>
internal sealed class MannGenerator
{
    private const int BlockValues = 1 << 22, MostThreads = 8, Tile = 4 * BatchTransform.Lanes;
    private readonly MannBox box;
    private readonly SafeFileHandle[] files;
    private readonly int planeSize;

    private MannGenerator(MannBox box, SafeFileHandle[] files) => (this.box, this.files, planeSize) = (box, files, box.CountY * box.CountZ);

    /// <param name="paths">The files for u, v and w.</param>
    public static void Write(MannBox box, IReadOnlyList<string> paths, int threads = MostThreads)
    {
        var files = new List<SafeFileHandle>();
        try
        {
            foreach (var path in paths)
            {
                files.Add(File.OpenHandle(path, FileMode.Create, FileAccess.ReadWrite, preallocationSize: (long)(box.Bytes / 3)));
            }

            new MannGenerator(box, [.. files]).Generate(Math.Min(threads, Environment.ProcessorCount));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private void Generate(int threads)
    {
        var modes = new ModeVariances(box);
        var variances = new double[box.CountX / 2];
        Parallel.For(0, threads, thread => WritePlanes(modes, thread, threads, variances));
        var scale = (float)(box.Deviation / Math.Sqrt(variances.Sum()));
        Parallel.For(0, threads, thread => TransformLines(scale, thread, threads));
    }

    // Wave number 0 is left out, so that every line along the wind has zero mean.
    private void WritePlanes(ModeVariances modes, int thread, int threads, double[] variances)
    {
        var (section, parts) = (new CrossSection(box, modes), new float[2 * planeSize]);
        for (var i = 1 + thread; i < box.CountX / 2; i += threads)
        {
            variances[i] = section.Generate(i);
            for (var component = 0; component < files.Length; component++)
            {
                section.Transform(component, parts);
                RandomAccess.Write(files[component], MemoryMarshal.AsBytes(parts.AsSpan()), Offset(2 * i, 0));
            }
        }
    }

    private void TransformLines(float scale, int thread, int threads)
    {
        // Rows a power of two apart would all fall into the same sets of the cache.
        var width = Math.Clamp(BlockValues / box.CountX, Tile, planeSize);
        var stride = width + Tile;
        var (block, tile) = (new float[box.CountX * stride], new float[box.CountX * Tile]);
        var transform = new BatchTransform(box.CountX);
        for (var job = thread; job < files.Length * (planeSize / width); job += threads)
        {
            var (file, first) = (files[job % files.Length], job / files.Length * width);
            for (var i = 2; i < box.CountX; i++)
            {
                RandomAccess.Read(file, MemoryMarshal.AsBytes(block.AsSpan(i * stride, width)), Offset(i, first));
            }

            for (var start = 0; start < width; start += Tile)
            {
                TransformTile(transform, block.AsSpan(start), stride, tile, scale);
            }

            for (var i = 0; i < box.CountX; i++)
            {
                RandomAccess.Write(file, MemoryMarshal.AsBytes(block.AsSpan(i * stride, width)), Offset(i, first));
            }
        }
    }

    // Two real lines a and b are the real and imaginary parts of one transform: that of A + iB, continued by conj(A) + i conj(B).
    private void TransformTile(BatchTransform transform, Span<float> block, int stride, Span<float> tile, float scale)
    {
        var rows = MemoryMarshal.Cast<float, Vector<float>>(tile);
        var lines = MemoryMarshal.Cast<float, Vector<float>>(block);
        var (half, next) = (Tile / 2 / Vector<float>.Count, stride / Vector<float>.Count);
        tile.Slice(Tile * transform.Slot(0), Tile).Clear();
        tile.Slice(Tile * transform.Slot(box.CountX / 2), Tile).Clear();
        for (var i = 1; i < box.CountX / 2; i++)
        {
            var (forward, backward) = (2 * half * transform.Slot(i), 2 * half * transform.Slot(box.CountX - i));
            for (var part = 0; part < half; part++)
            {
                var at = 2 * i * next + part;
                Vector<float> realA = lines[at], realB = lines[at + half];
                Vector<float> imaginaryA = lines[at + next], imaginaryB = lines[at + next + half];
                rows[forward + part] = realA - imaginaryB;
                rows[forward + half + part] = realB + imaginaryA;
                rows[backward + part] = realA + imaginaryB;
                rows[backward + half + part] = realB - imaginaryA;
            }
        }

        transform.Inverse(tile);
        for (var i = 0; i < box.CountX; i++)
        {
            for (var part = 0; part < 2 * half; part++)
            {
                lines[i * next + part] = scale * rows[2 * half * i + part];
            }
        }
    }

    private long Offset(int plane, int index) => sizeof(float) * ((long)plane * planeSize + index);
}
