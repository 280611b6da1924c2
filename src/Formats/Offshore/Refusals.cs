using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The one way in which a model that ClusterFarm lacks is refused.</summary>
internal static class Refusals
{
    /// <summary>
    /// The ending of a remedy that offers OpenFAST instead, as far as the farm's file allows: the library takes no shared moorings, and
    /// cannot shift a turbine's waves. That file is read before the turbines', so its switches are among the inputs already.
    /// </summary>
    public static string WayOut(Problems problems)
    {
        bool Is(string keyword, string value) => problems.Inputs.Values.Any(input => input.Keyword == keyword && input.Value == value);
        var condition = Is("Mod_WaveField", "2") ? " (at sea, with Mod_WaveField 1)" : "";
        return Is("Mod_SharedMooring", "3") ? "" : $", or run this turbine in OpenFAST with --openfast-library{condition}";
    }

    /// <summary>The complaint about an input that asks for something that ClusterFarm lacks.</summary>
    /// <param name="what">The option, as the object of "asks for".</param>
    /// <param name="remedy">What would work.</param>
    public static string Lacks(this Problems problems, string what, string remedy) =>
        $"asks for {what}, which ClusterFarm does not model; {remedy}{WayOut(problems)}";

    /// <summary>Records an error if an option that ClusterFarm lacks is asked for.</summary>
    public static void RefuseIf(this Entry entry, bool asked, string what, string remedy)
    {
        if (asked)
        {
            entry.Error(entry.Deck.Problems.Lacks(what, remedy));
        }
    }

    /// <summary>Refuses a switch unless it is 0 or absent.</summary>
    public static void RefuseUnlessZero(this Deck deck, string keyword, string what)
    {
        var entry = deck.Find(keyword);
        entry?.RefuseIf(entry.Real() != 0, what, "use 0");
    }
}
