using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Reads the grids of two planes bilinearly, and blends them: a Cartesian deficit, and the amplitude of wake-added turbulence. Unless the
/// planes are finer than the wind's grid, the cells under a patch lie in tiles.
/// </summary>
internal sealed unsafe class GridLookup(PlaneLayout layout)
{
    /// <summary>Whole rows are fetched unless they hold more than this many nodes for each that reads them.</summary>
    private const int MostFetchedPerNode = 4;

    private readonly LaneArray<Cells> scratch = new(PatchBatch.Capacity);

    /// <summary>One of the two ways to fetch the corners of a patch's cells.</summary>
    private interface ICornerReader
    {
        static abstract void Read(float* grid, nint stride, int* index, LaneInt inTile, out CellCorners corners);
    }

    /// <summary>
    /// Asks for the rows of a plane that lie between two heights (m), if some nodes will read a good part of them, and returns whether it
    /// did. Wakes outgrow the caches, and the loop that reads the rows would wait for a few lines at a time.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public bool TryPrefetchRows(in PlaneView plane, double lowest, double highest, int nodes)
    {
        var window = plane.Window;
        var rowsPerMetre = 1 / (layout.RadialStep * Math.Sqrt(1 - plane.Normal.Z * plane.Normal.Z));
        var axis = -layout.FirstNode - window.FirstRow;
        var start = Clamped((lowest - plane.Centre.Z) * rowsPerMetre + axis, window.Rows);
        var end = Clamped((highest - plane.Centre.Z) * rowsPerMetre + axis + 2, window.Rows);
        nint length = (end - start) * window.Columns;
        if (layout.IsPolar || length > MostFetchedPerNode * nodes)
        {
            return false;
        }

        var rows = plane.Grids + start * window.Columns;
        for (var grid = 0; grid < layout.GridCount; grid++, rows += plane.GridStride)
        {
            for (nint at = 0; at < length + Lanes.Count - 1; at += Lanes.Count)
            {
                Lanes.Prefetch(rows + at);
            }
        }

        return true;
    }

    /// <param name="isFetched">Whether the planes' rows have been asked for.</param>
    public void Read(PatchBatch batch, in PlaneView first, in PlaneView second, bool isFetched)
    {
        var tiled = FindCells(batch, first, second);
        if (!isFetched && !layout.IsPolar)
        {
            PrefetchTiles(batch, second);
        }

        var scattered = ~tiled & (ulong.MaxValue >> (64 - batch.Count));
        if (tiled != 0)
        {
            Interpolate<Tiled>(batch, tiled, first, second);
        }

        if (scattered != 0)
        {
            Interpolate<Scattered>(batch, scattered, first, second);
        }
    }

    /// <summary>Where node (0, 0) of a plane's first grid would lie.</summary>
    [MethodImpl(Lanes.Inline)]
    private static float* Origin(in PlaneView plane) =>
        plane.Grids - (plane.Window.FirstRow * plane.Window.Columns + plane.Window.FirstColumn);

    [MethodImpl(Lanes.Inline)]
    private static int Clamped(double row, int rows) => double.ConvertToIntegerNative<int>(double.ClampNative(row, 0, rows));

    /// <summary>
    /// A yawed volume cuts a few columns from every row of its planes, so each patch reads lines of its own. Those of the first plane have
    /// mostly been read for the volume before.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void PrefetchTiles(PatchBatch batch, in PlaneView second)
    {
        var cells = scratch.Records;
        var values = Origin(second);
        for (nint grid = 0, stride = second.Window.Columns; grid < layout.GridCount; grid++, values += second.GridStride)
        {
            for (nint index = 0, count = batch.Count; index < count; index++)
            {
                GridTile.Prefetch(values, stride, cells[index].Second.Integers);
            }
        }
    }

