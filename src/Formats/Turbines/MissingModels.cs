using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Offshore;

namespace ClusterFarm.Formats.Turbines;

/// <summary>Refuses the models that the native turbine lacks, by name.</summary>
internal static class MissingModels
{
    /// <summary>Whether a flag is true, or a switch or a count is not 0.</summary>
    public static bool IsOn(this Entry entry) => entry.Value.TryFlag(out _) ? entry.Flag() : entry.Whole() != 0;

    /// <summary>Refuses a flag, a switch or a count unless it is off or absent.</summary>
    public static void RefuseUnlessOff(this Deck deck, string keyword, string what)
    {
        Entry? entry = deck.Find(keyword);
        entry?.RefuseIf(entry.IsOn(), what, entry.Value.TryFlag(out _) ? "use False" : "use 0");
    }
}
