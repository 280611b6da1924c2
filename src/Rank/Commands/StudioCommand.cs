using ClusterFarm.Comm;
using ClusterFarm.Formats;

namespace ClusterFarm.Rank.Commands;

/// <summary>What the commands that come before and after a run have in common.</summary>
internal static class StudioCommand
{
    private const int MostWarnings = 20;

    /// <summary>Does the work on one rank, since a launcher's copies would overwrite each other's files.</summary>
    public static int Run(Func<Problems, string> work) => World.Run(
        1,
        world =>
        {
            if (world.Rank == 0)
            {
                var problems = new Problems();
                var conclusion = work(problems);
                Warn(problems);
                Console.WriteLine(conclusion);
            }

            return ExitStatus.Done;
        },
        ExitStatus.Of,
        ExitStatus.Report);

    /// <summary>Shows the first warnings, and the number of the others.</summary>
    public static void Warn(Problems problems)
    {
        foreach (var problem in problems.All.Take(MostWarnings))
        {
            Console.Error.WriteLine($"warning: {problem}");
        }

        if (problems.All.Count > MostWarnings)
        {
            Console.WriteLine($"... and {problems.All.Count - MostWarnings} more");
        }
    }
}
