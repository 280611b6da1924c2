using ClusterFarm.Comm.Transports;

namespace ClusterFarm.Comm.Collectives;

/// <summary>
/// A sparse all-to-all: counts by MPI_Ialltoallv, then bytes by MPI_Ialltoallw. Neither sends anything between a pair of ranks whose
/// count is zero, and counts pass only between pairs that have ever had a message. A plain MPI_Ialltoall of the counts would cost each
/// rank a message from every other under Open MPI.
/// </summary>
internal sealed class MpiAllToAll(MpiCalls mpi, nint communicator, int rank, int size, MessagePool pool, Action<nint> complete)
{
    private const int BitsPerWord = 64;

    /// <summary>The count that stands for no message, since a message may be empty.</summary>
    private const int None = -1;

    private readonly Side sending = new(mpi, size);
    private readonly Side receiving = new(mpi, size);
    private readonly int[] countPlaces = GC.AllocateArray<int>(size, pinned: true);
    private readonly Message?[] arriving = new Message?[size];
    private long[]? pairs;

    public bool HasNewReceiver(Message?[] outgoing)
    {
        for (var to = 0; to < size; to++)
        {
            if (outgoing[to] is not null && to != rank && sending.CountSizes[to] == 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="hasNewPairs">Whether any rank has a new receiver.</param>
    public void Exchange(Message?[] outgoing, bool hasNewPairs, List<Message> incoming)
    {
        var own = outgoing[rank];
        outgoing[rank] = null;
        if (hasNewPairs)
        {
            Introduce(outgoing);
        }

        for (var other = 0; other < size; other++)
        {
            (sending.Counts[other], receiving.Counts[other]) = (outgoing[other]?.Length ?? None, None);
            countPlaces[other] = other * sizeof(int);
        }

        complete(mpi.StartAllToAll(sending.Counts, sending.CountSizes, receiving.Counts, receiving.CountSizes, countPlaces, communicator));
        for (var source = 0; source < size; source++)
        {
            if (receiving.Counts[source] != None)
            {
                var message = arriving[source] = pool.Rent();
                message.Source = source;
                message.Extend(receiving.Counts[source]);
            }
        }

        sending.Buffers.Describe(outgoing);
        receiving.Buffers.Describe(arriving);
        complete(mpi.StartAllToAll(sending.Buffers, receiving.Buffers, communicator));
        sending.Buffers.Release();
        receiving.Buffers.Release();

        arriving[rank] = own;
        for (var other = 0; other < size; other++)
        {
            outgoing[other]?.Dispose();
            if (arriving[other] is { } message)
            {
                incoming.Add(message);
            }

            (outgoing[other], arriving[other]) = (null, null);
        }
    }

    /// <summary>Tells each rank who sends to it, by summing a matrix of bits with a row for each receiver.</summary>
    private void Introduce(Message?[] outgoing)
    {
        var wordsPerRow = (size + BitsPerWord - 1) / BitsPerWord;
        pairs ??= GC.AllocateArray<long>(size * wordsPerRow, pinned: true);
        Array.Clear(pairs);
        for (var to = 0; to < size; to++)
        {
            if (outgoing[to] is not null)
            {
                sending.CountSizes[to] = sizeof(int);
                pairs[to * wordsPerRow + rank / BitsPerWord] = 1L << (rank % BitsPerWord);
            }
        }

        complete(mpi.StartSum(pairs, communicator));
        for (var source = 0; source < size; source++)
        {
            if (((pairs[rank * wordsPerRow + source / BitsPerWord] >> (source % BitsPerWord)) & 1) != 0)
            {
                receiving.CountSizes[source] = sizeof(int);
            }
        }
    }

    /// <summary>The arguments of the two calls that describe what is sent, or what is received.</summary>
    private sealed class Side(MpiCalls mpi, int size)
    {
        /// <summary>The length of each rank's message.</summary>
        public int[] Counts { get; } = GC.AllocateArray<int>(size, pinned: true);

        /// <summary>The bytes that each rank's count takes on its way: none for a rank that has never had a message.</summary>
        public int[] CountSizes { get; } = GC.AllocateArray<int>(size, pinned: true);

        public ScatteredBuffers Buffers { get; } = new(mpi, size);
    }
}
