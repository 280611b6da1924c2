using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public void Read(in PlaneView first, in PlaneView second, Patch* patches, int count)
    {
        var inverseStep = All((float)(1 / layout.RadialStep));
        var axis = All(-layout.FirstNode);
        var lastCell = All(layout.Side - 2);
        var keepsSign = Vector512.Create(layout.IsPolar ? int.MaxValue : -1).AsSingle();

        // The cells of a whole batch come first, so that planes that are not in cache can arrive while the first patches are read.
        var cells = stackalloc int[2 * Count * count];
        for (var index = 0; index < count; index++)
        {
            var patch = patches + index;
            Vector512<float> y = Fma(patch->Y & keepsSign, inverseStep, axis), z = Fma(patch->Z & keepsSign, inverseStep, axis);
            var column = Vector512.ClampNative(Vector512.Floor(y), Vector512<float>.Zero, lastCell);
            var row = Vector512.ClampNative(Vector512.Floor(z), Vector512<float>.Zero, lastCell);
            (patch->Y, patch->Z) = (y - column, z - row);
            CellIn(first.Window, column, row).Store(cells + 2 * Count * index);
            CellIn(second.Window, column, row).Store(cells + 2 * Count * index + Count);
            Prefetch(second, cells + 2 * Count * index + Count, (uint)patch->Inside.ExtractMostSignificantBits());
        }

        for (var patch = patches; patch < patches + count; patch++, cells += 2 * Count)
        {
            var active = (uint)patch->Inside.ExtractMostSignificantBits();
            if (active == 0)
            {
                continue;
            }

            Collect(first, second, cells, (float*)&patch->Fraction, active);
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
    }

    /// <summary>Lanes in the padding of a rank's nodes can fall outside the window that was sent; they read its edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> CellIn(
        PlaneWindow window, Vector512<float> column, Vector512<float> row) => Vector512.ConvertToInt32Native(Fma(
        Vector512.ClampNative(row - All(window.FirstRow), Vector512<float>.Zero, All(window.Rows - 2)),
        All(window.Columns),
        Vector512.ClampNative(column - All(window.FirstColumn), Vector512<float>.Zero, All(window.Columns - 2))));

    /// <summary>Fetches the cell of each of a patch's layers. The first plane's rows mostly came with the volume before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(in PlaneView plane, int* cells, uint active)
    {
        for (active &= 0x1111; Sse.IsSupported && active != 0; active &= active - 1)
        {
            var cell = plane.Grids + cells[BitOperations.TrailingZeroCount(active)];
            for (var grid = 0; grid < layout.GridCount; grid++, cell += plane.GridStride)
            {
                Sse.Prefetch0(cell);
                Sse.Prefetch0(cell + plane.Window.Columns);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Corners(float* cell, nint columns) =>
        Vector128.Create(*(double*)cell, *(double*)(cell + columns)).AsSingle();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Collect(in PlaneView first, in PlaneView second, int* cells, float* fractions, uint active)
    {
        nint columnsA = first.Window.Columns, columnsB = second.Window.Columns, strideA = first.GridStride, strideB = second.GridStride;
        float* gridsA = first.Grids, gridsB = second.Grids, blocks = corners.Pointer;
        Vector128<float> decayA = Vector128.Create(first.Scale), decayB = Vector128.Create(second.Scale);
        var grids = layout.GridCount;
        for (; active != 0; active &= active - 1)
        {
            var lane = BitOperations.TrailingZeroCount(active);
            float* a = gridsA + cells[lane], b = gridsB + cells[Count + lane], block = blocks + PlaceInBlock(lane);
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
}
