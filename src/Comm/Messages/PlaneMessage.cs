using System.Runtime.InteropServices;
using MessagePack;

namespace ClusterFarm.Comm.Messages;

/// <summary>What travels with a wake plane besides its deficit.</summary>
/// <param name="Uses">What the receiver is to do with it.</param>
/// <param name="Scale">A factor on the deficit.</param>
/// <param name="Window">The part of its grids that follows.</param>
public readonly record struct PlaneHeader(
    int Turbine, int Slot, int Uses, (double X, double Y, double Z) Centre, (double X, double Y, double Z) Normal, double Diameter,
    float Scale, (int FirstColumn, int FirstRow, int Columns, int Rows) Window);

/// <summary>
/// The planes for one rank: a MessagePack array for each, whose last item is its deficit as raw floats, then a binary pad. The receiver
/// reads deficits in place, and the pad lets its vector loads overhang the last one.
/// </summary>
public static class PlaneMessage
{
    private const int Items = 16;

    /// <summary>Appends a plane, and returns the room for its deficit, which is to be filled before the next write.</summary>
    public static Span<float> Write(Message message, in PlaneHeader plane, int floats)
    {
        var writer = new MessagePackWriter(message);
        writer.WriteArrayHeader(Items);
        writer.Write(plane.Turbine);
        writer.Write(plane.Slot);
        writer.Write(plane.Uses);
        foreach (var value in (ReadOnlySpan<double>)
            [plane.Centre.X, plane.Centre.Y, plane.Centre.Z, plane.Normal.X, plane.Normal.Y, plane.Normal.Z, plane.Diameter])
        {
            writer.Write(value);
        }

        writer.Write(plane.Scale);
        foreach (var value in (ReadOnlySpan<int>)[plane.Window.FirstColumn, plane.Window.FirstRow, plane.Window.Columns, plane.Window.Rows])
        {
            writer.Write(value);
        }

        writer.Flush();
        return Payload.Append<float>(message, floats);
    }

    /// <summary>Ends a message with a pad of some bytes.</summary>
    public static void End(Message message, int pad) => Payload.Append<byte>(message, pad).Clear();

    /// <summary>Reads the next plane; false at the end.</summary>
    public static bool TryRead(ref MessagePackReader reader, out PlaneHeader plane, out ReadOnlySpan<float> deficit)
    {
        if (reader.NextMessagePackType != MessagePackType.Array)
        {
            plane = default;
            deficit = default;
            return false;
        }

        reader.ReadArrayHeader();
        plane = new(
            reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(),
            (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()),
                (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()),
            reader.ReadDouble(), reader.ReadSingle(), (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()));
        deficit = MemoryMarshal.Cast<byte, float>(reader.ReadBytes()!.Value.FirstSpan);
        return true;
    }
}
