using ClusterFarm.Formats.Decks;
using ClusterFarm.Hosting;
using ClusterFarm.Hosting.Controllers;

namespace ClusterFarm.Formats.Turbines.Control;

/// <summary>Reads which controller library a ServoDyn file names.</summary>
internal static class ControllerFileReader
{
    /// <summary>Finds the library and its procedure, and records an error if either is missing.</summary>
    public static ControllerFile Read(Deck deck)
    {
        (Entry file, Entry procedure, Entry input) = (deck["DLL_FileName"], deck["DLL_ProcName"], deck["DLL_InFile"]);
        ControllerFile library = new(Path.GetFullPath(file.NoteContent(file.File())), procedure.Text(), input.NoteContent(input.Path()));
        try
        {
            // The original stays loaded, and with it the libraries that it finds beside itself, which its copies could not.
            procedure.Require(
                ForeignLibrary.Load(library.Path).Exports(library.Procedure),
                $"is not a symbol of {library.Path}; names are case-sensitive, and a Fortran procedure needs BIND(C)");
        }
        catch (UnloadableLibraryException failure)
        {
            file.Error($"cannot be loaded ({failure.Message}); build the controller for this machine");
        }

        return library;
    }
}
