using System.CommandLine;
using ClusterFarm.Formats;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm init DIR</c>: writes a complete case.</summary>
internal sealed class InitCommand
{
    private static readonly SetupOptions Defaults = new("");
    private static readonly string[] ArrayOptions = ["--rows", "--columns", "--spacing", "--row-spacing"];
    private readonly Command command = new("init", "Write a complete case from a layout, a turbine and a wind");
    private readonly Argument<string> folder = new("DIR") { Description = "The folder for the case" };
    private readonly List<Func<ParseResult, SetupOptions, SetupOptions>> settings = [];

    private InitCommand()
    {
        command.Add(folder);
        Add<string>("--layout FILE", "A table of the turbines' places", (o, v) => o with { Layout = v });
        Add<int>("--rows N", "Rows of the array, which run west to east", (o, v) => o with { Rows = v }, Defaults.Rows);
        Add<int>("--columns N", "Turbines in each row", (o, v) => o with { Columns = v }, Defaults.Columns);
        Add<double>("--spacing D", "Diameters between turbines in a row", (o, v) => o with { Spacing = v }, Defaults.Spacing);
        Add<double>("--row-spacing D", "Diameters between rows", (o, v) => o with { RowSpacing = v }, Defaults.RowSpacing);
        Add<string>("--turbine FILE", "An OpenFAST deck, or a table of curves", (o, v) => o with { Turbine = v }, "generic 5-MW");
        Add<double>("--diameter M", "The rotor diameter, with a table of curves", (o, v) => o with { Diameter = v });
        Add<double>("--hub-height M", "The hub height, with a table of curves", (o, v) => o with { HubHeight = v });
        Add<double>("--wind M/S", "The mean wind at hub height", (o, v) => o with { Wind = v }, Defaults.Wind);
        Add<double>("--direction DEG", "The compass direction it comes from", (o, v) => o with { Direction = v }, Defaults.Direction);
        Add<double>("--ti FRACTION", "Its turbulence intensity; 0 is steady", (o, v) => o with { Intensity = v }, Defaults.Intensity);
        Add<double>("--shear EXPONENT", "Its power-law profile", (o, v) => o with { Shear = v }, Defaults.Shear);
        Add<int>("--seed N", "The seed of the turbulence", (o, v) => o with { Seed = v }, Defaults.Seed);
        Add<double>("--tmax S", "The length of the run", (o, v) => o with { Duration = v }, "240 s after the wakes have crossed");
        Add<WakeModel>("--wake polar|curled|cartesian", "The wake model", (o, v) => o with { Wake = v }, "polar");
        Add<int>("--wake-length D", "Diameters before a wake fades", (o, v) => o with { WakeLength = v }, Defaults.WakeLength);
        Add<bool>("--added-turbulence", "Let wakes add turbulence", (o, v) => o with { AddedTurbulence = v });
        Add<bool>("--no-slices", "Write no wind field during the run", (o, v) => o with { Slices = !v });
        Add<double>("--coarsen FACTOR", "Space the grid up to 4 times wider than the guidance allows", (o, v) => o with { Coarsening = v });
        Add<double>("--box-limit GB", "The largest turbulence box", (o, v) => o with { BoxLimit = v }, Defaults.BoxLimit);
        Add<bool>("--force", "Replace an existing case", (o, v) => o with { Overwrite = v });
        command.SetAction(Run);
    }

    public static Command Create() => new InitCommand().command;

    /// <param name="usage">The option's name and, after a blank, what its value stands for.</param>
    private void Add<T>(string usage, string description, Func<SetupOptions, T, SetupOptions> set, object? byDefault = null)
    {
        var words = usage.Split(' ');
        var option = new Option<T>(words[0])
        {
            HelpName = words.ElementAtOrDefault(1),
            Description = byDefault is null ? description : $"{description} [default: {byDefault}]",
        };
        option.Validators.Add(result =>
        {
            // The parser would take the comma of 8,5 for a separator of thousands.
            if (result.Tokens is [{ Value: var text }] && (text.Length == 0 || (typeof(T) != typeof(string) && text.Contains(','))))
            {
                result.AddError($"{option.Name} \"{text}\" is no value; write numbers with a decimal point.");
            }
        });
        command.Add(option);
        settings.Add((parsed, options) =>
            parsed.GetResult(option) is { Implicit: false } ? set(options, parsed.GetValue(option)!) : options);
    }

    private int Run(ParseResult parsed)
    {
        var options = settings.Aggregate(new SetupOptions(parsed.GetRequiredValue(folder)), (sofar, setting) => setting(parsed, sofar));
        if (options.Layout is not null && ArrayOptions.FirstOrDefault(name => parsed.GetResult(name) is not null) is { } surplus)
        {
            throw new InputException(new(surplus), "this describes a regular array, but --layout gives the places; leave one out");
        }

        return StudioCommand.Run(problems => $"Run it with: clusterfarm {CaseWriter.Write(options, problems, Console.WriteLine)}");
    }
}
