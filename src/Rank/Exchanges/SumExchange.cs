using System.Runtime.InteropServices;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Rank.Simulation;
using MessagePack;

namespace ClusterFarm.Rank.Exchanges;

/// <summary>Sends this rank's partial sums to the planes' owners, and turns the sums that come back into velocities.</summary>
internal sealed class SumExchange(RankShare share, PlaneExchange planes, DomainSweep sweep)
{
    /// <summary>The slot under which a rotor's ambient sums travel.</summary>
    private const int AmbientSlot = -1;

    private const double FarmWindUnit = 1L << 32;
    private readonly AmbientAverager? ambient = share.Domain is { } wind ? new(wind, share.Disks) : null;
    private readonly Message?[] outgoing = new Message?[share.World.Size];

    // For each owned turbine, from its start: the ambient sums, then those of each slot.
    private readonly List<long> totals = [];
    private readonly Dictionary<int, int> starts = [];

    /// <summary>The mean over all rotors of the ambient wind (m/s), where wake-added turbulence needs it.</summary>
    public Vec3 FarmWind { get; private set; }

    public void Send()
    {
        Span<long> sums = stackalloc long[AmbientAverager.SumCount];
        for (var index = 0; index < share.Wakes.Planes.Length; index++)
        {
            ref readonly var plane = ref share.Wakes.Planes[index];
            ref var message = ref outgoing[share.Partition.OwnerOfTurbine(plane.Turbine)];
            if ((plane.Uses & PlaneUses.Ambient) != 0)
            {
                ambient!.Sum(plane, sums);
                SumMessage.Write(message ??= share.World.Rent(), plane.Turbine, AmbientSlot, sums);
            }

            if ((plane.Uses & PlaneUses.Velocity) != 0)
            {
                SumMessage.Write(message ??= share.World.Rent(), plane.Turbine, plane.Slot, sweep.Sums(index));
            }
        }

        for (var rank = 0; rank < outgoing.Length; rank++)
        {
            if (outgoing[rank] is { } message)
            {
                outgoing[rank] = null;
                share.World.Send(rank, Tag.Sums, message);
            }
        }
    }

    public void Receive(int level)
    {
        var length = 0;
        foreach (var turbine in share.Turbines)
        {
            starts[turbine.Index] = length;
            length += AmbientAverager.SumCount + turbine.Wake.Count * PlaneAverager.SumCount;
        }

        CollectionsMarshal.SetCount(totals, length);
        CollectionsMarshal.AsSpan(totals).Clear();
        foreach (var rank in planes.Averagers)
        {
            using var message = share.World.Receive(rank, Tag.Sums);
            for (var reader = new MessagePackReader(message.Memory); !reader.End;)
            {
                var (turbine, slot, count) = SumMessage.ReadHeader(ref reader);
                foreach (ref var total in Totals(turbine, slot)[..count])
                {
                    total += reader.ReadInt64();
                }
            }
        }

        Span<long> wind = [0, 0, 0];
        foreach (var turbine in share.Turbines)
        {
            var mean = Apply(turbine, level);
            for (var axis = 0; axis < 3; axis++)
            {
                wind[axis] += (long)Math.Round(FarmWindUnit * mean[axis]);
            }
        }

        if (share.Turbulence is not null)
        {
            share.World.SumOverRanks(Tag.Sums, wind);
            FarmWind = new Vec3(wind[0], wind[1], wind[2]) / (FarmWindUnit * share.Deck.Turbines.Count);
        }
    }

    private Span<long> Totals(int turbine, int slot) => CollectionsMarshal.AsSpan(totals)[
        (starts[turbine] + (slot == AmbientSlot ? 0 : AmbientAverager.SumCount + slot * PlaneAverager.SumCount))..];

    /// <summary>Gives a wake its inputs, and returns the mean ambient wind at its rotor.</summary>
    private Vec3 Apply(OwnedTurbine turbine, int level)
    {
        var wake = turbine.Wake;
        for (var slot = 0; slot < wake.Count; slot++)
        {
            if (!wake.IsSteered(slot))
            {
                wake.SetVelocity(slot, PlaneAverager.Velocity(Totals(turbine.Index, slot)));
            }
        }

        try
        {
            var (mean, intensity) = AmbientAverager.Statistics(Totals(turbine.Index, AmbientSlot));
            (wake.AmbientSpeed, wake.TurbulenceIntensity) = (mean.Dot(wake.View(turbine.Index, 0).Normal), intensity);
            return mean;
        }
        catch (ModelFailureException failure)
        {
            throw turbine.Blame(failure, share.Time(level));
        }
    }
}
