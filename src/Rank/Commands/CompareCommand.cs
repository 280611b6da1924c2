using System.CommandLine;
using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Studio.Comparison;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm compare A.fstf B.fstf</c>: says whether two runs' outputs agree.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var first = new Argument<string>("A.fstf") { Description = "The primary file of a case that ClusterFarm or FAST.Farm has run" };
        var second = new Argument<string>("B.fstf") { Description = "That of another run" };
        var start = new Option<double?>("--from")
        {
            HelpName = "S",
            Description = "The start of the turbines' statistics [default: 30 s, or in a long run when the wakes have crossed the farm]",
        };
        var limits = new Option<string[]>("--limit")
        {
            HelpName = "NAME=VALUE",
            Description = "Change a limit; repeatable. They are "
                + string.Join(", ", Limit.All.Select(limit => $"{limit.Name}={limit.Usual} ({limit.Unit})")),
        };
        var skipped = new Option<string[]>("--skip")
        {
            HelpName = "CHANNEL",
            Description = "Leave out channels, as in 'WkDiam*'; repeatable",
        };
        var common = new Option<bool>("--common") { Description = "Let the runs agree although one lacks channels, turbines or times" };
        var page = new Option<string>("--page") { HelpName = "FILE.html", Description = "The page to write [default: A.compare.html]" };
        var command = new Command("compare", "Say whether two runs' outputs agree: status 0 if they do, and 1 if not")
        {
            first, second, start, limits, skipped, common, page,
        };
        command.SetAction(parsed => World.Run(
            1,
            world => world.Rank > 0 ? ExitStatus.Done : Run(
                parsed.GetRequiredValue(first), parsed.GetRequiredValue(second), parsed.GetValue(page),
                new ComparisonOptions
                {
                    Start = parsed.GetValue(start),
                    CommonOnly = parsed.GetValue(common),
                    Skipped = parsed.GetValue(skipped) ?? [],
                }.WithLimits(parsed.GetValue(limits) ?? [])),

            // Status 1 means that the runs differ, so no failure may have it.
            exception => ExitStatus.Of(exception) with { ExitCode = ExitStatus.BadInput },
            ExitStatus.Report));
        return command;
    }

    private static int Run(string first, string second, string? page, ComparisonOptions options)
    {
        if (page is not null && !page.EndsWith(".html", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(new("--page"), $"\"{page}\" must end in .html, so that no other file is written over");
        }

        var comparison = new RunComparison(first, second, options);
        Console.WriteLine(ComparisonText.Summary(comparison));
        var path = page ?? Path.ChangeExtension(first, ".compare.html");
        try
        {
            ComparisonPage.Write(comparison, path);
            Console.WriteLine($"Wrote {path}");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Reference results are often read-only, and the verdict holds without a page.
            Console.Error.WriteLine($"warning: no page was written: {failure.Message} --page names another place.");
        }

        return comparison.Verdict == Verdict.Agree ? ExitStatus.Done : ExitStatus.Failed;
    }
}
