using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ClusterFarm.Tests.Cluster;

/// <summary>Signalling and waiting for the processes that a test has started.</summary>
internal static partial class Processes
{
    public const int Interrupt = 2, Kill = 9, User1 = 10, Terminate = 15, Continue = 18, Stop = 19;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static void RequireRoot(string why) =>
        Skip.IfNot(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, $"Only root can {why}.");

    public static void Signal(int process, int signal) => Assert.Equal(0, Send(process, signal));

    /// <summary>Waits for a condition; one that never comes fails the test.</summary>
    public static void Await(Func<bool> condition, Func<string> what, int pollMilliseconds = 2)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(pollMilliseconds))
        {
            if (clock.Elapsed > Patience)
            {
                Assert.Fail($"Gave up waiting: {what()}");
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Send(int process, int signal);
}
