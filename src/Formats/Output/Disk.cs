using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ClusterFarm.Formats.Output;

/// <summary>
/// Waits until data is stored. A network file system may report a full disk only then, which .NET's flush ignores.
/// </summary>
internal static unsafe partial class Disk
{
    // EINTR, and the answers of what has nothing to store: EINVAL, EROFS and ENOTSUP
    private const int Interrupted = 4;
    private static readonly int[] Harmless = [22, 30, 95];

    /// <exception cref="IOException">The data may be lost.</exception>
    public static void Store(SafeFileHandle file)
    {
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }

        // Looked up in the whole process, as a site's preloaded I/O library expects.
        var fsync = (delegate* unmanaged<int, int>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "fsync");
        int error;
        do
        {
            error = fsync((int)file.DangerousGetHandle()) == 0 ? 0 : Marshal.GetLastSystemError();
        }
        while (error == Interrupted);

        GC.KeepAlive(file);
        if (error != 0 && !Harmless.Contains(error))
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }
    }

    /// <summary>Stores a folder's list of names, where the system can.</summary>
    public static void StoreFolder(string path)
    {
        if (OperatingSystem.IsLinux() && Open(path, 0) is >= 0 and var descriptor)
        {
            using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
            Store(folder);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
