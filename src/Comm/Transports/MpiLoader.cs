using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Transports;

/// <summary>The processes cannot be joined into one run. They cannot talk either, so each works out whether to say so.</summary>
internal sealed class LaunchException(string message, bool speaksHere) : Exception(message)
{
    public bool SpeaksHere => speaksHere;
}

/// <summary>Finds the MPI library that belongs to a launcher, and makes sure that it has joined all the launcher's processes.</summary>
internal static class MpiLoader
{
    /// <summary>The variable that names a site's own library.</summary>
    public const string OverrideVariable = "CLUSTERFARM_MPI_LIBRARY";

    public static IMpi Start(Launcher launcher, string? chosen)
    {
        // The runtime turns these signals into exceptions; the libraries' crash handlers would take them first.
        Posix.SetDefault("UCX_ERROR_SIGNALS", "");
        Posix.SetDefault("OMPI_MCA_opal_signal", "");

        var (name, library) = Load(launcher, chosen);
        IMpi mpi = OpenMpi.Recognises(library) ? new OpenMpi(library) : new Mpich(library);
        if (launcher.Size is { } started ? mpi.Size == started : mpi.Size > launcher.Rank)
        {
            return mpi;
        }

        mpi.Dispose();
        throw new LaunchException(
            $"{launcher.Name} started {launcher.Size?.ToString() ?? "several"} processes, but {name} joined only {mpi.Size}, so they would "
            + $"overwrite each other's files. Use the launcher of that MPI, or set {OverrideVariable} to the launcher's own library.",
            launcher.Rank == 0);
    }

    private static (string Name, nint Library) Load(Launcher launcher, string? chosen)
    {
        string[] names = !string.IsNullOrEmpty(chosen) ? [chosen] : launcher.Family switch
        {
            // The names that a loaded module puts on the library path come before Debian's.
            MpiFamily.Mpich when OperatingSystem.IsWindows() => ["msmpi.dll"],
            MpiFamily.Mpich => ["libmpi.so.12", "libmpi_cray.so.12", "libmpich.so.12", "libmpi.12.dylib"],
            MpiFamily.OpenMpi => ["libmpi.so.40", "libmpi.40.dylib"],
            _ => throw new LaunchException(
                $"srun started {launcher.Size} tasks with no MPI interface, so they would overwrite each other's files. "
                + "Use srun --mpi=pmi2 (MPICH, Intel MPI), srun --mpi=pmix (Open MPI) or mpiexec.",
                launcher.Rank == 0),
        };
        foreach (var name in names)
        {
            if (NativeLibrary.TryLoad(name, out var library) && NativeLibrary.TryGetExport(library, "MPI_Init_thread", out _))
            {
                return (name, library);
            }
        }

        // The library may be missing on some hosts only, so one process on each host speaks.
        throw new LaunchException(
            $"{launcher.Name} started this run, but no MPI library could be loaded on {Environment.MachineName} as "
            + $"{string.Join(" or ", names)}. Load the MPI module, or set {OverrideVariable} to the library's full path.",
            launcher.LocalRank == 0);
    }
}
