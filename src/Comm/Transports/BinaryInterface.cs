using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace ClusterFarm.Comm.Transports;

/// <summary>
/// Tells which handles a library expects, by calls that take none and may come before MPI_Init. A wrong guess would be a crash, so a
/// library must show that it is of a known family.
/// </summary>
internal static unsafe class BinaryInterface
{
    /// <summary>The largest MPI_MAX_LIBRARY_VERSION_STRING of any library.</summary>
    private const int VersionBytes = 8192;

    private static readonly string[] MpichMakes = ["MPICH", "MVAPICH", "Intel(R) MPI", "Microsoft MPI", "ParaStation"];

    private static readonly string[] Exports =
    [
        "MPI_Comm_rank", "MPI_Comm_size", "MPI_Isend", "MPI_Irecv", "MPI_Iprobe", "MPI_Get_count", "MPI_Test", "MPI_Abort", "MPI_Finalize",
        .. MpiCalls.Exports,
    ];

    /// <param name="objection">Why the library cannot be used.</param>
    public static bool TryRecognise(nint library, out MpiFamily family, [NotNullWhen(false)] out string? objection)
    {
        family = OpenMpi.Recognises(library) ? MpiFamily.OpenMpi : MpiFamily.Mpich;
        objection = IsStandard(library) ? "it has the standard binary interface of MPI 5"
            : family == MpiFamily.Mpich && !IsMpich(library) ? "its binary interface is neither MPICH's nor Open MPI's"
            : Array.Find(Exports, name => !Has(library, name)) is { } missing ? $"it lacks {missing}"
            : null;
        return objection is null;
    }

    /// <summary>A library of MPI 5 that has its maker's own interface gives the version as -1.</summary>
    private static bool IsStandard(nint library)
    {
        int major = -1, minor = -1;
        if (NativeLibrary.TryGetExport(library, "MPI_Abi_get_version", out var ask))
        {
            _ = ((delegate* unmanaged<int*, int*, int>)ask)(&major, &minor);
        }

        return major >= 0;
    }

    private static bool IsMpich(nint library)
    {
        if (!NativeLibrary.TryGetExport(library, "MPI_Get_library_version", out var ask))
        {
            return false;
        }

        var text = stackalloc byte[VersionBytes + 1];
        var length = 0;
        _ = ((delegate* unmanaged<byte*, int*, int>)ask)(text, &length);
        var version = Marshal.PtrToStringUTF8((nint)text)!;

        // Before MPI 5, MPICH could be built with a draft of the standard interface, and a translating layer may quote the MPICH behind it.
        var isForeign = Posix.FileOf(ask) is { } file && Path.GetFileName(file).Contains("mpi_abi", StringComparison.Ordinal)
            || version.Contains("trampoline", StringComparison.OrdinalIgnoreCase);
        return !isForeign && Array.Exists(MpichMakes, make => version.Contains(make, StringComparison.Ordinal));
    }

    private static bool Has(nint library, string name) => NativeLibrary.TryGetExport(library, name, out _);
}
