using System.Runtime.InteropServices;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics.ArrayEffects;
using MessagePack;

namespace ClusterFarm.Engine.Exchanges;

/// <summary>Sends this rank's partial sums to the planes' owners, and adds up those that come for its own planes.</summary>
internal sealed class SumExchange(Communicator world, Partition partition)
{
    /// <summary>The slot under which a rotor's ambient sums travel.</summary>
    private const int RotorSlot = -1;

    private readonly Message?[] outgoing = new Message?[world.Size];

    // For each owned turbine, from its start: the rotor's sums, then those of each slot.
    private readonly List<long> totals = [];
    private readonly Dictionary<int, int> starts = [];

    /// <summary>Starts the sums on the owned planes at zero.</summary>
    public void Begin(List<OwnedTurbine> turbines)
    {
        var length = 0;
        foreach (var turbine in turbines)
        {
            starts[turbine.Index] = length;
            length += AmbientAverager.SumCount + turbine.Wake.Count * PlaneAverager.SumCount;
        }

        CollectionsMarshal.SetCount(totals, length);
        CollectionsMarshal.AsSpan(totals).Clear();
    }

    /// <summary>Posts this rank's share of the ambient wind around a rotor.</summary>
    public void PostRotor(int turbine, ReadOnlySpan<long> sums) => PostPlane(turbine, RotorSlot, sums);

    /// <summary>Posts this rank's share of the wind on a plane.</summary>
    public void PostPlane(int turbine, int slot, ReadOnlySpan<long> sums)
    {
        if (partition.OwnerOfTurbine(turbine) is var owner && owner == world.Rank)
        {
            sums.CopyTo(OfPlane(turbine, slot));
        }
        else
        {
            SumMessage.Write(outgoing[owner] ??= world.Rent(), turbine, slot, sums);
        }
    }

    /// <summary>Sends what was posted, and waits for the shares of the other ranks that average its planes.</summary>
    public void Exchange(List<int> averagers)
    {
        for (var rank = 0; rank < outgoing.Length; rank++)
        {
            if (outgoing[rank] is { } message)
            {
                outgoing[rank] = null;
                world.Send(rank, Tag.Sums, message);
            }
        }

        foreach (var rank in averagers)
        {
            using var message = world.Receive(rank, Tag.Sums);
            for (var reader = new MessagePackReader(message.Memory); !reader.End;)
            {
                var (turbine, slot, count) = SumMessage.ReadHeader(ref reader);
                foreach (ref var total in OfPlane(turbine, slot)[..count])
                {
                    total += reader.ReadInt64();
                }
            }
        }
    }

    /// <summary>The whole sums around an owned rotor.</summary>
    public Span<long> OfRotor(int turbine) => OfPlane(turbine, RotorSlot);

    /// <summary>The whole sums on an owned plane.</summary>
    public Span<long> OfPlane(int turbine, int slot) => CollectionsMarshal.AsSpan(totals)[
        (starts[turbine] + (slot == RotorSlot ? 0 : AmbientAverager.SumCount + slot * PlaneAverager.SumCount))..];
}
