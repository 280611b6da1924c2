using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>A vector of points: their cells as <see cref="CellLayers"/> counts them, their places there, and two layers' weights.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe record struct WeightedPoints(nint Address)
{
    /// <summary>The bytes that it takes.</summary>
    public static int Size { [MethodImpl(Lanes.Inline)] get => 5 * Width * sizeof(float); }

    public ref LaneField Cell { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)Address; }
    public ref LaneField AlongX { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)((float*)Address + Width); }
    public ref LaneField AlongY { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)((float*)Address + 2 * Width); }
    public ref LaneField Lower { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)((float*)Address + 3 * Width); }
    public ref LaneField Upper { [MethodImpl(Lanes.Inline)] get => ref *(LaneField*)((float*)Address + 4 * Width); }

    public WeightedPoints Next { [MethodImpl(Lanes.Inline)] get => new(Address + Size); }

    [MethodImpl(Lanes.Inline)]
    public static WeightedPoints operator +(WeightedPoints first, int vectors) => new(first.Address + vectors * Size);

    [MethodImpl(Lanes.Inline)]
    public static int operator -(WeightedPoints last, WeightedPoints first) => (int)((last.Address - first.Address) / Size);
}

/// <summary>Where cells lie in memory, as <see cref="CellLayers"/> counts. From an x index on, a ring turns back.</summary>
internal readonly record struct CellPlaces(int StrideX, int StrideY, int First, int RingEnd, int TurnBack);

/// <summary>
/// A batch of weighted points, and the sum of the transport field's trilinear samples at them. A point gives one term for the lower layer
/// of its cell and one for the upper, and each is rounded to an integer.
/// </summary>
internal sealed unsafe class WeightedSamples(DomainWind wind)
{
    private readonly AlignedArray<byte> batch = new(Capacity * WeightedPoints.Size);
    private readonly AlignedArray<Vector4> section = new(wind.Nodes.CountY * wind.ColumnStride);
    private CellLayers.Edges source;
    private bool isSection;

    /// <summary>One of the two ways to interpolate a turn's points horizontally.</summary>
    private interface ISampler
    {
        static abstract Lane Read(in CellLayers.Edges field, uint* cells, int half, Lane alongX, Lane alongY);
    }

    public WeightedPoints First => new((nint)batch.Pointer);

    /// <summary>Where a full batch ends.</summary>
    public WeightedPoints Full => First + Capacity;

    private static int Capacity => 16 * Parts;

    /// <summary>Turns to the cells of a block, from an x index on.</summary>
    public CellPlaces Use(FieldBlock block, int startX)
    {
        (source, isSection) = (new(block.Nodes.Pointer, block.StrideX, block.StrideY), false);
        int strideX = CellLayers.UnitsPerNode * block.StrideX, strideY = CellLayers.UnitsPerNode * block.StrideY;
        var ringStart = startX - block.PlaceOf(startX);
        return new(strideX, strideY, ringStart * strideX + block.Window.StartY * strideY, ringStart + block.Period, block.Period * strideX);
    }

    /// <summary>
    /// Turns to a range of columns at one x, in cells, where all points of a disk lie. Interpolating along x once for each node is less
    /// work than doing so for each point, and gives the same bits.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public CellPlaces UseSection(FieldBlock block, float x, int startY, int endY)
    {
        var columns = block.Nodes.Pointer + (startY - block.Window.StartY) * block.StrideY;
        var near = (float*)(columns + block.PlaceOf((int)x) * block.StrideX);
        float* ahead = (float*)(columns + block.PlaceOf((int)x + 1) * block.StrideX), target = (float*)section.Pointer;
        Lane alongX = x - MathF.Floor(x);
        for (nint at = 0, end = 4 * (endY - startY) * block.StrideY; at < end; at += Width)
        {
            Lerp(Load(near + at), Load(ahead + at), alongX).Store(target + at);
        }

        (source, isSection) = (new(section.Pointer, 0, block.StrideY), true);
        var strideY = CellLayers.UnitsPerNode * block.StrideY;
        return new(0, strideY, startY * strideY, 0, 0);
    }

    /// <summary>The first vectors' sums of weighted u, v and w; and last, negated, the weight of the points that touch terrain.</summary>
    public Vector256<long> Sum(int vectors)
    {
        var lost = wind.MayHoldNaN ? DropTerrain(source, ref vectors) : 0;
        return (isSection ? SumTerms<InSection>(source, vectors) : SumTerms<InBlock>(source, vectors)).WithElement(3, -lost);
    }

