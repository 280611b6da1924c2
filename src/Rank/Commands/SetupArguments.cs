using System.CommandLine;
using System.Globalization;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wakes.Calibrated;
using ClusterFarm.Studio.Plants;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Rank.Commands;

/// <summary>The folder and the options that describe a new case, which <c>init</c> and <c>study</c> share.</summary>
internal sealed class SetupArguments
{
    public const string LibraryOption = "--openfast-library";
    private static readonly string[] WakeModels = [.. WakeModel.All.Select(model => model.Name.ToLowerInvariant())];
    private static readonly SetupOptions Defaults = new("");
    private static readonly string[] ArrayOptions = ["--rows", "--columns", "--spacing", "--row-spacing"];
    private static readonly string[] WindOptions = ["--wind", "--direction"];
    private readonly Command command;
    private readonly string[] leftOut;
    private readonly Option<string> plant;
    private readonly Argument<string> folder = new("DIR") { Description = "The folder for the case" };
    private readonly List<Func<ParseResult, SetupOptions, SetupOptions>> settings = [];

    /// <param name="leftOut">The options that this command does not have.</param>
    public SetupArguments(Command command, params string[] leftOut)
    {
        (this.command, this.leftOut) = (command, leftOut);
        command.Add(folder);
        plant = Declare<string>("--windio FILE", "A windIO plant: its places, turbines and wind");
        Add<string>("--layout FILE", "A table of the turbines' places", (o, v) => o with { Layout = v });
        Add<int>("--rows N", "Rows of the array, which run west to east", (o, v) => o with { Rows = v }, Defaults.Rows);
        Add<int>("--columns N", "Turbines in each row", (o, v) => o with { Columns = v }, Defaults.Columns);
        Add<double>("--spacing D", "Diameters between turbines in a row", (o, v) => o with { Spacing = v }, Defaults.Spacing);
        Add<double>("--row-spacing D", "Diameters between rows", (o, v) => o with { RowSpacing = v }, Defaults.RowSpacing);
        AddTurbines();
        Add<string>("--controller LIBRARY", "A controller library for the OpenFAST turbines", (o, v) => o with { Controller = v });
        Add<string>($"{LibraryOption} FILE", "The OpenFAST library that is to run them",
            (o, v) => o with { ReadTurbine = CaseArguments.TurbineReader(v) });
        Add<double>("--wind M/S", "The mean wind at hub height", (o, v) => o with { Wind = v }, Defaults.Wind);
        Add<double>("--direction DEG", "The compass direction it comes from", (o, v) => o with { Direction = v }, Defaults.Direction);
        Add<string>("--wind-series FILE", "A table of time, speed and direction, in place of both", (o, v) => o with { WindSeries = v });
        AddFlag("--yaw-control", "Let the turbines yaw, and follow the wind", o => o with { YawControl = true });
        Add<double>("--ti FRACTION", "Its turbulence intensity; 0 is steady", (o, v) => o with { Intensity = v }, Defaults.Intensity);
        Add<double>("--shear EXPONENT", "Its power-law profile", (o, v) => o with { Shear = v }, Defaults.Shear);
        Add<int>("--seed N", "The seed of the turbulence", (o, v) => o with { Seed = v }, Defaults.Seed);
        Add<double>("--tmax S", "The length of the run", (o, v) => o with { Duration = v }, "240 s after the wakes have crossed");
        Add<WakePhysics>(
            $"--physics {string.Join('|', PhysicsReader.Names)}", "FAST.Farm's wakes, or those fitted to measurements",
            (o, v) => o with { Physics = v });
        Add<WakeModel>($"--wake {string.Join('|', WakeModels)}", "The wake model", (o, v) => o with { Wake = v }, "polar");
        Add<int>(
            "--wake-length D", "Diameters before a wake fades", (o, v) => o with { WakeLength = v },
            $"{Defaults.WakeLength}; calibrated, {CalibratedModel.WakeLength.Usual}");
        AddFlag("--added-turbulence", "Let wakes add turbulence", o => o with { AddedTurbulence = true });
        AddFlag("--no-slices", "Write no wind field during the run", o => o with { Slices = false });
        Add<double>("--coarsen FACTOR", "Space the grid up to 4 times wider than the guidance allows", (o, v) => o with { Coarsening = v });
        Add<double>("--box-limit GB", "The largest turbulence box", (o, v) => o with { BoxLimit = v }, Defaults.BoxLimit);
        AddFlag("--force", "Replace an existing case", o => o with { Overwrite = true });
    }

    /// <summary>The options as they were given.</summary>
    /// <param name="problems">Takes the warnings of files that are read for them.</param>
    public SetupOptions Read(ParseResult parsed, Problems problems)
    {
        var options = settings.Aggregate(new SetupOptions(parsed.GetRequiredValue(folder)), (sofar, setting) => setting(parsed, sofar));
        if (options.Layout is not null && FirstGiven(parsed, ArrayOptions) is { } surplus)
        {
            throw new InputException(new(surplus), "this describes a regular array, but --layout gives the places; leave one out");
        }

        if (options.WindSeries is not null && FirstGiven(parsed, WindOptions) is { } steady)
        {
            throw new InputException(new(steady), "--wind-series gives this too; leave one out");
        }

        if (parsed.GetValue(plant) is not { } path)
        {
            return options;
        }

        if (FirstGiven(parsed, ["--layout", .. ArrayOptions]) is { } places)
        {
            throw new InputException(new(places), "--windio gives the places; leave one out");
        }

        options = Plant.Read(Parse<string>(plant.Name, path), options, IsGiven, problems);
        return leftOut.Contains("--wind") ? options : Plant.InPrevailingWind(options, IsGiven);

        bool IsGiven(string name) => FirstGiven(parsed, [name]) is not null;
    }

