using ClusterFarm.Formats.Decks;
using ClusterFarm.Hosting;
using ClusterFarm.Hosting.Controllers;

namespace ClusterFarm.Formats.Turbines.Control;

/// <summary>Reads which controller library a ServoDyn file names.</summary>
internal static class ControllerFileReader
{
    /// <summary>Finds the library, its procedure and its input file.</summary>
    public static ControllerFile Read(Deck deck)
    {
        (Entry file, Entry procedure, Entry input) = (deck["DLL_FileName"], deck["DLL_ProcName"], deck["DLL_InFile"]);
        (string path, string name) = (Path.GetFullPath(file.NoteContent(file.File())), procedure.Text());
        string inputPath = input.NoteContent(input.Path());

        // Some controllers read no file, and decks say so with a word that is no file's name.
        if (!Path.Exists(inputPath) && input.Text().Length > 0 && !input.Value.Is("unused") && !input.Value.Is("none"))
        {
            deck.Problems.Advise(
                input.Where,
                $"DLL_InFile = {input.Value.Shown} names {inputPath}, which does not exist, and most controllers stop without their "
                + "input file; give its path from this file's folder, or \"unused\" if the controller reads none");
        }

        LibraryImage image;
        try
        {
            image = new(path);
        }
        catch (UnloadableLibraryException failure)
        {
            throw file.Failure($"cannot be loaded ({failure.Message}); build the controller for this machine, with all that it needs");
        }

        return image.Exports(name)
            ? new(image, name, inputPath)
            : throw procedure.Failure($"is not a symbol of {path}; names are case-sensitive, and a Fortran procedure needs BIND(C)");
    }
}
