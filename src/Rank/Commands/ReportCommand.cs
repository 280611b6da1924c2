using System.CommandLine;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm report CASE.fstf</c>: turns a run's outputs into a page and tables.</summary>
internal static class ReportCommand
{
    private const string PlainCharts = "This program was built without uPlot, so the charts ignore the mouse; see docs/report.md.\n";

    public static Command Create()
    {
        var deck = new Argument<string>("CASE.fstf") { Description = "The primary file of a case that ClusterFarm or FAST.Farm has run" };
        var start = new Option<double?>("--from")
        {
            HelpName = "S",
            Description = "The start of the averaging period [default: when the wakes have crossed the farm]",
        };
        var detail = new Option<string[]>("--detail")
        {
            HelpName = "NAME",
            Description = "A turbine or a channel whose time series keep every row, however large the page; repeatable",
        };
        var command = new Command("report", "Write one HTML page and CSV files from the outputs of a run") { deck, start, detail };
        command.SetAction(parsed => StudioCommand.Run(problems =>
        {
            var page = ReportWriter.Write(parsed.GetRequiredValue(deck), parsed.GetValue(start), problems, parsed.GetValue(detail) ?? []);
            return $"{(ReportWriter.HasUPlot ? "" : PlainCharts)}Wrote {page}";
        }));
        return command;
    }
}
