using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>Samples a turbine's high-resolution box, linearly in x, y, z and time.</summary>
public sealed unsafe class TurbineWind(BoxWind box) : ITurbineWind
{
    /// <summary>The points that are located together, so that their loads can overlap.</summary>
    private const int Batch = 4 * Lanes.Count;

    private readonly LaneArray<Points> scratch = new(Batch / Width);
    private Axis axisX, axisY, axisZ;
    private (int Stamp, int Earlier, int Later) slices = (-1, 0, 0);

    // The x indices at which both of those slices are ready.
    private int readyStart;
    private int readyEnd;

    /// <summary>The box, which the farm points at a turbine and a level.</summary>
    public BoxWind Box => box;

    /// <inheritdoc/>
    public void Sample(
        double time, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, Span<float> u, Span<float> v, Span<float> w)
    {
        var later = SelectSlices(time);
        var length = Lanes.RoundUp(x.Length, Width);
        fixed (float* xs = x[..length], ys = y[..length], zs = z[..length], us = u[..length], vs = v[..length], ws = w[..length])
        {
            for (var at = 0; at < length; at += Batch)
            {
                var vectors = Math.Min(length - at, Batch) / Width;
                Locate(xs + at, ys + at, zs + at, vectors);
                Interpolate(later, us + at, vs + at, ws + at, vectors);
            }
        }
    }

    /// <inheritdoc/>
    [SkipLocalsInit]
    public Vec3 Sample(double time, Vec3 point)
    {
        var later = SelectSlices(time);
        float* x = stackalloc float[3 * Lanes.Count], y = x + Lanes.Count, z = y + Lanes.Count;
        ((Lane)(float)point.X).Store(x);
        ((Lane)(float)point.Y).Store(y);
        ((Lane)(float)point.Z).Store(z);
        Locate(x, y, z, 1);
        Interpolate(later, x, y, z, 1);
        return new(*x, *y, *z);
    }

    /// <summary>Finds the points' cells, and has the box evaluate those that are not ready.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Locate(float* x, float* y, float* z, int vectors)
    {
        var records = scratch.Records;
        Lane strideY = box.ColumnStride, strideX = box.ColumnStride * box.ColumnsPerX;
        Lane first = float.MaxValue, last = -2;
        for (nint vector = 0, at = 0; vector < vectors; vector++, at += Width)
        {
            ref var points = ref records[vector];
            var aloft = ~(Load(z + at) <= 0);
            Lane cellsX = axisX.Cells(Load(x + at)) & aloft, cellsY = axisY.Cells(Load(y + at)) & aloft;
            var cellsZ = axisZ.Cells(Load(z + at)) & aloft;
            var inside = axisX.Holds(cellsX) & axisY.Holds(cellsY) & axisZ.Holds(cellsZ);
            if (!Every(inside))
            {
                var lane = at + BitOperations.TrailingZeroCount(~Bits(inside));
                throw box.Outside(new(x[lane], y[lane], z[lane]));
            }

            Lane i = Cell(cellsX, ref points.AlongX), j = Cell(cellsY, ref points.AlongY), k = Cell(cellsZ, ref points.AlongZ);
            var cell = LaneInt.Truncate(Fma(i, strideX, Fma(j, strideY, k)));
            (cell * CellLayers.UnitsPerNode).Store(points.Cell.Integers);
            points.Aloft.Value = aloft;

            // Points on the ground read the first cell and discard it, so it need not be ready.
            first = Min(first, Select(aloft, i, float.MaxValue));
            last = Max(last, Select(aloft, i, -2));
        }

        if (Any((first < readyStart) | (last > readyEnd - 2)))
        {
            Prepare((int)Least(first), (int)Greatest(last) + 2);
        }
    }

