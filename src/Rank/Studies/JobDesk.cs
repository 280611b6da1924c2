using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Studio.Studies;

namespace ClusterFarm.Rank.Studies;

/// <summary>Where the first rank of a group gets its jobs, and leaves their results.</summary>
internal interface IJobDesk
{
    /// <summary>The next job; null if there is none for this group.</summary>
    StudyJob? Take();

    /// <summary>Hands in the result of the job that was taken last; null if a signal has stopped it, which stops the study.</summary>
    void HandIn(JobResult? result);

    /// <summary>Called between steps. Says whether the job at hand is to be dropped.</summary>
    bool Attend();
}

/// <summary>Rank 0's desk. It gives each group the next job as that comes free, between the steps of its own group's jobs.</summary>
internal sealed class Dispatcher : IJobDesk
{
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(2);

    private readonly Communicator world;
    private readonly Queue<StudyJob> waiting;
    private readonly Action<StudyJob, JobResult> keep;
    private readonly List<(int Leader, StudyJob Job)> away = [];
    private StudyJob? own;

    /// <param name="leaders">The first ranks of the other groups.</param>
    /// <param name="jobs">In the order in which they are to start.</param>
    public Dispatcher(Communicator world, IEnumerable<int> leaders, IEnumerable<StudyJob> jobs, Action<StudyJob, JobResult> keep)
    {
        (this.world, waiting, this.keep) = (world, new(jobs), keep);
        foreach (var leader in leaders)
        {
            Assign(leader);
        }
    }

    /// <summary>Whether a signal has stopped some group, and so all.</summary>
    public bool IsStopped { get; private set; }

    public StudyJob? Take() => own = waiting.TryDequeue(out var job) ? job : null;

    public void HandIn(JobResult? result) => Accept(own!, result);

    public bool Attend()
    {
        world.Poll();
        for (var at = away.Count - 1; at >= 0 && !IsStopped; at--)
        {
            var (leader, job) = away[at];
            if (world.HasMessage(leader, Tag.Study))
            {
                away.RemoveAt(at);
                var result = RemoteDesk.Receive<JobResult>(world, leader);

                // The group goes on while its result is written.
                Assign(leader, isOver: result is null);
                Accept(job, result);
            }
        }

        return IsStopped;
    }

    /// <summary>Waits for the other groups' last jobs, unless a signal comes first.</summary>
    public void Finish(Func<bool> isSignalled)
    {
        while (!Attend() && away.Count > 0)
        {
            if (isSignalled())
            {
                Stop();
            }

            Thread.Sleep(Nap);
        }
    }

    private void Assign(int leader, bool isOver = false)
    {
        var job = !isOver && waiting.TryDequeue(out var next) ? next : null;
        RemoteDesk.Send(world, leader, job);
        away.AddRange(job is null ? [] : [(leader, job)]);
    }

    private void Accept(StudyJob job, JobResult? result)
    {
        if (result is null)
        {
            Stop();
        }
        else
        {
            keep(job, result);
        }
    }

    private void Stop()
    {
        IsStopped = true;
        waiting.Clear();
        away.ForEach(busy => RemoteDesk.Send<StudyJob>(world, busy.Leader, null));
        away.Clear();
    }
}

/// <summary>The desk of any other group: messages to and from rank 0.</summary>
internal sealed class RemoteDesk(Communicator world) : IJobDesk
{
    public static void Send<T>(Communicator world, int to, T? record) where T : class =>
        world.SendArray<byte>(to, Tag.Study, StudyJson.Encode(record));

    public static T? Receive<T>(Communicator world, int from) where T : class
    {
        using var message = world.Receive(from, Tag.Study);
        return StudyJson.Decode<T?>(Payload.Read<byte>(message));
    }

    public StudyJob? Take() => Receive<StudyJob>(world, 0);

    public void HandIn(JobResult? result) => Send(world, 0, result);

    /// <summary>All that rank 0 says to a busy group is that there are no more jobs.</summary>
    public bool Attend()
    {
        world.Poll();
        return world.HasMessage(0, Tag.Study);
    }
}
