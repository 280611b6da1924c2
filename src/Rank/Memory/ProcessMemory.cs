using System.Runtime.InteropServices;

namespace ClusterFarm.Rank.Memory;

/// <summary>Lets this process use as much of its memory limits as it can.</summary>
internal static partial class ProcessMemory
{
    /// <summary>What a process needs beside the case's data: measured as the private memory of a small case's rank.</summary>
    public const double OwnBytes = 20e6;

    /// <summary>The share of a control group's limit that the runtime gives its heap.</summary>
    private const double DefaultHeapShare = 0.75;

    /// <summary>Kept back from the heap in a control group, so that running out is an error and not the kernel's kill.</summary>
    private const double OutsideHeapBytes = 64e6;

    /// <summary>M_ARENA_MAX of glibc.</summary>
    private const int MostArenas = -8;

    /// <summary>Called once, before any thread is started.</summary>
    public static void FitToLimits()
    {
        var limits = MemoryLimits.OfThisProcess();
        if (limits.Exists(limit => limit.Kind == LimitKind.AddressSpace))
        {
            ShareArenas();
        }

        var heap = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (limits.Find(limit => limit.Kind == LimitKind.ControlGroup) is { } group
            && IsHeapFor(group, heap) && group.Bytes - OutsideHeapBytes > heap)
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)(group.Bytes - OutsideHeapBytes));
            GC.RefreshMemoryLimit();
        }
    }

    /// <summary>Whether a heap's limit is the runtime's choice for a control group, or ours, and so not the user's.</summary>
    public static bool IsHeapFor(MemoryLimit group, long heapBytes) => heapBytes >= Math.Floor(DefaultHeapShare * group.Bytes) - 1e6;

    /// <summary>The C library would reserve 64 MB of addresses for each new thread, though few of ours ever call it.</summary>
    private static void ShareArenas()
    {
        try
        {
            _ = SetAllocatorOption(MostArenas, 1);
        }
        catch (EntryPointNotFoundException)
        {
            // Other C libraries than glibc have no arenas.
        }
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetAllocatorOption(int option, int value);
}