    /// <summary>The cell on one axis. As in FAST.Farm, a point less than a cell below the first node takes that node's value.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Lane Cell(Lane cells, ref LaneField fraction)
    {
        cells = Max(cells, 0);
        var cell = Floor(cells);
        fraction.Value = cells - cell;
        return cell;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Interpolate(float later, float* u, float* v, float* w, int vectors)
    {
        var records = scratch.Records;
        nint strideY = box.ColumnStride, strideX = strideY * box.ColumnsPerX;
        CellLayers.Edges before = new(box.Slice(slices.Earlier), strideX, strideY), after = new(box.Slice(slices.Later), strideX, strideY);
        Lane share = later, sum = 0;
        for (nint vector = 0, at = 0; vector < vectors; vector++, at += Width)
        {
            ref var points = ref records[vector];
            Lane frontX = CellLayers.Deal(points.AlongX, 0), backX = CellLayers.Deal(points.AlongX, 1);
            Lane frontY = CellLayers.Deal(points.AlongY, 0), backY = CellLayers.Deal(points.AlongY, 1);
            LaneInt pick = 0;
            for (nint place = 0; place < 4; place++, pick += 1)
            {
                var cells = (uint*)points.Cell.Integers + place;
                var front = InTime(before, after, cells, 0, Quads.Pick(frontX, pick), Quads.Pick(frontY, pick), share);
                var back = InTime(before, after, cells, 1, Quads.Pick(backX, pick), Quads.Pick(backY, pick), share);
                CellLayers.Split(front, back, out var lower, out var upper);
                Unsafe.Add(ref points.Wind[0], place).Value = Lerp(lower, upper, Quads.Pick(points.AlongZ, pick));
            }

            Lane windX = points.Wind[0], windY = points.Wind[1], windZ = points.Wind[2], spare = points.Wind[3];
            Quads.Transpose(ref windX, ref windY, ref windZ, ref spare);
            (points.Aloft & windX).Store(u + at);
            (points.Aloft & windY).Store(v + at);
            (points.Aloft & windZ).Store(w + at);
            sum += points.Aloft & (windX + windY + windZ);
        }

        if (box.MayHoldNaN && !Every(Equal(sum, sum)))
        {
            throw new ModelFailureException(
                "the turbine reaches nodes of its high-resolution box that are NaN, which marks terrain; raise WT_Z");
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Lane InTime(
        in CellLayers.Edges before, in CellLayers.Edges after, uint* cells, int half, Lane alongX, Lane alongY, Lane share) =>
        Lerp(CellLayers.Bilinear(before, cells, half, alongX, alongY), CellLayers.Bilinear(after, cells, half, alongX, alongY), share);

    /// <summary>Picks the slices around a time, and returns the later one's share.</summary>
    private float SelectSlices(double time)
    {
        var position = box.SlicePosition(time);
        var wanted = (box.Stamp, (int)position, (int)Math.Ceiling(position));
        if (wanted != slices)
        {
            (slices, readyStart, readyEnd) = (wanted, int.MaxValue, 0);
            (axisX, axisY, axisZ) = (new(box, 0), new(box, 1), new(box, 2));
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

    /// <summary>One axis of the box, for positions measured from the turbine's origin.</summary>
    private readonly struct Axis(BoxWind box, int axis)
    {
        private readonly float origin = (float)(box.Grid.Origin - box.Position)[axis];
        private readonly float inverseSpacing = (float)(1 / box.Grid.Spacing[axis]);
        private readonly float lastNode = box.Grid.Count(axis) - 1;

        [MethodImpl(Lanes.Inline)]
        public Lane Cells(Lane position) => (position - origin) * inverseSpacing;

        [MethodImpl(Lanes.Inline)]
        public Lane Holds(Lane cells) => (cells > -1) & (cells < lastNode);
    }

    private struct Points
    {
        public LaneField Cell, AlongX, AlongY, AlongZ, Aloft;

        /// <summary>The wind at the points of each place in a quad.</summary>
        public InlineArray4<LaneField> Wind;
    }
}
