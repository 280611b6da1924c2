using System.Buffers;
using System.Runtime.InteropServices;
using ClusterFarm.Comm;
using ClusterFarm.Formats.Wind.Precursors;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Rank.Ambient;

/// <summary>
/// Reads a low-resolution VTK file once between all ranks: each parses a share of its bytes, and sends the values to their owners.
/// </summary>
/// <param name="own">This rank's window of the wind.</param>
/// <param name="windows">The window of every rank.</param>
internal sealed class SharedSnapshot(Communicator world, VtkSeries series, SnapshotGrid own, GridWindow[] windows)
{
    /// <summary>Values are cut for a rank this many at a time, so that its message grows only as needed.</summary>
    private const int Piece = 1 << 14;

    private readonly ArrayBufferWriter<float> values = new();
    private readonly Message?[] outgoing = new Message?[world.Size];
    private readonly List<Message> incoming = [];
    private bool stopped;

    /// <summary>Parses this rank's share. It involves no other rank, so any thread may do it.</summary>
    public void Parse(int index)
    {
        values.ResetWrittenCount();
        stopped = series.ReadShare(index, world.Rank, world.Size, piece =>
        {
            values.Write(piece);
            return values.WrittenCount < 3 * series.Grid.NodeCount;
        }) >= 0;
    }

    /// <summary>Gives every rank its window of what all have parsed.</summary>
    public void Exchange(int index)
    {
        long first = FindPlace(index);
        for (int rank = 0; rank < windows.Length; rank++)
        {
            Message message = world.Rent();
            for (int start = 0; start < values.WrittenCount && windows[rank].CountX > 0; start += Piece)
            {
                ReadOnlySpan<float> piece = values.WrittenSpan.Slice(start, Math.Min(Piece, values.WrittenCount - start));
                Span<float> room = MemoryMarshal.Cast<byte, float>(message.GetSpan(sizeof(float) * piece.Length));
                message.Advance(sizeof(float) * VtkSeries.Cut(series.Grid, windows[rank], first + start, piece, room));
            }

            outgoing[rank] = message.Length > 0 ? message : null;
            if (message.Length == 0)
            {
                message.Dispose();
            }
        }

        int flags = 0;
        world.AllToAll(outgoing, incoming, ref flags);
        Span<byte> rest = MemoryMarshal.AsBytes(own.Supply(index));
        foreach (Message message in incoming)
        {
            message.Memory.Span.CopyTo(rest);
            rest = rest[message.Length..];
            message.Dispose();
        }
    }

    /// <summary>The place of this rank's first value in the file, from everyone's counts.</summary>
    private long FindPlace(int index)
    {
        ReadOnlySpan<int> counts = world.AllGather([stopped ? ~values.WrittenCount : values.WrittenCount]).All;
        (long place, long total, bool ended) = (0, 0, false);
        for (int rank = 0; rank < counts.Length; rank++)
        {
            // What follows a word that is no number belongs to something else, such as a second field.
            place = rank == world.Rank ? total : place;
            total += ended ? 0 : counts[rank] < 0 ? ~counts[rank] : counts[rank];
            ended |= counts[rank] < 0;
        }

        // The others learn of it in the exchange.
        return total < 3 * series.Grid.NodeCount && world.Rank == 0 ? throw series.Diagnose(index) : place;
    }
}
