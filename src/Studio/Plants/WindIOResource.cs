using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Studio.Roses;

namespace ClusterFarm.Studio.Plants;

/// <summary>Makes a rose of windIO's <c>wind_resource</c>: a table of probabilities, Weibull sectors, or a time series.</summary>
internal sealed class WindIOResource
{
    private const string Direction = "wind_direction", Speed = "wind_speed", Time = "time";
    private const string OneWind = "give one wind for the whole farm, at one height";

    // What the schema has for models of the atmosphere, and coordinates along which nothing may vary
    private const string Unused = "x y height wind_turbine wind_speed time turbulence_intensity z0 LMO k epsilon potential_temperature "
        + "friction_velocity ground_temperature stability ABL_height capping_inversion_thickness capping_inversion_strength "
        + "capping_inversion_height lapse_rate fc tau_x tau_y";

    // The classes into which a series is sorted (deg, m/s)
    private const double SectorWidth = 10, ClassWidth = 1;

    private static readonly Bounds Directions = Bounds.Between(-360, 360), Speeds = Bounds.Between(0, 100);

    private readonly YamlValue wind;
    private readonly Problems problems;
    private readonly YamlValue? intensity;
    private readonly List<(RoseEntry Entry, double? Density)> winds = [];
    private readonly string form;
    private readonly bool isSeries;
    private (double Speed, double Intensity)[] intensityBySpeed = [];

    /// <param name="takesIntensity">Whether the resource's turbulence intensity is to be used.</param>
    public WindIOResource(YamlValue wind, bool takesIntensity, Problems problems)
    {
        (this.wind, this.problems) = (wind, problems);
        intensity = takesIntensity ? wind.Find("turbulence_intensity") : null;
        isSeries = wind.Has(Time) || (wind.Find(Speed) is { } speed && Field.Of(speed, Speed).Has(Time));
        form = isSeries ? ReadSeries()
            : wind.Has("weibull_a") ? ReadSectors()
            : wind.Has("probability") ? ReadTable()
            : throw wind.Refusal("has no probability, weibull_a or time; give one of windIO's three forms");
        if (wind.Find("operating") is { } flags && Field.Of(flags, Time).Values.Any(flag => flag != 1))
        {
            throw flags.Refusal("stops turbines, but all of them run in every wind; remove it, or remove those turbines from the layout");
        }

        var sum = winds.Sum(one => one.Entry.Weight);
        Density = wind.Has("density") && sum > 0 ? Math.Round(winds.Sum(one => one.Entry.Weight * one.Density ?? 0) / sum, 4) : null;
    }

    /// <summary>The air's mean density (kg/m³), if the resource gives one.</summary>
    public double? Density { get; }

    /// <summary>The rose at hub height.</summary>
    public WindRose Rose(WindIOProfile profile)
    {
        wind.RefuseUnknown(Unused);

        // IEC 61400-12-1's normalisation gives each wind the power that it has in its own air.
        var varies = winds.DistinctBy(one => one.Density).Skip(1).Any();
        var entries = winds.ConvertAll(one => one.Entry with
        {
            Speed = Math.Round(one.Entry.Speed * profile.Gain * (varies ? Math.Cbrt(one.Density / Density ?? 1) : 1), 9),
        });
        entries = isSeries ? Binned(entries) : entries;
        if (entries.FindIndex(RoseTally.IsTooTurbulent) is >= 0 and var at)
        {
            throw intensity!.Refusal($"is {entries[at].Intensity:G3} at {entries[at].Speed:G3} m/s, but must be a fraction of at most "
                + $"{RoseTally.MostIntensity}; correct it, or give --ti");
        }

        List<string> notes = [$"{wind.Where}: {form}", profile.Account];
        notes.AddRange(Density is null ? [] : [$"  air of {Density} kg/m³{(varies ? " in the mean; speeds are normalised to that" : "")}"]);
        notes.AddRange(intensity is null ? ["  the turbulence intensity is that of --ti"] : []);
        return new RoseTally(wind.Where, problems).Rose(entries, calm: 0, notes) with
        {
            IntensityBySpeed = Array.ConvertAll(intensityBySpeed, point => (profile.Gain * point.Speed, point.Intensity)),
        };
    }

