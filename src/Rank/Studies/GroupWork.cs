using ClusterFarm.Comm;
using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Rank.Studies;

/// <summary>What every rank of a study does: it joins a group, and does the jobs that the group's first rank takes.</summary>
/// <param name="isSignalled">Whether this process has been told to stop.</param>
internal sealed class GroupWork(Communicator world, StudyPlan plan, Func<bool> isSignalled)
{
    private const int MillisecondsBetweenCollections = 1000;

    private static long collectedAt = Environment.TickCount64;

    /// <summary>The first ranks of a number of groups. A group's ranks are neighbours, and so mostly on one host.</summary>
    public IEnumerable<int> Leaders(int groups) => Enumerable.Range(0, world.Size).DistinctBy(rank => GroupOf(rank, groups));

    /// <summary>Works until there are no more jobs. All ranks call it together.</summary>
    /// <param name="openDesk">Called on the first rank of each group.</param>
    public void Run(int groups, Func<IJobDesk> openDesk)
    {
        var group = world.Split(GroupOf(world.Rank, groups));
        var desk = group.Rank == 0 ? openDesk() : null;
        var runner = new JobRunner(
            plan, world.Rank, (farm, period, hasWakes) => new GroupFarm(group, farm, period, hasWakes).Run(MustStop));
        while (StudyJson.Decode<StudyJob?>(group.Broadcast<byte>(StudyJson.Encode(desk?.Take()))) is { } job)
        {
            var result = Try(job);
            desk?.HandIn(result);
            ReleaseBoxes();
        }

        bool MustStop() => desk?.Attend() == true || isSignalled();

        JobResult? Try(StudyJob job)
        {
            try
            {
                Span<long> stops = [MustStop() ? 1 : 0];
                group.Sum(stops);
                return stops[0] > 0 ? null : runner.Run(job);
            }
            catch (OperationCanceledException)
            {
                return null;
            }
        }
    }

    /// <summary>Each run maps its box anew, and only the collector unmaps it. Those mappings count as the process's memory.</summary>
    private static void ReleaseBoxes()
    {
        var last = Interlocked.Read(ref collectedAt);
        if (Environment.TickCount64 - last >= MillisecondsBetweenCollections
            && Interlocked.CompareExchange(ref collectedAt, Environment.TickCount64, last) == last)
        {
            GC.Collect();
        }
    }

    private int GroupOf(int rank, int groups) => (int)((long)rank * groups / world.Size);
}
