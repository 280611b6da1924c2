using ClusterFarm.Formats;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Report;

/// <summary>Turns the outputs of a run, ClusterFarm's or FAST.Farm's, into one HTML page and a few CSV files beside them.</summary>
public static class ReportWriter
{
    /// <summary>Whether the build had uPlot. Without it a page's charts ignore the mouse.</summary>
    public static bool HasUPlot => PageAssets.UPlot is not null;

    /// <summary>Writes the report and returns the page's path. Bad input is an <see cref="InputException"/>.</summary>
    /// <param name="deck">The case's primary file.</param>
    /// <param name="start">The start of the averaging period (s); by default the time the wakes take to cross the farm.</param>
    /// <param name="problems">Takes the warnings.</param>
    /// <param name="detail">The turbines and channels whose series keep every row, however large that makes the page.</param>
    public static string Write(string deck, double? start, Problems problems, params string[] detail)
    {
        var results = Read(deck, start, problems, detail);
        var stem = results.Outline.Root + ".report";
        (string Name, Figures Figures)[] tables =
        [
            ("power", Figures.Power(results)), ("loads", Figures.Loads(results)),
            ("statistics", Figures.Statistics(results, _ => true)), ("timing", Figures.Timing(results)),
        ];
        foreach (var (name, figures) in tables)
        {
            CsvFile.Write($"{stem}.{name}.csv", figures.Headings, figures.Rows);
        }

        File.WriteAllText(stem + ".html", Page.Of(results));
        return stem + ".html";
    }

    private static FarmResults Read(string deck, double? start, Problems problems, string[] detail)
    {
        try
        {
            return new(deck, start, problems, detail);
        }
        catch (AggregateException failure) when (failure.InnerExceptions[0] is InputException cause)
        {
            // Turbines sample the wind files on several threads.
            throw new InputException(cause.Problem.Where, cause.Problem.Message);
        }
    }
}
