using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Wakes.PackedFlow;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Reads the grids of two planes bilinearly, and blends them: a Cartesian deficit, and the amplitude of wake-added turbulence. Unless the
/// planes are finer than the wind's grid, the cells under a patch lie in tiles.
/// </summary>
internal sealed unsafe class GridLookup(PlaneLayout layout)
{
    private readonly AlignedArray<int> scratch = new(Cells.Length * PatchBatch.Capacity);

    /// <summary>One of the ways to fetch the corners of a patch's cells.</summary>
    private interface ICornerReader
    {
        static abstract void Read(float* grid, nint stride, int* index, LaneInt inTile, out CellCorners corners);
    }

    /// <summary>Whether a row of a grid's nodes spans no more cells of a Cartesian plane than it has nodes.</summary>
    public bool SuitsRows(Grid grid) => !layout.IsPolar && grid.Spacing.Y <= layout.RadialStep && layout.Side > Width;

    /// <param name="coming">The rows that later volumes will read, if those of this one have been asked for.</param>
    public void Read(PatchBatch batch, in PlaneView first, in PlaneView second, in PlaneRows? coming)
    {
        var tiled = FindCells(batch, first, second);
        if (coming is null && !layout.IsPolar)
        {
            PrefetchTiles(batch, second);
        }

        var rows = coming.GetValueOrDefault();
        var scattered = ~tiled & (ulong.MaxValue >> (64 - batch.Count));
        if (tiled != 0 && batch.Shape.IsRow)
        {
            Interpolate<InRow>(batch, tiled, first, second, rows);
        }
        else if (tiled != 0)
        {
            Interpolate<Tiled>(batch, tiled, first, second, rows);
        }

        if (scattered != 0)
        {
            Interpolate<Scattered>(batch, scattered, first, second, tiled == 0 ? rows : default);
        }
    }

    /// <summary>Where node (0, 0) of a plane's first grid would lie.</summary>
    [MethodImpl(Lanes.Inline)]
    private static float* Origin(in PlaneView plane) =>
        plane.Grids - (plane.Window.FirstRow * plane.Window.Columns + plane.Window.FirstColumn);

    [MethodImpl(Lanes.Inline)]
    private static Lane Bilinear(Lane lowerLeft, Lane lowerRight, Lane upperLeft, Lane upperRight, in CellCorners weights) =>
        Fma(weights.UpperRight, upperRight,
            Fma(weights.UpperLeft, upperLeft, Fma(weights.LowerRight, lowerRight, weights.LowerLeft * lowerLeft)));

    [MethodImpl(Lanes.Inline)]
    private static void Weigh(Patch patch, out CellCorners weights)
    {
        weights.UpperRight = patch.Y * patch.Z.Value;
        weights.LowerRight = patch.Y - weights.UpperRight;
        weights.UpperLeft = patch.Z - weights.UpperRight;
        weights.LowerLeft = 1 - patch.Y - weights.UpperLeft;
    }

    [MethodImpl(Lanes.Inline)]
    private static void ReadFlow(in CellCorners packed, in CellCorners weights, out Lane lateral, out Lane vertical)
    {
        lateral = Bilinear(
            Lateral(packed.LowerLeft), Lateral(packed.LowerRight), Lateral(packed.UpperLeft), Lateral(packed.UpperRight), weights);
        vertical = Bilinear(
            Vertical(packed.LowerLeft), Vertical(packed.LowerRight), Vertical(packed.UpperLeft), Vertical(packed.UpperRight), weights);
    }

    /// <summary>
    /// A yawed volume cuts a few columns from every row of its planes, so each patch reads lines of its own. Those of the first plane have
    /// mostly been read for the volume before.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void PrefetchTiles(PatchBatch batch, in PlaneView second)
    {
        var cells = scratch.Pointer;
        var values = Origin(second);
        for (nint grid = 0, stride = second.Window.Columns; grid < layout.GridCount; grid++, values += second.GridStride)
        {
            for (nint index = 0, count = batch.Count; index < count; index++)
            {
                GridTile.Prefetch(values, stride, new Cells(cells, index).Second);
            }
        }
    }

