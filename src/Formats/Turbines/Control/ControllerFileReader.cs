using ClusterFarm.Formats.Decks;
using ClusterFarm.Hosting;
using ClusterFarm.Hosting.Controllers;

namespace ClusterFarm.Formats.Turbines.Control;

/// <summary>Reads which controller library a ServoDyn file names.</summary>
internal static class ControllerFileReader
{
    /// <summary>Finds the library, its procedure and its input file.</summary>
    public static ControllerFile Read(Deck deck, Version release)
    {
        int messageLength = release >= new Version(4, 1) ? 8197 : 1025;
        (Entry file, Entry procedure, Entry input) = (deck["DLL_FileName"], deck["DLL_ProcName"], deck["DLL_InFile"]);
        (string path, string name) = (Path.GetFullPath(file.NoteContent(file.File())), procedure.Text());
        string inputPath = input.NoteContent(InputPath(input));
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
            ? new(image, name, inputPath, messageLength)
            : throw procedure.Failure($"is not a symbol of {path}; names are case-sensitive, and a Fortran procedure needs BIND(C)");
    }

    /// <summary>The name of the library's file, if any mode calls it. For turbines whose ServoDyn file is OpenFAST's to read.</summary>
    public static string? Name(Deck deck)
    {
        string[] modes = ["PCMode", "VSContrl", "HSSBrMode", "YCMode", "AfCmode", "CCmode"];
        if (!Array.Exists(modes, mode => deck.Find(mode)?.Whole() == ServoDynFile.FromLibrary))
        {
            return null;
        }

        InputPath(deck["DLL_InFile"]);
        return Path.GetFileName(deck["DLL_FileName"].Path());
    }

    private static string InputPath(Entry input)
    {
        // Some controllers read no file, and decks say so with a word that is no file's name.
        string path = input.Path();
        if (!Path.Exists(path) && input.Text().Length > 0 && !input.Value.Is("unused") && !input.Value.Is("none"))
        {
            input.Deck.Problems.Advise(
                input.Where,
                $"DLL_InFile = {input.Value.Shown} names {path}, which does not exist, and most controllers stop without their "
                + "input file; give its path from this file's folder, or \"unused\" if the controller reads none");
        }

        return path;
    }
}
