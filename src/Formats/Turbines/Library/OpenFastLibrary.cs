using System.Runtime.InteropServices;

namespace ClusterFarm.Formats.Turbines.Library;

/// <summary>The external-inflow interfaces of OpenFAST that ClusterFarm drives.</summary>
public enum LibraryInterface
{
    /// <summary>Release 3.5: the <c>FAST_OpFM</c> routines.</summary>
    OpenFoam,

    /// <summary>Releases 4.1 to 5.0: the <c>FAST_ExtInfw</c> and <c>FAST_CFD</c> routines.</summary>
    ExternalInflow,
}

/// <summary>The user's OpenFAST library, and how to start a process that runs one turbine in it.</summary>
/// <param name="WorkerCommand">The program, and any arguments, that calls <see cref="LibraryWorker.Serve"/>.</param>
public sealed record OpenFastLibrary(string Path, LibraryInterface Interface, IReadOnlyList<string> WorkerCommand)
{
    private const string Remedy = "give --openfast-library the libopenfastlib of OpenFAST 3.5, or of 4.1 to 5.0";

    /// <summary>Loads the library to tell its interface from its symbols, without calling it. A wrong one is an input error.</summary>
    public static OpenFastLibrary Open(string path, IReadOnlyList<string> workerCommand)
    {
        var where = new Location(path);
        if (OperatingSystem.IsWindows() || !File.Exists(path))
        {
            throw new InputException(where,
                File.Exists(path) ? "--openfast-library is not available on Windows" : $"there is no such file; {Remedy}");
        }

        var fullPath = System.IO.Path.GetFullPath(path);
        nint handle;
        try
        {
            handle = NativeLibrary.Load(fullPath);
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // The loader's own words come last, after .NET's advice to programmers.
            var cause = failure.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)[^1];
            throw new InputException(where, $"this file cannot be loaded ({cause}); {Remedy}, with what it needs on LD_LIBRARY_PATH");
        }

        // It stays loaded: the Fortran and OpenMP run-time libraries that it brings do not always survive being unloaded.
        return new(fullPath, Identify(name => NativeLibrary.TryGetExport(handle, name, out _), where), workerCommand);
    }

    /// <summary>The names of the routines that initialise, give the first solution and step.</summary>
    internal static (string Initialise, string Start, string Step) Routines(LibraryInterface kind) => kind == LibraryInterface.OpenFoam
        ? ("FAST_OpFM_Init", "FAST_OpFM_Solution0", "FAST_OpFM_Step")
        : ("FAST_ExtInfw_Init", "FAST_CFD_Solution0", "FAST_CFD_Step");

    /// <summary>The symbols that GNU and Intel Fortran give a module's procedure.</summary>
    internal static string[] ModuleSymbols(string module, string procedure) => [$"__{module}_MOD_{procedure}", $"{module}_mp_{procedure}_"];

    private static LibraryInterface Identify(Predicate<string> exports, Location where)
    {
        var kind = exports("FAST_OpFM_Init") ? LibraryInterface.OpenFoam : LibraryInterface.ExternalInflow;
        var (initialise, start, step) = Routines(kind);
        string[] needed = [initialise, start, step, "FAST_AllocateTurbines", "FAST_End", "FAST_DeallocateTurbines"];
        if (Array.Find(needed, name => !exports(name)) is { } lost)
        {
            throw new InputException(where, $"this library has no routine {lost}; {Remedy}");
        }

        // These releases have the same routines with other arguments. They are known by modules that came or went with the change.
        var superController = Array.Exists(ModuleSymbols("sc_dataex", "sc_dx_init"), exports);
        var flowField = Array.Exists(ModuleSymbols("ifw_flowfield", "ifw_flowfield_getvelacc"), exports);
        var oldInflow = Array.Exists(ModuleSymbols("inflowwind", "inflowwind_init"), exports) && !flowField;
        var other = oldInflow ? "a release before 3.5" : kind == LibraryInterface.ExternalInflow && superController ? "release 4.0" : null;
        return other is null ? kind : throw new InputException(where, $"this is {other}, whose {initialise} has other arguments; {Remedy}");
    }
}
