using System.Runtime.InteropServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// A sweep over a wind field in 4-kB pages spends much of its time on address translation, and Linux gives larger ones if asked.
/// </summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;
    private const int Advice = 14;

    /// <summary>Asks for the whole huge pages within a range of memory. A refusal costs only speed.</summary>
    public static void Request(void* start, long bytes)
    {
        var first = ((long)start + Size - 1) & -Size;
        var end = ((long)start + bytes) & -Size;
        if (end > first && OperatingSystem.IsLinux())
        {
            _ = Advise((nint)first, (nuint)(end - first), Advice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