    /// <summary>A path as it must be typed.</summary>
    public static string ForShell(string path) =>
        path.All(letter => char.IsLetterOrDigit(letter) || letter is '/' or '.' or '-' or '_') || OperatingSystem.IsWindows()
            ? path
            : $"'{path.Replace("'", "'\\''")}'";

    /// <summary>Reads an option's value, or says what would be one.</summary>
    public static T Parse<T>(string option, string text)
    {
        // The usual style would take the comma of 8,5 for a separator of thousands.
        object? value = typeof(T) == typeof(double) ? double.TryParse(text, NumberStyles.Float, null, out var real) ? real : null
            : typeof(T) == typeof(int) ? int.TryParse(text, out var whole) ? whole : null
            : typeof(T) == typeof(WakePhysics) ? PhysicsReader.Named(text)
            : typeof(T) == typeof(WakeModel)
                ? WakeModel.Named(text.Trim()) ?? WakeModel.All.FirstOrDefault(model => $"{model.Number}" == text.Trim())
            : text.Length > 0 ? text : null;
        var wanted = typeof(T) == typeof(double) ? "a number, with a decimal point and without a unit"
            : typeof(T) == typeof(int) ? $"a whole number of at most {int.MaxValue}"
            : typeof(T) == typeof(WakePhysics) ? string.Join(" or ", PhysicsReader.Names)
            : typeof(T) == typeof(WakeModel) ? string.Join(" or ", WakeModels)
            : "a file's path";
        return value is T parsed
            ? parsed
            : throw new InputException(new(option), $"\"{new Token(text).Shown}\" is no value; give {wanted}");
    }

    /// <summary>The values of a repeated option, by type; one without a type has the empty name.</summary>
    private static Dictionary<string, T> ByType<T>(ParseResult parsed, Option<string[]> option)
    {
        Dictionary<string, T> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (var text in parsed.GetValue(option) ?? [])
        {
            var sign = File.Exists(text) ? -1 : text.IndexOf('=');
            var type = text[..Math.Max(sign, 0)].Trim();
            if (!values.TryAdd(type, Parse<T>(option.Name, text[(sign + 1)..])))
            {
                throw new InputException(new(option.Name), type.Length > 0
                    ? $"the type \"{type}\" is given twice; keep one"
                    : "this is given twice without a type; keep one, or put TYPE= before each");
            }
        }

        return values;
    }

    /// <summary>Adds an option to the command, unless it is left out.</summary>
    /// <param name="usage">The option's name and, after a blank, what its value stands for.</param>
    public Option<T> Declare<T>(string usage, string description, object? byDefault = null)
    {
        var words = usage.Split(' ');
        var option = new Option<T>(words[0])
        {
            HelpName = words.ElementAtOrDefault(1),
            Description = byDefault is null ? description : $"{description} [default: {byDefault}]",
        };
        if (!leftOut.Contains(option.Name))
        {
            command.Add(option);
        }

        return option;
    }

    private string? FirstGiven(ParseResult parsed, string[] names) =>
        names.Except(leftOut).FirstOrDefault(name => parsed.GetResult(name) is not null);

    private void Add<T>(string usage, string description, Func<SetupOptions, T, SetupOptions> set, object? byDefault = null)
    {
        var option = Declare<string>(usage, description, byDefault);
        settings.Add((parsed, options) => parsed.GetValue(option) is { } text ? set(options, Parse<T>(option.Name, text)) : options);
    }

    private void AddFlag(string name, string description, Func<SetupOptions, SetupOptions> set)
    {
        var option = Declare<bool>(name, description);
        settings.Add((parsed, options) => parsed.GetValue(option) ? set(options) : options);
    }

    private void AddTurbines()
    {
        var turbine = Declare<string[]>(
            "--turbine [TYPE=]FILE", "An OpenFAST deck, or curves as a table or YAML; repeat it for a layout's types", "generic-5mw");
        var diameter = Declare<string[]>("--diameter [TYPE=]M", "The rotor diameter, with a table of curves");
        var height = Declare<string[]>("--hub-height [TYPE=]M", "The hub height, with a table of curves");
        settings.Add((parsed, options) =>
        {
            var (files, diameters, heights) =
                (ByType<string>(parsed, turbine), ByType<double>(parsed, diameter), ByType<double>(parsed, height));
            if (diameters.Keys.Concat(heights.Keys).FirstOrDefault(type => type.Length > 0 && !files.ContainsKey(type)) is { } stray)
            {
                throw new InputException(new(diameters.ContainsKey(stray) ? diameter.Name : height.Name),
                    $"no turbine has the type \"{stray}\"; add --turbine {stray}=FILE");
            }

            return options with
            {
                Turbine = files.GetValueOrDefault(""),
                Diameter = Size(diameters, ""),
                HubHeight = Size(heights, ""),
                Types = [.. files.Where(file => file.Key.Length > 0)
                    .Select(file => new TurbineType(file.Key, file.Value, Size(diameters, file.Key), Size(heights, file.Key)))],
            };
        });

        static double? Size(Dictionary<string, double> sizes, string type) => sizes.TryGetValue(type, out var size) ? size : null;
    }
}
