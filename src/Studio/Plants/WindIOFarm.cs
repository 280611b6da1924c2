using System.Text.RegularExpressions;
using ClusterFarm.Formats;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Plants;

/// <summary>Reads windIO's <c>wind_farm</c>: the turbines' places, and their types.</summary>
internal sealed partial class WindIOFarm
{
    // Up to this far from the equator, Mercator's map stretches distances by less than 0.5 % (m).
    private const double TrueMercator = 6e5;

    private readonly YamlValue farm, layout, eastings;

    public WindIOFarm(YamlValue description)
    {
        farm = Only(description, "farm");
        layout = Only(farm["layouts"], "layout");

        // Before version 2, windIO gave each layout a name of its own.
        layout = !layout.Has("coordinates") && layout.Keys.ToList() is [var named] && layout[named].Mapping is not null
            ? layout[named]
            : layout;
        var coordinates = layout["coordinates"];
        eastings = coordinates["x"];
        var (x, y) = (eastings.Numbers(), coordinates["y"].NumbersFor(eastings));
        if (x.Length is 0 or > SetupOptions.MostTurbines)
        {
            throw eastings.Refusal($"has {x.Length} values, but a farm may have from 1 to {SetupOptions.MostTurbines} turbines");
        }

        var z = coordinates.Find("z")?.NumbersFor(eastings) ?? new double[x.Length];
        var lowest = z.Min();
        if (z.Max() - lowest > Layout.MostRelief)
        {
            throw coordinates["z"].Refusal($"ranges from {lowest:G6} to {z.Max():G6} m, but may differ by {Layout.MostRelief} m");
        }

        var (names, types) = (Words("turbine_identifiers"), Words("turbine_types"));
        Site[] sites = [.. x.Select((east, n) => new Site(names?[n] ?? $"T{n + 1}", east, y[n], eastings.List()[n].Where)
        {
            Z = Math.Round(z[n] - lowest, 2),
            Type = types?[n] ?? "",
        })];
        var isAngular = coordinates.Find("crs") is { } system && IsAngular(system, y);
        Sites = isAngular ? Globe.Project(sites) : sites;
        Account = $"{eastings.Where}: {x.Length} turbine{(x.Length == 1 ? "" : "s")}, in "
            + (isAngular ? "degrees of longitude and latitude" : "metres east and north")
            + (z.Max() > lowest ? $"; z is their ground's height, and the lowest, {lowest:G6} m, becomes 0" : "");
    }

    /// <summary>The turbines, in metres east and north.</summary>
    public Site[] Sites { get; }

    /// <summary>A line that says how the places were read.</summary>
    public string Account { get; }

    /// <summary>The file's turbines, but for those that the options replace. One that serves every place has the empty name.</summary>
    public IEnumerable<TurbineType> Types(SetupOptions options, Problems problems)
    {
        var names = Sites.Select(site => site.Type).Distinct().ToList();
        if (names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Count)
        {
            throw layout["turbine_types"].Refusal("holds names that differ only in letter case; rename one");
        }

        return options.Turbine is not null ? [] : names.Except(options.Types.Select(type => type.Name), StringComparer.OrdinalIgnoreCase)
            .Select(name => new TurbineType(name, null) { Published = WindIOTurbine.Read(Described(name), problems) });
    }

    private static YamlValue Only(YamlValue value, string what) => value.Items switch
    {
        null => value,
        [var only] => only,
        var all => throw value.Refusal($"lists {all.Count}, which may be alternatives or neighbours; keep one {what}, with every turbine "
            + "that is to stand at once"),
    };

    private static bool IsAngular(YamlValue system, double[] northings) =>
        Degrees().IsMatch(system.Word()) || (OtherUnit().IsMatch(system.Word())
            ? throw system.Refusal("has another unit than the metre; give the places in metres")
            : Mercator().IsMatch(system.Word()) && northings.Max(Math.Abs) > TrueMercator
                ? throw system.Refusal("is Mercator's, which stretches distances at this latitude; give the places in UTM or in degrees")
                : false);

    [GeneratedRegex(@"longlat|latlong|lonlat|latlon|EPSG:+(4326|4258|4269)\b|CRS84|^WGS ?84$", RegexOptions.IgnoreCase)]
    private static partial Regex Degrees();

    [GeneratedRegex(@"\+units=(?!m\b)|\+to_meter", RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnit();

    [GeneratedRegex(@"proj=(web)?merc\b|EPSG:+(3857|3395)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Mercator();

    private string[]? Words(string key) =>
        layout.Find(key)?.ListFor(eastings).Select(item => item.Word().ReplaceLineEndings(" ")).ToArray();

    private YamlValue Described(string type)
    {
        if (type.Length == 0)
        {
            return farm.Find("turbines") ?? (farm.Find("turbine_types") is not { } kinds
                ? throw farm.Refusal("has no turbines; add them, or give --turbine")
                : kinds.Keys.ToList() is [var only] ? kinds[only] : throw layout.Refusal("has no turbine_types; give each turbine's"));
        }

        return farm.Find("turbine_types")?.Find(type) ?? throw layout["turbine_types"].Refusal(
            $"holds {YamlValue.Short(type)}, which the farm's turbine_types lack; add it, or give --turbine {YamlValue.Short(type)}=FILE");
    }
}
