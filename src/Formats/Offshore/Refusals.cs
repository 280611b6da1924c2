using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The one way in which an offshore option is refused.</summary>
internal static class Refusals
{
    public const string Library = ", or run this turbine in OpenFAST with --openfast-library";

    /// <summary>Records an error if an option that ClusterFarm lacks is asked for.</summary>
    /// <param name="what">The option, as the object of "asks for".</param>
    /// <param name="remedy">What would work.</param>
    public static void RefuseIf(this Entry entry, bool asked, string what, string remedy)
    {
        if (asked)
        {
            entry.Error($"asks for {what}, which ClusterFarm does not model; {remedy}{Library}");
        }
    }

    /// <summary>Refuses a switch unless it is 0 or absent.</summary>
    public static void RefuseUnlessZero(this Deck deck, string keyword, string what)
    {
        var entry = deck.Find(keyword);
        entry?.RefuseIf(entry.Real() != 0, what, "use 0");
    }
}