    /// <summary>A class stands at the mean of its entries, speeds by their cubes, so that a short series keeps its energy.</summary>
    private static List<RoseEntry> Binned(List<RoseEntry> series)
    {
        series = series.FindAll(entry => entry.Weight > 0);
        var sum = series.Sum(entry => entry.Weight);
        var directions = series.GroupBy(Sector).ToDictionary(sector => sector.Key, sector => Math.Round(
            sector.Key + Mean(sector, entry => Math.IEEERemainder(entry.Direction - sector.Key, 360)), 1));
        var speeds = series.GroupBy(Class).ToDictionary(
            speed => speed.Key, speed => Math.Round(Math.Cbrt(Mean(speed, entry => Math.Pow(entry.Speed, 3))), 3));
        return [.. series.GroupBy(entry => (Sector: Sector(entry), Class: Class(entry))).Select(bin => new RoseEntry(
            series[0].Where, directions[bin.Key.Sector], speeds[bin.Key.Class], bin.Sum(entry => entry.Weight) / sum,
            series[0].Intensity is null ? null : Math.Round(Mean(bin, entry => entry.Intensity ?? 0), 4)))];

        static double Sector(RoseEntry entry) => Math.Floor(entry.Bearing / SectorWidth + 0.5) * SectorWidth % 360;

        static double Class(RoseEntry entry) => Math.Floor(entry.Speed / ClassWidth + 0.5);

        static double Mean(IEnumerable<RoseEntry> entries, Func<RoseEntry, double> value) =>
            entries.Sum(entry => entry.Weight * value(entry)) / entries.Sum(entry => entry.Weight);
    }

    private string ReadSeries()
    {
        var stamps = wind.Find(Time);
        var speeds = Field.Of(wind[Speed], Time).Within(Speeds, "m/s");
        var time = new Axis(Time, stamps?.Items?.Count ?? Math.Max(Array.Find(speeds.Axes, axis => axis.Name == Time).Length, 1));
        var (speed, direction) = (speeds.Over(time, default, OneWind), Lookup(Direction, Directions, time, default));
        var weight = wind.Has("probability") ? Lookup("probability", Bounds.NonNegative, time, default) : (_, _) => 1;
        Add(time, default, (at, _) => new(wind.Where, direction(at, 0), speed(at, 0), weight(at, 0), null));
        return $"a series of {time.Length} winds, each {(wind.Has("probability") ? "with its probability" : "of equal weight")}, "
            + $"in classes of {SectorWidth}° and {ClassWidth} m/s";
    }

    private string ReadSectors()
    {
        if (wind.Has("probability"))
        {
            throw wind["probability"].Refusal("stands beside weibull_a, and only one can hold; remove the other");
        }

        var (across, directions) = Coordinate(Direction, Directions);
        var weight = Lookup("sector_probability", Bounds.NonNegative, across, default);
        var (scale, shape) = (Lookup("weibull_a", Speeds, across, default), Lookup("weibull_k", Bounds.NonNegative, across, default));
        if (intensity is not null && Field.Of(intensity, Direction).Has(Speed))
        {
            var (along, speeds) = Coordinate(Speed, Speeds);
            var bySpeed = Field.Of(intensity, Speed).Within(Bounds.Between(0, RoseTally.MostIntensity))
                .Over(along, default, "give it by speed or by direction, or give --ti");
            intensityBySpeed = [.. speeds.Select((speed, at) => (speed, bySpeed(at, 0))).Order()];
        }

        Add(across, default, (at, _) => new(wind["weibull_a"].Where, directions[at], scale(at, 0), weight(at, 0), null, shape(at, 0)));
        return $"{across.Length} Weibull sector{(across.Length == 1 ? "" : "s")}";
    }

