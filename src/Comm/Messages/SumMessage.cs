using MessagePack;

namespace ClusterFarm.Comm.Messages;

/// <summary>Partial sums for the owner of planes: a MessagePack array of turbine, slot and integers for each.</summary>
public static class SumMessage
{
    /// <summary>Appends one plane's sums.</summary>
    public static void Write(Message message, int turbine, int slot, ReadOnlySpan<long> sums)
    {
        var writer = new MessagePackWriter(message);
        writer.WriteArrayHeader(2 + sums.Length);
        writer.Write(turbine);
        writer.Write(slot);
        foreach (var sum in sums)
        {
            writer.Write(sum);
        }

        writer.Flush();
    }

    /// <summary>Reads whose sums come next, and how many. The caller then reads that many integers.</summary>
    public static (int Turbine, int Slot, int Count) ReadHeader(ref MessagePackReader reader)
    {
        var count = reader.ReadArrayHeader() - 2;
        return (reader.ReadInt32(), reader.ReadInt32(), count);
    }
}
