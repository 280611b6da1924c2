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
    /// <summary>Whole rows are fetched unless they hold more than this many nodes for each that reads them.</summary>
    private const int MostFetchedPerNode = 4;

    private readonly LaneArray<Cells> scratch = new(PatchBatch.Capacity);

    // The rows that the next volume will read in its two planes.
    private Rows nextFirst, nextSecond;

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
        var rows = new Rows(plane, layout, lowest, highest);
        if (layout.IsPolar || rows.Length > MostFetchedPerNode * nodes)
        {
            return false;
        }

        for (var grid = 0; grid < layout.GridCount; grid++)
        {
            Lanes.Prefetch(rows.Start + grid * rows.GridStride, rows.Length * sizeof(float));
        }

        return true;
    }

    /// <summary>
    /// Has the rows that the next volume will read asked for while this one is, so that the wait for memory is spent on arithmetic. At
    /// one x, tilted planes cut the grid in bands, one above the other.
    /// </summary>
    /// <param name="planes">This volume's planes, and the one after them.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Foresee(ReadOnlySpan<PlaneView> planes, double lowest, double highest)
    {
        var normal = planes[1].Normal;
        var rise = normal.Z == 0 ? 0 : normal.Dot(planes[2].Centre - planes[1].Centre) / normal.Z;
        nextFirst = new(planes[1], layout, lowest + rise, highest + rise);
        nextSecond = new(planes[2], layout, lowest + rise, highest + rise);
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

        (nextFirst, nextSecond) = (default, default);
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
    private static Lane Bilinear(Lane lowerLeft, Lane lowerRight, Lane upperLeft, Lane upperRight, in CellCorners weights) =>
        Fma(weights.UpperRight, upperRight,
            Fma(weights.UpperLeft, upperLeft, Fma(weights.LowerRight, lowerRight, weights.LowerLeft * lowerLeft)));

    [MethodImpl(Lanes.Inline)]
    private static void Weigh(in Patch patch, out CellCorners weights)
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
        LaneInt leftmost = first.Normal.X < 0 ? Patch.Side - 1 : 0;
        var tiled = 0ul;
        for (nint index = 0, count = batch.Count; index < count; index++)
        {
            ref var patch = ref patches[index];
            ref var cell = ref cells[index];
            Lane y = Fma(patch.Y & signed, perStep, axis), z = Fma(patch.Z & signed, perStep, axis);
            Lane column = Clamp(Floor(y), leastColumn, mostColumn), row = Clamp(Floor(z), leastRow, mostRow);
            patch.Y.Value = y - column;
            patch.Z.Value = z - row;

            var tileColumn = Min(GridTile.AtPlace(column, leftmost), mostTileColumn);
            var tileRow = Min(GridTile.AtPlace(row, leftmost), mostTileRow);
            Lane across = column - tileColumn, up = row - tileRow;
            var isBeyond = (Min(across, up) < 0) | (across > GridTile.Columns - 2) | (up > GridTile.Rows - 2);
            if (holdsTile && !Any(patch.Inside & isBeyond))
            {
                tiled |= 1ul << (int)index;
                LaneInt.Truncate(Fma(up, GridTile.Columns, across)).Store(cell.InTile.Integers);
                column = tileColumn;
                row = tileRow;
            }

            LaneInt.Truncate(Fma(row, strideA, column)).Store(cell.First.Integers);
            LaneInt.Truncate(Fma(row, strideB, column)).Store(cell.Second.Integers);
        }

        return tiled;
    }

    private void Interpolate<TReader>(PatchBatch batch, ulong chosen, in PlaneView first, in PlaneView second) where TReader : ICornerReader
    {
        if (!layout.IsPolar)
        {
            InterpolateGrid<TReader>(batch, chosen, first, second, grid: 0);
            InterpolateFlow<TReader>(batch, chosen, first, second);
        }

        if (layout.HasAmplitude)
        {
            InterpolateGrid<TReader>(batch, chosen, first, second, layout.GridCount - 1);
        }
    }

    /// <summary>Reads the axial deficit or the amplitude.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void InterpolateGrid<TReader>(PatchBatch batch, ulong chosen, in PlaneView first, in PlaneView second, int grid)
        where TReader : ICornerReader
    {
        var (patches, cells) = (batch.Patches, scratch.Records);
        nint strideA = first.Window.Columns, strideB = second.Window.Columns;
        float* gridA = Origin(first) + grid * first.GridStride, gridB = Origin(second) + grid * second.GridStride;
        var coming = new Fetcher(nextFirst, nextSecond, grid);
        var isAmplitude = layout.IsPolar || grid > 0;
        for (var left = chosen; left != 0; left &= left - 1)
        {
            coming.Fetch();
            nint index = BitOperations.TrailingZeroCount(left);
            ref var patch = ref patches[index];
            ref var cell = ref cells[index];
            var inTile = LaneInt.Load(cell.InTile.Integers);
            Weigh(patch, out var weights);
            TReader.Read(gridA, strideA, cell.First.Integers, inTile, out var a);
            var near = Bilinear(a.LowerLeft, a.LowerRight, a.UpperLeft, a.UpperRight, weights);
            TReader.Read(gridB, strideB, cell.Second.Integers, inTile, out var b);
            var far = Bilinear(b.LowerLeft, b.LowerRight, b.UpperLeft, b.UpperRight, weights);
            (isAmplitude ? ref patch.Amplitude : ref patch.Axial).Value = Lerp(near, far, patch.Fraction);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void InterpolateFlow<TReader>(PatchBatch batch, ulong chosen, in PlaneView first, in PlaneView second)
        where TReader : ICornerReader
    {
        var (patches, cells) = (batch.Patches, scratch.Records);
        nint strideA = first.Window.Columns, strideB = second.Window.Columns;
        float* gridA = Origin(first) + first.GridStride, gridB = Origin(second) + second.GridStride;
        Lane unitA = first.Scale, unitB = second.Scale;
        var coming = new Fetcher(nextFirst, nextSecond, grid: 1);
        for (var left = chosen; left != 0; left &= left - 1)
        {
            coming.Fetch();
            nint index = BitOperations.TrailingZeroCount(left);
            ref var patch = ref patches[index];
            ref var cell = ref cells[index];
            var inTile = LaneInt.Load(cell.InTile.Integers);
            Weigh(patch, out var weights);
            TReader.Read(gridA, strideA, cell.First.Integers, inTile, out var a);
            ReadFlow(a, weights, out var lateralA, out var verticalA);
            TReader.Read(gridB, strideB, cell.Second.Integers, inTile, out var b);
            ReadFlow(b, weights, out var lateralB, out var verticalB);
            Lane near = (1 - patch.Fraction) * unitA, far = patch.Fraction * unitB;
            patch.Lateral.Value = Fma(near, lateralA, far * lateralB);
            patch.Vertical.Value = Fma(near, verticalA, far * verticalB);
        }
    }

    /// <summary>The rows of a plane's grids that lie between two heights (m).</summary>
    private readonly struct Rows
    {
        [MethodImpl(Lanes.Inline)]
        public Rows(in PlaneView plane, PlaneLayout layout, double lowest, double highest)
        {
            var window = plane.Window;
            var rowsPerMetre = 1 / (layout.RadialStep * Math.Sqrt(1 - plane.Normal.Z * plane.Normal.Z));
            var axis = -layout.FirstNode - window.FirstRow;
            var start = Clamped((lowest - plane.Centre.Z) * rowsPerMetre + axis, window.Rows);
            var end = Clamped((highest - plane.Centre.Z) * rowsPerMetre + axis + 2, window.Rows);
            Start = plane.Grids + start * window.Columns;
            (Length, GridStride) = ((end - start) * window.Columns, plane.GridStride);
        }

        /// <summary>Where they start in the first grid.</summary>
        public float* Start { get; }

        /// <summary>The floats that they take in each grid.</summary>
        public int Length { get; }

        public int GridStride { get; }

        [MethodImpl(Lanes.Inline)]
        private static int Clamped(double row, int rows) => double.ConvertToIntegerNative<int>(double.ClampNative(row, 0, rows));
    }

    /// <summary>Asks for rows of one grid of two planes, a little at a time: twice as many nodes as a patch has.</summary>
    [method: MethodImpl(Lanes.Inline)]
    private struct Fetcher(in Rows first, in Rows second, int grid)
    {
        private readonly float* end = first.Start + grid * first.GridStride + first.Length + (first.Length > 0 ? Lanes.Count : 0);
        private readonly nint toSecond = (nint)(second.Start + grid * second.GridStride - (first.Start + grid * first.GridStride));
        private float* next = first.Start + grid * first.GridStride;

        [MethodImpl(Lanes.Inline)]
        public void Fetch()
        {
            if (next >= end)
            {
                return;
            }

            Lanes.Prefetch(next);
            Lanes.Prefetch(next + toSecond);
            if (Width == Lanes.Count)
            {
                Lanes.Prefetch(next + Width);
                Lanes.Prefetch(next + toSecond + Width);
            }

            next += 2 * Width;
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
