using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Transports;

/// <summary>What .NET lacks: short and slack sleeps, variables that native libraries see, limits, and control of inherited files.</summary>
internal static partial class Posix
{
    private const int SetTimerSlack = 29, SetDescriptorFlags = 2, CloseOnExec = 1, StandardError = 2, AddressSpace = 9;

    public static void Sleep(TimeSpan duration)
    {
        if (OperatingSystem.IsWindows())
        {
            Thread.Sleep(duration);
        }
        else
        {
            _ = SleepMicroseconds((uint)duration.TotalMicroseconds);
        }
    }

    /// <summary>Lets this thread's sleeps overrun by up to a time, on Linux. Zero restores the default.</summary>
    public static void AllowOversleeping(TimeSpan slack)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = ControlProcess(SetTimerSlack, (nint)slack.TotalNanoseconds, 0, 0, 0);
        }
    }

    /// <summary>Sets an environment variable unless the user has.</summary>
    public static void SetDefault(string name, string value)
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetVariable(name, value, overwrite: 0);
        }
    }

    /// <summary>Keeps all open files but the three standard ones from the programs that this process starts, on Linux.</summary>
    public static void PassOnStandardFilesOnly()
    {
        foreach (var entry in Directory.GetFileSystemEntries("/proc/self/fd"))
        {
            if (int.TryParse(Path.GetFileName(entry), out var descriptor) && descriptor > StandardError)
            {
                _ = ControlFile(descriptor, SetDescriptorFlags, CloseOnExec);
            }
        }
    }

    /// <summary>The limit on this process's address space in bytes, on Linux; the largest number if there is none.</summary>
    public static unsafe ulong AddressLimit()
    {
        var softAndHard = stackalloc nuint[2];
        return OperatingSystem.IsLinux() && GetLimit(AddressSpace, softAndHard) == 0 ? softAndHard[0] : ulong.MaxValue;
    }

    /// <summary>The path of the library that holds a function, where the system tells.</summary>
    public static unsafe string? FileOf(nint function)
    {
        // Dl_info has four pointers, the path first. Before glibc 2.34, dladdr is in a library that the runtime has loaded.
        var info = stackalloc nint[4];
        return NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "dladdr", out var describe)
            && ((delegate* unmanaged<nint, nint*, int>)describe)(function, info) != 0 ? Marshal.PtrToStringUTF8(info[0]) : null;
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static unsafe partial int GetLimit(int resource, nuint* softAndHard);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int ControlFile(int descriptor, int command, int value);

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int ControlProcess(int option, nint value, nint third, nint fourth, nint fifth);

    [LibraryImport("libc", EntryPoint = "usleep")]
    private static partial int SleepMicroseconds(uint microseconds);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);
}
