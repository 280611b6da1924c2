using ClusterFarm.Formats;

namespace ClusterFarm.Studio.Setup;

/// <summary>A turbine's place (m): east and north on the map, or downwind and to the left in the farm.</summary>
internal sealed record Site(string Name, double X, double Y, Location Where)
{
    /// <summary>The height of its ground above the lowest turbine's (m).</summary>
    public double Z { get; init; }

    /// <summary>Its yaw from the wind, anticlockwise from above (deg); null leaves it as the turbine's own files have it.</summary>
    public double? Yaw { get; init; }

    /// <summary>The name of its type; empty if it has none.</summary>
    public string Type { get; init; } = "";
}

/// <summary>Where the turbines stand.</summary>
internal static class Layout
{
    /// <summary>The highest farm has less relief; a larger range is more likely a wrong unit or a mark for a missing value (m).</summary>
    public const double MostRelief = 2000;

    /// <summary>Rows that run from west to east, numbered along each row, the southernmost first.</summary>
    public static Site[] Array(int rows, int columns, double alongRow, double betweenRows, Location where) =>
        [.. Enumerable.Range(0, rows * columns)
            .Select(n => new Site($"T{n + 1}", n % columns * alongRow, n / columns * betweenRows, where))];

    /// <summary>Turns the map so that a wind from a compass direction (deg) blows along x.</summary>
    public static Site[] Turn(Site[] map, double direction)
    {
        var (sine, cosine) = double.SinCosPi(direction / 180);
        return [.. map.Select(site => site with { X = -sine * site.X - cosine * site.Y, Y = cosine * site.X - sine * site.Y })];
    }

    /// <summary>Refuses rotors that would strike each other, which is also what a wrong unit leads to.</summary>
    public static void RequireApart(Site[] sites, double[] diameters, string remedy)
    {
        for (var second = 1; second < sites.Length; second++)
        {
            for (var first = 0; first < second; first++)
            {
                var (x, y) = (sites[second].X - sites[first].X, sites[second].Y - sites[first].Y);
                var least = (diameters[first] + diameters[second]) / 2;
                if (x * x + y * y < least * least * (1 - 1e-9))
                {
                    throw new InputException(sites[second].Where,
                        $"turbine {second + 1} is {double.Hypot(x, y):G4} m from turbine {first + 1}, but their rotors need {least:G4} m; "
                        + remedy);
                }
            }
        }
    }
}
