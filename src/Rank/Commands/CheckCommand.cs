using System.CommandLine;
using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Rank.Memory;
using ClusterFarm.Rank.Reporting;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm check CASE.fstf</c>: reports every problem of a case, and runs and writes nothing.</summary>
internal static class CheckCommand
{
    private const int MostRanks = 65536;

    public static Command Create()
    {
        var command = new Command("check", "Report every problem of a case, each with a value that would work, without running it.");
        var arguments = new CaseArguments(command);
        var ranks = CaseArguments.Count("--ranks", "Also show how this many ranks would share the case, and the memory of each", MostRanks);
        command.Add(ranks);
        command.SetAction(parsed =>
        {
            if (!World.IsFirstProcess)
            {
                return ExitStatus.Done;
            }

            var problems = new Problems();
            FarmCase? farm = arguments.Load(parsed, problems, checksAllWindFiles: true);
            if (farm is not null)
            {
                Describe(farm);
                MemoryCheck.Review(farm, parsed.GetValue(ranks), problems);
                if (parsed.GetValue(ranks) is { } count)
                {
                    PlanTable.Write(Console.Out, farm, count);
                }
            }

            return Report(problems, farm?.Deck.AbortsOnWarning ?? false);
        });
        return command;
    }

    private static void Describe(FarmCase farm)
    {
        FarmDeck deck = farm.Deck;
        int offshore = farm.TurbineDecks.Count(turbine => turbine.IsOffshore);
        string sea = offshore == 0 ? "" : $"; {offshore} offshore{(deck.SharesSea ? ", in one sea" : "")}"
            + (farm.SharedMooring is { } shared ? $", held by {RunLog.Counted(shared.Model.Homes.Length, "line")} of the farm's" : "");
        Console.WriteLine($"""
            Release   FAST.Farm {deck.Release}
            Turbines  {deck.Turbines.Count}, with {deck.Wakes.Model.ToString().ToLowerInvariant()} wakes{sea}
            Wind      {farm.Wind.Description}
            Domain    {FarmSummary.Describe(deck.Domain)}
            Time      {deck.Clock.Levels - 1} steps of {deck.Clock.Step} s

            """);
    }

    private static int Report(Problems problems, bool abortsOnWarning)
    {
        int errors = List("error", problem => problem.IsError);
        int warnings = List("warning", problem => !problem.IsError && !problem.IsGuidance);
        int advice = List("guidance", problem => problem.IsGuidance);
        bool runs = errors == 0 && !(abortsOnWarning && warnings > 0);
        string verdict = runs ? "The case can run" : errors > 0 ? "The case cannot run" : "The case cannot run, since AbortLevel = WARNING";
        Console.WriteLine(
            $"{verdict}: {RunLog.Counted(errors, "error")}, {RunLog.Counted(warnings, "warning")}, "
            + $"{RunLog.Counted(advice, "departure")} from the modelling guidance.");
        return runs ? ExitStatus.Done : ExitStatus.BadInput;

        int List(string kind, Func<Problem, bool> belongs)
        {
            List<Problem> found = [.. problems.All.Where(belongs)];
            found.ForEach(problem => Console.WriteLine($"{kind}: {problem}"));
            return found.Count;
        }
    }
}
