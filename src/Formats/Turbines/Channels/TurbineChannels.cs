using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Turbines.Beams;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>Reads the output sections of ElastoDyn's and AeroDyn's files: their lists, gauges and nodes.</summary>
internal static class TurbineChannels
{
    /// <param name="modal">Whether the blades are ElastoDyn's own.</param>
    public static void AddStructure(this ChannelList<AeroelasticTurbine> list, Deck deck, bool modal)
    {
        int elements = modal ? deck["BldNodes"].Whole() : 0;
        ChannelSet<StructureReadings> set = StructureChannels.All.Lacking(
            !modal, BeamChannels.OfModalBlades, "ElastoDyn's own blades; list BeamDyn's channels in the files that BDBldFile names");
        Deferred<int[]> blade = new(() => Gauges(deck["NBlGages"], deck["BldGagNd"], elements));
        Deferred<int[]> tower = new(() => Gauges(deck["NTwGages"], deck["TwrGagNd"], deck["TwrNodes"].Whole()));
        Vec3? sensor =
            (deck.Peek("NcIMUxn"), deck.Peek("NcIMUyn"), deck.Peek("NcIMUzn")) is (double x, double y, double z) ? new(x, y, z) : null;
        Vec3? shaft = deck.Peek("ShftGagL") * Vec3.UnitX;
        list.Add(deck["OutList"].Channels(), set, turbine => turbine.Structure, Locate, Validate);
        list.AddNodes(
            NodeList.Read(deck, elements, chooses: false), StructureChannels.Nodes, turbine => turbine.Structure, "B", elements, 0);

        ChannelPlace? Locate(Channel<StructureReadings> channel, ChannelPlace place) => channel.Names[..4] switch
        {
            "Spn@" => AtGauge(place, blade.Value, 0),
            "TwHt" => AtGauge(place, tower.Value, 0),
            "NcIM" => sensor is { } point ? place with { Point = point } : null,
            "LSSG" => shaft is { } point ? place with { Point = point } : null,
            _ => place,
        };

        // A sensor's place is an input of the run, which a restart compares, only if a listed channel reads there.
        void Validate(Channel<StructureReadings> channel, ChannelPlace place) => _ = channel.Names[..4] switch
        {
            "NcIM" => deck.Point("NcIMUxn", "NcIMUyn", "NcIMUzn"),
            "LSSG" => deck["ShftGagL"].Real() * Vec3.UnitX,
            _ => default,
        };
    }

    public static void AddAerodynamics(this ChannelList<AeroelasticTurbine> list, Deck deck, AeroParameters parameters)
    {
        int nodes = parameters.Blades[0].Length;
        Deferred<int[]> blade = new(() => Gauges(deck["NBlOuts"], deck["NBlOuts"].Next("BlOutNd"), nodes));
        Deferred<int[]> tower = new(
            () => parameters.Tower is { } shape ? Gauges(deck["NTwOuts"], deck["NTwOuts"].Next("TwOutNd"), shape.Nodes.Length) : []);
        list.Add(deck["OutList"].Channels(), AeroChannels.Of(parameters), turbine => turbine, Locate);
        list.AddNodes(
            NodeList.Read(deck, nodes, chooses: !deck.Has("WakeMod")), SectionChannels.Of(parameters), turbine => turbine, "AB", nodes, -1);

        ChannelPlace? Locate(Channel<AeroelasticTurbine> channel, ChannelPlace place) =>
            place.Number == 0 ? place : AtGauge(place, channel.Names[0] == 'B' ? blade.Value : tower.Value, -1);
    }

    /// <summary>A number that only channels need, without making it an input of the run; null if it is missing or unreadable.</summary>
    public static double? Peek(this Deck deck, string keyword) =>
        deck.Find(keyword) is { } entry && entry.Value.TryReal(out double value) ? value : null;

    /// <summary>The node of each gauge, from 1.</summary>
    public static int[] Gauges(Entry count, Entry list, int nodes)
    {
        int[] gauges = list.Wholes(count.Whole(Bounds.Between(0, 9)));
        return Array.FindIndex(gauges, node => node < 1 || node > nodes) is >= 0 and int wrong
            ? throw new InputException(
                list.Where, $"{list.Keyword} holds {gauges[wrong]}, but its values must be {Bounds.Between(1, nodes)}")
            : gauges;
    }

    /// <param name="shift">What turns the deck's node number into the model's.</param>
    private static ChannelPlace? AtGauge(ChannelPlace place, int[] gauges, int shift) =>
        place.Number <= gauges.Length ? place with { Node = gauges[place.Number - 1] + shift } : null;
}
