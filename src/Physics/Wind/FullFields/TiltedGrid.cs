using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>A full field with upflow on a grid. No two nodes share anything, so each is sampled by itself.</summary>
internal sealed class TiltedGrid(FullField field, Grid grid, AmbientClock clock) : IAmbientGrid
{
    private readonly PlaneWeight[] blend = new PlaneWeight[PlaneTiming.MaxWeights];
    private readonly Matrix4x4 toFarm =
        Matrix4x4.Create(
            WindFrame.Narrow(field.Frame.Along), WindFrame.Narrow(field.Frame.Across), WindFrame.Narrow(field.Frame.Up), default);

    public bool MayHoldNaN => false;

    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        double time = clock.TimeOf(level, slice);
        for (int j = startY; j < endY; j++)
        {
            for (int k = 0; k < grid.CountZ; k++)
            {
                Vec3 point = field.Frame.ToField(grid.Node(i, j, k));
                int count = field.Timing.Weigh(field.FileTime(point.X, time), blend);
                Vector4 mean = new((float)(field.Profile?.At(point.Y, point.Z) ?? 0), 0, 0, 0);
                destination[(j - startY) * columnStride + k] =
                    Vector4.Transform(field.Sample(blend.AsSpan(0, count), point.Y, point.Z) + mean, toFarm);
            }
        }
    }
}
