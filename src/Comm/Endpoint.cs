using System.Diagnostics;
using ClusterFarm.Comm.Collectives;
using ClusterFarm.Comm.Transports;

namespace ClusterFarm.Comm;

/// <summary>
/// What all the communicators of one rank share: its transport, its mailboxes, the way it waits, and its news of failures.
/// Ranks are numbered as in the world here, and a context tells one communicator's messages from another's.
/// </summary>
internal sealed class Endpoint(ITransport transport)
{
    private const int TagCount = (int)Tag.Leaving + 1;

    /// <summary>Every MPI library has tags up to 32767.</summary>
    public const int MostContexts = 32768 / TagCount;

    // A wait polls flat out at first. Then it offers its core to others, which costs nothing when no one wants it. Only a long wait
    // sleeps, for an eighth of the time so far, which bounds what oversleeping can add.
    private static readonly TimeSpan Spinning = TimeSpan.FromMicroseconds(5);
    private static readonly TimeSpan Yielding = TimeSpan.FromMicroseconds(800);

    private readonly List<MessageQueue[]> mailboxes = [];

    public ITransport Transport => transport;

    /// <summary>The groups of ranks that this one belongs to, the world first.</summary>
    public List<Group> Groups { get; } = [];

    /// <summary>The lowest context that none of this rank's communicators has.</summary>
    public int FreeContext { get; set; } = 1;

    /// <summary>The messages sent to each rank, but for the last words.</summary>
    public long[] Sent { get; } = new long[transport.Size];

    /// <summary>The messages that have arrived, but for the last words.</summary>
    public long Received { get; private set; }

    /// <summary>Whether a message has gone to or come from each rank.</summary>
    public bool[] Partners { get; } = new bool[transport.Size];

    /// <summary>The lowest rank known to have failed and its exit status.</summary>
    public (int Rank, int ExitCode)? FirstFailure { get; set; }

    /// <summary>Set once this rank is leaving, when failures are no longer thrown.</summary>
    public Departure? Departure { get; set; }

    public void Send(int to, int context, Tag tag, Message message)
    {
        (message.Source, message.Label) = (transport.Rank, context * TagCount + (int)tag);
        if (to == transport.Rank)
        {
            Mailbox(to, context, tag).Enqueue(message);
            return;
        }

        Sent[to] += tag == Tag.Leaving ? 0 : 1;
        Partners[to] = true;
        transport.Send(to, message);
    }

    public ref MessageQueue Mailbox(int source, int context, Tag tag)
    {
        // A message may come before this rank has finished making the communicator that it is for.
        while (mailboxes.Count <= context)
        {
            mailboxes.Add(new MessageQueue[transport.Size * TagCount]);
        }

        return ref mailboxes[context][source * TagCount + (int)tag];
    }

    /// <summary>Moves transfers on, and sorts what has arrived.</summary>
    public void Collect()
    {
        var arrivals = default(MessageQueue);
        transport.Progress(ref arrivals);
        while (arrivals.Dequeue() is { } message)
        {
            var (context, tag) = (message.Label / TagCount, (Tag)(message.Label % TagCount));
            Received += tag == Tag.Leaving ? 0 : 1;
            Partners[message.Source] = true;
            if (tag != Tag.Failed)
            {
                Mailbox(message.Source, context, tag).Enqueue(message);
                continue;
            }

            if (!(FirstFailure?.Rank < message.Source))
            {
                FirstFailure = (message.Source, message.Memory.Span[0]);
            }

            message.Dispose();
        }
    }

    /// <summary>Waits for something that will come whether or not a rank has failed.</summary>
    public void Await<TState>(TState state, Func<TState, bool> condition)
    {
        for (var since = Stopwatch.GetTimestamp(); !condition(state); Collect())
        {
            Pause(Stopwatch.GetElapsedTime(since));
        }
    }

    /// <summary>What a wait does between two polls, given how long it has lasted.</summary>
    public void Pause(TimeSpan waited)
    {
        if (waited < Spinning)
        {
            Thread.SpinWait(4);
        }
        else if (waited < Yielding)
        {
            Thread.Yield();
        }
        else
        {
            Departure?.CheckPatience();
            transport.Sleep(waited / 8);
        }
    }

    public void ThrowIfPeerFailed()
    {
        if (FirstFailure is { } failure && Departure is null)
        {
            throw new PeerFailedException(failure.Rank);
        }
    }
}
