using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Collectives;

/// <summary>Collectives among threads: after a meeting, each takes what it needs from the others' contributions.</summary>
internal sealed unsafe class ThreadCollectives(ThreadCollectives.Table table, int rank) : ICollectives
{
    private long offers;
    private long sums;
    private long* result;
    private int resultLength;

    public int Size => table.Wakers.Length;

    /// <summary>A rank may offer again while a slower one still reads, but never twice.</summary>
    private Contribution[] Offered => table.Contributions[offers & 1];

    public long Offer(Contribution contribution)
    {
        offers++;
        Offered[rank] = contribution;
        return 0;
    }

    public void StartSum(Span<long> values)
    {
        result = (long*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values));
        resultLength = values.Length;
        sums++;
        table.Add(values);
    }

    public bool IsSummed() => table.TryRead(sums, new(result, resultLength));

    public void AllToAll(Contribution contribution, long notice, Delivery delivery)
    {
        foreach (var sender in Offered)
        {
            if (sender.Outgoing[rank] is { } message)
            {
                sender.Outgoing[rank] = null;
                delivery.Messages.Add(message);
            }
        }
    }

    public void Broadcast(Contribution contribution, long notice, Delivery delivery) =>
        delivery.Bytes.Write(Offered[contribution.Root].Bytes.Memory.Span);

    public void Gather(Contribution contribution, Delivery delivery)
    {
        if (contribution.Pattern == Pattern.Gather && rank != contribution.Root)
        {
            return;
        }

        for (var source = 0; source < Size; source++)
        {
            delivery.Bytes.Write(Offered[source].Bytes.Memory.Span);
            delivery.Starts[source + 1] = delivery.Bytes.Length;
        }
    }

    public ICollectives Split(Contribution contribution) =>
        new ThreadCollectives(table.Part(offers, contribution.Members), Array.IndexOf(contribution.Members, rank));

    /// <summary>What the threads of one group share.</summary>
    /// <param name="wakers">For each thread, what ends its sleep.</param>
    internal sealed class Table(Action[] wakers)
    {
        private readonly Lock gate = new();
        private readonly Dictionary<(long Operation, int First), Table> parts = [];
        private long[] adding = [];
        private long[] added = [];
        private int arrived;
        private long completed;

        public Action[] Wakers => wakers;

        public Contribution[][] Contributions { get; } = [new Contribution[wakers.Length], new Contribution[wakers.Length]];

        public void Add(ReadOnlySpan<long> values)
        {
            lock (gate)
            {
                if (adding.Length < values.Length)
                {
                    adding = new long[values.Length];
                }

                for (var index = 0; index < values.Length; index++)
                {
                    adding[index] = (arrived == 0 ? 0 : adding[index]) + values[index];
                }

                if (++arrived < wakers.Length)
                {
                    return;
                }

                (adding, added, arrived) = (added, adding, 0);
                Interlocked.Increment(ref completed);
            }

            foreach (var wake in wakers)
            {
                wake();
            }
        }

        /// <summary>A sum stays until the next is complete, which takes this thread's part too.</summary>
        public bool TryRead(long number, Span<long> values)
        {
            if (Volatile.Read(ref completed) < number)
            {
                return false;
            }

            added.AsSpan(0, values.Length).CopyTo(values);
            return true;
        }

        /// <summary>The table of some of the threads, made by whichever asks first.</summary>
        public Table Part(long operation, int[] members)
        {
            lock (gate)
            {
                return CollectionsMarshal.GetValueRefOrAddDefault(parts, (operation, members[0]), out _) ??=
                    new([.. members.Select(member => wakers[member])]);
            }
        }
    }
}