    /// <summary>Turns the patches' Y and Z into fractions of their cells, and returns a bit for each patch that lies in tiles.</summary>
    [MethodImpl(Lanes.Kernel)]
    private ulong FindCells(PatchBatch batch, in PlaneView first, in PlaneView second)
    {
        var patches = batch.Patches;
        var cells = scratch.Pointer;
        Lane perStep = (float)(1 / layout.RadialStep), axis = -layout.FirstNode;

        // A polar plane's amplitudes cover one quadrant.
        var signed = ((LaneInt)(layout.IsPolar ? int.MaxValue : -1)).AsLane();

        // Lanes in the padding of a rank's nodes can fall outside the windows that were sent; they read the edge.
        PlaneWindow a = first.Window, b = second.Window;
        int firstColumn = Math.Max(a.FirstColumn, b.FirstColumn);
        int endColumn = Math.Min(a.FirstColumn + a.Columns, b.FirstColumn + b.Columns);
        int firstRow = Math.Max(a.FirstRow, b.FirstRow), endRow = Math.Min(a.FirstRow + a.Rows, b.FirstRow + b.Rows);
        var isRow = batch.Shape.IsRow;
        int tileColumns = isRow ? Width + 1 : GridTile.Columns, tileRows = isRow ? 2 : GridTile.Rows;
        Lane leastColumn = firstColumn, mostColumn = endColumn - 2, mostTileColumn = endColumn - tileColumns;
        Lane leastRow = firstRow, mostRow = endRow - 2, mostTileRow = endRow - tileRows;
        Lane strideA = a.Columns, strideB = b.Columns, mostAcross = tileColumns - 2, mostUp = tileRows - 2;
        var leftmost = LaneInt.Truncate((isRow ? 0 : GridTile.FirstLanes) + (first.Normal.X < 0 ? batch.Shape.Columns - 1 : 0));
        var holdsTile = endColumn - firstColumn >= tileColumns && endRow - firstRow >= tileRows;
        var tiled = 0ul;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            var patch = patches[index];
            var cell = new Cells(cells, index);
            Lane y = Fma(patch.Y & signed, perStep, axis), z = Fma(patch.Z & signed, perStep, axis);
            Lane column = Clamp(Floor(y), leastColumn, mostColumn), row = Clamp(Floor(z), leastRow, mostRow);
            patch.Y.Value = y - column;
            patch.Z.Value = z - row;

            Lane tileColumn = Min(Pick(column, leftmost), mostTileColumn), tileRow = Min(Pick(row, leftmost), mostTileRow);
            Lane across = column - tileColumn, up = row - tileRow;

            // A lane beyond its tile makes one of these negative.
            var isBeyond = across | up | (mostAcross - across) | (mostUp - up);
            if (holdsTile && !Any(patch.Inside & isBeyond))
            {
                tiled |= 1ul << (int)index;
                LaneInt.Truncate(Fma(up, GridTile.Columns, across)).Store(cell.InTile);
                column = tileColumn;
                row = tileRow;
            }

            LaneInt.Truncate(Fma(row, strideA, column)).Store(cell.First);
            LaneInt.Truncate(Fma(row, strideB, column)).Store(cell.Second);
        }

