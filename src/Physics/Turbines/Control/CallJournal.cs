using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>
/// The inputs of all calls to a controller, without loss. A library's state cannot be read, but replaying its inputs rebuilds it.
/// Each value is stored as the error of a linear prediction of its bits, in as few bytes as that needs, and full pages go to a stream.
/// </summary>
internal sealed class CallJournal(Stream pages, int width)
{
    private const int MaxBytes = 5;
    private readonly byte[] page = new byte[Math.Max(1 << 16, MaxBytes * width)];
    private readonly int[] last = new int[width], change = new int[width];
    private int used, pageCount;

    [MethodImpl(Lanes.Kernel)]
    public void Record(ReadOnlySpan<float> inputs)
    {
        if (used + MaxBytes * width > page.Length)
        {
            Spill();
        }

        (byte[] bytes, int end) = (page, used);
        for (int index = 0; index < inputs.Length; index++)
        {
            int bits = BitConverter.SingleToInt32Bits(inputs[index]), step = bits - last[index], error = step - change[index];
            (last[index], change[index]) = (bits, step);
            uint code = (uint)((error << 1) ^ (error >> 31));
            for (; code >= 0x80; code >>= 7)
            {
                bytes[end++] = (byte)(code | 0x80);
            }

            bytes[end++] = (byte)code;
        }

        used = end;
    }

    /// <summary>Saves the journal; or replaces it with a saved one, handing each call's inputs to <paramref name="replay"/>.</summary>
    public void Sync(StateArchive archive, Action<float[]> replay)
    {
        (int count, int rest) = (pageCount, used);
        archive.Sync("journal pages", ref count);
        byte[] buffer = new byte[page.Length];
        float[] inputs = new float[width];
        pages.Position = 0;
        if (archive.IsRestoring)
        {
            pages.SetLength(0);
            pageCount = 0;
            Array.Clear(last);
            Array.Clear(change);
        }

        for (int index = 0; index < count; index++)
        {
            int length = 0;
            if (!archive.IsRestoring)
            {
                pages.ReadExactly(MemoryMarshal.AsBytes(new Span<int>(ref length)));
                pages.ReadExactly(buffer, 0, length);
            }

            SyncPage(archive.IsRestoring ? page : buffer, length);
            if (archive.IsRestoring)
            {
                Spill();
            }
        }

        SyncPage(page, rest);

        void SyncPage(byte[] bytes, int length)
        {
            archive.Sync("journal page length", ref length);
            archive.Sync("journal page", bytes.AsSpan(0, length));
            for (used = archive.IsRestoring ? 0 : used; archive.IsRestoring && used < length;)
            {
                Decode(inputs);
                replay(inputs);
            }
        }
    }

    private void Decode(float[] inputs)
    {
        for (int index = 0; index < inputs.Length; index++)
        {
            uint code = 0;
            for (int shift = 0; shift == 0 || page[used - 1] >= 0x80; shift += 7)
            {
                code |= (uint)(page[used++] & 0x7F) << shift;
            }

            change[index] += (int)(code >> 1) ^ -(int)(code & 1);
            inputs[index] = BitConverter.Int32BitsToSingle(last[index] += change[index]);
        }
    }

    private void Spill()
    {
        pages.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in used)));
        pages.Write(page, 0, used);
        (used, pageCount) = (0, pageCount + 1);
    }
}
