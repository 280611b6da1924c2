using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Transports;

/// <summary>
/// Makes MPICH's mpiexec pass on an exit status. Up to release 4.0, once it has forwarded a signal, it reports 0 for each process that it
/// collects after the last output stream of that host has closed, so a run that was stopped would pass for one that is done.
/// </summary>
internal static class Hydra
{
    // The shell shares this process's output streams and outlives it. Closing one wakes mpiexec, which collects this process while the
    // other is still open. Input ends a moment before a process can be collected, hence the first pause.
    private const string Outlive = """
        read -r _
        sleep 0.1
        exec >&-
        tries=0
        while kill -0 "$0" 2>/dev/null && [ $((tries += 1)) -le 100 ]; do sleep 0.02; done
        """;

    /// <summary>Leaves a shell behind that holds the output open until mpiexec has the status, for about two seconds at most.</summary>
    public static void KeepExitStatus()
    {
        var self = Environment.ProcessId.ToString(CultureInfo.InvariantCulture);
        try
        {
            // mpiexec leaves second copies of the streams open in each rank.
            Posix.PassOnStandardFilesOnly();

            // The shell's input must stay open until this process ends.
            var shell = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", Outlive, self]) { RedirectStandardInput = true });
            _ = GCHandle.Alloc(shell);
        }
        catch (Exception missing) when (missing is Win32Exception or IOException)
        {
            // With no /proc or no shell, the results are whole all the same and the messages say how the run ended.
        }
    }
}
