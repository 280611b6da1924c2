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
        Deferred<int[]> blade = new(() => Gauges(deck["NBlGages"], deck["BldGagNd"], elements));
        Deferred<int[]> tower = new(() => Gauges(deck["NTwGages"], deck["TwrGagNd"], deck["TwrNodes"].Whole()));
        Vec3? sensor = (Peek("NcIMUxn"), Peek("NcIMUyn"), Peek("NcIMUzn")) is (double x, double y, double z) ? new(x, y, z) : null;
        Vec3? shaft = Peek("ShftGagL") * Vec3.UnitX;
        list.Add(deck["OutList"].Channels(), StructureChannels.All, turbine => turbine.Structure, Locate, Validate);
        if (NodeSection(deck) is (int blades, { } names))
        {
            list.AddNodes(names, StructureChannels.All, turbine => turbine.Structure, AtFirstGauge, "B", blades, AllNodes(elements, 0));
        }

        ChannelPlace? Locate(Channel<StructureReadings> channel, ChannelPlace place) => channel.Names[..4] switch
        {
            "Spn@" => AtGauge(place, blade.Value, 0),
            "TwHt" => AtGauge(place, tower.Value, 0),
            "NcIM" => sensor is { } point ? place with { Point = point } : null,
            "LSSG" => shaft is { } point ? place with { Point = point } : null,
            _ => place,
        };

        // A sensor's place is an input of the run, which a restart compares, only if a listed channel reads there.
        double? Peek(string keyword) => deck.Find(keyword) is { } entry && entry.Value.TryReal(out double value) ? value : null;
        void Validate(Channel<StructureReadings> channel, ChannelPlace place) => _ = channel.Names[..4] switch
        {
            "NcIM" => deck.Point("NcIMUxn", "NcIMUyn", "NcIMUzn"),
            "LSSG" => deck["ShftGagL"].Real() * Vec3.UnitX,
            _ => default,
        };

        // The node channels TDx and TDxb are both the gauge channel Spn1TDxb1.
        static string AtFirstGauge(string name) => $"SPN1{name.TrimEnd('B')}B1";
    }

    public static void AddAerodynamics(this ChannelList<AeroelasticTurbine> list, Deck deck, AeroParameters parameters)
    {
        int nodes = parameters.Blades[0].Length;
        Deferred<int[]> blade = new(() => Gauges(deck["NBlOuts"], deck["NBlOuts"].Next("BlOutNd"), nodes));
        Deferred<int[]> tower = new(
            () => parameters.Tower is { } shape ? Gauges(deck["NTwOuts"], deck["NTwOuts"].Next("TwOutNd"), shape.Nodes.Length) : []);
        list.Add(deck["OutList"].Channels(), AeroChannels.All, turbine => turbine, Locate);
        if (NodeSection(deck) is (int blades, { } names))
        {
            (int, int)[] chosen = ChosenNodes(deck.Find("BldNd_BlOutNd"), nodes);
            list.AddNodes(names, AeroChannels.All, turbine => turbine, name => "B1N1" + name, "AB", blades, chosen);
        }

        ChannelPlace? Locate(Channel<AeroelasticTurbine> channel, ChannelPlace place) =>
            place.Number == 0 ? place : AtGauge(place, channel.Names[0] == 'B' ? blade.Value : tower.Value, -1);
    }

    /// <summary>The node of each gauge, from 1.</summary>
    private static int[] Gauges(Entry count, Entry list, int nodes)
    {
        int[] gauges = list.Wholes(count.Whole(Bounds.Between(0, 9)));
        return Array.FindIndex(gauges, node => node < 1 || node > nodes) is >= 0 and int wrong
            ? throw new InputException(list.Where, $"{list.Keyword} holds {gauges[wrong]}, but its values must be {Bounds.Between(1, nodes)}")
            : gauges;
    }

    /// <param name="shift">What turns the deck's node number into the model's.</param>
    private static ChannelPlace? AtGauge(ChannelPlace place, int[] gauges, int shift) =>
        place.Number <= gauges.Length ? place with { Node = gauges[place.Number - 1] + shift } : null;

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