    /// <summary>Turns the patches' Y and Z into fractions of their cells, and returns a bit for each patch that lies in tiles.</summary>
    [MethodImpl(Lanes.Kernel)]
    private ulong FindCells(PatchBatch batch, in PlaneView first, in PlaneView second)
    {
        var (patches, cells) = (batch.Patches, scratch.Records);
        Lane perStep = (float)(1 / layout.RadialStep), axis = -layout.FirstNode;

        // A polar plane's amplitudes cover one quadrant.
        var signed = ((LaneInt)(layout.IsPolar ? int.MaxValue : -1)).AsLane();

        // Lanes in the padding of a rank's nodes can fall outside the windows that were sent; they read the edge.
        PlaneWindow a = first.Window, b = second.Window;
        int firstColumn = Math.Max(a.FirstColumn, b.FirstColumn);
        int endColumn = Math.Min(a.FirstColumn + a.Columns, b.FirstColumn + b.Columns);
        int firstRow = Math.Max(a.FirstRow, b.FirstRow), endRow = Math.Min(a.FirstRow + a.Rows, b.FirstRow + b.Rows);
        var holdsTile = endColumn - firstColumn >= GridTile.Columns && endRow - firstRow >= GridTile.Rows;
        Lane leastColumn = firstColumn, mostColumn = endColumn - 2, mostTileColumn = endColumn - GridTile.Columns;
        Lane leastRow = firstRow, mostRow = endRow - 2, mostTileRow = endRow - GridTile.Rows;
        Lane strideA = a.Columns, strideB = b.Columns;
        var tiled = 0ul;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            ref var patch = ref patches[index];
            ref var cell = ref cells[index];
            Lane y = Fma(patch.Y & signed, perStep, axis), z = Fma(patch.Z & signed, perStep, axis);
            Lane column = Clamp(Floor(y), leastColumn, mostColumn), row = Clamp(Floor(z), leastRow, mostRow);
            patch.Y.Value = y - column;
            patch.Z.Value = z - row;

            Lane inside = patch.Inside;
            var tileColumn = GridTile.Least(Select(inside, Min(column, mostTileColumn), mostTileColumn));
            var tileRow = GridTile.Least(Select(inside, Min(row, mostTileRow), mostTileRow));
            Lane across = (column - tileColumn) & inside, up = (row - tileRow) & inside;
            if (holdsTile && !Any((across > GridTile.Columns - 2) | (up > GridTile.Rows - 2)))
            {
                tiled |= 1ul << (int)index;
                LaneInt.Truncate(up * GridTile.Columns + across).Store(cell.InTile.Integers);
                column = tileColumn;
                row = tileRow;
            }

            LaneInt.Truncate(row * strideA + column).Store(cell.First.Integers);
            LaneInt.Truncate(row * strideB + column).Store(cell.Second.Integers);
        }

        return tiled;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Interpolate<TReader>(PatchBatch batch, ulong chosen, in PlaneView first, in PlaneView second) where TReader : ICornerReader
    {
        var (patches, cells) = (batch.Patches, scratch.Records);
        nint strideA = first.Window.Columns, strideB = second.Window.Columns;
        float* gridA = Origin(first), gridB = Origin(second);

        // The grids fill a patch's fields from Axial on; polar planes have only the last.
        for (nint field = layout.IsPolar ? 3 : 0, end = field + layout.GridCount; field < end; field++)
        {
            var isCrossFlow = field is 1 or 2;
            Lane decayA = isCrossFlow ? first.Scale : 1, decayB = isCrossFlow ? second.Scale : 1;
            for (var left = chosen; left != 0; left &= left - 1)
            {
                nint index = BitOperations.TrailingZeroCount(left);
                ref var patch = ref patches[index];
                ref var cell = ref cells[index];
                var inTile = LaneInt.Load(cell.InTile.Integers);
                TReader.Read(gridA, strideA, cell.First.Integers, inTile, out var a);
                TReader.Read(gridB, strideB, cell.Second.Integers, inTile, out var b);
                Lane near = (1 - patch.Fraction) * decayA, far = patch.Fraction * decayB;
                var lower = Lerp(Fma(near, a.LowerLeft, far * b.LowerLeft), Fma(near, a.LowerRight, far * b.LowerRight), patch.Y);
                var upper = Lerp(Fma(near, a.UpperLeft, far * b.UpperLeft), Fma(near, a.UpperRight, far * b.UpperRight), patch.Y);
                Unsafe.Add(ref patch.Axial, field).Value = Lerp(lower, upper, patch.Z);
            }

            gridA += first.GridStride;
            gridB += second.GridStride;
        }
    }

    /// <summary>Where a patch reads in the two planes: the index of each lane's tile and its cell there, or else of its cell.</summary>
    private struct Cells
    {
        public LaneField First;
        public LaneField Second;
        public LaneField InTile;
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
