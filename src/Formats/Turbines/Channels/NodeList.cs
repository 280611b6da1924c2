using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>The optional last section of ElastoDyn's or AeroDyn's file, which asks for channels at many nodes.</summary>
/// <param name="Nodes">Counted from 1.</param>
public sealed record NodeList(int Blades, IReadOnlyList<int> Nodes, IReadOnlyList<ChannelName> Names)
{
    /// <summary>Reads the section; without one the list is empty.</summary>
    /// <param name="chooses">Whether the file can choose nodes, as AeroDyn's can from release 4.0. Others hold a placeholder.</param>
    public static NodeList Read(Deck deck, int nodes, bool chooses)
    {
        if (deck.Find("BldNd_BladesOut") is not { } entry || entry.Whole(Bounds.NonNegative) is not (> 0 and int blades))
        {
            return new(0, [], []);
        }

        IReadOnlyList<ChannelName> names = entry.Next("OutList", 2).Channels();
        List<int> chosen = chooses && names.Count > 0 && deck.Find("BldNd_BlOutNd") is { } choice ? Choose(choice, nodes) : [];
        return new(blades, chosen.Count > 0 ? chosen : [.. Enumerable.Range(1, nodes)], names);
    }

    /// <summary>The root, the tip or a list of nodes; none stands for all.</summary>
    private static List<int> Choose(Entry entry, int nodes)
    {
        List<int> chosen = [];
        foreach (Token word in entry.Line.Tokens)
        {
            if ((word.Is("Root") ? 1 : word.Is("Tip") ? nodes : word.TryInteger(out int value) ? value : (int?)null) is not { } number)
            {
                break;
            }

            if (number < 1 || number > nodes)
            {
                entry.Deck.Problems.Warn(
                    entry.Where, $"{entry.Keyword} holds {number}, but a blade has the nodes 1 to {nodes}; all of them are written");
                return [];
            }

            chosen.Add(number);
        }

        entry.Note(chosen.Count > 0 ? string.Join(", ", chosen) : "All");
        return chosen;
    }
}
