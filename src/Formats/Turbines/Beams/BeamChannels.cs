using System.Numerics;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Turbines.Channels;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Beams;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Turbines.Beams;

/// <summary>BeamDyn's channels. Their names end in r for the root's axes, l for the section's and g for the turbine's.</summary>
internal static class BeamChannels
{
    /// <summary>ElastoDyn's channels that its own blades alone have.</summary>
    public const string OfModalBlades =
        "OoPDefl# IPDefl# TipD~ TipAL~ TipRD~ RollDefl# PtchDefl# TwstDefl# TipClrnc# TwrClrnc# Tip2Twr# "
        + "RootF~ RootM~ Spn~ Q_B~ QD_B~ QD2_B~";

    private const int Tip = -1;

    public static readonly ChannelSet<AeroelasticTurbine> All = new(
    [
        new("RootF*r", "N", "The blade's force on the hub", (t, at) => RootLoad(t, at).Force),
        new("RootM*r", "N-m", "Its moment about the root", (t, at) => RootLoad(t, at).Moment),
        new("RootAppliedF*r", "N", "The air's force on the blade", (t, at) => Applied(t, at).In(t.Beams!.Root(at.Blade)).Force),
        new("RootAppliedM*r", "N-m", "Its moment about the root", (t, at) => Applied(t, at).In(t.Beams!.Root(at.Blade)).Moment),
        new("RootAppliedF*g", "N", "That force in the turbine's axes", (t, at) => Applied(t, at).In(t.Structure.Inertial).Force),
        new("RootAppliedM*g", "N-m", "That moment, likewise", (t, at) => Applied(t, at).In(t.Structure.Inertial).Moment),
        .. Motions("Tip"), .. Motions("N@"), .. Loads("N@", 'l'),
        new("PAngInp", "rad", "The pitch actuator's command", (t, at) => t.Structure.Pitch(at.Blade)),
        new("PAngAct", "rad", "Its angle", (t, at) => t.Beams!.Pitch(at.Blade).X),
        new("PRatAct", "rad/s", "Its rate", (t, at) => t.Beams!.Pitch(at.Blade).Y),
        new("PAccAct", "rad/s^2", "Its acceleration", (t, at) => t.Beams!.Pitch(at.Blade).Z),
    ],
    new AbsentChannels("N@PF*l N@PM*l", "point loads, which no module puts on a blade in a farm"));

    public static readonly ChannelSet<AeroelasticTurbine> Nodes = new(
    [
        Section("TD*r U*b", "m", "Deflection", section => section.Deflection),
        Section("RD*r", "-", "Rotation, as 4 tan(φ/4) times its axis", section => section.Rotation),
        Section("Abs*r P*b", "m", "Position from the root", section => section.FromRoot),
        new("Abs*g P*g", "m", "Position", (t, at) => t.Structure.Locate(t.Beams!.Section(at.Blade, at.Node).Position)),
        Section("TV*r V*b", "m/s", "Velocity", section => section.Velocity),
        Section("TV*l V*l", "m/s", "Velocity", section => section.Velocity),
        Section("TV*g V*g", "m/s", "Velocity", section => section.Velocity),
        Section("RV*r W*b", "deg/s", "Angular velocity", section => section.Spin),
        Section("RV*l W*l", "deg/s", "Angular velocity", section => section.Spin),
        Section("RV*g W*g", "deg/s", "Angular velocity", section => section.Spin),
        Section("TA*r A*b", "m/s^2", "Acceleration", section => section.Acceleration),
        Section("TA*l A*l", "m/s^2", "Acceleration", section => section.Acceleration),
        Section("RA*r Q*b", "deg/s^2", "Angular acceleration", section => section.SpinRate),
        Section("RA*l Q*l", "deg/s^2", "Angular acceleration", section => section.SpinRate),
        Vector("F*r F*b", "N", "The force in the section", (beams, at) => beams.Load(at.Blade, at.Node).Force),
        Vector("M*r M*b", "N-m", "The moment in it", (beams, at) => beams.Load(at.Blade, at.Node).Moment),
        .. Loads("", 'l'), .. Loads("", 'r')[2..],
    ],
    new AbsentChannels("PF*l PM*l", "point loads, which no module puts on a blade in a farm"),
    new AbsentChannels("FF~ MF~", "the separate terms of BeamDyn's own solver"));

