using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Studio.Comparison;

/// <summary>Matches the rows and the columns of one table of both runs, and records whatever has no match.</summary>
internal sealed class TablePair(string source, RunOutputs runA, RunOutputs runB, ComparisonOptions options, Findings findings)
{
    /// <summary>Tables give times to a tenth of a millisecond (s).</summary>
    private const double SameTime = 1e-4;

    /// <summary>These count the iterations of OpenFAST's own solver, and say nothing about the turbine.</summary>
    private static readonly string[] SolverChannels = ["ConvIter", "ConvError", "NumUJac"];

    private readonly Dictionary<string, List<string>> gaps = [], notes = [];

    /// <summary>The channels that can be compared, at the times of the table that has fewer rows. One is read at a time.</summary>
    public IEnumerable<ChannelPair> Channels()
    {
        var (a, b) = (Read(runA), Read(runB));
        if (a is null || b is null || SharedTimes(a, b) is not { } times)
        {
            yield break;
        }

        var (inA, inB) = (Columns(a), Columns(b));
        foreach (var name in inA.Keys.Union(inB.Keys, StringComparer.OrdinalIgnoreCase))
        {
            if (options.Skips(name))
            {
                Add(notes, "left out on request", name);
            }
            else if (!inA.TryGetValue(name, out var first) || !inB.TryGetValue(name, out var second))
            {
                Add(gaps, $"only in {(inA.ContainsKey(name) ? runA : runB).Label}", name);
            }
            else if (AreAlike(first, second) && IsNumbers(runA, a, first) && IsNumbers(runB, b, second))
            {
                yield return new(source, first.Column, times, At(times, a.Times, first.Values), At(times, b.Times, second.Values))
                {
                    Rounding = ChannelPair.RoundingOf(first.Values) + ChannelPair.RoundingOf(second.Values),
                };
            }
        }

        findings.Gaps.AddRange(gaps.Select(gap => $"{source}: {gap.Key}: {Findings.List(gap.Value)}"));
        findings.Notes.AddRange(notes.Select(note => $"{source}: {note.Key}: {Findings.List(note.Value)}"));
    }

    private static Dictionary<string, Series> Columns(TableFile table) =>
        table.Columns.Zip(table.Values, (column, values) => new Series(column, values))
            .Where(series => !SolverChannels.Contains(series.Column.Name))
            .DistinctBy(series => series.Column.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(series => series.Column.Name, StringComparer.OrdinalIgnoreCase);

    private static void Add(Dictionary<string, List<string>> lists, string reason, string name) =>
        (lists[reason] = lists.GetValueOrDefault(reason) ?? []).Add(name);

    /// <summary>A table's values at some times within its own, interpolated linearly where it has no row.</summary>
    private static float[] At(double[] times, double[] own, float[] values)
    {
        var row = 0;
        return Array.ConvertAll(times, time =>
        {
            while (row + 1 < own.Length && own[row + 1] <= time + SameTime)
            {
                row++;
            }

            return time - own[row] <= SameTime || row + 1 == own.Length
                ? values[row]
                : float.Lerp(values[row], values[row + 1], (float)((time - own[row]) / (own[row + 1] - own[row])));
        });
    }

    private TableFile? Read(RunOutputs run)
    {
        var (table, path) = (run.Read(source), run.PathOf(source));
        if (table is null)
        {
            findings.Gaps.Add($"{source}: {path} has no rows");
        }
        else if (table.IsCutShort || !run.Outline.IsFinishedBy(table.Times[^1], TableSummary.StepOf(table)))
        {
            findings.Gaps.Add($"{source}: {path} is cut short at {table.Times[^1]:0.####} s, where TMax is {run.Outline.Duration} s");
        }
        else if (LongestStep(table) is var (before, after) && after - before > 1.5 * TableSummary.StepOf(table) + 2 * SameTime)
        {
            findings.Gaps.Add($"{source}: {path} lacks the rows between {before:0.####} and {after:0.####} s");
        }

        return table;

        static (double, double) LongestStep(TableFile table) =>
            table.Times.Zip(table.Times.Skip(1)).DefaultIfEmpty().MaxBy(step => step.Second - step.First);
    }

    private double[]? SharedTimes(TableFile a, TableFile b)
    {
        var (stepA, stepB) = (TableSummary.StepOf(a), TableSummary.StepOf(b));
        var (first, last) = (Math.Max(a.Times[0], b.Times[0]), Math.Min(a.Times[^1], b.Times[^1]));
        var times = Array.FindAll((stepB > stepA ? b : a).Times, time => time >= first - SameTime && time <= last + SameTime);
        var slack = Math.Max(stepA, stepB) - Math.Min(SameTime, stepA);
        if (times.Length == 0 || Math.Abs(a.Times[0] - b.Times[0]) > slack || Math.Abs(a.Times[^1] - b.Times[^1]) > slack)
        {
            findings.Gaps.Add($"{source}: {runA.Label} runs from {a.Times[0]:0.####} to {a.Times[^1]:0.####} s, "
                + $"but {runB.Label} from {b.Times[0]:0.####} to {b.Times[^1]:0.####} s");
        }

        if (Math.Abs(stepA - stepB) > 0.01 * stepA)
        {
            findings.Notes.Add($"{source}: rows are {stepA:G4} s apart in {runA.Label} and {stepB:G4} s in {runB.Label}; "
                + "both are taken at the longer step");
        }

        return times.Length > 0 ? times : null;
    }

    /// <summary>Whether both runs computed the channel, and in one unit.</summary>
    private bool AreAlike(Series a, Series b)
    {
        if (ChannelPair.PlainUnit(a.Column) != ChannelPair.PlainUnit(b.Column))
        {
            Add(gaps, $"in {a.Column.Unit} in {runA.Label}, but {b.Column.Unit} in {runB.Label}", a.Column.Name);
            return false;
        }

        if (a.IsBlank || b.IsBlank)
        {
            var where = a.IsBlank && b.IsBlank ? "either run" : (a.IsBlank ? runA : runB).Label;
            Add(notes, $"not computed in {where}", a.Column.Name);
        }

        return !a.IsBlank && !b.IsBlank;
    }

    private bool IsNumbers(RunOutputs run, TableFile table, Series series)
    {
        var row = Array.FindIndex(series.Values, value => !float.IsFinite(value));
        if (row >= 0)
        {
            var measure = $"no number in {run.Label} at {table.Times[row]:0.####} s";
            findings.Differences.Add(new(source, series.Column.Name, measure, double.PositiveInfinity, Limit.Other, options[Limit.Other]));
        }

        return row < 0;
    }

    private sealed record Series(Column Column, float[] Values)
    {
        /// <summary>
        /// Whether the column only keeps a place. Both programs mark such columns as invalid, but for the thrust coefficient of a polar
        /// wake's rotor, which FAST.Farm before 4.2 writes as 0 after the first row.
        /// </summary>
        public bool IsBlank =>
            (Column.Unit.Contains("INVALID", StringComparison.OrdinalIgnoreCase)
                || Column.Name.StartsWith("RtCtAvg", StringComparison.OrdinalIgnoreCase))
            && Values.Skip(1).All(value => value == 0);
    }
}
