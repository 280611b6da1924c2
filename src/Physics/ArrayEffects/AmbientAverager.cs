using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// One rank's share of the mean ambient wind and its turbulence intensity around a rotor (equations 4.241 and 4.242), in fixed point
/// like <see cref="PlaneAverager"/>. The intensity comes from the cells' corners, since interpolating would smooth it.
/// </summary>
public sealed unsafe class AmbientAverager(DomainWind wind, AveragingDisks disks)
{
    /// <summary>The integers in a share: Σ interpolated wind, the point count, Σ corner wind, Σ its square, and Σ its w².</summary>
    public const int SumCount = 9;

    /// <summary>In a calm the intensity has no bound, and the wake's filter would remember it long after the wind is back.</summary>
    private const double LargestIntensity = 1;

    private const double Unit = 1L << 30;
    private Vector4[] ambient = [];

    /// <summary>The mean wind (m/s) and the intensity from the sum of all shares.</summary>
    public static (Vec3 Wind, double Intensity) Statistics(ReadOnlySpan<long> sums)
    {
        var points = (double)sums[3];
        if (points == 0)
        {
            throw new ModelFailureException(
                "the rotor's disk has no point inside the low-resolution domain and above the terrain; widen the domain");
        }

        var mean = new Vec3(sums[0], sums[1], sums[2]) / points;
        var spread = (sums[7] - 2 * mean.Dot(new(sums[4], sums[5], sums[6]))) / (8 * points) + mean.Dot(mean);
        var deviation = Math.Sqrt(Math.Max(spread, 0) / 3);
        return (mean, deviation == 0 ? 0 : Math.Min(deviation / mean.Length, LargestIntensity));
    }

    /// <summary>The variance of the vertical wind over the disk (m²/s²), to which neither shear nor veer adds.</summary>
    public static double VerticalVariance(ReadOnlySpan<long> sums) =>
        Math.Max(sums[8] / (8.0 * sums[3]) - Math.Pow(sums[6] / (8.0 * sums[3]), 2), 0);

    /// <summary>Writes the share of the points that lie in this rank's cells.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Sum(in PlaneView plane, Span<long> sums)
    {
        var (alongX, alongY, alongZ) = disks.Axes(plane);
        var lastRing = disks.LastAmbientRing(plane);
        var (cornersX, cornersY) = (alongX.Corners(lastRing), alongY.Corners(lastRing));
        var (startX, endX, startY, endY) = wind.Nodes.Intersection(new(cornersX.Start, cornersX.End, cornersY.Start, cornersY.End));
        sums.Clear();
        if (endX - startX < 2 || endY - startY < 2)
        {
            return;
        }

        int strideY = wind.ColumnStride, strideX = (endY - startY) * strideY;
        if (ambient.Length < (endX - startX) * strideX)
        {
            ambient = new Vector4[2 * (endX - startX) * strideX];
        }

        for (var i = startX; i < endX; i++)
        {
            wind.Evaluate(WindField.Ambient, i, startY, endY, 0, 0, ambient.AsSpan((i - startX) * strideX, strideX));
        }

        Vector256<long> interpolated = default, corners = default;
        float* xs = stackalloc float[3 * Lanes.Count], ys = xs + Lanes.Count, zs = ys + Lanes.Count;
        var points = disks.Points(lastRing);
        for (var at = 0; at < points.Length; at += Lane.Width)
        {
            Lane lateral = Lane.Load(points.Lateral + at), upward = Lane.Load(points.Upward + at);
            alongX.At(lateral, upward).Store(xs);
            alongY.At(lateral, upward).Store(ys);
            alongZ.At(lateral, upward).Store(zs);
            for (var lane = 0; lane < Lane.Width; lane++)
            {
                float x = xs[lane], y = ys[lane], z = zs[lane];
                if (x >= startX && x < endX - 1 && y >= startY && y < endY - 1 && z >= 0 && z < wind.Grid.CountZ - 1)
                {
                    var cell = ((int)x - startX) * strideX + ((int)y - startY) * strideY + (int)z;
                    var fraction = new Vec3(x - (int)x, y - (int)y, z - (int)z);
                    sums[8] += AddPoint(ambient.AsSpan(cell), strideX, strideY, fraction, ref interpolated, ref corners);
                }
            }
        }

        interpolated.CopyTo(sums);
        corners.CopyTo(sums[4..]);
    }

    /// <summary>Adds a point to the sums, and returns its term of Σ w².</summary>
    private static long AddPoint(
        ReadOnlySpan<Vector4> cell, int strideX, int strideY, Vec3 fraction, ref Vector256<long> interpolated, ref Vector256<long> corners)
    {
        Vector256<double> blend = default, sum = default, squares = default;
        for (var column = 0; column < 4; column++)
        {
            var at = (column & 1) * strideX + (column >> 1) * strideY;
            var pair = Vector256.Create(cell[at].AsVector128(), cell[at + 1].AsVector128());
            Vector256<double> lower = Vector256.WidenLower(pair), upper = Vector256.WidenUpper(pair);
            var share = ((column & 1) == 0 ? 1 - fraction.X : fraction.X) * (column < 2 ? 1 - fraction.Y : fraction.Y);
            blend += share * (lower + fraction.Z * (upper - lower));
            sum += lower + upper;
            squares += lower * lower + upper * upper;
        }

        var square = squares[0] + squares[1] + squares[2];
        if (double.IsNaN(square))
        {
            return 0;
        }

        interpolated += Vector256.ConvertToInt64Native(Vector256.Round(blend.WithElement(3, 1) * Unit));
        corners += Vector256.ConvertToInt64Native(Vector256.Round(sum.WithElement(3, square) * Unit));
        return (long)Math.Round(squares[2] * Unit);
    }
}
