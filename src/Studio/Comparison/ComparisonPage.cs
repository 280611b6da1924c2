using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Report;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Comparison;

/// <summary>Writes a comparison as one page, with the runs' time series overlaid, and as a CSV file of every measure.</summary>
public static class ComparisonPage
{
    private const int Charts = 6, MostTables = 12;

    /// <summary>The room for one run's channel in a chart of its own, and for all that the last chart offers (bytes).</summary>
    private const int ChartBytes = 150_000, BrowsingBytes = 4_000_000;

    /// <summary>Writes the page, and beside it the CSV file.</summary>
    public static void Write(RunComparison comparison, string path)
    {
        var measures = new Figures(
            ["source", "channel", "measure", "difference", "limit", "unit", "name of the limit", "share of the limit"],
            [.. comparison.Differences.Select(one => new object[]
            {
                one.Source, one.Channel, one.Measure, Finite(one.Value), one.Allowed, one.Limit.Unit, one.Limit.Name, Finite(one.Share),
            })]);
        CsvFile.Write(Path.ChangeExtension(path, ".csv"), measures.Headings, measures.Rows);
        string[] sections =
        [
            Remarks("Not compared", "gaps", comparison.Gaps),
            .. TimeSeries(comparison),
            measures.Rows.Count == 0 ? "" : Html.Section("Every measure", Html.Table(measures)),
            Html.Section("Limits", Html.Note(ComparisonText.Period(comparison)) + Html.Table(Limits(comparison))),
            Remarks("Notes", "notes", comparison.Notes),
        ];
        File.WriteAllText(path, Html.Document(
            $"ClusterFarm comparison · A: {comparison.A.Deck} · B: {comparison.B.Deck}", ComparisonText.Verdict(comparison),
            Headlines(comparison), sections, SeriesChart.Assets));
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;

    private static string Headlines(RunComparison comparison) => Html.Headlines(
        ("Channels compared", $"{comparison.Channels.Count()}", ""),
        ("Beyond a limit", $"{comparison.Channels.Count(worst => worst.IsOver)}", ""),
        ("The worst", comparison.Differences is [{ Share: < double.MaxValue } first, ..] ? $"{first.Share:F2}" : "–", "× its limit"));

    private static string Remarks(string heading, string id, IReadOnlyList<string> lines) =>
        lines.Count == 0 ? "" : Html.Section(heading, Html.Warnings(id, lines));

    private static Figures Limits(RunComparison comparison) => new(
        ["name", "of", "limit", "largest found", "unit"],
        [.. Limit.All.Select(limit => new object[]
        {
            limit.Name, limit.Meaning, comparison.Options[limit],
            comparison.Differences.Where(one => one.Limit == limit && double.IsFinite(one.Value))
                .Select(one => one.Value).DefaultIfEmpty(double.NaN).Max(),
            limit.Unit,
        })]);

    /// <summary>A chart for each of the worst channels, and one for any channel of the worst tables. Each table is read once.</summary>
    private static IEnumerable<string> TimeSeries(RunComparison comparison)
    {
        var channels = comparison.Channels.Where(worst => comparison.Tables.Contains(worst.Source)).ToList();
        var sources = channels.Select(worst => worst.Source).Distinct().Take(MostTables).ToList();
        var charted = channels.Take(Charts).ToDictionary(worst => worst, _ => new List<TableSummary>());
        List<TableSummary> browsed = [];
        foreach (var source in sources)
        {
            foreach (var run in new[] { comparison.A, comparison.B })
            {
                var (name, table) = ($"{run.Label}: {source}", Drawable(run.Read(source)!));
                browsed.Add(TableSummary.Of(name, table, Start(source), BrowsingBytes / (2 * sources.Count)));
                foreach (var (worst, series) in charted.Where(chart => chart.Key.Source == source))
                {
                    var column = table.IndexOf(worst.Channel);
                    var alone = table with { Columns = [table.Columns[column]], Values = [table.Values[column]] };
                    series.Add(TableSummary.Of(name, alone, Start(source), ChartBytes));
                }
            }
        }

        foreach (var (worst, series) in charted)
        {
            yield return Html.Section($"{worst}", SeriesChart.Of(series, Start(worst.Source), [0, 1], worst.Channel));
        }

        if (channels is [var first, ..])
        {
            yield return Html.Section("Any channel", SeriesChart.Of(browsed, Start(first.Source), [0, 1], first.Channel)
                + (comparison.Tables.Count > MostTables ? Html.Note($"These are the {MostTables} tables that differ most.") : ""));
        }

        double Start(string source) => source == RunOutputs.Farm ? 0 : comparison.Fronts.Start;
    }

    // A chart leaves out columns that are marked as invalid, but ClusterFarm fills those of curled wakes.
    private static TableFile Drawable(TableFile table) => table with
    {
        Columns = [.. table.Columns.Select(column => column.Unit.Contains("INVALID") ? column with { Unit = "" } : column)],
    };
}
