using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Turbines.Disks;

namespace ClusterFarm.Formats.Turbines;

/// <summary>Reads a turbine's main file and all the files behind it.</summary>
public static class TurbineDeckReader
{
    /// <summary>Records what is wrong in <paramref name="problems"/> and goes on where it can; throws where it cannot.</summary>
    /// <param name="namedAt">Where the farm's deck names the file.</param>
    /// <param name="release">The release of FAST.Farm whose numbers are wanted. Each file's layout is recognised from its content.</param>
    public static TurbineDeck Read(string path, Location namedAt, Version release, Problems problems)
    {
        MainFile main = new(path, namedAt, release, problems);
        main.RefuseOtherModels();
        (Entry structure, Entry aerodynamics) = (main.Deck["CompElast"], main.Deck["CompAero"]);
        (int structureKind, int aeroKind) = (structure.Switch(1, 2, 3), aerodynamics.Switch(0, 1, 2, 3));
        string missing = aeroKind == 3 ? "external loads" : "AeroDyn 14";
        return aeroKind == 0 ? throw aerodynamics.Failure("leaves the turbine without a wake; use 2")
            : DiskDeck.TryRead(main) is { } disk ? disk
            : aeroKind != 2 ? throw aerodynamics.Failure($"asks for {missing}, {MissingModels.Nowhere}; use 2, with AeroDyn 15")
            : AeroelasticDeck.Read(main);
    }
}
