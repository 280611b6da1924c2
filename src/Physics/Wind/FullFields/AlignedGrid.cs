using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>
/// A full field on a grid with the same axes. All nodes of one x share an instant of the file, so the interpolation separates:
/// time and height on the file's few columns, and only the last step, along y, on every node.
/// </summary>
internal sealed class AlignedGrid : IAmbientGrid
{
    private readonly FullField field;
    private readonly Grid grid;
    private readonly AmbientClock clock;
    private readonly int firstY, stride, offsetStride;
    private readonly int[] slots;
    private readonly float[] fractions;
    private readonly IColumnResampler resampler;
    private readonly Vector4[] columns, scales, offsets;
    private readonly PlaneWeight[] blend = new PlaneWeight[PlaneTiming.MaxWeights];

    public AlignedGrid(FullField field, Grid grid, GridWindow window, AmbientClock clock)
    {
        (this.field, this.grid, this.clock, firstY, stride) = (field, grid, clock, window.StartY, (grid.CountZ + 3) & ~3);
        var heights = new RowPair[stride];
        for (int k = 0; k < stride; k++)
        {
            heights[k] = field.RowsAt(grid.Node(0, 0, Math.Min(k, grid.CountZ - 1)).Z);
        }

        PlaneScaling scaling = field.Scaling.Value;
        scales = Array.ConvertAll(heights, rows => scaling.ScaleOf(rows.Lower));
        offsetStride = scaling.MeanU is null && field.Profile?.HorizontalShear is null or 0 ? 0 : stride;
        offsets = new Vector4[offsetStride * window.CountY + stride];
        (slots, fractions) = (new int[window.CountY], new float[window.CountY]);
        List<int> wanted = [];
        for (int j = 0; j < window.CountY; j++)
        {
            double y = grid.Node(0, firstY + j, 0).Y;
            (int column, fractions[j]) = field.ColumnAt(y);
            for (int next = Math.Max(column, wanted.Count > 0 ? wanted[^1] + 1 : 0); next <= column + 1; next++)
            {
                wanted.Add(next);
            }

            slots[j] = wanted.Count - 2;
            for (int k = 0; k < grid.CountZ && (j == 0 || offsetStride > 0); k++)
            {
                offsets[j * offsetStride + k] = heights[k].LowerWeight * Offset(heights[k].Lower)
                    + heights[k].UpperWeight * Offset(heights[k].Upper)
                    + new Vector4((float)(field.Profile?.At(y, grid.Node(0, 0, k).Z) ?? 0), 0, 0, 0);
            }

            Vector4 Offset(int row) => scaling.OffsetOf(field.Planes.Rows, column, fractions[j], row);
        }

        columns = new Vector4[wanted.Count * stride];
        resampler = field.Planes.Resample([.. wanted], heights);
    }

    public bool MayHoldNaN => false;

    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        if (endY <= startY)
        {
            return;
        }

        int count = field.Timing.Weigh(field.FileTime(grid.Node(i, 0, 0).X, clock.TimeOf(level, slice)), blend);
        int first = slots[startY - firstY];
        resampler.Read(blend.AsSpan(0, count), first, slots[endY - 1 - firstY] + 1, columns);

        ref float target = ref Floats(destination[..((endY - startY - 1) * columnStride + stride)]);
        ref float source = ref Floats(columns);
        ref float scale = ref Floats(scales);
        ref float offset = ref Floats(offsets);
        nuint length = (nuint)stride * 4, to = 0;
        for (int j = startY - firstY; j < endY - firstY; j++, to += (nuint)columnStride * 4)
        {
            nuint left = (nuint)(slots[j] - first) * length, mean = (nuint)(j * offsetStride) * 4;
            Vector512<float> rightWeight = Vector512.Create(fractions[j]), leftWeight = Vector512<float>.One - rightWeight;
            for (nuint at = 0; at < length; at += 16)
            {
                Vector512<float> stored = leftWeight * Vector512.LoadUnsafe(ref source, left + at)
                    + rightWeight * Vector512.LoadUnsafe(ref source, left + length + at);
                (stored * Vector512.LoadUnsafe(ref scale, at) + Vector512.LoadUnsafe(ref offset, mean + at)).StoreUnsafe(ref target, to + at);
            }
        }
    }

    private static ref float Floats(Span<Vector4> nodes) => ref MemoryMarshal.GetReference(MemoryMarshal.Cast<Vector4, float>(nodes));
}
