using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ClusterFarm.Rank.Restart;

/// <summary>Turns SIGUSR1, SIGTERM and Ctrl-C into a request to stop at the next step. A second Ctrl-C ends the process at once.</summary>
internal sealed class StopSignals : IDisposable
{
    // One key press can arrive twice: from the terminal, and passed on by a launcher.
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private readonly List<PosixSignalRegistration> registrations;
    private volatile bool requested;
    private long? interruptedAt;

    public StopSignals()
    {
        registrations = [Register(PosixSignal.SIGTERM), Register(PosixSignal.SIGINT)];
        if (!OperatingSystem.IsWindows())
        {
            var user1 = (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);
            registrations.Add(Register(user1));
        }

        PosixSignalRegistration Register(PosixSignal signal) => PosixSignalRegistration.Create(signal, Note);
    }

    /// <summary>Whether this process has had a signal. Any one rank's stops them all.</summary>
    public bool Requested => requested;

    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private void Note(PosixSignalContext context)
    {
        requested = true;
        context.Cancel = context.Signal != PosixSignal.SIGINT
            || Stopwatch.GetElapsedTime(interruptedAt ??= Stopwatch.GetTimestamp()) < Echo;
    }
}
