using System.Numerics;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Studio.Report;

/// <summary>A horizontal slice, as the deck asks for it.</summary>
/// <param name="Number">Its number, from 1.</param>
/// <param name="Height">Its height (m).</param>
/// <param name="Interval">The time between its frames (s).</param>
internal sealed record SliceOutline(int Number, double Height, double Interval)
{
    /// <summary>
    /// Whether a frame is the latest run's. That run overwrote as many frames as it made, so whatever an earlier one left behind them
    /// is later than its end, not later than the frame before, or between its times.
    /// </summary>
    /// <param name="before">The time of the frame before it (s).</param>
    /// <param name="end">The end of the run (s).</param>
    public bool Follows(double time, double before, double end)
    {
        // Headers give five digits.
        var tolerance = 2e-4 * time;
        return time + tolerance >= before + Interval && time - tolerance <= end
            && Math.Abs(Math.IEEERemainder(time, Interval)) <= tolerance;
    }
}

/// <summary>The horizontal wind speed on a slice, thinned to the size of a picture: its mean, and frames for a film.</summary>
/// <param name="Grid">The nodes that are kept.</param>
/// <param name="Mean">The mean speed over the averaging period (m/s), x fastest.</param>
/// <param name="Wind">The mean velocity over the slice and that period (m/s).</param>
internal sealed record FlowField(Grid Grid, float[] Mean, Vec3 Wind, IReadOnlyList<(double Time, float[] Speeds)> Frames)
{
    private const int MostPixels = 150_000, FilmPixels = 4_000_000, MostFrames = 120;

    // Headers may give only two decimals (m).
    private const double HeightTolerance = 0.02;

    /// <summary>Reads a horizontal slice; null if the run wrote none.</summary>
    /// <param name="period">The averaging period, which ends with the run.</param>
    public static FlowField? Read(string root, SliceOutline slice, Period period, Problems problems)
    {
        using var series = SliceSeries.Open(root, FieldName.Slice(2, slice.Number));
        if (series is null || series.Count == 0)
        {
            return null;
        }

        var first = series.Read(0);
        var full = first.Grid;
        if (Math.Abs(full.Origin.Z - slice.Height) > HeightTolerance)
        {
            throw new InputException(
                new(root),
                    $"the slice in vtk_ff is at {full.Origin.Z} m and not at OutDisWindZ = {slice.Height}, so it is an earlier run's");
        }

        var count = (int)Math.Min(series.Count, period.End / slice.Interval + 1.5);
        var stride = (int)Math.Ceiling(Math.Sqrt((double)full.NodeCount / MostPixels));
        var grid = new Grid(full.Origin, stride * full.Spacing, (full.CountX - 1) / stride + 1, (full.CountY - 1) / stride + 1, 1);
        var every = (int)Math.Ceiling(count / Math.Min(MostFrames, (double)FilmPixels / grid.NodeCount));
        var (sum, wind, averaged) = (new float[grid.NodeCount], default(Vec3), 0);
        List<(double, float[])> frames = [];
        var (before, latest) = (0.0, Array.Empty<Vector3>());
        for (var index = 0; index < series.Count; index++)
        {
            var frame = index == 0 ? first : series.Read(index);
            var time = double.IsNaN(frame.Time) ? index * slice.Interval : frame.Time;
            if (index > 0 && (frame.Grid != full || !slice.Follows(time, before, period.End)))
            {
                problems.Warn(new(root), $"the last {series.Count - index} frames in vtk_ff do not belong to this run's tables, "
                    + "and are left out; remove the files of earlier runs");
                break;
            }

            (before, latest) = (time, Thin(frame, grid, stride));
            if (index % every == 0)
            {
                frames.Add((time, Array.ConvertAll(latest, node => float.Hypot(node.X, node.Y))));
            }

            if (time >= period.Start)
            {
                Average(latest);
            }
        }

        if (averaged == 0)
        {
            problems.Warn(new(root), $"no frame lies in the averaging period, so the mean wind field shown is that at {before:0.#} s");
            Average(latest);
        }

        return new(grid, Array.ConvertAll(sum, total => total / averaged), wind / averaged / sum.Length, frames);

        void Average(Vector3[] nodes)
        {
            averaged++;
            for (var node = 0; node < sum.Length; node++)
            {
                var speed = float.Hypot(nodes[node].X, nodes[node].Y);
                sum[node] += speed;
                wind += float.IsNaN(speed) ? default : new Vec3(nodes[node].X, nodes[node].Y, 0);
            }
        }
    }

    private static Vector3[] Thin(FieldFrame frame, Grid grid, int stride)
    {
        var nodes = new Vector3[grid.NodeCount];
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes[node] = frame.Wind[stride * (node / grid.CountX * frame.Grid.CountX + node % grid.CountX)];
        }

        return nodes;
    }
}
