using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;

namespace ClusterFarm.Comm.Messages;

/// <summary>Arrays whose layout both sides know, as MessagePack binaries that are written and read in place.</summary>
public static class Payload
{
    /// <summary>Appends an array, and returns the room for it, which is to be filled before the next write.</summary>
    public static Span<T> Append<T>(Message message, int count) where T : unmanaged
    {
        var bytes = checked(count * Unsafe.SizeOf<T>());
        var writer = new MessagePackWriter(message);
        writer.WriteBinHeader(bytes);
        writer.Flush();
        var room = message.GetSpan(bytes)[..bytes];
        message.Advance(bytes);
        return MemoryMarshal.Cast<byte, T>(room);
    }

    /// <summary>The array in a message that holds just one.</summary>
    public static ReadOnlySpan<T> Read<T>(Message message) where T : unmanaged =>
        MemoryMarshal.Cast<byte, T>(new MessagePackReader(message.Memory).ReadBytes()!.Value.FirstSpan);

    /// <summary>Sends one array.</summary>
    public static void SendArray<T>(this Communicator communicator, int to, Tag tag, ReadOnlySpan<T> values) where T : unmanaged
    {
        var message = communicator.Rent();
        values.CopyTo(Append<T>(message, values.Length));
        communicator.Send(to, tag, message);
    }

    /// <summary>Waits for one array.</summary>
    public static void ReceiveArray<T>(this Communicator communicator, int from, Tag tag, Span<T> values) where T : unmanaged
    {
        using var message = communicator.Receive(from, tag);
        Read<T>(message).CopyTo(values);
    }
}
