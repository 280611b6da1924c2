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

    private const string SlurmChoices =
        "srun --mpi=pmi2 (MPICH, Intel MPI), --mpi=pmix (Open MPI) or --mpi=cray_shasta (Cray MPICH), which SLURM_MPI_TYPE also sets";

    public static IMpi Start(Launcher launcher, string? chosen)
    {
        // The runtime turns these signals into exceptions; the libraries' crash handlers would take them first.
        Posix.SetDefault("UCX_ERROR_SIGNALS", "");
        Posix.SetDefault("OMPI_MCA_opal_signal", "");

        var (name, library) = Load(launcher, chosen);
        if (!BinaryInterface.TryRecognise(library, out var family, out var objection))
        {
            throw new LaunchException(
                $"{name} cannot be used, since {objection}. Set {OverrideVariable} to a library of MPI 3 or later with the interface of "
                + "MPICH (libmpi.so.12, which Intel MPI, MVAPICH and Cray MPICH have too) or of Open MPI (libmpi.so.40).",
                launcher.LocalRank == 0);
        }

        IMpi mpi = family == MpiFamily.OpenMpi ? new OpenMpi(library) : new Mpich(library);
        if (launcher.IsJoinedBy(mpi.Size))
        {
            return mpi;
        }

        mpi.Dispose();
        throw new LaunchException(
            $"{launcher.Name} started {launcher.Size?.ToString() ?? "several"} processes, but {name} joined only {mpi.Size}, so they would "
            + $"overwrite each other's files. Use that MPI's own mpiexec, or {SlurmChoices}; "
            + $"or set {OverrideVariable} to the launcher's own library.",
            launcher.SpeaksOfMismatch);
    }

    /// <summary>The names to try. Those that a loaded module has put on the library path come before the system's.</summary>
    internal static string[] Candidates(IEnumerable<MpiFamily> families, string? libraryPath)
    {
        var folders = (libraryPath ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries);
        return [.. families.SelectMany(Names).OrderBy(name => !Array.Exists(folders, folder => File.Exists(Path.Combine(folder, name))))];

        static string[] Names(MpiFamily family) => family switch
        {
            MpiFamily.Mpich when OperatingSystem.IsWindows() => ["msmpi.dll"],
            MpiFamily.Mpich when OperatingSystem.IsMacOS() => ["libmpi.12.dylib"],
            MpiFamily.Mpich => ["libmpi.so.12", "libmpi_cray.so.12", "libmpi_gnu.so.12", "libmpi_intel.so.12", "libmpich.so.12"],
            _ => [OperatingSystem.IsMacOS() ? "libmpi.40.dylib" : "libmpi.so.40"],
        };
    }

    private static (string Name, nint Library) Load(Launcher launcher, string? chosen)
    {
        var names = string.IsNullOrEmpty(chosen)
            ? Candidates(launcher.Families, Environment.GetEnvironmentVariable("LD_LIBRARY_PATH"))
            : [chosen];
        if (names.Length == 0)
        {
            throw new LaunchException(
                $"srun started {launcher.Size} tasks with no MPI interface, so they would overwrite each other's files. "
                + $"Use mpiexec, or {SlurmChoices}.",
                launcher.Rank == 0);
        }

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
