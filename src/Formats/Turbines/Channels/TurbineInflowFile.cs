using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>A turbine's own InflowWind file. In a farm only its output points and channels count.</summary>
public sealed class TurbineInflowFile
{
    /// <summary>InflowWind's channels.</summary>
    internal static readonly ChannelSet<WindGauges> All = new(
    [
        .. Gauge("Wind@", "Wind at an output point", (wind, at) => wind[at.Number - 1]),
        .. Gauge("WindHub", "Wind at the hub", (wind, _) => wind.Hub),
        .. Gauge("WindDisk", "Mean wind on a ring about the hub, whose radius is 70 % of a blade's length", (wind, _) => wind.Ring),
    ],
    new("Wind@Acc*", "the flow's acceleration, which OpenFAST too gives only to marine turbines"),
    new AbsentChannels("WindMeas@", "a lidar, which is not modelled"));

    private readonly Deck deck;
    private readonly Deferred<Vec3[]> points;
    private readonly SortedSet<int> listedPoints = [];
    private bool listsHub, listsRing;

    /// <summary>Opens the file that a main file names.</summary>
    public TurbineInflowFile(MainFile main)
    {
        deck = main.Inflow;
        points = new(ReadPoints);
    }

    /// <summary>The output points at which the listed channels sample the wind.</summary>
    public IReadOnlyList<(int Number, Vec3 Point, Location Where)> Points =>
        [.. listedPoints.Select(number => (number, points.Value[number - 1], deck["NWindVel"].Next("WindVxiList").Where))];

    /// <summary>Adds the file's channels to a table.</summary>
    public void AddChannels<T>(ChannelList<T> list, Func<T, WindGauges> wind) => list.Add(
        deck["OutList"].Channels(), All, wind, (_, place) => place.Number == 0 || place.Number <= points.Value.Length ? place : null, List);

    /// <summary>What a turbine needs to find its channels by name, and to say why it refuses a command.</summary>
    /// <param name="bladeLength">From root to tip (m).</param>
    public TurbineTerms<T> Terms<T>(ChannelList<T> list, double bladeLength)
    {
        (Vec3, bool)[] gauges = [.. (points.IfValid ?? []).Select((point, index) => (point, listedPoints.Contains(index + 1)))];
        WindGaugeLayout wind = new(gauges, WindRing.RelativeRadius * bladeLength) { ListsHub = listsHub, ListsRing = listsRing };
        return new(list.Find, Remedies.For, wind);
    }

    private static Channel<WindGauges>[] Gauge(string stem, string meaning, Func<WindGauges, ChannelPlace, Vec3> read) =>
    [
        new(stem + "Vel*", "m/s", meaning, (wind, at) => read(wind, at)[at.Component]),
        new(stem + "VelXY", "m/s", "Its horizontal speed", (wind, at) => (read(wind, at) with { Z = 0 }).Length),
        new(stem + "VelMag", "m/s", "Its speed", (wind, at) => read(wind, at).Length),
        new(stem + "AngXY", "deg", "Its direction from x towards y", (wind, at) => Direction(read(wind, at))),
    ];

    private void List(Channel<WindGauges> channel, ChannelPlace place)
    {
        listsHub |= channel.Names.StartsWith("WindHub", StringComparison.Ordinal);
        listsRing |= channel.Names.StartsWith("WindDisk", StringComparison.Ordinal);
        listedPoints.UnionWith(place.Number > 0 ? [place.Number] : []);
    }

    private Vec3[] ReadPoints()
    {
        Entry count = deck["NWindVel"];
        int points = count.Whole(Bounds.Between(0, WindGauges.MaxPoints));
        double[] x = count.Next("WindVxiList").Reals(points), y = count.Next("WindVyiList", 2).Reals(points);
        return [.. count.Next("WindVziList", 3).Reals(points).Select((z, index) => new Vec3(x[index], y[index], z))];
    }

    private static double Direction(Vec3 wind) => Math.Atan2(wind.Y, wind.X);
}
