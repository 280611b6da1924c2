using System.Numerics;

namespace ClusterFarm.Comm;

/// <summary>
/// One rank's spare messages and pinned buffers. Buffers are kept by size, in powers of two, so that one large message does not
/// make all of them large. Any thread may return a message.
/// </summary>
internal sealed class MessagePool
{
    private const int SmallestPower = 12;
    private const int LargestPower = 30;

    private readonly Lock gate = new();
    private readonly Stack<byte[]>?[] buffers = new Stack<byte[]>?[LargestPower + 1];
    private Message? spare;

    public Message Rent()
    {
        lock (gate)
        {
            var message = spare ?? new Message(this);
            spare = message.Next;
            message.MarkRented();
            return message;
        }
    }

    public void Return(Message message, byte[] buffer)
    {
        lock (gate)
        {
            message.Next = spare;
            spare = message;
            Keep(buffer);
        }
    }

    /// <summary>Exchanges a buffer for one of at least <paramref name="needed"/> bytes that starts with the same content.</summary>
    public byte[] Grow(byte[] buffer, int used, long needed)
    {
        if (needed > 1 << LargestPower)
        {
            throw new InsufficientMemoryException("A message between two ranks would exceed 1 GiB; use more ranks.");
        }

        var power = Math.Max(SmallestPower, BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)needed)));
        lock (gate)
        {
            var larger = buffers[power] is { Count: > 0 } kept ? kept.Pop() : GC.AllocateUninitializedArray<byte>(1 << power, pinned: true);
            buffer.AsSpan(0, used).CopyTo(larger);
            Keep(buffer);
            return larger;
        }
    }

    private void Keep(byte[] buffer)
    {
        if (buffer.Length > 0)
        {
            (buffers[BitOperations.Log2((uint)buffer.Length)] ??= new()).Push(buffer);
        }
    }
}
