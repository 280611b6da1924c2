using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind;

/// <summary>A uniform wind on a grid: one column of nodes, repeated with whatever the horizontal shear adds.</summary>
internal sealed unsafe class UniformGrid(UniformWind wind, Grid grid, AmbientClock clock) : IAmbientGrid
{
    private readonly double[] powerLaw = new double[grid.CountZ];
    private readonly AlignedArray<Vector4> column = new((grid.CountZ + 3) & ~3);
    private readonly AlignedArray<Vector4> perSpeed = new((grid.CountZ + 3) & ~3);
    private UniformState state = new() { Exponent = double.NaN };
    private double time = double.NaN;
    private Vec3 along, lift, shear;

    public bool MayHoldNaN => false;

    public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
    {
        MoveTo(clock.TimeOf(level, slice));
        float* means = (float*)column.Pointer, slopes = (float*)perSpeed.Pointer;
        for (int j = startY; j < endY; j++)
        {
            Span<Vector4> nodes = destination.Slice((j - startY) * columnStride, column.Length);
            if (!wind.Frame.IsLevel)
            {
                FillTilted(i, j, nodes);
                continue;
            }

            float extra = state.HorizontalShear == 0 ? 0 : (float)shear.Dot(wind.Frame.ToField(grid.Node(i, j, 0)));
            fixed (Vector4* target = nodes)
            {
                for (nint at = 0, end = 4 * nodes.Length; at < end; at += Lane.Width)
                {
                    (Lane.Load(means + at) + extra * Lane.Load(slopes + at)).Store((float*)target + at);
                }
            }
        }
    }

    private void FillTilted(int i, int j, Span<Vector4> nodes)
    {
        for (int k = 0; k < grid.CountZ; k++)
        {
            Vec3 point = wind.Frame.ToField(grid.Node(i, j, k));
            double speed = wind.SpeedAt(state, point.Z, wind.PowerLaw(point.Z, state.Exponent)) + shear.Dot(point);
            nodes[k] = point.Z > 0 ? WindFrame.Narrow(speed * along + lift) : default;
        }
    }

    private void MoveTo(double now)
    {
        UniformState next = now == time ? state : wind.At(now);
        time = now;
        if (next == state)
        {
            return;
        }

        bool newExponent = next.Exponent != state.Exponent;
        state = next;
        (double sinD, double cosD) = Math.SinCos(state.Direction);
        (double sinU, double cosU) = Math.SinCos(state.Upflow);
        along = wind.Frame.ToFarm(new(cosU * cosD, -cosU * sinD, sinU));
        lift = state.VerticalSpeed * wind.Frame.ToFarm(new(-sinU * cosD, sinU * sinD, cosU));
        shear = state.Speed * state.HorizontalShear / wind.ReferenceLength * new Vec3(sinD, cosD, 0);
        for (int k = 0; k < grid.CountZ; k++)
        {
            double height = grid.Node(0, 0, k).Z;
            powerLaw[k] = newExponent ? wind.PowerLaw(height, state.Exponent) : powerLaw[k];
            column.Span[k] = height > 0 ? WindFrame.Narrow(wind.SpeedAt(state, height, powerLaw[k]) * along + lift) : default;
            perSpeed.Span[k] = height > 0 ? WindFrame.Narrow(along) : default;
        }
    }
}
