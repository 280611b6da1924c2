using System.Numerics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using FftFlat;
using MathNet.Numerics.Random;
using Microsoft.Win32.SafeHandles;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>
/// Writes a Mann box as three HAWC files. The files are also the work space, so memory does not grow with the box's volume: the first
/// pass stores, for each wave number along x, the real and imaginary planes of its transform across y and z; the second transforms
/// those along x in place, a block of lines at a time. The result does not depend on the number of threads.
/// </summary>
internal sealed class MannGenerator
{
    private const int BlockValues = 1 << 22, MostThreads = 8, Tile = 16;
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
        var scale = box.Deviation / Math.Sqrt(variances.Sum());
        Parallel.For(0, threads, thread => TransformLines(scale, thread, threads));
    }

    // Wave number 0 is left out, so that every line along the wind has zero mean.
    private void WritePlanes(ModeVariances modes, int thread, int threads, double[] variances)
    {
        Complex[][] planes = [new Complex[planeSize], new Complex[planeSize], new Complex[planeSize]];
        var (alongY, alongZ) = (new FastFourierTransform(box.CountY), new FastFourierTransform(box.CountZ));
        var (line, parts) = (new Complex[box.CountY], new float[2 * planeSize]);
        for (var i = 1 + thread; i < box.CountX / 2; i += threads)
        {
            variances[i] = Draw(modes, i, planes);
            for (var component = 0; component < 3; component++)
            {
                var plane = planes[component];
                for (var j = 0; j < box.CountY; j++)
                {
                    alongZ.Inverse(plane.AsSpan(j * box.CountZ, box.CountZ));
                }

                for (var k = 0; k < box.CountZ; k++)
                {
                    for (var j = 0; j < box.CountY; j++)
                    {
                        line[j] = plane[j * box.CountZ + k];
                    }

                    alongY.Inverse(line);
                    for (var j = 0; j < box.CountY; j++)
                    {
                        parts[j * box.CountZ + k] = (float)line[j].Real;
                        parts[planeSize + j * box.CountZ + k] = (float)line[j].Imaginary;
                    }
                }

                RandomAccess.Write(files[component], MemoryMarshal.AsBytes(parts.AsSpan()), Offset(2 * i, 0));
            }
        }
    }

    /// <summary>Draws the amplitudes of one wave number along x, and returns their share of the variance of u.</summary>
    private double Draw(ModeVariances modes, int i, Complex[][] planes)
    {
        var random = new Xoshiro256StarStar(unchecked(box.Seed * 1_000_003 + i), threadSafe: false);
        var variance = 0.0;
        for (var j = 0; j <= box.CountY / 2; j++)
        {
            for (var k = 0; k < box.CountZ; k++)
            {
                // The files run against x (the first plane arrives first) and against y. For a real field that is a reversal of z.
                var mode = modes[i, j, k <= box.CountZ / 2 ? -k : box.CountZ - k];
                Place(j * box.CountZ + k, mode);
                if (j > 0 && j < box.CountY / 2)
                {
                    Place((box.CountY - j) * box.CountZ + k, mode.Mirrored);
                }
            }
        }

        return variance;

        void Place(int index, in Covariance mode)
        {
            var (u, v, w) = mode.Colour(Gaussian(random), Gaussian(random), Gaussian(random));
            (planes[0][index], planes[1][index], planes[2][index]) = (u, v, w);
            variance += 2 * (u.Real * u.Real + u.Imaginary * u.Imaginary);
        }
    }

    /// <summary>A complex normal number of unit variance, by Marsaglia's polar method.</summary>
    private static Complex Gaussian(Xoshiro256StarStar random)
    {
        while (true)
        {
            var (a, b) = (2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);
            var squared = a * a + b * b;
            if (squared is > 0 and < 1)
            {
                return Math.Sqrt(-Math.Log(squared) / squared) * new Complex(a, b);
            }
        }
    }

    private void TransformLines(double scale, int thread, int threads)
    {
        var width = Math.Clamp(BlockValues / box.CountX, Tile, planeSize);
        var block = new float[box.CountX * width];
        var lines = new double[Tile * (box.CountX + 2)];
        var transform = new RealFourierTransform(box.CountX);
        for (var job = thread; job < 3 * (planeSize / width); job += threads)
        {
            var (file, first) = (files[job % 3], job / 3 * width);
            for (var i = 2; i < box.CountX; i++)
            {
                RandomAccess.Read(file, MemoryMarshal.AsBytes(block.AsSpan(i * width, width)), Offset(i, first));
            }

            for (var start = 0; start < width; start += Tile)
            {
                // The library divides each inverse transform by its length.
                TransformTile(transform, block.AsSpan(start), width, lines, scale * box.CountX * planeSize);
            }

            for (var i = 0; i < box.CountX; i++)
            {
                RandomAccess.Write(file, MemoryMarshal.AsBytes(block.AsSpan(i * width, width)), Offset(i, first));
            }
        }
    }

    // Sixteen neighbouring lines at once use the whole of each cache line that the strided access loads.
    private void TransformTile(RealFourierTransform transform, Span<float> block, int width, Span<double> lines, double scale)
    {
        var length = box.CountX + 2;
        lines.Clear();
        for (var i = 2; i < box.CountX; i++)
        {
            for (var line = 0; line < Tile; line++)
            {
                lines[line * length + i] = block[i * width + line];
            }
        }

        for (var line = 0; line < Tile; line++)
        {
            transform.Inverse(MemoryMarshal.Cast<double, Complex>(lines.Slice(line * length, length)));
        }

        for (var i = 0; i < box.CountX; i++)
        {
            for (var line = 0; line < Tile; line++)
            {
                block[i * width + line] = (float)(scale * lines[line * length + i]);
            }
        }
    }

    private long Offset(int plane, int index) => sizeof(float) * ((long)plane * planeSize + index);
}
