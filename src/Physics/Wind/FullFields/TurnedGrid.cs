using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>
/// A full field that is turned about the vertical, on a grid. Each column of nodes has its own instant of the file, but all share
/// their heights, so interpolation in height, scaling and turning are one linear map, which is applied to a vector of nodes.
/// </summary>
internal sealed unsafe class TurnedGrid : IAmbientGrid
{
    private readonly FullField field;
    private readonly Grid grid;
    private readonly AmbientClock clock;
    private readonly float[]? meanU;
    private readonly AlignedArray<Group> groups;
    private readonly AlignedArray<Vector4> rows;
    private readonly int firstRow;
    private readonly PlaneWeight[] blend = new PlaneWeight[PlaneTiming.MaxWeights];

    public TurnedGrid(FullField field, Grid grid, AmbientClock clock)
    {
        PlaneScaling scaling = field.Scaling.Value;
        (this.field, this.grid, this.clock, meanU, groups) = (field, grid, clock, scaling.MeanU, new((grid.CountZ + 3) / 4));
        RowPair[] heights = [.. Enumerable.Range(0, grid.CountZ).Select(k => field.RowsAt(grid.Node(0, 0, k).Z))];
        firstRow = heights.Min(pair => pair.Lower);
        rows = new(heights.Max(pair => pair.Upper) - firstRow + 1);
        (Vector4 along, Vector4 across) = (WindFrame.Narrow(field.Frame.Along), WindFrame.Narrow(field.Frame.Across));
        for (int k = 0; k < grid.CountZ; k++)
        {
            (RowPair pair, double z, int lane) = (heights[k], grid.Node(0, 0, k).Z, k % 4);
            (double mean, double meanBeside) = (field.Profile?.At(0, z) ?? 0, field.Profile?.At(1, z) ?? 0);
            Vector4 scale = scaling.ScaleOf(pair.Lower);
            Vector4 offset = (pair.LowerWeight + pair.UpperWeight) * (pair.Lower < 0 ? scaling.TowerOffset : scaling.Offset);
            Group* group = groups.Pointer + k / 4;
            group->Heights.Set(lane, pair with { Lower = pair.Lower - firstRow, Upper = pair.Upper - firstRow });
            ((Vector4*)&group->Direct)[lane] = new(along.X * scale.X, across.Y * scale.Y, scale.Z, 0);
            ((Vector4*)&group->Crossed)[lane] = new(across.X * scale.Y, along.Y * scale.X, 0, 0);
            ((Vector4*)&group->Offset)[lane] = (offset.X + (float)mean) * along + offset.Y * across + offset.Z * Vector4.UnitZ;
            ((Vector4*)&group->PerY)[lane] = (float)(meanBeside - mean) * along;
        }
    }

    public bool MayHoldNaN => false;

    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        double time = clock.TimeOf(level, slice);
        for (int j = startY; j < endY; j++)
        {
            Vec3 foot = field.Frame.ToField(grid.Node(i, j, 0));
            (int column, float fraction) = field.ColumnAt(foot.Y);
            int count = field.Timing.Weigh(field.FileTime(foot.X, time), blend);
            field.Planes.ReadColumn(blend.AsSpan(0, count), column, fraction, firstRow, rows.Span);
            if (meanU is not null)
            {
                RemoveMean(meanU.AsSpan(column * field.Planes.Rows + firstRow), fraction);
            }

            fixed (Vector4* target = destination.Slice((j - startY) * columnStride, 4 * groups.Length))
            {
                Map((float)foot.Y, (float*)target);
            }
        }
    }

    private void RemoveMean(ReadOnlySpan<float> means, float fraction)
    {
        for (int row = 0, next = field.Planes.Rows; row < rows.Length; row++)
        {
            *(Vector128<float>*)(rows.Pointer + row) -= Vector128.CreateScalar(float.Lerp(means[row], means[row + next], fraction));
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Map(float y, float* target)
    {
        var maps = new LaneRecords<Group>(groups.Pointer);
        for (nint vector = 0, end = groups.Length * Lane.Parts; vector < end; vector++, target += Lane.Width)
        {
            ref Group map = ref maps[vector];
            Lane stored = map.Heights.Read(rows.Pointer);
            (map.Direct * stored + map.Crossed * Quads.SwapNeighbours(stored) + (map.Offset + y * map.PerY)).Store(target);
        }
    }

    /// <summary>The map of four heights. Direct multiplies (u, v, w), and Crossed (v, u).</summary>
    private struct Group
    {
        public LaneField Direct, Crossed, Offset, PerY;
        public HeightGroup Heights;
    }
}
