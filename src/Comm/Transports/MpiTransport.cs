using ClusterFarm.Comm.Collectives;

namespace ClusterFarm.Comm.Transports;

/// <summary>
/// Ranks that are MPI processes. Only immediate calls are made, since a blocking one spins inside the library and starves the
/// ranks that share its core.
/// </summary>
internal sealed class MpiTransport(IMpi mpi) : ITransport
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(4);

    // A long message moves only while both ends poll.
    private static readonly TimeSpan LongestSleepWhileBusy = TimeSpan.FromMicroseconds(200);

    private readonly List<(Message Message, nint Request)> sends = [];
    private readonly List<(Message Message, nint Request)> receives = [];
    private readonly bool[] heldUp = new bool[mpi.Size];

    public int Rank => mpi.Rank;

    public int Size => mpi.Size;

    public MessagePool Pool { get; } = new();

    public bool IsBusy => sends.Count + receives.Count > 0;

    public ICollectives JoinWorld(Endpoint endpoint) => new MpiCollectives(endpoint, mpi, mpi.Collectives.Handles.World, Rank, Size);

    public void Send(int to, Message message)
    {
        var request = mpi.StartSend(message.Address, message.Length, to, message.Label);
        if (mpi.IsDone(request))
        {
            message.Dispose();
        }
        else
        {
            sends.Add((message, request));
        }
    }

    public void Progress(ref MessageQueue arrivals)
    {
        while (mpi.Probe(out var source, out var tag, out var length))
        {
            var message = Pool.Rent();
            message.Extend(length);
            (message.Source, message.Label) = (source, tag);
            receives.Add((message, mpi.StartReceive(message.Address, length, source, tag)));
        }

        CompleteReceives(ref arrivals);
        CompleteSends();
    }

    public void Sleep(TimeSpan duration)
    {
        var longest = IsBusy ? LongestSleepWhileBusy : LongestSleep;
        Posix.Sleep(duration < longest ? duration : longest);
    }

    public void Abort(int exitCode) => mpi.Abort(exitCode);

    /// <summary>A short message may be complete before a long one that was sent earlier; it waits its turn.</summary>
    private void CompleteReceives(ref MessageQueue arrivals)
    {
        var kept = 0;
        for (var index = 0; index < receives.Count; index++)
        {
            var (message, request) = receives[index];
            if (!heldUp[message.Source] && mpi.IsDone(request))
            {
                arrivals.Enqueue(message);
            }
            else
            {
                heldUp[message.Source] = true;
                receives[kept++] = (message, request);
            }
        }

        receives.RemoveRange(kept, receives.Count - kept);
        foreach (var (message, _) in receives)
        {
            heldUp[message.Source] = false;
        }
    }

    private void CompleteSends()
    {
        var kept = 0;
        for (var index = 0; index < sends.Count; index++)
        {
            if (mpi.IsDone(sends[index].Request))
            {
                sends[index].Message.Dispose();
            }
            else
            {
                sends[kept++] = sends[index];
            }
        }

        sends.RemoveRange(kept, sends.Count - kept);
    }
}
