using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Collectives;

/// <summary>What follows the meeting of a collective operation.</summary>
internal enum Pattern
{
    /// <summary>Nothing.</summary>
    Meeting,
    Sum,
    AllToAll,
    Broadcast,
    Gather,
    AllGather,
    Split,
}

/// <summary>What one rank brings to a collective operation. It outlives the call, which a failure may cut short.</summary>
internal sealed class Contribution(int size, MessagePool pool)
{
    public Pattern Pattern { get; set; }

    /// <summary>The rank that broadcasts or gathers.</summary>
    public int Root { get; set; }

    /// <summary>The values to add, broadcast or gather.</summary>
    public Message Bytes { get; } = pool.Rent();

    public Span<long> Integers => MemoryMarshal.Cast<byte, long>(Bytes.Written);

    /// <summary>The messages of an all-to-all, by receiver. The back end takes them out.</summary>
    public Message?[] Outgoing { get; } = new Message?[size];

    /// <summary>The ranks that a split puts with this one, in rising order.</summary>
    public int[] Members { get; set; } = [];
}

/// <summary>What one rank gets from a collective operation.</summary>
internal sealed class Delivery(int size, MessagePool pool)
{
    /// <summary>The values broadcast or gathered.</summary>
    public Message Bytes { get; } = pool.Rent();

    /// <summary>Where each rank's gathered bytes start, and where the last one's end. Pinned.</summary>
    public int[] Starts { get; } = GC.AllocateArray<int>(size + 1, pinned: true);

    /// <summary>The messages of an all-to-all, in rising order of source.</summary>
    public List<Message> Messages { get; } = [];
}
