using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using ClusterFarm.Comm.Collectives;

namespace ClusterFarm.Comm;

// The collective operations. All ranks of a communicator call the same ones in the same order, and none returns before all have called.
public sealed partial class Communicator
{
    private const int FlagCount = 32;

    /// <summary>Waits until every rank has arrived here.</summary>
    public void Barrier()
    {
        Begin(Pattern.Meeting);
        Complete();
    }

    /// <summary>Replaces integers by their sums over all ranks.</summary>
    public void Sum(Span<long> values)
    {
        var rides = values.Length <= Tally.ValueCount;
        var share = Begin(rides ? Pattern.Meeting : Pattern.Sum);
        if (rides)
        {
            values.CopyTo(group.Tally.Values);
        }
        else
        {
            share.Bytes.Write(MemoryMarshal.AsBytes(values));
        }

        Complete();
        (rides ? group.Tally.Values[..values.Length] : share.Integers).CopyTo(values);
    }

    /// <summary>A sparse exchange among all ranks, which need not know who will send to them. No message is copied on its way.</summary>
    /// <param name="outgoing">A message, or null, for each rank. Cleared on return.</param>
    /// <param name="incoming">Replaced by the messages for this rank, in rising order of source. The caller disposes of them.</param>
    /// <param name="flags">Replaced by the bitwise or over all ranks.</param>
    public void AllToAll(Message?[] outgoing, List<Message> incoming, ref int flags)
    {
        var share = Begin(Pattern.AllToAll);
        for (var to = 0; to < Size; to++)
        {
            if (outgoing[to] is { } message)
            {
                Count(to, message.Length);
                message.Source = Rank;
                (share.Outgoing[to], outgoing[to]) = (message, null);
            }
        }

        // The meeting can only add, so it counts the ranks that raise each flag.
        var raised = group.Tally.Values;
        for (var bit = 0; bit < FlagCount; bit++)
        {
            raised[bit] = (flags >> bit) & 1;
        }

        Complete();
        for (var bit = 0; bit < FlagCount; bit++)
        {
            flags |= raised[bit] > 0 ? 1 << bit : 0;
        }

        incoming.Clear();
        incoming.AddRange(group.Delivery.Messages);
    }

    /// <summary>Gives every rank the root's values, of any number. The result lasts until this communicator's next collective.</summary>
    /// <param name="values">Read on the root only.</param>
    /// <param name="root">The rank that has the values.</param>
    public ReadOnlySpan<T> Broadcast<T>(ReadOnlySpan<T> values, int root = 0) where T : unmanaged
    {
        Contribute(Pattern.Broadcast, Rank == root ? values : [], root);
        return MemoryMarshal.Cast<byte, T>(group.Delivery.Bytes.Memory.Span);
    }

    /// <summary>Gives the root every rank's values, of any number. The other ranks get none.</summary>
    public Gathered<T> Gather<T>(ReadOnlySpan<T> values, int root = 0) where T : unmanaged
    {
        Contribute(Pattern.Gather, values, root);
        return new(group.Delivery.Bytes.Memory.Span, group.Delivery.Starts);
    }

    /// <summary>Gives every rank every rank's values, of any number.</summary>
    public Gathered<T> AllGather<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        Contribute(Pattern.AllGather, values, root: 0);
        return new(group.Delivery.Bytes.Memory.Span, group.Delivery.Starts);
    }

    /// <summary>
    /// A new communicator of the ranks that give the same colour, numbered in their present order. Its messages and collectives never
    /// meet another's. It lasts until the ranks end, so split once, not once a case: MPICH has room for about 2,000.
    /// </summary>
    public Communicator Split(int colour)
    {
        var wishes = AllGather([(Colour: colour, endpoint.FreeContext)]).All.ToArray();
        var fresh = wishes.Max(wish => wish.FreeContext);
        if (fresh >= Endpoint.MostContexts)
        {
            throw new InvalidOperationException($"A rank can take part in {Endpoint.MostContexts - 1} splits at most.");
        }

        endpoint.FreeContext = fresh + 1;
        int[] members = [.. Enumerable.Range(0, Size).Where(rank => wishes[rank].Colour == colour)];
        Begin(Pattern.Split).Members = members;
        Complete();
        return new(endpoint, endpoint.Groups[^1], fresh, [.. members.Select(rank => worldRanks[rank])]);
    }

    private void Contribute<T>(Pattern pattern, ReadOnlySpan<T> values, int root) where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)root, (uint)Size, nameof(root));
        var share = Begin(pattern);
        share.Root = root;
        share.Bytes.Write(MemoryMarshal.AsBytes(values));
        if (!values.IsEmpty && Size > 1)
        {
            Count(pattern == Pattern.Gather ? root : -1, share.Bytes.Length);
        }

        Complete();
    }

    private Contribution Begin(Pattern pattern)
    {
        endpoint.ThrowIfPeerFailed();
        return group.Begin(pattern);
    }

    /// <summary>Meets the other ranks, with idle work while they come, and then moves the data.</summary>
    private void Complete()
    {
        var since = Stopwatch.GetTimestamp();
        for (group.StartMeeting(); !group.HasMet(); Poll())
        {
            Idle(ref since);
        }

        if (group.Tally.Leaving > 0)
        {
            // The notice of a failure is on its way if it is not here.
            endpoint.Await((endpoint, group), static each => each.group.Tally.AfterFailure == 0 || each.endpoint.FirstFailure is not null);
            endpoint.ThrowIfPeerFailed();
            throw new InvalidOperationException("A rank has ended while others wait for it in a collective operation.");
        }

        group.Deliver();
        Waited += Stopwatch.GetElapsedTime(since);
    }
}
