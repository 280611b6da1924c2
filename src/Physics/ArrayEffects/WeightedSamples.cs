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

    /// <summary>The sums of the first vectors' weighted u, v and w; and last, negated, the weight of any points that touch terrain.</summary>
    public Vector256<long> Sum(int vectors)
    {
        var field = new CellLayers.Edges(wind.Transport, wind.ColumnStride * wind.Nodes.CountY, wind.ColumnStride);
        var lost = wind.MayHoldNaN ? DropTerrain(field, vectors) : 0;
        return SumTerms(field, vectors, wind.MayHoldNaN).WithElement(3, -lost);
    }

    [MethodImpl(Lanes.Inline)]
    private static LaneInt Term(in CellLayers.Edges field, uint* cells, int half, Lane alongX, Lane alongY, Lane weight, bool hasTerrain)
    {
        var term = weight * CellLayers.Bilinear(field, cells, half, alongX, alongY);
        if (hasTerrain)
        {
            term &= Equal(term, term);
        }

        return LaneInt.Round(term);
    }

    private static Vector256<long> Widen(Vector128<int> values) => Vector256.WidenLower(values.ToVector256Unsafe());

    [MethodImpl(Lanes.Kernel)]
    private Vector256<long> SumTerms(CellLayers.Edges field, int vectors, bool hasTerrain)
    {
        // A vector's sum just fits 32 bits, so its two halves are added up apart.
        LaneInt high = 0, low = 0;
        var records = batch.Records;
        for (nint vector = 0; vector < vectors; vector++)
        {
            ref var points = ref records[vector];
            Lane frontX = CellLayers.Deal(points.AlongX, points.AlongX, 0), backX = CellLayers.Deal(points.AlongX, points.AlongX, 1);
            Lane frontY = CellLayers.Deal(points.AlongY, points.AlongY, 0), backY = CellLayers.Deal(points.AlongY, points.AlongY, 1);
            Lane front = CellLayers.Deal(points.Lower, points.Upper, 0), back = CellLayers.Deal(points.Lower, points.Upper, 1);
            LaneInt sum = 0, pick = 0;
            for (uint* cells = (uint*)points.Cell.Integers, end = cells + 4; cells < end; cells++, pick += 1)
            {
                sum += Term(field, cells, 0, Quads.Pick(frontX, pick), Quads.Pick(frontY, pick), Quads.Pick(front, pick), hasTerrain);
                sum += Term(field, cells, 1, Quads.Pick(backX, pick), Quads.Pick(backY, pick), Quads.Pick(back, pick), hasTerrain);
            }

            high += sum >> 16;
            low += sum & ushort.MaxValue;
        }

        return (Widen(Quads.Total(high)) << 16) + Widen(Quads.Total(low));
    }

    /// <summary>Takes the weight from the points whose cells have a corner that is NaN, and returns it.</summary>
    private long DropTerrain(in CellLayers.Edges field, int vectors)
    {
        var lost = 0L;
        for (var vector = 0; vector < vectors; vector++)
        {
            ref var points = ref batch.Records[vector];
            float* lower = (float*)points.Lower.Integers, upper = (float*)points.Upper.Integers;
            for (var lane = 0; lane < Width; lane++)
            {
                var cell = (uint)points.Cell.Integers[lane];
                var corners = Vector256.Load((float*)(field.Near + cell)) + Vector256.Load((float*)(field.Ahead + cell))
                    + Vector256.Load((float*)(field.Beside + cell)) + Vector256.Load((float*)(field.Far + cell));
                if (!Vector256.EqualsAll(corners, corners))
                {
                    lost += (long)MathF.Round(lower[lane] + upper[lane]);
                    (lower[lane], upper[lane]) = (0, 0);
                }
            }
        }

        return lost;
    }
}