        return tiled;
    }

    private void Interpolate<TReader>(PatchBatch batch, ulong chosen, in PlaneView first, in PlaneView second, in PlaneRows coming)
        where TReader : ICornerReader
    {
        if (!layout.IsPolar)
        {
            InterpolateDeficit<TReader>(batch, chosen, first, second, coming);
        }

        if (layout.HasAmplitude)
        {
            InterpolateAmplitude<TReader>(batch, chosen, first, second);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void InterpolateAmplitude<TReader>(PatchBatch batch, ulong chosen, in PlaneView first, in PlaneView second)
        where TReader : ICornerReader
    {
        var patches = batch.Patches;
        var cells = scratch.Pointer;
        nint strideA = first.Window.Columns, strideB = second.Window.Columns, grid = layout.GridCount - 1;
        float* gridA = Origin(first) + grid * first.GridStride, gridB = Origin(second) + grid * second.GridStride;
        for (var left = chosen; left != 0; left &= left - 1)
        {
            nint index = BitOperations.TrailingZeroCount(left);
            var patch = patches[index];
            var cell = new Cells(cells, index);
            var inTile = LaneInt.Load(cell.InTile);
            Weigh(patch, out var weights);
            TReader.Read(gridA, strideA, cell.First, inTile, out var a);
            var near = Bilinear(a.LowerLeft, a.LowerRight, a.UpperLeft, a.UpperRight, weights);
            TReader.Read(gridB, strideB, cell.Second, inTile, out var b);
            var far = Bilinear(b.LowerLeft, b.LowerRight, b.UpperLeft, b.UpperRight, weights);
            patch.Amplitude.Value = Lerp(near, far, patch.Fraction);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void InterpolateDeficit<TReader>(PatchBatch batch, ulong chosen, in PlaneView first, in PlaneView second, in PlaneRows coming)
        where TReader : ICornerReader
    {
        var patches = batch.Patches;
        var cells = scratch.Pointer;
        nint strideA = first.Window.Columns, strideB = second.Window.Columns;
        float* axialA = Origin(first), axialB = Origin(second), flowA = axialA + first.GridStride, flowB = axialB + second.GridStride;
        Lane unitA = first.Scale, unitB = second.Scale;
        var fetcher = new PlaneRows.Fetcher(coming);
        for (var left = chosen; left != 0; left &= left - 1)
        {
            fetcher.Fetch();
            nint index = BitOperations.TrailingZeroCount(left);
            var patch = patches[index];
            var cell = new Cells(cells, index);
            var inTile = LaneInt.Load(cell.InTile);
            Weigh(patch, out var weights);
            TReader.Read(axialA, strideA, cell.First, inTile, out var corners);
            var near = Bilinear(corners.LowerLeft, corners.LowerRight, corners.UpperLeft, corners.UpperRight, weights);
            TReader.Read(flowA, strideA, cell.First, inTile, out corners);
            ReadFlow(corners, weights, out var lateralA, out var verticalA);
            TReader.Read(axialB, strideB, cell.Second, inTile, out corners);
            var far = Bilinear(corners.LowerLeft, corners.LowerRight, corners.UpperLeft, corners.UpperRight, weights);
            TReader.Read(flowB, strideB, cell.Second, inTile, out corners);
            ReadFlow(corners, weights, out var lateralB, out var verticalB);
            Lane fraction = patch.Fraction, nearUnit = Fnma(fraction, unitA, unitA), farUnit = fraction * unitB;
            patch.Axial.Value = Lerp(near, far, fraction);
            patch.Lateral.Value = Fma(nearUnit, lateralA, farUnit * lateralB);
            patch.Vertical.Value = Fma(nearUnit, verticalA, farUnit * verticalB);
        }
    }

    /// <summary>Where a patch reads in the two planes: the index of each lane's tile and its cell there, or else of its cell.</summary>
    [method: MethodImpl(Lanes.Inline)]
    private readonly struct Cells(int* all, nint patch)
    {
        public readonly int* First = all + patch * Length;

        public static int Length { [MethodImpl(Lanes.Inline)] get => 3 * Width; }

        public int* Second { [MethodImpl(Lanes.Inline)] get => First + Width; }

        public int* InTile { [MethodImpl(Lanes.Inline)] get => First + 2 * Width; }
    }

    private struct InRow : ICornerReader
    {
        [MethodImpl(Lanes.Inline)]
        public static void Read(float* grid, nint stride, int* index, LaneInt inTile, out CellCorners corners) =>
            GridTile.ReadRow(grid + *index, stride, inTile, out corners);
    }

    private struct Tiled : ICornerReader
    {
        [MethodImpl(Lanes.Inline)]
        public static void Read(float* grid, nint stride, int* index, LaneInt inTile, out CellCorners corners) =>
            GridTile.Read(grid, stride, index, inTile, out corners);
    }

    private struct Scattered : ICornerReader
    {
        [MethodImpl(Lanes.Inline)]
        public static void Read(float* grid, nint stride, int* index, LaneInt inTile, out CellCorners corners) =>
            GridTile.ReadScattered(grid, stride, index, out corners);
    }
}
