using ClusterFarm.Formats;
using ClusterFarm.Studio.Roses;
using ClusterFarm.Studio.Setup;
using MathNet.Numerics;

namespace ClusterFarm.Studio.Plants;

/// <summary>A windIO plant: a <c>wind_energy_system</c>, or only a <c>wind_farm</c>.</summary>
public sealed record Plant
{
    private Plant(string path, Site[] sites, IReadOnlyList<string> account) => (Path, Sites, Account) = (path, sites, account);

    /// <summary>Its file.</summary>
    public string Path { get; }

    /// <summary>Its winds at hub height; null if the file is only a farm.</summary>
    public WindRose? Rose { get; private init; }

    /// <summary>The turbines, in metres east and north.</summary>
    internal Site[] Sites { get; }

    /// <summary>Lines that say how the farm was read.</summary>
    internal IReadOnlyList<string> Account { get; private init; }

    /// <summary>Gives the options the plant's places, turbines, air and rose, and warns of what the file holds besides.</summary>
    /// <param name="isChosen">Whether an option such as "--ti" was given, so that it replaces the file's value.</param>
    public static SetupOptions Read(string path, SetupOptions options, Func<string, bool> isChosen, Problems problems)
    {
        var file = YamlFile.Read(path, problems);
        if (!file.Has("wind_farm") && !file.Has("layouts"))
        {
            throw file.Refusal("has neither wind_farm nor layouts; give windIO's wind_energy_system or wind_farm file"
                + (file.Has("performance") || file.Has("power_thrust_table") ? ", or give this one with --turbine" : ""));
        }

        var farm = new WindIOFarm(file.Find("wind_farm") ?? file);
        var plant = new Plant(path, farm.Sites, [farm.Account]);
        options = options with { Plant = plant, Types = [.. options.Types, .. farm.Types(options, problems)] };
        if (file.Find("site") is { } site)
        {
            var wind = site["energy_resource"]["wind_resource"];
            var resource = new WindIOResource(wind, !isChosen("--ti"), problems);
            options = (options with { AirDensity = resource.Density ?? options.AirDensity }).Resolve(new());
            var profile = WindIOProfile.Read(wind, new CaseFleet(options, new()).ReferenceHeight, options.Shear, isChosen("--shear"));
            options = options with { Plant = plant with { Rose = resource.Rose(profile) }, Shear = profile.Shear };
        }

        file.WarnOfUnused(problems);
        return options;
    }

    /// <summary>The options for one case in the rose's prevailing wind: its commonest direction, and the mean speed from there.</summary>
    /// <param name="isChosen">Whether an option such as "--wind" was given, and so stays.</param>
    public static SetupOptions InPrevailingWind(SetupOptions options, Func<string, bool> isChosen)
    {
        if (options.Plant is not { Rose: { } rose } plant)
        {
            return options;
        }

        // A sector's mean speed is A Γ(1 + 1/k).
        var winds = rose.Bins.Concat(rose.Sectors.Where(sector => sector.Frequency > 0).Select(sector => new RoseBin(
                sector.Direction, sector.Scale * SpecialFunctions.Gamma(1 + 1 / sector.Shape), sector.Frequency, sector.Intensity)))
            .Where(bin => bin is { Frequency: > 0, Speed: >= SetupOptions.LeastWind }).GroupBy(bin => bin.Direction).ToList();
        var isSteered = isChosen("--direction") || options.Series is not null;
        var sector = (isSteered
            ? winds.MinBy(bins => Math.Abs(Math.IEEERemainder(bins.Key - options.Direction, 360)))
            : winds.MaxBy(bins => bins.Sum(bin => bin.Frequency)))
            ?? throw new InputException(new(plant.Path), $"no wind of the resource reaches {SetupOptions.LeastWind} m/s; check its speeds");
        var speed = isChosen("--wind") || options.Series is not null
            ? options.Wind
            : Math.Round(sector.Sum(bin => bin.Frequency * bin.Speed) / sector.Sum(bin => bin.Frequency), 2);
        var intensity = sector.MinBy(bin => Math.Abs(bin.Speed - speed)).Intensity ?? rose.IntensityAt(speed) ?? options.Intensity;
        var direction = isSteered ? options.Direction : sector.Key;
        var choice = $"  this case: {speed} m/s{(speed == options.Wind ? "" : " (the mean)")} from {direction}°"
            + $"{(isSteered ? "" : " (the commonest direction)")}, with an intensity of {intensity:G3}; "
            + "--wind and --direction choose another";
        return options with
        {
            Wind = speed,
            Direction = direction,
            Intensity = intensity,
            Plant = plant with { Account = [.. plant.Account, .. rose.Notes, choice] },
        };
    }
}
