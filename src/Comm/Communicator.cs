using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using ClusterFarm.Comm.Transports;

namespace ClusterFarm.Comm;

/// <summary>One rank's connection to all the others, the same over threads and any MPI. Only that rank's thread uses it.</summary>
public sealed class Communicator
{
    private const int TagCount = (int)Tag.Leaving + 1;

    // A wait polls flat out at first. Then it offers its core to others, which costs nothing when no one wants it. Only a long wait
    // sleeps, for an eighth of the time so far, which bounds what oversleeping can add.
    private static readonly TimeSpan Spinning = TimeSpan.FromMicroseconds(5);
    private static readonly TimeSpan Yielding = TimeSpan.FromMicroseconds(800);

    private readonly ITransport transport;
    private readonly MessageQueue[] mailboxes;
    private readonly int[] sent;
    private readonly int[] received;
    private readonly int[] slots;
    private readonly bool[] senders;
    private readonly bool[] partners;
    private Departure? departure;

    internal Communicator(ITransport transport)
    {
        this.transport = transport;
        (Rank, Size) = (transport.Rank, transport.Size);
        mailboxes = new MessageQueue[Size * TagCount];
        (sent, received, slots) = (new int[Size], new int[Size], new int[Size]);
        (senders, partners) = (new bool[Size], new bool[Size]);
    }

    /// <summary>This rank's number, from 0.</summary>
    public int Rank { get; }

    /// <summary>The number of ranks.</summary>
    public int Size { get; }

    /// <summary>What every wait does, piece by piece between polls, before it gives up the processor.</summary>
    public IIdleWork? IdleWork { get; set; }

    /// <summary>Bytes sent to other ranks.</summary>
    public long BytesSent { get; private set; }

    /// <summary>Messages sent to other ranks.</summary>
    public long MessagesSent { get; private set; }

    /// <summary>Time spent waiting for other ranks, without the idle work.</summary>
    public TimeSpan Waited { get; private set; }

    /// <summary>The lowest rank known to have failed and its exit status.</summary>
    internal (int Rank, int ExitCode)? FirstFailure { get; private set; }

    /// <summary>An empty message.</summary>
    public Message Rent() => transport.Pool.Rent();

    /// <summary>Starts sending a message, which is no longer the caller's. Never waits. A rank may send to itself.</summary>
    public void Send(int to, Tag tag, Message message)
    {
        ThrowIfPeerFailed();
        (message.Source, message.Tag) = (Rank, tag);
        if (to == Rank)
        {
            Mailbox(Rank, tag).Enqueue(message);
            return;
        }

        sent[to] += tag == Tag.Leaving ? 0 : 1;
        partners[to] = true;
        MessagesSent++;
        BytesSent += message.Length;
        transport.Send(to, message);
    }

    /// <summary>Waits for the next message with a tag from a rank. The caller disposes of it.</summary>
    public Message Receive(int from, Tag tag)
    {
        ThrowIfPeerFailed();
        ref var mailbox = ref Mailbox(from, tag);
        var message = mailbox.Dequeue();
        if (message is not null)
        {
            return message;
        }

        var since = Stopwatch.GetTimestamp();
        while (true)
        {
            Poll();
            if ((message = mailbox.Dequeue()) is not null)
            {
                Waited += Stopwatch.GetElapsedTime(since);
                return message;
            }

            var waited = Stopwatch.GetElapsedTime(since);
            if (IdleWork?.TryRun() == true)
            {
                Waited += waited;
                since = Stopwatch.GetTimestamp();
            }
            else
            {
                Pause(waited);
            }
        }
    }

    /// <summary>Lets transfers progress.</summary>
    /// <exception cref="PeerFailedException">Another rank has failed.</exception>
    public void Poll()
    {
        Collect();
        ThrowIfPeerFailed();
    }

    /// <summary>A sparse exchange among all ranks, which need not know who will send to them.</summary>
    /// <param name="outgoing">A message, or null, for each rank. Cleared on return.</param>
    /// <param name="incoming">Replaced by the messages for this rank, in rising order of source. The caller disposes of them.</param>
    /// <param name="flags">Replaced by the bitwise or over all ranks.</param>
    public void AllToAll(Tag tag, Message?[] outgoing, List<Message> incoming, ref int flags)
    {
        for (var distance = 0; distance < Size; distance++)
        {
            var to = (Rank + distance) % Size;
            slots[distance] = outgoing[to] is null ? 0 : 1;
            if (outgoing[to] is { } message)
            {
                outgoing[to] = null;
                Send(to, tag, message);
            }
        }

        flags = (int)Transpose(Tag.Collective, slots, flags, static (a, b) => a | b);
        for (var distance = 0; distance < Size; distance++)
        {
            senders[(Rank - distance + Size) % Size] = slots[distance] != 0;
        }

        incoming.Clear();
        for (var source = 0; source < Size; source++)
        {
            if (senders[source])
            {
                incoming.Add(Receive(source, tag));
            }
        }
    }

