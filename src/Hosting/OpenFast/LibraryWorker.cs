using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ClusterFarm.Hosting.OpenFast;

/// <summary>
/// The process that runs one turbine in an OpenFAST library. The library has one step counter, one error state and one copy of each
/// controller's data for a whole process, is not thread-safe, and stops the process on some errors; so each turbine has its own.
/// </summary>
public static partial class LibraryWorker
{
    /// <summary>The argument that makes the program a worker.</summary>
    public const string Argument = "--openfast-worker";

    private const int StandardOutput = 1, StandardError = 2;

    /// <summary>Answers a <see cref="WorkerProcess"/> on the standard streams until they close, and returns the exit status.</summary>
    public static int Serve()
    {
        IgnoreStopRequests();
        using var requests = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
        try
        {
            var setup = LibrarySetup.Read(requests);
            using var replies = new BinaryWriter(TakeStandardOutput(setup.Log));
            using var turbine = new NativeTurbine(setup);
            for (var status = turbine.Initialise(); Reply(replies, status, turbine); status = turbine.Advance())
            {
                for (var axis = 0; axis < 3; axis++)
                {
                    requests.ReadFloats(null).CopyTo(turbine.Wind(axis));
                }

                requests.ReadFloats(null).CopyTo(turbine.Commands);
            }

            return 1;
        }
        catch (IOException)
        {
            // The rank has finished, or has died. Either way the turbine was ended above, and its files are whole.
            return 0;
        }
    }

    private static bool Reply(BinaryWriter replies, LibraryStatus status, NativeTurbine turbine)
    {
        status.Write(replies);
        if (!status.Failed)
        {
            for (var array = 0; array < LibraryMessages.TurbineArrays; array++)
            {
                replies.WriteFloats(turbine[(TurbineArray)array]);
            }

            replies.WriteFloats(turbine.Measurements);
            replies.WriteFloats(turbine.Channels);
        }

        replies.Flush();
        return !status.Failed;
    }

    // The library prints its progress. That goes to the log, and the replies go where standard output went before.
    private static FileStream TakeStandardOutput(string log)
    {
        var replies = new SafeFileHandle(Duplicate(StandardOutput), ownsHandle: true);
        using var file = File.OpenHandle(log, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        return Duplicate((int)file.DangerousGetHandle(), StandardOutput) >= 0 && Duplicate(StandardOutput, StandardError) >= 0
            ? new(replies, FileAccess.Write, bufferSize: 64 * 1024)
            : throw new IOException($"Cannot print to {log}.");
    }

    // A terminal or a batch system signals every process of a job. It is the rank that decides when the turbine ends.
    private static void IgnoreStopRequests()
    {
        const nint Ignore = 1;
        const int Hangup = 1, Interrupt = 2, Terminate = 15;
        var (user1, user2) = OperatingSystem.IsLinux() ? (10, 12) : (30, 31);
        Array.ForEach([Hangup, Interrupt, Terminate, user1, user2], number => SetHandler(number, Ignore));
    }

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int descriptor, int replaced);

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetHandler(int signal, nint handler);
}
