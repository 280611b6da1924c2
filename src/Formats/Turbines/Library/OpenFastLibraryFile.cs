using ClusterFarm.Hosting;
using ClusterFarm.Hosting.OpenFast;

namespace ClusterFarm.Formats.Turbines.Library;

/// <summary>Checks the file that <c>--openfast-library</c> names.</summary>
public static class OpenFastLibraryFile
{
    private const string Remedy = "give --openfast-library the libopenfastlib of OpenFAST 3.5, or of 4.1 to 5.0";

    /// <summary>Tells the library's interface from its symbols, without calling it. A wrong library is an input error.</summary>
    /// <param name="workerCommand">The program, and any arguments, that calls <see cref="LibraryWorker.Serve"/>.</param>
    public static OpenFastLibrary Open(string path, IReadOnlyList<string> workerCommand)
    {
        var where = new Location(path);
        if (OperatingSystem.IsWindows() || !File.Exists(path))
        {
            throw new InputException(where,
                File.Exists(path) ? "--openfast-library is not available on Windows" : $"there is no such file; {Remedy}");
        }

        OpenFastLibrary library;
        try
        {
            library = new(Path.GetFullPath(path), workerCommand);
        }
        catch (UnloadableLibraryException failure)
        {
            throw new InputException(
                where, $"this file cannot be loaded ({failure.Message}); {Remedy}, with what it needs on LD_LIBRARY_PATH");
        }

        if (library.MissingRoutine is { } lost)
        {
            throw new InputException(where, $"this library has no routine {lost}; {Remedy}");
        }

        var other = library.Release switch
        {
            LibraryRelease.Before35 => "a release before 3.5",
            LibraryRelease.Release40 => "release 4.0",
            _ => null,
        };
        return other is null
            ? library
            : throw new InputException(where, $"this is {other}, whose {library.InitialRoutine} has other arguments; {Remedy}");
    }
}