    /// <summary>Waits until every rank has arrived here.</summary>
    public void Barrier() => Transpose(Tag.Collective, [], 0, static (_, _) => 0);

    /// <summary>Tells the other ranks that this one has failed, unless a lower rank has told them the same already.</summary>
    internal void BeginLeaving(Departure leaving, Failure? failure)
    {
        (departure, IdleWork) = (leaving, null);
        Collect();
        if (failure is null || FirstFailure?.Rank < Rank)
        {
            return;
        }

        FirstFailure = (Rank, failure.ExitCode);
        for (var distance = 1; distance < Size; distance++)
        {
            var notice = Rent();
            notice.Write([(byte)failure.ExitCode]);
            Send((Rank + distance) % Size, Tag.Failed, notice);
        }
    }

    /// <summary>
    /// The last collective operation: returns the largest of the ranks' values once every message ever sent to or by this rank has
    /// arrived, read or not, since MPI may not be shut down before that.
    /// </summary>
    internal long Leave(long value)
    {
        for (var distance = 0; distance < Size; distance++)
        {
            slots[distance] = sent[(Rank + distance) % Size];
        }

        value = Transpose(Tag.Leaving, slots, value, Math.Max);
        var ranks = Enumerable.Range(0, Size).ToList();
        ranks.ForEach(distance => Await(() => received[(Rank - distance + Size) % Size] == slots[distance]));

        // A last word each way on every connection that was used, so that both of its ends take part in closing it.
        ranks.RemoveAll(rank => !partners[rank]);
        ranks.ForEach(rank => Send(rank, Tag.Leaving, Rent()));
        ranks.ForEach(rank => Receive(rank, Tag.Leaving).Dispose());
        Await(() => !transport.IsBusy);
        return value;

        void Await(Func<bool> condition)
        {
            for (var since = Stopwatch.GetTimestamp(); !condition(); Collect())
            {
                Pause(Stopwatch.GetElapsedTime(since));
            }
        }
    }

    /// <summary>
    /// The index algorithm of Bruck et al. (1997), in ceil(log2 P) rounds. Item d starts as this rank's word for the rank d above it
    /// and ends as the word from the rank d below. A value rides along and is combined over all ranks, some of them twice.
    /// </summary>
    private long Transpose(Tag tag, Span<int> items, long value, Func<long, long, long> combine)
    {
        ThrowIfPeerFailed();
        for (var step = 1; step < Size; step *= 2)
        {
            var message = Rent();
            var bytes = message.GetSpan(sizeof(long) + items.Length * sizeof(int));
            MemoryMarshal.Write(bytes, value);
            var words = MemoryMarshal.Cast<byte, int>(bytes[sizeof(long)..]);
            var count = 0;
            for (var distance = step; distance < items.Length; distance = (distance + 1) | step)
            {
                words[count++] = items[distance];
            }

            message.Advance(sizeof(long) + count * sizeof(int));
            Send((Rank + step) % Size, tag, message);

            using var reply = Receive((Rank - step + Size) % Size, tag);
            value = combine(value, MemoryMarshal.Read<long>(reply.Memory.Span));
            var theirs = MemoryMarshal.Cast<byte, int>(reply.Memory.Span[sizeof(long)..]);
            count = 0;
            for (var distance = step; distance < items.Length; distance = (distance + 1) | step)
            {
                items[distance] = theirs[count++];
            }
        }

        return value;
    }

    private ref MessageQueue Mailbox(int source, Tag tag) => ref mailboxes[source * TagCount + (int)tag];

    private void Collect()
    {
        var arrivals = default(MessageQueue);
        transport.Progress(ref arrivals);
        while (arrivals.Dequeue() is { } message)
        {
            received[message.Source] += message.Tag == Tag.Leaving ? 0 : 1;
            partners[message.Source] = true;
            if (message.Tag != Tag.Failed)
            {
                Mailbox(message.Source, message.Tag).Enqueue(message);
                continue;
            }

            if (!(FirstFailure?.Rank < message.Source))
            {
                FirstFailure = (message.Source, message.Memory.Span[0]);
            }

            message.Dispose();
        }
    }

    private void Pause(TimeSpan waited)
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
            departure?.CheckPatience();
            transport.Sleep(waited / 8);
        }
    }

    private void ThrowIfPeerFailed()
    {
        if (FirstFailure is { } failure && departure is null)
        {
            throw new PeerFailedException(failure.Rank);
        }
    }
}
