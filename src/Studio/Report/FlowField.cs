using System.Numerics;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Studio.Report;

/// <summary>The horizontal wind speed on a slice, thinned to the size of a picture: its mean, and frames for a film.</summary>
/// <param name="Grid">The nodes that are kept.</param>
/// <param name="Mean">The mean speed over the averaging period (m/s), x fastest.</param>
/// <param name="Wind">The mean velocity over the slice and that period (m/s).</param>
internal sealed record FlowField(Grid Grid, float[] Mean, Vec3 Wind, IReadOnlyList<(double Time, float[] Speeds)> Frames)
{
    private const int MostPixels = 150_000, FilmPixels = 4_000_000, MostFrames = 120;

    /// <summary>Reads a horizontal slice; null if the run wrote none.</summary>
    /// <param name="number">The slice's number, from 1.</param>
    /// <param name="start">The start of the averaging period (s).</param>
    public static FlowField? Read(string root, int number, double start)
    {
        using var series = SliceSeries.Open(root, FieldName.Slice(2, number));
        if (series is null || series.Count == 0)
        {
            return null;
        }

        var first = series.Read(0);
        var full = first.Grid;
        var stride = (int)Math.Ceiling(Math.Sqrt((double)full.NodeCount / MostPixels));
        var grid = new Grid(full.Origin, stride * full.Spacing, (full.CountX - 1) / stride + 1, (full.CountY - 1) / stride + 1, 1);
        var every = (int)Math.Ceiling(series.Count / Math.Min(MostFrames, (double)FilmPixels / grid.NodeCount));
        var (sum, wind, averaged) = (new float[grid.NodeCount], default(Vec3), 0);
        List<(double, float[])> frames = [];
        for (var index = 0; index < series.Count; index++)
        {
            var frame = index == 0 ? first : series.Read(index);
            if (frame.Grid != full)
            {
                throw new InputException(new(root), $"frame {index} of the slice has another grid; remove the files of older runs");
            }

            var nodes = Thin(frame, grid, stride);
            var speeds = Array.ConvertAll(nodes, node => float.Hypot(node.X, node.Y));
            if (index % every == 0)
            {
                frames.Add((frame.Time, speeds));
            }

            if (!(frame.Time < start) || (averaged == 0 && index == series.Count - 1))
            {
                averaged++;
                for (var node = 0; node < sum.Length; node++)
                {
                    sum[node] += speeds[node];
                    wind += float.IsNaN(speeds[node]) ? default : new Vec3(nodes[node].X, nodes[node].Y, 0);
                }
            }
        }

        return new(grid, Array.ConvertAll(sum, total => total / averaged), wind / averaged / sum.Length, frames);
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
