using System.CommandLine;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm report CASE.fstf</c>: turns a run's outputs into a page and tables.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var deck = new Argument<string>("CASE.fstf") { Description = "The primary file of a case that ClusterFarm or FAST.Farm has run" };
        var start = new Option<double?>("--from")
        {
            HelpName = "S",
            Description = "The start of the averaging period [default: when the wakes have crossed the farm]",
        };
        var command = new Command("report", "Write one HTML page and CSV files from the outputs of a run") { deck, start };
        command.SetAction(parsed =>
            StudioCommand.Run(problems => $"Wrote {ReportWriter.Write(parsed.GetRequiredValue(deck), parsed.GetValue(start), problems)}"));
        return command;
    }
}
