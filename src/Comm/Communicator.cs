using System.Diagnostics;
using ClusterFarm.Comm.Collectives;
using ClusterFarm.Comm.Transports;

namespace ClusterFarm.Comm;

/// <summary>
/// One rank's connection to a group of ranks, the same over threads and any MPI. Only that rank's thread uses it.
/// Every call that waits throws <see cref="PeerFailedException"/> once any rank of the world has failed.
/// </summary>
public sealed partial class Communicator
{
    private readonly Endpoint endpoint;
    private readonly Group group;
    private readonly int context;
    private readonly int[] worldRanks;

    /// <summary>The communicator of all ranks.</summary>
    internal Communicator(Endpoint endpoint)
        : this(endpoint, new(endpoint, endpoint.Transport.JoinWorld(endpoint)), 0, [.. Enumerable.Range(0, endpoint.Transport.Size)])
    {
    }

    private Communicator(Endpoint endpoint, Group group, int context, int[] worldRanks)
    {
        (this.endpoint, this.group, this.context, this.worldRanks) = (endpoint, group, context, worldRanks);
        (Rank, Size) = (Array.IndexOf(worldRanks, endpoint.Transport.Rank), worldRanks.Length);
    }

    /// <summary>This rank's number, from 0.</summary>
    public int Rank { get; }

    /// <summary>The number of ranks.</summary>
    public int Size { get; }

    /// <summary>Whether the ranks are MPI processes rather than threads.</summary>
    public bool UsesMpi => endpoint.Transport is MpiTransport;

    /// <summary>What every wait on this communicator does, piece by piece between polls, before it gives up the processor.</summary>
    public IIdleWork? IdleWork { get; set; }

    /// <summary>Bytes handed over for other ranks, without what the collective operations add.</summary>
    public long BytesSent { get; private set; }

    /// <summary>Messages handed over for other ranks, without those that the collective operations add.</summary>
    public long MessagesSent { get; private set; }

    /// <summary>Time spent waiting for other ranks, without the idle work.</summary>
    public TimeSpan Waited { get; private set; }

    /// <summary>A communicator of one rank, which needs no <see cref="World"/>, no MPI and no closing.</summary>
    public static Communicator Alone() => new(new Endpoint(new ThreadTeam(1)[0]));

    /// <summary>An empty message.</summary>
    public Message Rent() => endpoint.Transport.Pool.Rent();

    /// <summary>Starts sending a message, which is no longer the caller's. Never waits. A rank may send to itself.</summary>
    public void Send(int to, Tag tag, Message message)
    {
        endpoint.ThrowIfPeerFailed();
        Count(to, message.Length);
        endpoint.Send(worldRanks[to], context, tag, message);
    }

    /// <summary>Waits for the next message with a tag from a rank. The caller disposes of it.</summary>
    public Message Receive(int from, Tag tag)
    {
        endpoint.ThrowIfPeerFailed();
        ref var mailbox = ref endpoint.Mailbox(worldRanks[from], context, tag);
        var message = mailbox.Dequeue();
        if (message is null)
        {
            var since = Stopwatch.GetTimestamp();
            for (Poll(); (message = mailbox.Dequeue()) is null; Poll())
            {
                Idle(ref since);
            }

            Waited += Stopwatch.GetElapsedTime(since);
        }

        message.Source = from;
        return message;
    }

    /// <summary>Whether <see cref="Receive"/> would return at once, as far as the latest <see cref="Poll"/> has found.</summary>
    public bool HasMessage(int from, Tag tag) => !endpoint.Mailbox(worldRanks[from], context, tag).IsEmpty;

    /// <summary>Lets transfers progress.</summary>
    /// <exception cref="PeerFailedException">Another rank has failed.</exception>
    public void Poll()
    {
        endpoint.Collect();
        endpoint.ThrowIfPeerFailed();
    }

    /// <summary>Does a piece of idle work, after which the wait begins afresh, or else pauses.</summary>
    private void Idle(ref long since)
    {
        var waited = Stopwatch.GetElapsedTime(since);
        if (IdleWork?.TryRun() == true)
        {
            Waited += waited;
            since = Stopwatch.GetTimestamp();
        }
        else
        {
            endpoint.Pause(waited);
        }
    }

    private void Count(int to, int bytes)
    {
        if (to != Rank)
        {
            MessagesSent++;
            BytesSent += bytes;
        }
    }
}
