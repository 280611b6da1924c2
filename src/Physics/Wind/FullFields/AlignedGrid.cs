using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>
/// A full field on a grid with the same axes. All nodes of one x share an instant of the file, so the interpolation separates:
/// time and height on the file's few columns, and only the last step, along y, on every node.
/// </summary>
internal sealed unsafe class AlignedGrid : IAmbientGrid
{
    private readonly FullField field;
    private readonly Grid grid;
    private readonly AmbientClock clock;
    private readonly int firstY, stride, offsetStride;
    private readonly int[] slots;
    private readonly float[] fractions;
    private readonly IColumnResampler resampler;
    private readonly AlignedArray<Vector4> columns, scales, offsets;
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
        scales = new(stride);
        Array.ConvertAll(heights, rows => scaling.ScaleOf(rows.Lower)).CopyTo(scales.Span);
        offsetStride = scaling.MeanU is null && field.Profile?.HorizontalShear is null or 0 ? 0 : stride;
        offsets = new(offsetStride * window.CountY + stride);
        (slots, fractions) = (new int[window.CountY], new float[window.CountY]);
        List<int> wanted = [];
        for (int j = 0; j < window.CountY; j++)
        {
            double y = grid.Node(0, firstY + j, 0).Y;
            (int column, float fraction) = field.ColumnAt(y);

            // Grids are often laid out on the file's columns. Such a node needs one of them, whatever finite numbers lie beside it.
            (int left, fractions[j]) =
                fraction == 1 ? (column + 1, 0) : (column, Math.Abs(fraction) < PlaneWeight.Negligible ? 0 : fraction);
            int right = fractions[j] == 0 ? left : left + 1;
            for (int next = Math.Max(left, wanted.Count > 0 ? wanted[^1] + 1 : 0); next <= right; next++)
            {
                wanted.Add(next);
            }

            slots[j] = wanted.LastIndexOf(left);
            for (int k = 0; k < grid.CountZ && (j == 0 || offsetStride > 0); k++)
            {
                offsets.Span[j * offsetStride + k] = heights[k].LowerWeight * Offset(heights[k].Lower)
                    + heights[k].UpperWeight * Offset(heights[k].Upper)
                    + new Vector4((float)(field.Profile?.At(y, grid.Node(0, 0, k).Z) ?? 0), 0, 0, 0);
            }

            Vector4 Offset(int row) => scaling.OffsetOf(field.Planes.Rows, column, fraction, row);
        }

        columns = new((wanted.Count + 1) * stride);
        resampler = field.Planes.Resample([.. wanted], heights);
    }

    public bool MayHoldNaN => false;

    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        if (endY <= startY)
        {
            return;
        }

        int last = endY - 1 - firstY;
        int firstSlot = slots[startY - firstY], lastSlot = slots[last] + (fractions[last] == 0 ? 0 : 1);
        double time = clock.TimeOf(level, slice);
        resampler.Read(Blend(i, time), firstSlot, lastSlot, columns.Span);

        // Fields are filled along x.
        resampler.Foresee(Blend(i + 1, time), firstSlot, lastSlot);

        fixed (Vector4* target = destination[..((endY - startY - 1) * columnStride + stride)])
        {
            Spread(startY - firstY, endY - firstY, (float*)target, 4 * columnStride);
        }
    }

    private ReadOnlySpan<PlaneWeight> Blend(int i, double time) =>
        blend.AsSpan(0, field.Timing.Weigh(field.FileTime(grid.Node(i, 0, 0).X, time), blend));

    [MethodImpl(Lanes.Kernel)]
    private void Spread(int start, int end, float* target, nint targetStride)
    {
        nint floats = 4 * stride, offsetFloats = 4 * offsetStride;
        float* source = (float*)columns.Pointer - slots[start] * floats, scale = (float*)scales.Pointer;
        float* offset = (float*)offsets.Pointer + start * offsetFloats;
        ReadOnlySpan<int> leftSlots = slots.AsSpan(start..end);
        ReadOnlySpan<float> shares = fractions.AsSpan(start..end);
        for (int j = 0; j < leftSlots.Length; j++, target += targetStride, offset += offsetFloats)
        {
            float* left = source + leftSlots[j] * floats, right = left + floats;
            Lane share = shares[j];
            for (nint at = 0; at < floats; at += Lane.Width)
            {
                Lane stored = Lane.Lerp(Lane.Load(left + at), Lane.Load(right + at), share);
                Lane.Fma(stored, Lane.Load(scale + at), Lane.Load(offset + at)).Store(target + at);
            }
        }
    }
}
