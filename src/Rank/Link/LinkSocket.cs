using System.Buffers;
using System.Buffers.Binary;
using System.Diagnostics;
using System.Net.Sockets;
using ClusterFarm.Formats;

namespace ClusterFarm.Rank.Link;

/// <summary>
/// Rank 0's end of the Unix socket to a driving program. A message is its length in four bytes, low first, and then itself.
/// </summary>
internal sealed class LinkSocket : IDisposable
{
    private const int LongestRequest = 64 << 20;

    /// <summary>How often a wait looks whether the run has been told to stop.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a wait stays awake. A control loop's next request comes sooner, and waking a core can take as long.</summary>
    private static readonly TimeSpan Alertness = TimeSpan.FromMicroseconds(400);

    private readonly Socket socket = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly ArrayBufferWriter<byte> outgoing = new();
    private byte[] incoming = new byte[1024];

    /// <summary>Connects to a socket that listens already.</summary>
    public LinkSocket(string path)
    {
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(path));
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            socket.Dispose();
            throw new InputException(
                new("--serve"), $"nothing listens at {path} on {Environment.MachineName}; rank 0 must run on the driving program's host");
        }
    }

    /// <summary>Whether the other end has closed the socket, or died.</summary>
    public bool HasGone => socket.Poll(TimeSpan.Zero, SelectMode.SelectRead) && socket.Available == 0;

    /// <summary>Waits for a request. It is empty if the other end has gone, or the run is to stop.</summary>
    public ReadOnlySpan<byte> Receive(Func<bool> mustStop)
    {
        for (var since = Stopwatch.GetTimestamp(); socket.Available == 0 && Stopwatch.GetElapsedTime(since) < Alertness;)
        {
            Thread.Yield();
        }

        while (!socket.Poll(Glance, SelectMode.SelectRead))
        {
            if (mustStop())
            {
                return [];
            }
        }

        if (!Fill(sizeof(int)))
        {
            return [];
        }

        var length = BinaryPrimitives.ReadInt32LittleEndian(incoming);
        if (length is < 0 or > LongestRequest)
        {
            throw new InputException(new("--serve"), $"a request of {(uint)length} bytes is too long; send at most {LongestRequest}");
        }

        incoming = incoming.Length < length ? new byte[2 * length] : incoming;
        return Fill(length) ? incoming.AsSpan(0, length) : [];
    }

    /// <summary>Sends a message. If the other end has gone, the next <see cref="Receive"/> tells.</summary>
    public void Send(ReadOnlySpan<byte> message)
    {
        outgoing.ResetWrittenCount();
        BinaryPrimitives.WriteInt32LittleEndian(outgoing.GetSpan(sizeof(int)), message.Length);
        outgoing.Advance(sizeof(int));
        outgoing.Write(message);
        socket.Send(outgoing.WrittenSpan, SocketFlags.None, out _);
    }

    public void Dispose() => socket.Dispose();

    private bool Fill(int length)
    {
        for (int filled = 0, count; filled < length; filled += count)
        {
            if ((count = socket.Receive(incoming.AsSpan(filled, length - filled), SocketFlags.None, out _)) <= 0)
            {
                return false;
            }
        }

        return true;
    }
}
