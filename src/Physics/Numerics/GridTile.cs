using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Numerics;

/// <summary>The four corners of a cell of a two-dimensional grid, in every lane.</summary>
internal struct CellCorners
{
    public Lane LowerLeft, LowerRight, UpperLeft, UpperRight;
}

/// <summary>
/// The quick way to read a two-dimensional grid where the lanes' cells lie close together: a tile of nodes fits in registers, so that a
/// corner is one permute and not a load for each lane. With AVX-512 all lanes share a tile, and elsewhere each quad has its own.
/// Lanes that lie in one row of cells can also share a tile of that shape.
/// </summary>
internal static unsafe class GridTile
{
    /// <summary>The rows of nodes in a tile.</summary>
    public static int Rows
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported ? 5 : 2;
    }

    /// <summary>The columns of nodes in a tile.</summary>
    public static int Columns
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported ? 8 : 5;
    }

    /// <summary>The first of the lanes that share each lane's tile.</summary>
    public static Lane FirstLanes
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported ? 0 : 4 * Quads.Numbers;
    }

    /// <summary>Asks for the memory of the lanes' tiles.</summary>
    [MethodImpl(Inline)]
    public static void Prefetch(float* grid, nint stride, int* origin)
    {
        for (var lane = 0; lane < Lane.Width; lane += Avx512F.IsSupported ? Count : 4)
        {
            var middle = grid + origin[lane] + Columns / 2;
            for (var row = 0; row < Rows; row++)
            {
                Lanes.Prefetch(middle + row * stride);
            }
        }
    }

    /// <summary>Reads the corners of cells that lie in tiles.</summary>
    /// <param name="stride">The floats from one row of the grid to the next.</param>
    /// <param name="origin">For each lane, the index of its tile's first node.</param>
    /// <param name="cell">Each lane's cell in its tile, as row · <see cref="Columns"/> + column.</param>
    [MethodImpl(Inline)]
    public static void Read(float* grid, nint stride, int* origin, LaneInt cell, out CellCorners corners)
    {
        var tile = grid + origin[0];
        if (Avx512F.IsSupported)
        {
            // A permute reaches 32 nodes and then wraps, so the upper corners find the fifth row in the place of the first.
            Vector512<float> firstRows = TwoRows(tile, tile + stride), nextRows = TwoRows(tile + 2 * stride, tile + 3 * stride);
            var wrappedRows = TwoRows(tile + 4 * stride, tile + stride);
            corners.LowerLeft = Lane.Of(Avx512F.PermuteVar16x32x2(firstRows, cell.Wide, nextRows));
            corners.LowerRight = Lane.Of(Avx512F.PermuteVar16x32x2(firstRows, (cell + 1).Wide, nextRows));
            corners.UpperLeft = Lane.Of(Avx512F.PermuteVar16x32x2(wrappedRows, (cell + Columns).Wide, nextRows));
            corners.UpperRight = Lane.Of(Avx512F.PermuteVar16x32x2(wrappedRows, (cell + (Columns + 1)).Wide, nextRows));
            return;
        }

        var nextTile = Vector<float>.Count == 8 ? grid + origin[4] : null;
        corners.LowerLeft = Quads.Pick(Quads.Load(tile, nextTile), cell);
        corners.LowerRight = Quads.Pick(Quads.Load(tile + 1, nextTile + 1), cell);
        corners.UpperLeft = Quads.Pick(Quads.Load(tile + stride, nextTile + stride), cell);
        corners.UpperRight = Quads.Pick(Quads.Load(tile + stride + 1, nextTile + stride + 1), cell);
    }

    /// <summary>Reads the corners of cells that lie in one row, and fewer than a vector's lanes from the first.</summary>
    /// <param name="first">The first node of the first cell.</param>
    [MethodImpl(Inline)]
    public static void ReadRow(float* first, nint stride, LaneInt cell, out CellCorners corners)
    {
        corners.LowerLeft = Lane.Pick(Lane.Load(first), cell);
        corners.LowerRight = Lane.Pick(Lane.Load(first + 1), cell);
        corners.UpperLeft = Lane.Pick(Lane.Load(first + stride), cell);
        corners.UpperRight = Lane.Pick(Lane.Load(first + stride + 1), cell);
    }

    /// <summary>Reads the corners of cells that lie anywhere, by the indices of their first nodes.</summary>
    [MethodImpl(Inline)]
    public static void ReadScattered(float* grid, nint stride, int* cell, out CellCorners corners)
    {
        Quads.LoadPairs(grid, cell, out corners.LowerLeft, out corners.LowerRight);
        Quads.LoadPairs(grid + stride, cell, out corners.UpperLeft, out corners.UpperRight);
    }

    [MethodImpl(Inline)]
    private static Vector512<float> TwoRows(float* lower, float* upper) =>
        Avx512F.InsertVector256(Vector256.Load(lower).ToVector512Unsafe(), Vector256.Load(upper), 1);
}