    /// <summary>The terms of one half of a vector of points, summed over the four places.</summary>
    [MethodImpl(Lanes.Inline)]
    private static LaneInt SumHalf<T>(in CellLayers.Edges field, WeightedPoints points, int half) where T : ISampler
    {
        var cells = (uint*)points.Cell.Integers;
        Lane alongX = CellLayers.Deal(points.AlongX, half), alongY = CellLayers.Deal(points.AlongY, half);
        var weight = CellLayers.Deal(points.Lower, points.Upper, half);
        return Term<T>(field, cells, half, 0, alongX, alongY, weight) + Term<T>(field, cells, half, 1, alongX, alongY, weight)
            + Term<T>(field, cells, half, 2, alongX, alongY, weight) + Term<T>(field, cells, half, 3, alongX, alongY, weight);
    }

    [MethodImpl(Lanes.Inline)]
    private static LaneInt Term<T>(
        in CellLayers.Edges field, uint* cells, int half, [ConstantExpected] byte place, Lane alongX, Lane alongY, Lane weight)
        where T : ISampler
    {
        var wind = T.Read(field, cells + place, half, Quads.Spread(alongX, place), Quads.Spread(alongY, place));
        return LaneInt.Round(Quads.Spread(weight, place) * wind);
    }

    private static Vector256<long> Widen(Vector128<int> values) => Vector256.WidenLower(values.ToVector256Unsafe());

    [MethodImpl(Lanes.Kernel)]
    private Vector256<long> SumTerms<T>(CellLayers.Edges field, int vectors) where T : ISampler
    {
        // A vector's sum just fits 32 bits, so its two halves are added up apart.
        LaneInt high = 0, low = 0;
        for (WeightedPoints points = First, end = points + vectors; points != end; points = points.Next)
        {
            var sum = SumHalf<T>(field, points, 0) + SumHalf<T>(field, points, 1);
            high += sum >> 16;
            low += sum & ushort.MaxValue;
        }

        return (Widen(Quads.Total(high)) << 16) + Widen(Quads.Total(low));
    }

    private static bool TouchesTerrain(in CellLayers.Edges field, uint cell)
    {
        var corners = Vector256.Load((float*)(field.Near + cell)) + Vector256.Load((float*)(field.Ahead + cell))
            + Vector256.Load((float*)(field.Beside + cell)) + Vector256.Load((float*)(field.Far + cell));
        return !Vector256.EqualsAll(corners, corners);
    }

    /// <summary>
    /// Takes the weight from the points whose cells have a corner that is NaN, and returns it. They move to a cell that has none; if no
    /// point lies in such a cell, no vector is left.
    /// </summary>
    private long DropTerrain(in CellLayers.Edges field, ref int vectors)
    {
        var (lost, clearCell) = (0L, (int?)null);
        for (var vector = 0; vector < vectors; vector++)
        {
            var points = First + vector;
            float* lower = (float*)points.Lower.Integers, upper = (float*)points.Upper.Integers;
            for (var lane = 0; lane < Width; lane++)
            {
                if (TouchesTerrain(field, (uint)points.Cell.Integers[lane]))
                {
                    lost += (long)MathF.Round(lower[lane] + upper[lane]);
                    (lower[lane], upper[lane]) = (0, 0);
                }
                else
                {
                    clearCell = points.Cell.Integers[lane];
                }
            }
        }

        vectors = clearCell is null ? 0 : vectors;
        for (var vector = 0; vector < vectors; vector++)
        {
            var points = First + vector;
            var isIdle = Equal(points.Lower, 0) & Equal(points.Upper, 0);
            points.Cell.Value = Select(isIdle, ((LaneInt)clearCell!.Value).AsLane(), points.Cell);
        }

        return lost;
    }

    private struct InBlock : ISampler
    {
        [MethodImpl(Lanes.Inline)]
        public static Lane Read(in CellLayers.Edges field, uint* cells, int half, Lane alongX, Lane alongY) =>
            CellLayers.Bilinear(field, cells, half, alongX, alongY);
    }

    private struct InSection : ISampler
    {
        [MethodImpl(Lanes.Inline)]
        public static Lane Read(in CellLayers.Edges field, uint* cells, int half, Lane alongX, Lane alongY) =>
            CellLayers.Linear(field, cells, half, alongY);
    }
}
