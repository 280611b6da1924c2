using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.ArrayEffects;

/// <summary>A vector of points: their cells as <see cref="CellLayers"/> counts them, their places there, and two layers' weights.</summary>
internal struct WeightedPoints
{
    public LaneField Cell, AlongX, AlongY, Lower, Upper;
}

/// <summary>
/// A batch of weighted points, and the sum of the transport field's trilinear samples at them. A point gives one term for the lower layer
/// of its cell and one for the upper, and each is rounded to an integer.
/// </summary>
internal sealed unsafe class WeightedSamples(DomainWind wind)
{
    private readonly LaneArray<WeightedPoints> batch = new(Full + Parts);

    /// <summary>A batch is summed once it has this many vectors.</summary>
    public static int Full => 16 * Parts;

    public LaneRecords<WeightedPoints> Points => batch.Records;

    /// <summary>The first vectors' sums of weighted u, v and w; and last, negated, the weight of the points that touch terrain.</summary>
    public Vector256<long> Sum(FieldBlock block, int vectors)
    {
        var field = new CellLayers.Edges(block.Nodes.Pointer, block.StrideX, block.StrideY);
        var lost = wind.MayHoldNaN ? DropTerrain(field, ref vectors) : 0;
        return SumTerms(field, vectors).WithElement(3, -lost);
    }

    /// <summary>The terms of one half of a vector of points, summed over the four places.</summary>
    [MethodImpl(Lanes.Inline)]
    private static LaneInt SumHalf(in CellLayers.Edges field, ref WeightedPoints points, int half)
    {
        var cells = (uint*)points.Cell.Integers;
        Lane alongX = CellLayers.Deal(points.AlongX, half), alongY = CellLayers.Deal(points.AlongY, half);
        var weight = CellLayers.Deal(points.Lower, points.Upper, half);
        return Term(field, cells, half, 0, alongX, alongY, weight) + Term(field, cells, half, 1, alongX, alongY, weight)
            + Term(field, cells, half, 2, alongX, alongY, weight) + Term(field, cells, half, 3, alongX, alongY, weight);
    }

    [MethodImpl(Lanes.Inline)]
    private static LaneInt Term(
        in CellLayers.Edges field, uint* cells, int half, [ConstantExpected] byte place, Lane alongX, Lane alongY, Lane weight)
    {
        var wind = CellLayers.Bilinear(field, cells + place, half, Quads.Spread(alongX, place), Quads.Spread(alongY, place));
        return LaneInt.Round(Quads.Spread(weight, place) * wind);
    }

    private static Vector256<long> Widen(Vector128<int> values) => Vector256.WidenLower(values.ToVector256Unsafe());

    [MethodImpl(Lanes.Kernel)]
    private Vector256<long> SumTerms(CellLayers.Edges field, int vectors)
    {
        // A vector's sum just fits 32 bits, so its two halves are added up apart.
        LaneInt high = 0, low = 0;
        var records = batch.Records;
        for (nint vector = 0; vector < vectors; vector++)
        {
            ref var points = ref records[vector];
            var sum = SumHalf(field, ref points, 0) + SumHalf(field, ref points, 1);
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
            ref var points = ref batch.Records[vector];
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
            ref var points = ref batch.Records[vector];
            var isIdle = Equal(points.Lower, 0) & Equal(points.Upper, 0);
            points.Cell.Value = Select(isIdle, ((LaneInt)clearCell!.Value).AsLane(), points.Cell);
        }

        return lost;
    }
}
