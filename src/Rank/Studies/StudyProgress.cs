using System.Diagnostics;
using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Rank.Studies;

/// <summary>Says how far some jobs are at each tenth of their work or each half minute, and names each failure as it comes.</summary>
/// <param name="what">What the jobs are called.</param>
/// <param name="cost">The estimate for all of them.</param>
internal sealed class StudyProgress(string what, int count, double cost, TextWriter output)
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30), LeastSilence = TimeSpan.FromSeconds(1);

    private readonly long startedAt = Stopwatch.GetTimestamp();
    private TimeSpan shownAt;
    private double doneCost, shownCost;
    private int done;

    public void Note(StudyJob job, double jobCost, JobResult result)
    {
        (done, doneCost) = (done + 1, doneCost + jobCost);
        if (result.Failure is not null)
        {
            output.WriteLine($"{job.Name} has failed: {result.Failure}");
        }

        var now = Stopwatch.GetElapsedTime(startedAt);
        if (done == count)
        {
            output.WriteLine($"{done} of {Wording.Count(count, what)} (100 %), in {Wording.Duration(now.TotalSeconds)}");
        }
        else if (now - shownAt >= (doneCost - shownCost >= cost / 10 ? LeastSilence : LongestSilence))
        {
            var left = Wording.Duration(now.TotalSeconds * (cost - doneCost) / doneCost);
            output.WriteLine($"{done} of {Wording.Count(count, what)} ({100 * doneCost / cost:0} %), about {left} left");
            (shownAt, shownCost) = (now, doneCost);
        }
    }
}
