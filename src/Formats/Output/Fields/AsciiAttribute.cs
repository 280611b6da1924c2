using System.Buffers.Binary;
using System.Numerics;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// Marks a string attribute of a finished HDF5 file as ASCII. PureHDF marks every string as UTF-8, and VTK refuses a data set
/// whose Type is marked so. The layout is that of version 2 object headers in the HDF5 file format specification.
/// </summary>
internal static class AsciiAttribute
{
    // PureHDF writes the headers of the outermost groups last.
    private const int Tail = 4096;

    /// <summary>Marks the last attribute of a name, given with its closing NUL.</summary>
    public static void Mark(Stream file, ReadOnlySpan<byte> name)
    {
        var tail = new byte[Math.Min(Tail, file.Length)].AsSpan();
        file.Seek(-tail.Length, SeekOrigin.End);
        file.ReadExactly(tail);

        // The datatype follows the name; the character set is the high half of its second byte.
        var attribute = tail.LastIndexOf(name);
        tail[attribute + name.Length + 1] &= 0x0F;

        var header = tail[tail[..attribute].LastIndexOf("OHDR"u8)..];
        var sizeLength = 1 << (header[5] & 3);
        var end = 6 + sizeLength + (int)new BigInteger(header.Slice(6, sizeLength), isUnsigned: true);
        BinaryPrimitives.WriteUInt32LittleEndian(header[end..], Checksum(header[..end]));
        file.Seek(-tail.Length, SeekOrigin.End);
        file.Write(tail);
    }

    // Bob Jenkins's lookup3 hash, with a seed of zero
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        Span<uint> state = stackalloc uint[3];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        for (var at = 0; at < bytes.Length; at++)
        {
            if (at > 0 && at % 12 == 0)
            {
                ReadOnlySpan<int> mixing = [4, 6, 8, 16, 19, 4];
                for (var round = 0; round < mixing.Length; round++)
                {
                    ref var previous = ref state[(round + 2) % 3];
                    state[round % 3] = (state[round % 3] - previous) ^ BitOperations.RotateLeft(previous, mixing[round]);
                    previous += state[(round + 1) % 3];
                }
            }

            state[at / 4 % 3] += (uint)bytes[at] << (8 * (at % 4));
        }

        ReadOnlySpan<int> closing = [14, 11, 25, 16, 4, 14, 24];
        for (var round = 0; round < closing.Length; round++)
        {
            var previous = state[(round + 1) % 3];
            state[(round + 2) % 3] = (state[(round + 2) % 3] ^ previous) - BitOperations.RotateLeft(previous, closing[round]);
        }

        return state[2];
    }
}
