namespace ClusterFarm.Hosting.OpenFast;

/// <summary>The external-inflow interfaces of OpenFAST that ClusterFarm drives.</summary>
public enum LibraryInterface
{
    /// <summary>Release 3.5: the <c>FAST_OpFM</c> routines.</summary>
    OpenFoam,

    /// <summary>Releases 4.1 to 5.0: the <c>FAST_ExtInfw</c> and <c>FAST_CFD</c> routines.</summary>
    ExternalInflow,
}

/// <summary>The releases of OpenFAST that its symbols tell apart.</summary>
public enum LibraryRelease
{
    /// <summary>It has the routines of 3.5 with other arguments, and cannot be driven.</summary>
    Before35,

    /// <summary>3.5.</summary>
    Release35,

    /// <summary>It has the routines of 4.1 with other arguments, and cannot be driven.</summary>
    Release40,

    /// <summary>4.1 or 4.2.</summary>
    Release41,

    /// <summary>5.0.</summary>
    Release50,

    /// <summary>4.1 or later, from a compiler whose symbols do not say which.</summary>
    From41,
}

/// <summary>The user's OpenFAST library, and how to start a process that runs one turbine in it.</summary>
public sealed class OpenFastLibrary
{
    // It stays loaded: the Fortran and OpenMP run-time libraries that it brings do not always survive being unloaded.
    private readonly ForeignLibrary library;

    /// <summary>Loads the library to read its symbols, without calling it.</summary>
    /// <param name="workerCommand">The program, and any arguments, that calls <see cref="LibraryWorker.Serve"/>.</param>
    /// <exception cref="UnloadableLibraryException">The system refuses it.</exception>
    public OpenFastLibrary(string path, IReadOnlyList<string> workerCommand)
    {
        (Path, WorkerCommand, library) = (path, workerCommand, ForeignLibrary.Load(path));
        Interface = library.Exports("FAST_OpFM_Init") ? LibraryInterface.OpenFoam : LibraryInterface.ExternalInflow;

        // Releases with the same routines are known by modules that came or went when the arguments changed.
        var hasOldInflow = Has("inflowwind", "inflowwind_init") && !Has("ifw_flowfield", "ifw_flowfield_getvelacc");
        Release = hasOldInflow ? LibraryRelease.Before35
            : Interface == LibraryInterface.OpenFoam ? LibraryRelease.Release35
            : Has("sc_dataex", "sc_dx_init") ? LibraryRelease.Release40
            : Has("fast_linear", "init_lin") ? LibraryRelease.Release41
            : Has("fast_funcs", "fast_calcoutput") ? LibraryRelease.Release50
            : LibraryRelease.From41;
    }

    /// <summary>The library's full path.</summary>
    public string Path { get; }

    /// <summary>The routines by which it is driven.</summary>
    public LibraryInterface Interface { get; }

    /// <summary>Its release, as far as its symbols tell.</summary>
    public LibraryRelease Release { get; }

    /// <summary>The name of the routine that sets up a turbine.</summary>
    public string InitialRoutine => Routines(Interface).Initialise;

    /// <summary>The first of the needed routines that it lacks, if any.</summary>
    public string? MissingRoutine
    {
        get
        {
            var (initialise, start, step) = Routines(Interface);
            string[] needed = [initialise, start, step, "FAST_AllocateTurbines", "FAST_End", "FAST_DeallocateTurbines"];
            return Array.Find(needed, name => !library.Exports(name));
        }
    }

    internal IReadOnlyList<string> WorkerCommand { get; }

    /// <summary>The names of the routines that initialise, give the first solution and step.</summary>
    internal static (string Initialise, string Start, string Step) Routines(LibraryInterface kind) => kind == LibraryInterface.OpenFoam
        ? ("FAST_OpFM_Init", "FAST_OpFM_Solution0", "FAST_OpFM_Step")
        : ("FAST_ExtInfw_Init", "FAST_CFD_Solution0", "FAST_CFD_Step");

    /// <summary>The symbols that GNU and Intel Fortran give a module's procedure.</summary>
    internal static string[] ModuleSymbols(string module, string procedure) => [$"__{module}_MOD_{procedure}", $"{module}_mp_{procedure}_"];

    private bool Has(string module, string procedure) => Array.Exists(ModuleSymbols(module, procedure), library.Exports);
}
