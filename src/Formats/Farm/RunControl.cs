using ClusterFarm.Formats.Decks;
using ClusterFarm.Hosting;
using ClusterFarm.Hosting.Controllers;
using ClusterFarm.Physics.FarmControl;

namespace ClusterFarm.Formats.Farm;

/// <summary>The switches of the primary file that concern the run as a whole.</summary>
internal sealed record RunControl(
    bool Echoes, bool Summarises, bool AbortsOnWarning, double CheckpointTime, string? SuperController, bool SharesSea,
    SharedMooringSettings? SharedMooring, FollowingParameters? Following)
{
    public static RunControl Read(Deck deck, Version release)
    {
        Entry abort = deck["AbortLevel"];
        string level = abort.Note(abort.Value.Text.Trim().ToUpperInvariant());
        if (level is not ("WARNING" or "SEVERE" or "FATAL"))
        {
            abort.Error("must be WARNING, SEVERE or FATAL");
        }

        bool offshore = release >= new Version(3, 3);
        bool controlled = deck.Line("UseSC", release < new Version(4, 1))?.Flag() ?? false;
        bool moored = deck.Line("Mod_SharedMooring", offshore)?.Switch(0, 3) == 3;
        return new(
            deck["Echo"].Flag(),
            deck["SumPrint"].Flag(),
            level == "WARNING",
            deck["ChkptTime"].Real(Bounds.Positive),
            controlled ? deck.Problems.Try(() => deck["SC_FileName"].NoteContent(Library(deck["SC_FileName"]))) : null,
            deck.Line("Mod_WaveField", offshore)?.Switch(1, 2) == 2,
            moored ? deck.Problems.Try(() => ReadMooring(deck, release)) : null,
            FollowingReader.Read(deck));
    }

    private static SharedMooringSettings ReadMooring(Deck deck, Version release) => new(
        deck["SharedMoorFile"].File(), deck["DT_Mooring"].Real(Bounds.AtLeast(1e-6)),
        deck.Line("WrMooringVis", release.Major >= 4)?.Flag() ?? false);

    private static string Library(Entry name)
    {
        string path = name.File();
        using FileStream stream = DeckPath.OpenRead(path, name.Where);
        if (!OperatingSystem.IsWindows() && stream.ReadByte() == 'M' && stream.ReadByte() == 'Z')
        {
            throw name.Failure("is a Windows library; build the super controller for this system, as a .so file");
        }

        path = Path.GetFullPath(path);
        LibraryImage library;
        try
        {
            library = new(path);
        }
        catch (UnloadableLibraryException failure)
        {
            throw name.Failure(
                $"cannot be loaded ({failure.Message}); name a shared library built for this machine, whose own libraries can be found");
        }

        var procedures = ReplayedSuperController.Procedures;
        string? missing = procedures.FirstOrDefault(procedure => !library.Exports(procedure));
        return missing is null ? path : throw name.Failure($"lacks {missing}; export {string.Join(", ", procedures)}");
    }
}
