using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;

namespace ClusterFarm.Formats.Turbines;

/// <summary>Refuses the models that the native turbine lacks, by name.</summary>
internal static class MissingModels
{
    /// <summary>Says of a model that there is no way to run it.</summary>
    public const string Nowhere = "which neither ClusterFarm nor --openfast-library runs";

    /// <summary>Whether a flag is true, or a switch or a count is not 0.</summary>
    public static bool IsOn(this Entry entry) => entry.Value.TryFlag(out _) ? entry.Flag() : entry.Whole() != 0;

    /// <summary>Refuses a flag, a switch or a count unless it is off or absent.</summary>
    /// <param name="remedy">What would work, if that takes more than turning it off.</param>
    public static void RefuseUnlessOff(this Deck deck, string keyword, string what, string? remedy = null)
    {
        Entry? entry = deck.Find(keyword);
        entry?.RefuseIf(entry.IsOn(), what, remedy ?? (entry.Value.TryFlag(out _) ? "use False" : "use 0"));
    }
}
