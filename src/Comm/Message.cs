using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ClusterFarm.Comm;

/// <summary>A pooled, growable, pinned buffer. Its holder either sends it or disposes of it, and does not touch it afterwards.</summary>
public sealed class Message : IBufferWriter<byte>, IDisposable
{
    private readonly MessagePool pool;
    private byte[] buffer = [];
    private bool rented;

    internal Message(MessagePool pool) => this.pool = pool;

    /// <summary>The rank that sent it.</summary>
    public int Source { get; internal set; }

    /// <summary>The number of bytes written.</summary>
    public int Length { get; private set; }

    /// <summary>The bytes written.</summary>
    public ReadOnlyMemory<byte> Memory => buffer.AsMemory(0, Length);

    /// <summary>Its tag and its communicator's context in one number, which is its tag for MPI.</summary>
    internal int Label { get; set; }

    internal Span<byte> Written => buffer.AsSpan(0, Length);

    /// <summary>The link of whichever queue holds the message, so that queues need no storage of their own.</summary>
    internal Message? Next { get; set; }

    internal unsafe nint Address => (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(buffer));

    /// <inheritdoc/>
    public void Advance(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)(buffer.Length - Length));
        Length += count;
    }

    /// <inheritdoc/>
    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        Reserve(sizeHint);
        return buffer.AsMemory(Length);
    }

    /// <inheritdoc/>
    public Span<byte> GetSpan(int sizeHint = 0)
    {
        Reserve(sizeHint);
        return buffer.AsSpan(Length);
    }

    /// <summary>Returns the message to its pool.</summary>
    public void Dispose()
    {
        if (rented)
        {
            var used = buffer;
            (buffer, Length, rented) = ([], 0, false);
            pool.Return(this, used);
        }
    }

    /// <summary>Appends bytes that are yet to be filled in.</summary>
    internal Span<byte> Extend(int count)
    {
        var room = GetSpan(count)[..count];
        Length += count;
        return room;
    }

    /// <summary>Empties the message, and keeps its buffer.</summary>
    internal void Clear()
    {
        Length = 0;

        // MPI may object to two empty messages that have the same address.
        Reserve(1);
    }

    internal void MarkRented() => (rented, Next) = (true, null);

    private void Reserve(int count)
    {
        ObjectDisposedException.ThrowIf(!rented, this);
        var needed = (long)Length + Math.Max(count, 1);
        if (needed > buffer.Length)
        {
            buffer = pool.Grow(buffer, Length, needed);
        }
    }
}
