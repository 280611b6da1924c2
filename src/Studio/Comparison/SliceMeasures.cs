using System.Numerics;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;

namespace ClusterFarm.Studio.Comparison;

/// <summary>Compares the wind on the slices that both runs wrote, node by node.</summary>
internal static class SliceMeasures
{
    /// <summary>What a slice's difference has in place of a channel's name.</summary>
    public const string Channel = "wind";

    /// <summary>The most frames of a slice that are read. They are spread over the run, and include its last.</summary>
    private const int MostFrames = 10;

    /// <summary>Files give times to a hundredth of a second at least (s), and grids to a centimetre (m).</summary>
    private const double SameTime = 0.01, SamePlace = 0.02;

    public static void Compare(RunOutputs runA, RunOutputs runB, ComparisonOptions options, Findings findings)
    {
        for (var axis = 0; axis < 3 && !options.Skips(Channel); axis++)
        {
            try
            {
                for (var number = 1; Compare(FieldName.Slice(axis, number), runA, runB, options, findings); number++)
                {
                }
            }
            catch (InputException failure)
            {
                // A run that is killed leaves its last frame unfinished, and its tables may still be of use.
                findings.Gaps.Add(failure.Message);
            }
        }
    }

    /// <summary>Returns whether either run has the slice.</summary>
    private static bool Compare(FieldName name, RunOutputs runA, RunOutputs runB, ComparisonOptions options, Findings findings)
    {
        using var a = SliceSeries.Open(runA.Root, name);
        using var b = SliceSeries.Open(runB.Root, name);
        if (a is null || b is null)
        {
            findings.Notes.AddRange((a ?? b) is null ? [] : [$"{name.Stem}: only {(a is null ? runB : runA).Label} has this slice"]);
            return (a ?? b) is not null;
        }

        var (sum, count) = (0.0, 0L);
        foreach (var (first, second) in a.Count <= b.Count ? SharedFrames(a, b) : SharedFrames(b, a))
        {
            if (first.Wind.Length != second.Wind.Length || first.Grid.CountX != second.Grid.CountX
                || (first.Grid.Origin - second.Grid.Origin).Length + (first.Grid.Spacing - second.Grid.Spacing).Length > SamePlace)
            {
                findings.Gaps.Add($"{name.Stem}: the runs have this slice on different grids");
                return true;
            }

            // Both programs write NaN inside terrain. In one run alone it makes the sum NaN.
            foreach (var (one, other) in first.Wind.Zip(second.Wind).Where(node => !(IsMissing(node.First) && IsMissing(node.Second))))
            {
                sum += Vector3.DistanceSquared(one, other);
                count++;
            }
        }

        if (count == 0)
        {
            findings.Notes.Add($"{name.Stem}: the runs have no frame of this slice at the same time");
            return true;
        }

        var (measure, value) = double.IsFinite(sum) ? ("RMS", Math.Sqrt(sum / count)) : ("no number in one run", double.PositiveInfinity);
        findings.Differences.Add(new(name.Stem, Channel, measure, value, Limit.Speed, options[Limit.Speed]));
        return true;

        static bool IsMissing(Vector3 wind) => float.IsNaN(wind.X + wind.Y + wind.Z);
    }

    private static IEnumerable<(FieldFrame, FieldFrame)> SharedFrames(SliceSeries fewer, SliceSeries more)
    {
        var frames = Math.Min(MostFrames, fewer.Count);
        for (var index = 1; index <= frames; index++)
        {
            var frame = fewer.Read((int)((long)index * fewer.Count / frames) - 1);
            if (FrameAt(more, frame.Time) is { } match)
            {
                yield return (frame, match);
            }
        }
    }

    private static FieldFrame? FrameAt(SliceSeries series, double time)
    {
        for (int low = 0, high = series.Count - 1; low <= high;)
        {
            var middle = (low + high) / 2;
            var frame = series.Read(middle);
            if (Math.Abs(frame.Time - time) <= SameTime)
            {
                return frame;
            }

            (low, high) = frame.Time < time ? (middle + 1, high) : (low, middle - 1);
        }

        return null;
    }
}
