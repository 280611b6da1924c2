using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;
using MessagePack;

namespace ClusterFarm.Engine.Exchanges;

/// <summary>
/// Takes each plane to the ranks that it can touch, in one all-to-all. A plane that stays on its rank is not copied, and one that arrives
/// is read where it lies in its message, which is kept until the next exchange.
/// </summary>
internal sealed unsafe class PlaneExchange(Communicator world, PlaneRouter router, PlaneLayout layout, WakeSet wakes)
{
    private const PlaneUses Averaged = PlaneUses.Velocity | PlaneUses.Ambient;
    private readonly Message?[] outgoing = new Message?[world.Size];
    private readonly int[] lastLength = new int[world.Size];
    private readonly List<Message> incoming = [];

    /// <summary>The other ranks that will answer the last exchange with partial sums.</summary>
    public List<int> Averagers { get; } = [];

    /// <summary>Fills the rank's wake set, and returns the flags of all ranks together.</summary>
    public int Exchange(List<OwnedTurbine> turbines, int flags)
    {
        wakes.Clear();
        Averagers.Clear();
        incoming.ForEach(static message => message.Dispose());
        foreach (var turbine in turbines)
        {
            router.Route(turbine.Index, turbine.Wake);
            for (var position = 0; position < router.Ranks.Length; position++)
            {
                Deliver(router.Ranks[position], router.Needs(position));
            }
        }

        for (var rank = 0; rank < outgoing.Length; rank++)
        {
            if (outgoing[rank] is { } message)
            {
                PlaneMessage.End(message, PlaneView.Overhang);
                lastLength[rank] = message.Length;
            }
        }

        world.AllToAll(outgoing, incoming, ref flags);
        foreach (var message in incoming)
        {
            Unpack(message);
        }

        wakes.Seal();
        return flags;
    }

    private void Deliver(int rank, ReadOnlySpan<PlaneNeed> needs)
    {
        var uses = PlaneUses.None;
        for (var slot = 0; slot < needs.Length; slot++)
        {
            var need = needs[slot];
            uses |= need.Uses;
            if (need.Uses == PlaneUses.None && !need.HasDeficit)
            {
                continue;
            }

            if (rank == world.Rank)
            {
                wakes.Add(router.Planes[slot], need.Uses, router.VolumeAfter(slot));
            }
            else
            {
                var message = outgoing[rank] ??= Rent(lastLength[rank]);
                Pack(message, router.Planes[slot], router.Planes[Math.Min(slot + 1, needs.Length - 1)], need);
            }
        }

        if (rank != world.Rank && (uses & Averaged) != 0 && !Averagers.Contains(rank))
        {
            Averagers.Add(rank);
        }
    }

    /// <summary>A message with room for about as much as last time, so that it is not copied as it grows.</summary>
    private Message Rent(int expected)
    {
        var message = world.Rent();
        message.GetSpan(expected + expected / 16);
        return message;
    }

    private void Pack(Message message, in PlaneView plane, in PlaneView next, PlaneNeed need)
    {
        var (firstColumn, firstRow, columns, rows) = need.Window;
        var profiles = need.HasDeficit ? 2 * layout.ProfileLength : 0;
        var header = new PlaneHeader(
            plane.Turbine, plane.Slot, (int)need.Uses, (plane.Centre.X, plane.Centre.Y, plane.Centre.Z),
                (plane.Normal.X, plane.Normal.Y, plane.Normal.Z),
            plane.WakeDiameter, plane.Scale, (firstColumn, firstRow, columns, rows));
        var room = PlaneMessage.Write(message, header, profiles + layout.GridCount * columns * rows);
        new ReadOnlySpan<float>(plane.Profiles, profiles).CopyTo(room);
        plane.CopyGrids(need.Window, layout.GridCount, next, room[profiles..]);
    }

    private void Unpack(Message message)
    {
        var reader = new MessagePackReader(message.Memory);
        while (PlaneMessage.TryRead(ref reader, out var plane, out var deficit))
        {
            var values = (float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(deficit));
            wakes.Add(new()
            {
                Turbine = plane.Turbine,
                Slot = plane.Slot,
                Uses = (PlaneUses)plane.Uses,
                Centre = new(plane.Centre.X, plane.Centre.Y, plane.Centre.Z),
                Normal = new(plane.Normal.X, plane.Normal.Y, plane.Normal.Z),
                WakeDiameter = plane.Diameter,
                Scale = plane.Scale,
                Profiles = values,
                Grids = values + 2 * layout.ProfileLength,
                GridStride = plane.Window.Columns * plane.Window.Rows,
                Window = new(plane.Window.FirstColumn, plane.Window.FirstRow, plane.Window.Columns, plane.Window.Rows),
            });
        }
    }
}
