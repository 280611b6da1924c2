using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ClusterFarm.Physics.Wakes;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>
/// The quick way to read two planes' grids, for AVX-512. Unless the planes are much finer than the wind's grid, all the cells under a
/// patch lie in one tile of 5 × 8 nodes, which fits in registers, so that a corner is one permute and not sixteen loads.
/// </summary>
internal readonly unsafe ref struct GridTiles
{
    private const int Rows = 5, Columns = 8;
    private readonly ref readonly PlaneView first;
    private readonly ref readonly PlaneView second;

    // The range of a tile's first node that keeps it inside the windows of both planes.
    private readonly int leastRow, mostRow, leastColumn, mostColumn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GridTiles(in PlaneView first, in PlaneView second)
    {
        this.first = ref first;
        this.second = ref second;
        PlaneWindow a = first.Window, b = second.Window;
        (leastRow, leastColumn) = (Math.Max(a.FirstRow, b.FirstRow), Math.Max(a.FirstColumn, b.FirstColumn));
        mostRow = Math.Min(a.FirstRow + a.Rows, b.FirstRow + b.Rows) - Rows;
        mostColumn = Math.Min(a.FirstColumn + a.Columns, b.FirstColumn + b.Columns) - Columns;
    }

    /// <summary>Finds a tile that holds the cells of the lanes inside the volume, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPlace(Vector512<float> column, Vector512<float> row, Vector512<float> inside, Tile* tile)
    {
        if (!Avx512BW.IsSupported || mostRow < leastRow || mostColumn < leastColumn)
        {
            return false;
        }

        // A lane's row and column are the two halves of an integer, so that both are worked on at once.
        var cells = (Vector512.ConvertToInt32Native(row) << 16) | Vector512.ConvertToInt32Native(column);
        var used = (cells | ~inside.AsInt32()).AsUInt16();
        var half = Vector256.Min(used.GetLower(), used.GetUpper());
        var least = Vector128.Min(half.GetLower(), half.GetUpper());
        least = Vector128.Min(least, Sse2.Shuffle(least.AsInt32(), 0b01_00_11_10).AsUInt16());
        least = Vector128.Min(least, Sse2.Shuffle(least.AsInt32(), 0b10_11_00_01).AsUInt16());
        var origin = Vector128.Min(
            Vector128.Max(least, Vector128.Create((leastRow << 16) | leastColumn).AsUInt16()),
            Vector128.Create((mostRow << 16) | mostColumn).AsUInt16()).AsInt32();

        var local = (cells.AsUInt16() - Avx512F.BroadcastScalarToVector512(origin).AsUInt16()).AsInt32() & inside.AsInt32();
        tile->Cell = local | (local >>> 13);
        int firstRow = origin.ToScalar() >> 16, firstColumn = origin.ToScalar() & 0xFFFF;
        tile->First = Node(first, firstRow, firstColumn);
        tile->Second = Node(second, firstRow, firstColumn);
        return Vector512.LessThanOrEqualAll(local.AsUInt16(), Vector512.Create(((Rows - 2) << 16) | (Columns - 2)).AsUInt16());
    }

    /// <summary>Asks for a tile's memory, unless it is on the cache line that was asked for last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(Tile* tile, int grids, ref nint line)
    {
        if ((nuint)((nint)tile->First - line) < 64)
        {
            return;
        }

        line = (nint)tile->First;
        float* a = tile->First + Columns - 1, b = tile->Second + Columns - 1;
        for (nint strideA = first.Window.Columns, strideB = second.Window.Columns; grids > 0; grids--)
        {
            for (nint row = 0; row < Rows; row++)
            {
                Sse.Prefetch0(a + row * strideA);
                Sse.Prefetch0(b + row * strideB);
            }

            a += first.GridStride;
            b += second.GridStride;
        }
    }

    /// <summary>Reads one grid of both planes, each with its share, at a patch whose Y and Z are fractions of the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Read(Tile* tile, int grid, Vector512<float> near, Vector512<float> far, Patch* patch)
    {
        var a = new Nodes(tile->First + grid * first.GridStride, first.Window.Columns);
        var b = new Nodes(tile->Second + grid * second.GridStride, second.Window.Columns);
        Vector512<int> left = tile->Cell, right = left + Vector512<int>.One;
        Vector512<int> aboveLeft = left + Vector512.Create(Columns), aboveRight = left + Vector512.Create(Columns + 1);
        return Lerp(
            Lerp(Fma(near, a.Lower(left), far * b.Lower(left)), Fma(near, a.Lower(right), far * b.Lower(right)), patch->Y),
            Lerp(
                Fma(near, a.Upper(aboveLeft), far * b.Upper(aboveLeft)),
                Fma(near, a.Upper(aboveRight), far * b.Upper(aboveRight)),
                patch->Y),
            patch->Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* Node(in PlaneView plane, int row, int column) =>
        plane.Grids + (row - plane.Window.FirstRow) * plane.Window.Columns + (column - plane.Window.FirstColumn);

    /// <summary>A tile's place in the first grid of each plane, and each lane's cell in it.</summary>
    public struct Tile
    {
        public Vector512<int> Cell;
        public float* First;
        public float* Second;
    }

    /// <summary>A permute reaches 32 nodes and then wraps, so the upper corners find the fifth row in the place of the first.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Nodes(float* start, nint stride)
    {
        private readonly Vector512<float> firstRows = LoadHalves(start, start + stride);
        private readonly Vector512<float> nextRows = LoadHalves(start + 2 * stride, start + 3 * stride);
        private readonly Vector512<float> wrappedRows = LoadHalves(start + 4 * stride, start + stride);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<float> Lower(Vector512<int> node) => Avx512F.PermuteVar16x32x2(firstRows, node, nextRows);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<float> Upper(Vector512<int> node) => Avx512F.PermuteVar16x32x2(wrappedRows, node, nextRows);
    }
}
