namespace ClusterFarm.Comm.Transports;

/// <summary>
/// One side of MPI_Ialltoallw for messages that lie anywhere in memory, so that none is copied. Its displacements have only 32 bits,
/// so each message is instead one item of a datatype that holds the message's distance from a common base.
/// </summary>
internal sealed unsafe class ScatteredBuffers(MpiCalls mpi, int size)
{
    /// <summary>The items for each rank: one or none.</summary>
    public int[] Items { get; } = GC.AllocateArray<int>(size, pinned: true);

    /// <summary>All zero.</summary>
    public int[] Displacements { get; } = GC.AllocateArray<int>(size, pinned: true);

    /// <summary>Each rank's datatype, packed at the width of the library's handles.</summary>
    public byte[] Types { get; } = GC.AllocateArray<byte>(size * mpi.Handles.Width, pinned: true);

    /// <summary>Any address would do that the other side does not have, since some libraries take equal ones to mean in place.</summary>
    public nint Base => MpiCalls.Address<int>(Items);

    public void Describe(Message?[] messages)
    {
        for (var rank = 0; rank < size; rank++)
        {
            var type = mpi.Handles.Byte;
            Items[rank] = 0;
            if (messages[rank] is { Length: > 0 } message)
            {
                type = mpi.CreateBlock(message.Address - Base, message.Length);
                Items[rank] = 1;
            }

            // On x86-64 and Arm the low bytes come first.
            new ReadOnlySpan<byte>(&type, mpi.Handles.Width).CopyTo(Types.AsSpan(rank * mpi.Handles.Width));
        }
    }

    /// <summary>Frees the datatypes, once the transfer is complete.</summary>
    public void Release()
    {
        for (var rank = 0; rank < size; rank++)
        {
            if (Items[rank] > 0)
            {
                mpi.FreeType(Types.AsSpan(rank * mpi.Handles.Width));
            }
        }
    }
}
