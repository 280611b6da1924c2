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
                foreach (var problem in problems.All.Take(MostWarnings))
                {
                    Console.Error.WriteLine($"warning: {problem}");
                }

                var more = problems.All.Count - MostWarnings;
                Console.WriteLine(more > 0 ? $"... and {more} more\n{conclusion}" : conclusion);
            }

            return ExitStatus.Done;
        },
        ExitStatus.Of,
        ExitStatus.Report);
}