    /// <summary>Adds each blade's lists. Their columns are named as in B1RootMyr and B1N005TDxr.</summary>
    public static void AddBeams(this ChannelList<AeroelasticTurbine> list, BeamDynFile[] files)
    {
        for (int index = 0; index < files.Length; index++)
        {
            (int blade, Deck deck, ExactBlade beam) = (index, files[index].Deck, files[index].Blade);
            Deferred<int[]> gauges = new(() => TurbineChannels.Gauges(deck["NNodeOuts"], deck["OutNd"], beam.NodeCount));
            ChannelSet<AeroelasticTurbine> set = All.Lacking(beam.Actuator is null, "PAngInp PAngAct PRatAct PAccAct", "UsePitchAct");
            list.Add(deck["OutList"].Channels(), set, turbine => turbine, Locate, prefix: $"B{blade + 1}");
            NodeList nodes = new(
                blade + 1, [.. Enumerable.Range(1, beam.NodeCount)], deck.Find("BldNd_BlOutNd")?.Next("OutList").Channels() ?? []);
            list.AddNodes(nodes, Nodes, turbine => turbine, "B", beam.NodeCount, -1, only: blade);

            ChannelPlace? Locate(Channel<AeroelasticTurbine> channel, ChannelPlace place) =>
                place.Number == 0 ? place with { Blade = blade, Node = Tip }
                : place.Number <= gauges.Value.Length ? place with { Blade = blade, Node = gauges.Value[place.Number - 1] - 1 }
                : null;
        }
    }

    private static Channel<AeroelasticTurbine>[] Motions(string stem) =>
    [
        Section($"{stem}TD*r", "m", "Deflection from the unloaded blade", section => section.Deflection),
        Section($"{stem}RD*r", "-", "Rotation from it, as 4 tan(φ/4) times its axis", section => section.Rotation),
        Section($"{stem}TV*g", "m/s", "Velocity", section => section.Velocity),
        Section($"{stem}RV*g", "deg/s", "Angular velocity", section => section.Spin),
        Section($"{stem}TA*l", "m/s^2", "Acceleration", section => section.Acceleration),
        Section($"{stem}RA*l", "deg/s^2", "Angular acceleration", section => section.SpinRate),
    ];

    private static Channel<AeroelasticTurbine>[] Loads(string stem, char axes) =>
    [
        Vector($"{stem}F*{axes}", "N", "The force in the section", (beams, at) => beams.Load(at.Blade, at.Node).Force),
        Vector($"{stem}M*{axes}", "N-m", "The moment in it", (beams, at) => beams.Load(at.Blade, at.Node).Moment),
        Section($"{stem}DF*{axes}", "N/m", "The air's force per length", section => section.Applied.Force),
        Section($"{stem}DM*{axes}", "N-m/m", "Its moment per length", section => section.Applied.Moment),
    ];

    private static Channel<AeroelasticTurbine> Section(string names, string unit, string meaning, Func<BeamSection, Vector3> vector) =>
        Vector(names, unit, meaning, (beams, at) => vector(beams.Section(at.Blade, at.Node)));

    /// <summary>A vector at a node, in the axes that the last letter of the first name stands for.</summary>
    private static Channel<AeroelasticTurbine> Vector(
        string names, string unit, string meaning, Func<BeamReadings, ChannelPlace, Vector3> vector)
    {
        char axes = names.Split(' ')[0][^1];
        return new(names, unit, meaning, (turbine, at) =>
        {
            BeamReadings beams = turbine.Beams!;
            Frame frame = axes switch
            {
                'r' => beams.Root(at.Blade),
                'l' => beams.Section(at.Blade, at.Node).Axes,
                _ => turbine.Structure.Inertial,
            };
            return frame.ToLocal(vector(beams, at));
        });
    }

    private static Wrench RootLoad(AeroelasticTurbine turbine, ChannelPlace at) =>
        turbine.Structure.RootLoad(at.Blade).In(turbine.Beams!.Root(at.Blade));

    private static Wrench Applied(AeroelasticTurbine turbine, ChannelPlace at)
    {
        (Frame pitched, Wrench load) = (turbine.Structure.Pitched(at.Blade), turbine.Air.RootLoad(at.Blade));
        return new(pitched.ToOuter(load.Force), pitched.ToOuter(load.Moment));
    }
}
