using ClusterFarm.Formats.Checks;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Library;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Physics.Wind;

namespace ClusterFarm.Formats.Farm;

/// <summary>Everything that a run reads, checked. Immutable: all ranks of a process share one.</summary>
public sealed class FarmCase
{
    /// <summary>The primary file.</summary>
    public required FarmDeck Deck { get; init; }

    /// <summary>Each turbine's files. Turbines that name the same file share one instance.</summary>
    public required IReadOnlyList<TurbineDeck> TurbineDecks { get; init; }

    /// <summary>Whether any turbine runs in an OpenFAST library.</summary>
    public bool UsesLibrary => TurbineDecks.Any(turbine => turbine is LibraryTurbineDeck);

    /// <summary>Whether every turbine's state can go into a checkpoint.</summary>
    public bool CanBeSaved => !UsesLibrary;

    /// <summary>The ambient wind.</summary>
    public required AmbientWind Wind { get; init; }

    /// <summary>The box of wake-added turbulence, if that is on.</summary>
    public required TurbulenceBox? AddedTurbulence { get; init; }

    /// <summary>The farm's own mooring lines, if it has any.</summary>
    public SharedMooringDeck? SharedMooring { get; init; }

    /// <summary>Every value that was read, from every file.</summary>
    public required IReadOnlyList<InputValue> Inputs { get; init; }

    /// <summary>The path of the primary file.</summary>
    public required string Path { get; init; }

    /// <summary>Whether the deck asks for an echo file.</summary>
    internal bool Echoes { get; init; }

    /// <summary>Whether the deck asks for a summary file.</summary>
    internal bool Summarises { get; init; }

    /// <summary>Why a turbine's box does not hold it while it yaws from one angle to another (rad); null if it does.</summary>
    public string? YawMisfit(int turbine, double from, double to) =>
        RotorClearance.YawMisfit(TurbineDecks[turbine].Envelope, Deck.Turbines[turbine].Position, Deck.Turbines[turbine].Box, from, to);

    /// <summary>Reads a case and makes every check that can be made before a run.</summary>
    /// <returns>The case, or null if <paramref name="problems"/> then holds an error.</returns>
    public static FarmCase? Load(string path, CaseOptions options, Problems problems) =>
        problems.Try(() => new CaseReader(path, options, problems).Read());
}
