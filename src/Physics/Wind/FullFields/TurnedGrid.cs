using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>A full field on a grid with other axes. Each column of nodes has its own instant of the file; with upflow, each node.</summary>
internal sealed class TurnedGrid : IAmbientGrid
{
    private readonly FullField field;
    private readonly Grid grid;
    private readonly AmbientClock clock;
    private readonly Matrix4x4 toFarm;
    private readonly RowPair[] heights;
    private readonly Vector4[] rows, means, meanSlopes;
    private readonly int firstRow;
    private readonly PlaneWeight[] blend = new PlaneWeight[PlaneTiming.MaxWeights];

    public TurnedGrid(FullField field, Grid grid, AmbientClock clock)
    {
        (this.field, this.grid, this.clock) = (field, grid, clock);
        toFarm = Matrix4x4.Create(Narrow(field.Frame.Along), Narrow(field.Frame.Across), Narrow(field.Frame.Up), default);
        (heights, means, meanSlopes) = (new RowPair[grid.CountZ], new Vector4[grid.CountZ], new Vector4[grid.CountZ]);
        for (int k = 0; k < grid.CountZ; k++)
        {
            double z = grid.Node(0, 0, k).Z, mean = field.Profile?.At(0, z) ?? 0;
            heights[k] = field.RowsAt(z);
            means[k] = Narrow(mean * field.Frame.Along);
            meanSlopes[k] = Narrow(((field.Profile?.At(1, z) ?? 0) - mean) * field.Frame.Along);
        }

        firstRow = heights.Min(pair => pair.Lower);
        rows = new Vector4[Math.Max(heights.Max(pair => pair.Upper) - firstRow + 1, field.Frame.IsLevel ? 1 : 2)];
    }

    public bool MayHoldNaN => false;

    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        double time = clock.TimeOf(level, slice);
        for (int j = startY; j < endY; j++)
        {
            Span<Vector4> nodes = destination.Slice((j - startY) * columnStride, grid.CountZ);
            if (field.Frame.IsLevel)
            {
                FillColumn(field.Frame.ToField(grid.Node(i, j, 0)), time, nodes);
                continue;
            }

            for (int k = 0; k < nodes.Length; k++)
            {
                nodes[k] = Sample(field.Frame.ToField(grid.Node(i, j, k)), time);
            }
        }
    }

    private static Vector4 Narrow(Vec3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z, 0);

    private void FillColumn(Vec3 foot, double time, Span<Vector4> nodes)
    {
        Span<Vector4> stored = rows;
        Matrix4x4 turn = toFarm;
        Read(foot, time, firstRow, stored);
        foreach (ref Vector4 row in stored)
        {
            row = Vector4.Transform(row, turn);
        }

        float y = (float)foot.Y;
        for (int k = 0; k < nodes.Length; k++)
        {
            RowPair pair = heights[k];
            nodes[k] = pair.LowerWeight * stored[pair.Lower - firstRow] + pair.UpperWeight * stored[pair.Upper - firstRow]
                + (means[k] + y * meanSlopes[k]);
        }
    }

    private Vector4 Sample(Vec3 point, double time)
    {
        RowPair pair = field.RowsAt(point.Z);
        Span<Vector4> stored = rows.AsSpan(0, pair.Upper - pair.Lower + 1);
        Read(point, time, pair.Lower, stored);
        Vector4 mean = new((float)(field.Profile?.At(point.Y, point.Z) ?? 0), 0, 0, 0);
        return Vector4.Transform(pair.LowerWeight * stored[0] + pair.UpperWeight * stored[^1] + mean, toFarm);
    }

    private void Read(Vec3 point, double time, int first, Span<Vector4> stored)
    {
        (int column, float fraction) = field.ColumnAt(point.Y);
        field.Read(blend.AsSpan(0, field.Timing.Weigh(field.FileTime(point.X, time), blend)), column, fraction, first, stored);
    }
}
