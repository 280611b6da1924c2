using ClusterFarm.Formats;
using ClusterFarm.Studio.Spreadsheets;

namespace ClusterFarm.Studio.Setup;

/// <summary>A turbine's place (m): east and north on the map, or downwind and to the left in the farm.</summary>
internal sealed record Site(string Name, double X, double Y, Location Where);

/// <summary>Where the turbines stand.</summary>
internal static class Layout
{
    private static readonly string[] NameWords = ["name", "label", "id", "turbine", "wtg", "wt", "wea", "no", "nr", "number"];
    private static readonly string[] HeightWords = ["z", "elevation", "altitude", "height", "type", "model", "diameter"];

    /// <summary>Rows that run from west to east, numbered along each row, the southernmost first.</summary>
    public static Site[] Array(int rows, int columns, double alongRow, double betweenRows, Location where) =>
        [.. Enumerable.Range(0, rows * columns)
            .Select(n => new Site($"T{n + 1}", n % columns * alongRow, n / columns * betweenRows, where))];

    /// <summary>Reads a table of map coordinates or of longitudes and latitudes.</summary>
    public static Site[] Read(string path, Problems problems)
    {
        var sheet = Sheet.Read(path);
        var planar = sheet.FindColumns(
            ["easting", "eastings", "x", "east", "utmx", "e"], ["northing", "northings", "y", "north", "utmy", "n"]);
        var spherical = planar is null ? sheet.FindColumns(["longitude", "lon", "long", "lng"], ["latitude", "lat"]) : null;
        var columns = planar ?? spherical ?? UnheadedColumns(sheet);
        var (x, y) = (sheet.Numbers(columns[0], "x", columns), sheet.Numbers(columns[1], "y", columns));
        var (unitX, unitY) = (Metres(sheet, columns[0]), Metres(sheet, columns[1]));
        var names = NameColumn(sheet, columns);
        Site[] sites = [.. sheet.Rows.Select((row, n) => new Site(
            names >= 0 && row[names].Length > 0 ? CsvFile.Unescape(row[names]).ReplaceLineEndings(" ") : $"T{n + 1}",
            unitX * x[n], unitY * y[n], row.Where))];
        foreach (var heading in sheet.Headings.Where((words, column) => column != names && words.Intersect(HeightWords).Any()))
        {
            problems.Warn(new(path), $"the column \"{string.Join(' ', heading)}\" is not used: turbines are alike, on flat ground");
        }

        return spherical is not null || sheet.Headings.ElementAtOrDefault(columns[0])?.Any(IsAngular) == true ? Project(sites) : sites;
    }

    /// <summary>Turns the map so that a wind from a compass direction (deg) blows along x.</summary>
    public static Site[] Turn(Site[] map, double direction)
    {
        var (sine, cosine) = double.SinCosPi(direction / 180);
        return [.. map.Select(site => site with { X = -sine * site.X - cosine * site.Y, Y = cosine * site.X - sine * site.Y })];
    }

    /// <summary>Refuses rotors that would strike each other, which is also what a wrong unit leads to.</summary>
    public static void RequireApart(Site[] sites, double diameter)
    {
        for (var second = 1; second < sites.Length; second++)
        {
            for (var first = 0; first < second; first++)
            {
                var (x, y) = (sites[second].X - sites[first].X, sites[second].Y - sites[first].Y);
                if (x * x + y * y < diameter * diameter * (1 - 1e-9))
                {
                    throw new InputException(sites[second].Where,
                        $"turbine {second + 1} is {double.Hypot(x, y):G4} m from turbine {first + 1}, "
                        + $"less than their diameter of {diameter:G4} m; give metres, or head the columns \"longitude\" and \"latitude\"");
                }
            }
        }
    }

    private static bool IsAngular(string word) => word is "longitude" or "lon" or "deg" or "degrees";

    private static int[] UnheadedColumns(Sheet sheet)
    {
        var columns = sheet.NumberColumns();
        var first = sheet.Rows.Select(row => NumberStyle.Parse(row[columns[0]], '.')).ToArray();
        var numbered = first[0] is 0 or 1 && first.Skip(1).Zip(first, (next, last) => next - last).All(step => step == 1);
        return columns.Length == 2 && !(numbered && first.Length > 1) ? columns
            : columns.Length == 3 && numbered ? columns[1..]
            : throw new InputException(sheet.Rows[0].Where, $"which of these {columns.Length} numbers are the coordinates? Head their "
                + "columns \"x\" and \"y\", \"easting\" and \"northing\", or \"longitude\" and \"latitude\"");
    }

    private static int NameColumn(Sheet sheet, int[] coordinates)
    {
        var others = Enumerable.Range(0, sheet.Rows[0].Cells.Length).Except(coordinates).ToList();
        var headed = NameWords.SelectMany(word =>
            others.Where(column => sheet.Headings.ElementAtOrDefault(column)?.Contains(word) == true));
        return headed.Concat(others.Where(column => column < coordinates.Min())).DefaultIfEmpty(-1).First();
    }

    private static double Metres(Sheet sheet, int column) => sheet.Headings.ElementAtOrDefault(column) switch
    {
        { } words when words.Contains("km") => 1000,
        { } words when words.Contains("ft") || words.Contains("feet") => 0.3048,
        _ => 1,
    };

    /// <summary>Degrees to metres, on the plane that touches the WGS 84 ellipsoid at the first turbine.</summary>
    private static Site[] Project(Site[] sites)
    {
        const double Radius = 6378137, EccentricitySquared = 6.69437999014e-3;
        if (sites.FirstOrDefault(site => Math.Abs(site.X) > 360 || Math.Abs(site.Y) > 90) is { } stray)
        {
            throw new InputException(stray.Where, $"longitude {stray.X} and latitude {stray.Y} are no place on Earth; give degrees");
        }

        var (sine, cosine) = double.SinCosPi(sites[0].Y / 180);
        var origin = Place(sites[0]);
        return [.. sites.Select(site => (site, at: Place(site))).Select(pair =>
            pair.site with { X = pair.at.East, Y = cosine * (pair.at.Up - origin.Up) - sine * (pair.at.Out - origin.Out) })];

        (double Out, double East, double Up) Place(Site site)
        {
            var (latitude, longitude) = (double.SinCosPi(site.Y / 180), double.SinCosPi((site.X - sites[0].X) / 180));
            var normal = Radius / Math.Sqrt(1 - EccentricitySquared * latitude.SinPi * latitude.SinPi);
            return (normal * latitude.CosPi * longitude.CosPi, normal * latitude.CosPi * longitude.SinPi,
                normal * (1 - EccentricitySquared) * latitude.SinPi);
        }
    }
}
