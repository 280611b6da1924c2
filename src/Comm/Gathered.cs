using System.Runtime.InteropServices;

namespace ClusterFarm.Comm;

/// <summary>The ranks' values after a gather. They last until the communicator's next collective operation.</summary>
public readonly ref struct Gathered<T> where T : unmanaged
{
    private readonly ReadOnlySpan<byte> bytes;
    private readonly ReadOnlySpan<int> starts;

    internal Gathered(ReadOnlySpan<byte> bytes, ReadOnlySpan<int> starts)
    {
        this.bytes = bytes;
        this.starts = starts;
    }

    /// <summary>All values, in the order of their ranks.</summary>
    public ReadOnlySpan<T> All => MemoryMarshal.Cast<byte, T>(bytes);

    /// <summary>One rank's values.</summary>
    public ReadOnlySpan<T> this[int rank] => MemoryMarshal.Cast<byte, T>(bytes[starts[rank]..starts[rank + 1]]);
}
