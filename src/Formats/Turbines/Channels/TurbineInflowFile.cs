using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>A turbine's own InflowWind file. In a farm only its output points and channels count.</summary>
public sealed class TurbineInflowFile
{
    /// <summary>InflowWind's channels. One without a number in its name reads gauge 0, which is the hub.</summary>
    internal static readonly Channel<WindGauges>[] Table =
    [
        new("Wind@Vel*", "m/s", "Wind at an output point", (wind, at) => wind[at.Number][at.Component]),
        new("Wind@VelXY", "m/s", "Its horizontal speed", (wind, at) => (wind[at.Number] with { Z = 0 }).Length),
        new("Wind@VelMag", "m/s", "Its speed", (wind, at) => wind[at.Number].Length),
        new("Wind@AngXY", "deg", "Its direction from x towards y", (wind, at) => Direction(wind[at.Number])),
        new("WindHubVel*", "m/s", "Wind at the hub", (wind, at) => wind[0][at.Component]),
        new("WindHubVelXY", "m/s", "Its horizontal speed", (wind, _) => (wind[0] with { Z = 0 }).Length),
        new("WindHubVelMag", "m/s", "Its speed", (wind, _) => wind[0].Length),
        new("WindHubAngXY", "deg", "Its direction from x towards y", (wind, _) => Direction(wind[0])),
    ];

    private readonly Deck deck;
    private readonly Deferred<Vec3[]> points;
    private readonly List<Vec3> used = [];

    /// <summary>Opens the file that a main file names.</summary>
    public TurbineInflowFile(MainFile main)
    {
        deck = main.OpenNamed("InflowFile");
        points = new(ReadPoints);
    }

    /// <summary>The output points at which the listed channels sample the wind.</summary>
    public IReadOnlyList<Vec3> Points => used;

    /// <summary>Whether any of its channels is listed.</summary>
    public bool IsListed { get; private set; }

    /// <summary>Adds the file's channels to a table.</summary>
    public void AddChannels<T>(ChannelList<T> list, Func<T, WindGauges> wind) => list.Add(
        deck["OutList"].Channels(), Table, wind, (_, place) => place.Number == 0 || place.Number <= points.Value.Length ? place : null,
        (_, place) =>
        {
            IsListed = true;
            used.AddRange(place.Number == 0 ? [] : [points.Value[place.Number - 1]]);
        });

    /// <summary>What a turbine needs to find its channels by name, and to say why it refuses a command.</summary>
    public TurbineTerms<T> Terms<T>(Func<string, (string Unit, Func<T, double> Read)?> find) => new(find, Remedies.For, points.IfValid ?? []);

    private Vec3[] ReadPoints()
    {
        Entry count = deck["NWindVel"];
        int points = count.Whole(Bounds.Between(0, WindGauges.MaxPoints));
        double[] x = count.Next("WindVxiList").Reals(points), y = count.Next("WindVyiList", 2).Reals(points);
        return [.. count.Next("WindVziList", 3).Reals(points).Select((z, index) => new Vec3(x[index], y[index], z))];
    }

    private static double Direction(Vec3 wind) => Math.Atan2(wind.Y, wind.X);
}
