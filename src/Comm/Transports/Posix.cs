using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Transports;

/// <summary>What .NET lacks: sleeping for less than a millisecond, and setting a variable that native libraries see.</summary>
internal static partial class Posix
{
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

    /// <summary>Sets an environment variable unless the user has.</summary>
    public static void SetDefault(string name, string value)
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetVariable(name, value, overwrite: 0);
        }
    }

    [LibraryImport("libc", EntryPoint = "usleep")]
    private static partial int SleepMicroseconds(uint microseconds);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);
}
