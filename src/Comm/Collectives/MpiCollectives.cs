using System.Buffers;
using System.Runtime.InteropServices;
using ClusterFarm.Comm.Transports;

namespace ClusterFarm.Comm.Collectives;

/// <summary>Collectives among MPI processes: the library's own, in their immediate forms, on one of its communicators.</summary>
internal sealed class MpiCollectives : ICollectives
{
    private readonly Endpoint endpoint;
    private readonly IMpi mpi;
    private readonly nint communicator;
    private readonly int rank;
    private readonly MpiAllToAll allToAll;
    private readonly int[] lengths;
    private nint request;

    public MpiCollectives(Endpoint endpoint, IMpi mpi, nint communicator, int rank, int size)
    {
        (this.endpoint, this.mpi, this.communicator, this.rank, Size) = (endpoint, mpi, communicator, rank, size);
        allToAll = new(mpi.Collectives, communicator, rank, size, endpoint.Transport.Pool, Await);
        lengths = GC.AllocateArray<int>(size, pinned: true);
    }

    public int Size { get; }

    public long Offer(Contribution contribution) => contribution.Pattern switch
    {
        Pattern.AllToAll => allToAll.HasNewReceiver(contribution.Outgoing) ? 1 : 0,
        Pattern.Broadcast => contribution.Bytes.Length,
        _ => 0,
    };

    public void StartSum(Span<long> values) => request = mpi.Collectives.StartSum(values, communicator);

    public bool IsSummed() => mpi.IsDone(request);

    public void AllToAll(Contribution contribution, long notice, Delivery delivery) =>
        allToAll.Exchange(contribution.Outgoing, hasNewPairs: notice > 0, delivery.Messages);

    public void Broadcast(Contribution contribution, long notice, Delivery delivery)
    {
        delivery.Bytes.Write(contribution.Bytes.Memory.Span);
        delivery.Bytes.Extend((int)notice - contribution.Bytes.Length);
        Await(mpi.Collectives.StartBroadcast(delivery.Bytes.Written, contribution.Root, communicator));
    }

    public void Gather(Contribution contribution, Delivery delivery)
    {
        // Open MPI's immediate all-gathers send from every rank to every other. A sum takes a few messages a rank.
        var sums = MemoryMarshal.Cast<byte, long>(delivery.Bytes.Extend(Size * sizeof(long)));
        sums.Clear();
        sums[rank] = contribution.Bytes.Length;
        Await(mpi.Collectives.StartSum(sums, communicator));

        var toAll = contribution.Pattern == Pattern.AllGather;
        var receives = toAll || rank == contribution.Root;
        for (var source = 0; source < Size; source++)
        {
            lengths[source] = receives ? (int)sums[source] : 0;
            delivery.Starts[source + 1] = checked(delivery.Starts[source] + lengths[source]);
        }

        delivery.Bytes.Clear();
        var all = delivery.Bytes.Extend(delivery.Starts[Size]);
        Await(mpi.Collectives.StartGather(contribution.Bytes.Written, all, lengths, delivery.Starts, contribution.Root, communicator));
        if (toAll)
        {
            Await(mpi.Collectives.StartBroadcast(all, contribution.Root, communicator));
        }
    }

    /// <summary>MPI has no immediate split. All ranks have just met, so this one does not block for long.</summary>
    public ICollectives Split(Contribution contribution)
    {
        var members = contribution.Members;
        var part = mpi.Collectives.Split(communicator, colour: members[0], key: rank);
        return new MpiCollectives(endpoint, mpi, part, Array.IndexOf(members, rank), members.Length);
    }

    private void Await(nint started) => endpoint.Await((mpi, started), static each => each.mpi.IsDone(each.started));
}
