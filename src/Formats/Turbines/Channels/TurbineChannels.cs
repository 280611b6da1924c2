using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>Reads the output sections of ElastoDyn's and AeroDyn's files: their lists, gauges and nodes.</summary>
internal static class TurbineChannels
{
    public static void AddStructure(this ChannelList<AeroelasticTurbine> list, Deck deck)
    {
        int elements = deck["BldNodes"].Whole();
        list.Add(deck["OutList"].Channels(), StructureChannels.All, turbine => turbine.Structure, Locate);
        if (NodeSection(deck) is (int blades, { } names))
        {
            list.AddNodes(names, StructureChannels.All, turbine => turbine.Structure, AtFirstGauge, "B", blades, AllNodes(elements, 0));
        }

        ChannelPlace? Locate(Channel<StructureReadings> channel, ChannelPlace place) => channel.Names[..4] switch
        {
            "Spn@" => AtGauge(place, deck["NBlGages"], deck["BldGagNd"], elements, 0),
            "TwHt" => AtGauge(place, deck["NTwGages"], deck["TwrGagNd"], deck["TwrNodes"].Whole(), 0),
            "NcIM" => place with { Point = deck.Point("NcIMUxn", "NcIMUyn", "NcIMUzn") },
            "LSSG" => place with { Point = deck["ShftGagL"].Real() * Vec3.UnitX },
            _ => place,
        };

        // The node channels TDx and TDxb are both the gauge channel Spn1TDxb1.
        static string AtFirstGauge(string name) => $"SPN1{name.TrimEnd('B')}B1";
    }

    public static void AddAerodynamics(this ChannelList<AeroelasticTurbine> list, Deck deck, AeroParameters parameters)
    {
        int nodes = parameters.Blades[0].Length;
        list.Add(deck["OutList"].Channels(), AeroChannels.All, turbine => turbine, Locate);
        if (NodeSection(deck) is (int blades, { } names))
        {
            (int, int)[] chosen = ChosenNodes(deck.Find("BldNd_BlOutNd"), nodes);
            list.AddNodes(names, AeroChannels.All, turbine => turbine, name => "B1N1" + name, "AB", blades, chosen);
        }

        ChannelPlace? Locate(Channel<AeroelasticTurbine> channel, ChannelPlace place) => place.Number == 0 ? place
            : channel.Names[0] == 'B' ? AtGauge(place, deck["NBlOuts"], deck["NBlOuts"].Next("BlOutNd"), nodes, -1)
            : parameters.Tower is { } tower ? AtGauge(place, deck["NTwOuts"], deck["NTwOuts"].Next("TwOutNd"), tower.Nodes.Length, -1)
            : null;
    }

    /// <param name="shift">What turns the deck's node number into the model's.</param>
    private static ChannelPlace? AtGauge(ChannelPlace place, Entry count, Entry list, int nodes, int shift) =>
        count.Whole(Bounds.Between(0, 9)) is int gauges && place.Number <= gauges
            ? place with { Node = list.Wholes(gauges, Bounds.Between(1, nodes))[place.Number - 1] + shift }
            : null;

    /// <summary>The optional last section, which asks for channels at every node of some blades.</summary>
    private static (int Blades, IReadOnlyList<ChannelName>? Names) NodeSection(Deck deck) =>
        deck.Find("BldNd_BladesOut") is { } entry && entry.Whole(Bounds.NonNegative) is > 0 and int blades
            ? (blades, entry.Next("OutList", 2).Channels())
            : default;

    private static (int Number, int Node)[] AllNodes(int count, int shift) =>
        [.. Enumerable.Range(1, count).Select(number => (number, number + shift))];

    /// <summary>
    /// From release 4.0 AeroDyn can be given the root, the tip or a list of nodes. Earlier files hold a placeholder here.
    /// </summary>
    private static (int Number, int Node)[] ChosenNodes(Entry? entry, int count)
    {
        List<(int Number, int Node)> chosen = [];
        foreach (Token word in entry is null || entry.Deck.Has("WakeMod") ? [] : entry.Line.Tokens)
        {
            int number = word.Is("Root") ? 1 : word.Is("Tip") ? count : word.TryInteger(out int value) ? value : 0;
            if (number < 1 || number > count)
            {
                break;
            }

            chosen.Add((number, number - 1));
        }

        return chosen.Count > 0 ? [.. chosen] : AllNodes(count, -1);
    }
}
