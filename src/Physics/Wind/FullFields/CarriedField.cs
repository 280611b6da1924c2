using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Wind.FullFields;

/// <summary>
/// A box of frozen turbulence in a uniform wind that changes. The box repeats along x and y and drifts with that wind, so that eddies
/// travel with the wakes that they move. Its fluctuations are turned into the wind's direction, and scaled with its speed.
/// </summary>
/// <param name="box">Fluctuations about a profile, whose speed is the one at which they have their stored size.</param>
public sealed class CarriedField(UniformWind mean, FullField box) : InflowField
{
    /// <summary>The wind without the turbulence.</summary>
    public UniformWind Mean => mean;

    /// <inheritdoc/>
    public override IAmbientGrid Open(Grid grid, GridWindow window, AmbientClock clock) =>
        new CarriedGrid(mean, box, mean.Open(grid, window, clock), grid, clock);

    /// <inheritdoc/>
    public override double MeanSpeed(double height) => mean.MeanSpeed(height);

    private sealed class CarriedGrid(UniformWind mean, FullField box, IAmbientGrid means, Grid grid, AmbientClock clock) : IAmbientGrid
    {
        // The drift is summed in whole micrometres, so that it is the same whether a time is reached from before or from after.
        private const double Unit = 1e-6;

        private readonly RowPair[] heights = [.. Enumerable.Range(0, grid.CountZ).Select(k => box.RowsAt(grid.Node(0, 0, k).Z))];
        private readonly Vector4[] rows = new Vector4[box.Planes.Rows], beyond = new Vector4[box.Planes.Rows];
        private readonly PlaneWeight[] blend = new PlaneWeight[PlaneTiming.MaxWeights];
        private long steps, driftX, driftY;
        private double time = double.NaN;
        private Vec3 drift, velocity;

        public bool MayHoldNaN => false;

        public void Fill(int level, int slice, int i, int startY, int endY, int columnStride, Span<Vector4> destination)
        {
            means.Fill(level, slice, i, startY, endY, columnStride, destination);
            MoveTo(clock.TimeOf(level, slice));
            var planes = blend.AsSpan(0, box.Timing.Weigh(box.FileTime(grid.Node(i, 0, 0).X - drift.X, time: 0), blend));
            var size = velocity / box.Speed;
            Vector4 along = WindFrame.Narrow(size), across = WindFrame.Narrow(new(-size.Y, size.X, 0));
            var up = WindFrame.Narrow(size.Length * Vec3.UnitZ);
            var count = Math.Max(heights[^1].Upper + 1, 1);
            for (var j = startY; j < endY; j++)
            {
                ReadPeriodic(planes, grid.Node(0, j, 0).Y - drift.Y, count);
                var nodes = destination.Slice((j - startY) * columnStride, heights.Length);
                for (var k = 0; k < nodes.Length; k++)
                {
                    var gust = heights[k].LowerWeight * rows[heights[k].Lower] + heights[k].UpperWeight * rows[heights[k].Upper];
                    nodes[k] += gust.X * along + gust.Y * across + gust.Z * up;
                }
            }
        }

        private void ReadPeriodic(ReadOnlySpan<PlaneWeight> planes, double y, int count)
        {
            var columns = box.Planes.Columns;
            var position = (y + box.HalfWidth) / box.SpacingY;
            position -= columns * Math.Floor(position / columns);
            var column = Math.Min((int)position, columns - 1);
            var fraction = (float)(position - column);
            if (column < columns - 1)
            {
                Read(planes, column, fraction, rows.AsSpan(0, count));
                return;
            }

            Read(planes, columns - 2, 1, rows.AsSpan(0, count));
            Read(planes, 0, 0, beyond.AsSpan(0, count));
            for (var row = 0; row < count; row++)
            {
                rows[row] = Vector4.Lerp(rows[row], beyond[row], fraction);
            }
        }

        private void Read(ReadOnlySpan<PlaneWeight> planes, int column, float fraction, Span<Vector4> gusts)
        {
            var scaling = box.Scaling.Value;
            box.Planes.ReadColumn(planes, column, fraction, 0, gusts);
            for (var row = 0; row < gusts.Length; row++)
            {
                gusts[row] = scaling.Scale * gusts[row] + scaling.OffsetOf(box.Planes.Rows, column, fraction, row);
            }
        }

        private void MoveTo(double now)
        {
            if (now == time)
            {
                return;
            }

            var whole = (long)(now / clock.Step);
            while (steps != whole)
            {
                var sense = Math.Sign(whole - steps);
                var way = WayInStep(Math.Min(steps, steps + sense)) / Unit;
                (driftX, driftY, steps) = (driftX + sense * (long)way.X, driftY + sense * (long)way.Y, steps + sense);
            }

            drift = Unit * new Vec3(driftX, driftY, 0) + (now / clock.Step - whole) * WayInStep(whole);
            (time, velocity) = (now, VelocityAt(now));
        }

        // By the midpoint rule
        private Vec3 WayInStep(long step) => clock.Step * VelocityAt((step + 0.5) * clock.Step);

        /// <summary>The horizontal wind at the box's reference height.</summary>
        private Vec3 VelocityAt(double instant)
        {
            var (state, height) = (mean.At(instant), box.Profile!.Height);
            var (sine, cosine) = Math.SinCos(state.Direction);
            var wind = mean.SpeedAt(state, height, mean.PowerLaw(height, state.Exponent)) * mean.Frame.ToFarm(new(cosine, -sine, 0));
            return wind with { Z = 0 };
        }
    }
}
