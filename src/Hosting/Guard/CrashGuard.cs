using System.Runtime.InteropServices;

namespace ClusterFarm.Hosting.Guard;

/// <summary>
/// The process's side of <c>guard.c</c>. A crash of foreign code normally comes back to its caller as a failure, but it may leave a
/// lock held or the heap broken. These members let a program end properly all the same.
/// </summary>
public static unsafe partial class CrashGuard
{
    private const string Library = "clusterfarm-guard";

    private static readonly Lazy<bool> Installation = new(Install);

    /// <summary>
    /// Saves what it can if a thread cannot come back from a crash. It is called, on any thread, once the message is out, and
    /// then the process ends with status 1. Set it before any library is loaded; without it, such a crash takes its course.
    /// A program that sets it is also given a spare heap after a fatal signal, and a minute in which to end.
    /// </summary>
    public static Action? LastResort { get; set; }

    /// <summary>Whether foreign code has crashed in this process, or has tried to end it.</summary>
    public static bool HasSeenCrash => Installation is { IsValueCreated: true, Value: true } && CrashSeen() != 0;

    /// <summary>Whether the guard was built for this machine. The first question installs it.</summary>
    internal static bool IsAvailable => Installation.Value;

    /// <summary>Makes sure that the process ends with a status, even if it hangs or crashes on its way out. Only after a crash.</summary>
    public static void EndWithin(int seconds, int status) => GuardEndWithin(seconds, status);

    [LibraryImport(Library, EntryPoint = "guard_end_within")]
    private static partial void GuardEndWithin(int seconds, int status);

    /// <summary>Loads a library with all its symbols, and redirects its calls of <c>exit</c>. Returns 0 and why, if it cannot.</summary>
    [LibraryImport(Library, EntryPoint = "guard_open", StringMarshalling = StringMarshalling.Utf8)]
    internal static partial nint Open(Guest.State* guest, string path, out nint refusal);

    [LibraryImport(Library, EntryPoint = "guard_close")]
    internal static partial void Close(Guest.State* guest, nint library);

    /// <summary>Calls a procedure with <see cref="Guest.MostArguments"/> pointers. The guest's state tells how that ended.</summary>
    [LibraryImport(Library, EntryPoint = "guard_call")]
    internal static partial void Call(Guest.State* guest, nint procedure, nint* arguments);

    private static bool Install()
    {
        var lastResort = LastResort;
        try
        {
            InstallHandlers(lastResort is null ? null : &ResortToLast);
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            return false;
        }

        if (lastResort is not null)
        {
            new Thread(Watch) { IsBackground = true, Name = "crash guard" }.Start();
        }

        return true;
    }

    [UnmanagedCallersOnly]
    private static void ResortToLast() => LastResort?.Invoke();

    [LibraryImport(Library, EntryPoint = "guard_install")]
    private static partial void InstallHandlers(delegate* unmanaged<void> lastResort);

    [LibraryImport(Library, EntryPoint = "guard_has_seen_crash")]
    private static partial int CrashSeen();

    /// <summary>If a thread fails to come back from a crash: writes the epitaph, calls the last resort and ends the process.</summary>
    [LibraryImport(Library, EntryPoint = "guard_watch")]
    private static partial void Watch();
}
