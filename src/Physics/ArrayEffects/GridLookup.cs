using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// Reads the grids of two planes bilinearly, and blends them: a Cartesian deficit, and the amplitude of wake-added turbulence.
/// </summary>
internal sealed unsafe class GridLookup(PlaneLayout layout)
{
    private const int BlockLength = 4 * Count;

    // For each grid, the four corners of every lane's cell, already blended between the planes.
    private readonly AlignedArray<float> corners = new(4 * BlockLength);

    private readonly AlignedArray<Cells> batch = new(WakeMerger.Batch);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Read(in PlaneView first, in PlaneView second, Patch* patches, int count)
    {
        var inverseStep = All((float)(1 / layout.RadialStep));
        var axis = All(-layout.FirstNode);
        var lastCell = All(layout.Side - 2);
        var keepsSign = Vector512.Create(layout.IsPolar ? int.MaxValue : -1).AsSingle();
        var tiles = new GridTiles(first, second);

        // The cells of a whole batch come first, so that the processor can overlap the patches' loads.
        var cells = batch.Pointer;
        uint tiled = 0, scattered = 0;
        nint fetched = 0;
        for (var index = 0; index < count; index++)
        {
            var patch = patches + index;
            if (!Any(patch->Inside))
            {
                continue;
            }

            Vector512<float> y = Fma(patch->Y & keepsSign, inverseStep, axis), z = Fma(patch->Z & keepsSign, inverseStep, axis);
            var column = Vector512.ClampNative(Vector512.Floor(y), Vector512<float>.Zero, lastCell);
            var row = Vector512.ClampNative(Vector512.Floor(z), Vector512<float>.Zero, lastCell);
            (patch->Y, patch->Z) = (y - column, z - row);
            if (tiles.TryPlace(column, row, patch->Inside, &cells[index].Tile))
            {
                tiled |= 1u << index;
                tiles.Prefetch(&cells[index].Tile, layout.GridCount, ref fetched);
                continue;
            }

            scattered |= 1u << index;
            cells[index].First = CellIn(first.Window, column, row);
            cells[index].Second = CellIn(second.Window, column, row);
        }

        if (tiled != 0)
        {
            ReadTiles(first, second, patches, tiled);
        }

        for (; scattered != 0; scattered &= scattered - 1)
        {
            var index = BitOperations.TrailingZeroCount(scattered);
            ReadLanes(first, second, cells + index, patches + index);
        }
    }

    /// <summary>Lanes in the padding of a rank's nodes can fall outside the window that was sent; they read its edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> CellIn(
        PlaneWindow window, Vector512<float> column, Vector512<float> row) => Vector512.ConvertToInt32Native(Fma(
        Vector512.ClampNative(row - All(window.FirstRow), Vector512<float>.Zero, All(window.Rows - 2)),
        All(window.Columns),
        Vector512.ClampNative(column - All(window.FirstColumn), Vector512<float>.Zero, All(window.Columns - 2))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Corners(float* cell, nint columns) =>
        Vector128.Create(*(double*)cell, *(double*)(cell + columns)).AsSingle();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadTiles(in PlaneView first, in PlaneView second, Patch* patches, uint chosen)
    {
        var tiles = new GridTiles(first, second);
        Vector512<float> decayA = All(first.Scale), decayB = All(second.Scale);
        var grids = layout.GridCount;
        for (; chosen != 0; chosen &= chosen - 1)
        {
            var index = BitOperations.TrailingZeroCount(chosen);
            var patch = patches + index;
            var tile = &batch.Pointer[index].Tile;
            Vector512<float> far = patch->Fraction, near = Vector512<float>.One - far;
            if (grids > 1)
            {
                patch->Axial = tiles.Read(tile, 0, near, far, patch);
                patch->Lateral = tiles.Read(tile, 1, near * decayA, far * decayB, patch);
                patch->Vertical = tiles.Read(tile, 2, near * decayA, far * decayB, patch);
            }

            if (grids != 3)
            {
                patch->Amplitude = tiles.Read(tile, grids - 1, near, far, patch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadLanes(in PlaneView first, in PlaneView second, Cells* cells, Patch* patch)
    {
        Collect(first, second, cells, (float*)&patch->Fraction, (uint)patch->Inside.ExtractMostSignificantBits());
        var results = layout.IsPolar ? &patch->Amplitude : &patch->Axial;
        for (var grid = 0; grid < layout.GridCount; grid++)
        {
            var block = corners.Pointer + grid * BlockLength;
            Transpose(block);
            results[grid] = Lerp(
                Lerp(Vector512.Load(block), Vector512.Load(block + Count), patch->Y),
                Lerp(Vector512.Load(block + 2 * Count), Vector512.Load(block + 3 * Count), patch->Y),
                patch->Z);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Collect(in PlaneView first, in PlaneView second, Cells* cells, float* fractions, uint active)
    {
        nint columnsA = first.Window.Columns, columnsB = second.Window.Columns, strideA = first.GridStride, strideB = second.GridStride;
        float* gridsA = first.Grids, gridsB = second.Grids, blocks = corners.Pointer;
        Vector128<float> decayA = Vector128.Create(first.Scale), decayB = Vector128.Create(second.Scale);
        var grids = layout.GridCount;
        for (; active != 0; active &= active - 1)
        {
            var lane = BitOperations.TrailingZeroCount(active);
            float* a = gridsA + ((int*)&cells->First)[lane], b = gridsB + ((int*)&cells->Second)[lane];
            var block = blocks + PlaceInBlock(lane);
            Vector128<float> far = Vector128.Create(fractions[lane]), near = Vector128<float>.One - far;
            Vector128.FusedMultiplyAdd(near, Corners(a, columnsA), far * Corners(b, columnsB)).Store(block);
            if (grids > 1)
            {
                Vector128<float> nearFlow = near * decayA, farFlow = far * decayB;
                Vector128.FusedMultiplyAdd(nearFlow, Corners(a + strideA, columnsA), farFlow * Corners(b + strideB, columnsB))
                    .Store(block + BlockLength);
                Vector128.FusedMultiplyAdd(nearFlow, Corners(a + 2 * strideA, columnsA), farFlow * Corners(b + 2 * strideB, columnsB))
                    .Store(block + 2 * BlockLength);
            }

            if (grids > 3)
            {
                Vector128.FusedMultiplyAdd(near, Corners(a + 3 * strideA, columnsA), far * Corners(b + 3 * strideB, columnsB))
                    .Store(block + 3 * BlockLength);
            }
        }
    }

    /// <summary>Where a patch reads: in a tile, or else in any cells of the two planes.</summary>
    private struct Cells
    {
        public GridTiles.Tile Tile;
        public Vector512<int> First;
        public Vector512<int> Second;
    }
}