    private string ReadTable()
    {
        var ((across, directions), (along, speeds)) = (Coordinate(Direction, Directions), Coordinate(Speed, Speeds));
        var table = Field.Of(wind["probability"], along.Length > 1 ? Speed : Direction).Within(Bounds.NonNegative);
        if ((long)across.Length * along.Length > RoseTally.MostEntries)
        {
            throw table.Source.Refusal($"has {across.Length} x {along.Length} bins, but a rose may have {RoseTally.MostEntries}");
        }

        var probability = table.Over(across, along, OneWind);
        Axis[] needed = wind.Has("sector_probability") ? [along] : [along, across];
        if (Array.Find(needed, axis => axis.Length > 1 && !table.Has(axis.Name)) is { Length: > 1 } missing)
        {
            throw table.Source.Refusal($"does not say how often each {missing.Name} occurs; add that to its dims, or give only one");
        }

        // Beside sector_probability the table holds each sector's own distribution, unless it sums to 1 as a whole.
        var isJoint = !wind.Has("sector_probability") || (table.Has(Direction) && across.Length > 1 && table.Values.Sum() < 1.5);
        var sector = isJoint ? (_, _) => 1 : Lookup("sector_probability", Bounds.NonNegative, across, default);
        if (wind.Has("sector_probability"))
        {
            RequireAgreement(across, isJoint, direction => Enumerable.Range(0, along.Length).Sum(speed => probability(direction, speed)));
        }

        Add(across, along, (one, two) =>
            new(table.Source.Where, directions[one], speeds[two], sector(one, 0) * probability(one, two), null));
        return $"probabilities of {across.Length} x {along.Length} directions and speeds{(isJoint ? "" : ", times sector_probability")}";
    }

    /// <param name="sum">The sum of a direction's probabilities. That of its own distribution may lack the calms and storms.</param>
    private void RequireAgreement(Axis across, bool isJoint, Func<int, double> sum)
    {
        var stated = Lookup("sector_probability", Bounds.NonNegative, across, default);
        var sectors = Enumerable.Range(0, across.Length);
        if (isJoint
            ? sectors.Sum(at => Math.Abs(stated(at, 0) - sum(at))) > RoseTally.Rounding
            : sectors.Any(at => stated(at, 0) > 0 && sum(at) is < 0.5 or > 1 + RoseTally.Rounding))
        {
            throw wind["sector_probability"].Refusal("disagrees with probability, which does not sum to 1 in each sector; remove one");
        }
    }

    private (Axis Axis, double[] Values) Coordinate(string name, Bounds bounds)
    {
        var field = Field.Of(wind[name], name).Within(bounds);
        var axis = new Axis(name, field.Axes.FirstOrDefault(own => own.Name == name, new(name, 1)).Length);
        var value = field.Over(axis, default, OneWind);
        return (axis, [.. Enumerable.Range(0, axis.Length).Select(at => value(at, 0))]);
    }

    private Func<int, int, double> Lookup(string key, Bounds bounds, Axis first, Axis second, string remedy = OneWind) =>
        Field.Of(wind[key], first.Name).Within(bounds).Over(first, second, remedy);

    /// <summary>Adds the wind at each place on the axes, with its turbulence and density.</summary>
    private void Add(Axis first, Axis second, Func<int, int, RoseEntry> entry)
    {
        var turbulence = intensity is null || intensityBySpeed.Length > 0
            ? null
            : Lookup("turbulence_intensity", Bounds.NonNegative, first, second, $"{OneWind}, or give --ti");
        var density = wind.Has("density") ? Lookup("density", PublishedTurbine.Densities, first, second) : null;
        winds.AddRange(
            from one in Enumerable.Range(0, first.Length)
            from two in Enumerable.Range(0, Math.Max(second.Length, 1))
            select (entry(one, two) with { Intensity = turbulence?.Invoke(one, two) }, density?.Invoke(one, two)));
    }
}
