using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;

namespace ClusterFarm.Studio.Setup;

/// <summary>The turbines of a new case: each one's place on the map, and its type.</summary>
internal sealed class CaseFleet
{
    private const int MostTypesNamed = 8, LongestFolderName = 40;
    private readonly SetupOptions options;
    private readonly Problems problems;
    private readonly Dictionary<string, CaseTurbine> byType = new(StringComparer.OrdinalIgnoreCase);

    public CaseFleet(SetupOptions options, Problems problems)
    {
        (this.options, this.problems) = (options, problems);
        LoadTypes();
        double[] sizes = [.. byType.Values.Select(turbine => turbine.Diameter).Distinct()];
        var sheet = options.Layout is null ? null : new LayoutSheet(options.Layout, sizes is [var only] ? only : null, problems);
        Map = sheet?.Sites ?? options.Plant?.Sites
            ?? Layout.Array(options.Rows, options.Columns, options.Spacing * sizes[0], options.RowSpacing * sizes[0], new("--rows"));
        Turbines = Assign();
        Types = [.. Turbines.Distinct<CaseTurbine>(ReferenceEqualityComparer.Instance)];
        Layout.RequireApart(Map, Array.ConvertAll(Turbines, turbine => turbine.Diameter), options.Plant is null
            ? "correct the row, name the unit in the headings, or head the columns \"longitude\" and \"latitude\""
            : "give x and y in metres, or add crs: EPSG:4326 if they are longitude and latitude");
        CheckUse();
        Account = [.. sheet?.Account ?? options.Plant?.Account ?? [], .. Types.SelectMany(type => type.Account).Distinct(), .. Census()];
    }

    /// <summary>The places, east and north.</summary>
    public Site[] Map { get; }

    /// <summary>The turbine at each place.</summary>
    public CaseTurbine[] Turbines { get; }

    /// <summary>The types that stand in the farm.</summary>
    public CaseTurbine[] Types { get; }

    /// <summary>Lines that say how the user's files were read.</summary>
    public IReadOnlyList<string> Account { get; }

    /// <summary>The height (m) at which the wind is given: the commonest hub height, above the lowest ground.</summary>
    public double ReferenceHeight => Turbines.CountBy(turbine => turbine.HubHeight).MaxBy(height => height.Value).Key;

    /// <summary>The file that gives the places, if one does.</summary>
    private string? Source => options.Layout ?? options.Plant?.Path;

    private static string Shown(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostTypesNamed).Select(name => $"\"{new Token(name).Shown}\""))
            + (names.Skip(MostTypesNamed).Any() ? ", ..." : "");

    private void LoadTypes()
    {
        if (options.Turbine is not null || options.Types.Count == 0)
        {
            byType[""] = new TurbineLoader(options, new("", options.Turbine), CaseTurbine.Folder, problems).Load();
        }

        HashSet<string> folders = new(StringComparer.OrdinalIgnoreCase);
        foreach (var type in options.Types)
        {
            var folder = string.Concat(type.Name.Take(LongestFolderName)
                .Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));
            folder = folders.Add(folder) ? folder : $"{folder}_{byType.Count}";
            byType[type.Name] = new TurbineLoader(options, type, $"{CaseTurbine.Folder}/{folder}".TrimEnd('/'), problems).Load();
        }
    }

    private CaseTurbine[] Assign()
    {
        var named = Map.Select(site => site.Type).Where(name => name.Length > 0).Distinct(byType.Comparer).ToList();
        var given = options.Types.Select(type => type.Name).Where(name => name.Length > 0).ToList();
        if (given.Count > 0 && named.Count == 0)
        {
            throw new InputException(new("--turbine"),
                "TYPE=FILE needs a --layout with a column headed \"type\"; add one, or give only FILE");
        }

        if (given.Except(named, byType.Comparer).ToList() is [_, ..] unused)
        {
            throw new InputException(new("--turbine"),
                $"no turbine of {Source} has the type {Shown(unused)}; its types are {Shown(named)}");
        }

        // One turbine for one type needs no word.
        var others = named.FindAll(name => !byType.ContainsKey(name));
        if (byType.TryGetValue("", out var general) && (others.Count > 1 || (others.Count == 1 && options.Turbine is null)))
        {
            problems.Warn(new(Source!), $"every turbine of the type {Shown(others)} becomes the same one ({general.Kind}); "
                + "give each type its own with --turbine TYPE=FILE");
        }

        return Array.ConvertAll(Map, site => byType.GetValueOrDefault(site.Type) ?? general ?? throw new InputException(site.Where,
            site.Type.Length == 0
                ? "this turbine has no type; give it one, or add a --turbine FILE for those without"
                : $"no turbine is given for the type {Shown([site.Type])}; add --turbine {new Token(site.Type).Shown}=FILE"));
    }

    /// <summary>Refuses what would be passed over, and warns of what would not last.</summary>
    private void CheckUse()
    {
        if ((options.Diameter ?? options.HubHeight) is not null && !Types.Any(type => type.TakesSize))
        {
            throw new InputException(new(options.Diameter is null ? "--hub-height" : "--diameter"),
                "this goes only with a table of curves, and no turbine is one; give --turbine the table, or leave the option out");
        }

        if ((options.Controller is not null || options.ReadTurbine is not null) && Types.All(type => type.IsCurves))
        {
            throw new InputException(new(options.Controller is null ? "--openfast-library" : "--controller"),
                "this needs an OpenFAST turbine, and these are only curves; leave the option out");
        }

        if (options.YawControl && options.ReadTurbine is not null)
        {
            throw new InputException(new(options.Series is null ? "--yaw-control" : "--wind-series"),
                "turbines in --openfast-library take no yaw commands, so they cannot follow the wind; leave one option out");
        }

        if (options.YawControl && Array.Exists(Map, site => site.Yaw is not (null or 0)))
        {
            problems.Warn(new(options.Layout!), "the yaws are only where the turbines start, since they then turn into the wind");
        }

        if (options.Turbine is not null && !Types.Contains(byType[""]))
        {
            problems.Warn(new(options.Turbine), "this turbine is not used, since every type of the layout has its own");
        }

        foreach (var (site, turbine) in Map.Zip(Turbines))
        {
            if (turbine.Floats && site.Z != 0)
            {
                throw new InputException(site.Where, $"this turbine stands in the sea, whose level is z = 0, but is {site.Z} m above the "
                    + "lowest; remove the column of elevations, or give those in the sea the lowest");
            }

            if (site.Yaw is not (null or 0) && !options.YawControl && turbine.LeavesYaw is { } reason)
            {
                problems.Warn(new(turbine.Source!), $"the layout's yaw is only where this turbine starts, since {reason}");
            }
        }
    }

    private IEnumerable<string> Census() => byType.Where(type => options.Types.Count > 0 && Types.Contains(type.Value)).Select(type =>
        $"{(type.Key.Length > 0 ? $"Type {Shown([type.Key])}" : byType.Count > 1 ? "Other types" : "Turbines")}: "
        + $"{Turbines.Count(turbine => turbine == type.Value)} x {type.Value.Kind}, diameter {type.Value.Diameter} m, "
        + $"hub height {type.Value.HubHeight} m");
}
