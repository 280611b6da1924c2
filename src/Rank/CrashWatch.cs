using System.Runtime.CompilerServices;
using ClusterFarm.Hosting.Guard;

namespace ClusterFarm.Rank;

/// <summary>
/// Ends the program properly after a controller has crashed. A rank normally unwinds and completes its own tables; but the crash may
/// have left a lock held, behind which it, another rank or the C library's own clean-up waits for ever.
/// </summary>
internal static class CrashWatch
{
    // Enough for the run-time libraries to flush the controllers' own files.
    private const int SecondsToExit = 3;

    private static readonly ConditionalWeakTable<IDisposable, object?> Tables = [];

    /// <summary>Runs a command, and returns its exit status.</summary>
    public static int Over(Func<int> command)
    {
        CrashGuard.LastResort = CompleteTables;
        var status = command();
        if (CrashGuard.HasSeenCrash)
        {
            CompleteTables();
            CrashGuard.EndWithin(SecondsToExit, status);
        }

        return status;
    }

    /// <summary>Notes tables that must be completed even if their rank cannot. Disposing of them twice must do no harm.</summary>
    public static void Keep(IDisposable tables) => Tables.AddOrUpdate(tables, null);

    private static void CompleteTables()
    {
        foreach (var (tables, _) in Tables)
        {
            try
            {
                tables.Dispose();
            }
            catch (IOException)
            {
                // The crash is the run's one message, and the other tables can still be saved.
            }
        }
    }
}
