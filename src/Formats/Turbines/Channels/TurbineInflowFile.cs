using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Turbines.Channels;

/// <summary>A turbine's own InflowWind file. In a farm only its output points and channels count.</summary>
public sealed class TurbineInflowFile
{
    /// <summary>InflowWind's channels. They read the wind at a point, or at the hub if no point is given.</summary>
    internal static readonly Channel<Func<Vec3?, Vec3>>[] Table =
    [
        new("Wind@Vel*", "m/s", "Wind at an output point", (wind, at) => wind(at.Point)[at.Component]),
        new("Wind@VelXY", "m/s", "Its horizontal speed", (wind, at) => (wind(at.Point) with { Z = 0 }).Length),
        new("Wind@VelMag", "m/s", "Its speed", (wind, at) => wind(at.Point).Length),
        new("Wind@AngXY", "deg", "Its direction from x towards y", (wind, at) => Direction(wind(at.Point))),
        new("WindHubVel*", "m/s", "Wind at the hub", (wind, at) => wind(null)[at.Component]),
        new("WindHubVelXY", "m/s", "Its horizontal speed", (wind, _) => (wind(null) with { Z = 0 }).Length),
        new("WindHubVelMag", "m/s", "Its speed", (wind, _) => wind(null).Length),
        new("WindHubAngXY", "deg", "Its direction from x towards y", (wind, _) => Direction(wind(null))),
    ];

    private readonly Deck deck;
    private readonly List<Vec3> used = [];

    /// <summary>Opens the file that a main file names.</summary>
    public TurbineInflowFile(MainFile main) => deck = main.OpenNamed("InflowFile");

    /// <summary>The points at which the channels added so far sample the wind.</summary>
    public IReadOnlyList<Vec3> Points => used;

    /// <summary>Adds the file's channels to a table.</summary>
    /// <param name="wind">Gives a turbine's present wind at a point, or at its hub for null.</param>
    public void AddChannels<T>(ChannelList<T> list, Func<T, Func<Vec3?, Vec3>> wind) =>
        list.Add(deck["OutList"].Channels(), Table, wind, (_, place) => place.Number == 0 ? place : Locate(place));

    private ChannelPlace? Locate(ChannelPlace place)
    {
        int count = deck["NWindVel"].Whole(Bounds.Between(0, 9)), index = place.Number - 1;
        if (index >= count)
        {
            return null;
        }

        used.Add(new(Coordinate("WindVxiList", 1), Coordinate("WindVyiList", 2), Coordinate("WindVziList", 3)));
        return place with { Point = used[^1] };
        double Coordinate(string keyword, int line) => deck["NWindVel"].Next(keyword, line).Reals(count)[index];
    }

    private static double Direction(Vec3 wind) => Math.Atan2(wind.Y, wind.X);
}
