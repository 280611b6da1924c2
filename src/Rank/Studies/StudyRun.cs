using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Formats;
using ClusterFarm.Rank.Commands;
using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Rank.Studies;

/// <summary>
/// One rank's part in a study. Rank 0 holds the folder, and leads the others through up to three stages: the cases, the searches for yaw
/// offsets, and the cases that confirm those.
/// </summary>
/// <param name="ranksPerCase">What the user asks for, if anything.</param>
/// <param name="isSignalled">Whether this process has been told to stop.</param>
internal sealed class StudyRun(Communicator world, StudyPlan plan, int? ranksPerCase, Func<bool> isSignalled, TextWriter output)
{
    private readonly GroupWork work = new(world, plan, isSignalled);
    private readonly GroupSize size = new(world, plan.Sample, ranksPerCase);

    /// <summary>The results that a study's folder keeps.</summary>
    public static KeptResults KeptFor(StudyPlan plan) => new(plan, typeof(Farm).Assembly, typeof(StudyRun).Assembly);

    /// <summary>Runs what is missing, writes the results, and returns the exit status.</summary>
    /// <param name="warnings">Those that reading the inputs gave.</param>
    /// <param name="keep">Takes what must be disposed of once all ranks have ended.</param>
    public int Run(IReadOnlyList<Problem> warnings, Action<IDisposable> keep)
    {
        if (world.Rank > 0)
        {
            while (world.Broadcast<int>([])[0] is > 0 and var groups)
            {
                work.Run(groups, () => new RemoteDesk(world));
            }

            return ExitStatus.Done;
        }

        var kept = KeptFor(plan);
        var folder = new StudyFolder(plan, kept);
        keep(folder);
        Announce(kept);
        var isComplete = Stage("case", plan.Cases()) && Stage("search", plan.Searches(kept.Find))
            && Stage("steered case", plan.Confirmations(kept.Find));
        world.Broadcast([0]);
        if (!isComplete)
        {
            output.WriteLine("Stopped. The finished cases are kept; give the same command to go on.");
            return ExitStatus.Checkpointed;
        }

        var results = new StudySummary(plan, kept.Find).Results(warnings);
        folder.Write(results);
        return StudyVerdict.Tell(results, folder.Page, output);

        bool Stage(string what, IEnumerable<StudyJob> jobs)
        {
            StudyJob[] missing = [.. jobs.Where(job => kept.Find(job) is null).OrderByDescending(plan.Cost)];
            if (missing.Length == 0)
            {
                return true;
            }

            folder.Prepare(missing);
            var progress = new StudyProgress(what, missing.Length, missing.Sum(plan.Cost), output);
            return Dispatch(missing, (job, result) =>
            {
                kept.Add(job, result);
                progress.Note(job, plan.Cost(job), result);
            });
        }
    }

    private void Announce(KeptResults kept)
    {
        StudyJob[] all = [.. plan.Cases()], missing = Array.FindAll(all, job => kept.Find(job) is null);
        var points = all.Count(job => job.Kind == JobKind.Curve);
        output.WriteLine($"{plan.Title}: {Wording.Count(all.Length - points, "case")} ({plan.Scope})"
            + (points > 0 ? $", and {points} of a lone turbine for its power curve" : ""));
        if (missing.Length < all.Length)
        {
            output.WriteLine($"Kept from before: {all.Length - missing.Length}; still to run: {missing.Length}");
        }

        var groups = size.Groups(missing.Length);
        if (missing.Length > 0)
        {
            output.WriteLine($"They should take about {Wording.Duration(missing.Sum(plan.Cost) / world.Size)} on "
                + Wording.Count(world.Size, "rank") + (groups < world.Size ? $" in {Wording.Count(groups, "group")}" : ""));
        }

        if (plan.Options.OptimizesYaw)
        {
            output.WriteLine($"Steering should take at most {Wording.Duration(plan.SteeringCost() / world.Size)} more");
        }
    }

    /// <summary>Has the ranks do some jobs, and says whether they got to the end.</summary>
    private bool Dispatch(StudyJob[] jobs, Action<StudyJob, JobResult> keep)
    {
        var groups = world.Broadcast([size.Groups(jobs.Length)])[0];
        Dispatcher? dispatcher = null;
        work.Run(groups, () => dispatcher = new(world, work.Leaders(groups).Skip(1), jobs, keep));
        dispatcher!.Finish(isSignalled);
        return !dispatcher.IsStopped;
    }
}
