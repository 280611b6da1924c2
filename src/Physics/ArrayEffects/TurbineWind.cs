using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>Samples a turbine's high-resolution box, linearly in x, y, z and time.</summary>
public sealed unsafe class TurbineWind(BoxWind box) : ITurbineWind
{
    private readonly AlignedArray<Points> scratch = new(1);
    private (int Stamp, int Earlier, int Later) slices = (-1, 0, 0);

    // The x indices at which both of those slices are ready.
    private int readyStart;
    private int readyEnd;

    /// <summary>The box, which the farm points at a turbine and a level.</summary>
    public BoxWind Box => box;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Sample(
        double time, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, Span<float> u, Span<float> v, Span<float> w)
    {
        var later = Vector256.Create(SelectSlices(time));
        var grid = box.Grid;
        var origin = grid.Origin - box.Position;
        nint strideY = box.ColumnStride, strideX = strideY * box.ColumnsPerX;
        Vector4* first = box.Slice(slices.Earlier), second = box.Slice(slices.Later);
        var points = scratch.Pointer;
        for (var at = 0; at < x.Length; at += Count)
        {
            var aloft = ~Vector512.LessThanOrEqual(Vector512.Create(z[at..]), Vector512<float>.Zero);
            var inside = Vector512<float>.AllBitsSet;
            var i = Cell(Vector512.Create(x[at..]), origin.X, grid.Spacing.X, grid.CountX, aloft, ref inside, &points->AlongX);
            var j = Cell(Vector512.Create(y[at..]), origin.Y, grid.Spacing.Y, grid.CountY, aloft, ref inside, &points->AlongY);
            var k = Cell(Vector512.Create(z[at..]), origin.Z, grid.Spacing.Z, grid.CountZ, aloft, ref inside, &points->AlongZ);
            if (inside.ExtractMostSignificantBits() != 0xFFFF)
            {
                var lane = at + BitOperations.TrailingZeroCount(~inside.ExtractMostSignificantBits());
                throw box.Outside(new(x[lane], y[lane], z[lane]));
            }

            // Points on the ground read the first cell and discard it, so it need not be ready.
            var unready = Vector512.LessThan(i, All(readyStart)) | Vector512.GreaterThan(i, All(readyEnd - 2));
            if (Any(unready & aloft))
            {
                Prepare((int)Min(Select(aloft, i, All(grid.CountX))), (int)Max(i) + 2);
            }

            points->Cell = Vector512.ConvertToInt32Native(Fma(i, All(strideX), Fma(j, All(strideY), k)));
            Interpolate(points, first, second, strideX, strideY, later);
            (points->Wind[0] & aloft).CopyTo(u[at..]);
            (points->Wind[1] & aloft).CopyTo(v[at..]);
            (points->Wind[2] & aloft).CopyTo(w[at..]);
            if (box.MayHoldNaN && Vector512.IsNaN((points->Wind[0] + points->Wind[1] + points->Wind[2]) & aloft) != Vector512<float>.Zero)
            {
                throw new ModelFailureException(
                    "the turbine reaches nodes of its high-resolution box that are NaN, which marks terrain; raise WT_Z");
            }
        }
    }

    /// <inheritdoc/>
    [SkipLocalsInit]
    public Vec3 Sample(double time, Vec3 point)
    {
        Span<float> lanes = stackalloc float[6 * Count];
        All((float)point.X).CopyTo(lanes);
        All((float)point.Y).CopyTo(lanes[Count..]);
        All((float)point.Z).CopyTo(lanes[(2 * Count)..]);
        Sample(time, lanes[..Count], lanes.Slice(Count, Count), lanes.Slice(2 * Count, Count),
            lanes.Slice(3 * Count, Count), lanes.Slice(4 * Count, Count), lanes.Slice(5 * Count, Count));
        return new(lanes[3 * Count], lanes[4 * Count], lanes[5 * Count]);
    }

    /// <summary>
    /// Each point's cell on one axis. As in FAST.Farm, a point less than a cell below the first node takes that node's value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Cell(
        Vector512<float> position, double origin, double spacing, int count,
        Vector512<float> aloft, ref Vector512<float> inside, Vector512<float>* fraction)
    {
        var cells = ((position - All((float)origin)) * (float)(1 / spacing)) & aloft;
        inside &= Vector512.GreaterThan(cells, All(-1)) & Vector512.LessThan(cells, All(count - 1));
        cells = Vector512.MaxNative(cells, Vector512<float>.Zero);
        var cell = Vector512.Floor(cells);
        *fraction = cells - cell;
        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interpolate(Points* points, Vector4* first, Vector4* second, nint strideX, nint strideY, Vector256<float> later)
    {
        var results = (float*)&points->Wind;
        for (var lane = 0; lane < Count; lane++)
        {
            nint cell = ((int*)&points->Cell)[lane];
            Vector256<float> alongX = Vector256.Create(((float*)&points->AlongX)[lane]),
                alongY = Vector256.Create(((float*)&points->AlongY)[lane]);
            var layers = Lerp(
                Bilinear(first + cell, strideX, strideY, alongX, alongY), Bilinear(second + cell, strideX, strideY, alongX, alongY), later);
            Vector128.FusedMultiplyAdd(
                Vector128.Create(((float*)&points->AlongZ)[lane]), layers.GetUpper() - layers.GetLower(), layers.GetLower())
                .Store(results + PlaceInBlock(lane));
        }

        Transpose(results);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Bilinear(
        Vector4* cell, nint strideX, nint strideY, Vector256<float> alongX, Vector256<float> alongY) => Lerp(
        Lerp(Vector256.Load((float*)cell), Vector256.Load((float*)(cell + strideX)), alongX),
        Lerp(Vector256.Load((float*)(cell + strideY)), Vector256.Load((float*)(cell + strideX + strideY)), alongX),
        alongY);

    /// <summary>Picks the slices around a time, and returns the later one's share.</summary>
    private float SelectSlices(double time)
    {
        var position = box.SlicePosition(time);
        var wanted = (box.Stamp, (int)position, (int)Math.Ceiling(position));
        if (wanted != slices)
        {
            (slices, readyStart, readyEnd) = (wanted, int.MaxValue, 0);
        }

        return (float)(position - slices.Earlier);
    }

    private void Prepare(int start, int end)
    {
        (readyStart, readyEnd) = (Math.Min(readyStart, start), Math.Max(readyEnd, end));
        for (var i = readyStart; i < readyEnd; i++)
        {
            box.Prepare(slices.Earlier, i);
            box.Prepare(slices.Later, i);
        }
    }

    private struct Points
    {
        public Vector512<int> Cell;
        public Vector512<float> AlongX;
        public Vector512<float> AlongY;
        public Vector512<float> AlongZ;
        public InlineArray4<Vector512<float>> Wind;
    }
}
