using System.CommandLine;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Formats.Turbines.Library;
using ClusterFarm.Hosting.OpenFast;

namespace ClusterFarm.Rank.Commands;

/// <summary>The arguments that say which case to read and how, for every command that reads one.</summary>
internal sealed class CaseArguments
{
    private readonly Argument<string> path = new("CASE.fstf") { Description = "The FAST.Farm primary input file" };

    private readonly Option<Version?> release = new("--as-version")
    {
        Description = "The FAST.Farm release whose numbers to give, where the deck cannot tell",
        HelpName = "X.Y.Z",
        CustomParser = result =>
        {
            if (!Version.TryParse(result.Tokens[0].Value.TrimStart('v', 'V'), out var version))
            {
                result.AddError($"--as-version {result.Tokens[0].Value} is not a release; use three numbers, such as 3.5.5.");
            }

            return version;
        },
    };

    private readonly Option<WakePhysics?> physics = new("--physics")
    {
        Description = "The wake physics, in place of the deck's",
        HelpName = string.Join('|', PhysicsReader.Names),
        CustomParser = result =>
        {
            var named = PhysicsReader.Named(result.Tokens[0].Value);
            if (named is null)
            {
                result.AddError($"--physics {result.Tokens[0].Value} is not known; use {string.Join(" or ", PhysicsReader.Names)}.");
            }

            return named;
        },
    };

    private readonly Option<string?> library = new("--openfast-library")
    {
        Description = "Run the turbines in this OpenFAST library, of release 3.5 or 4.1 to 5.0",
        HelpName = "FILE",
    };

    public CaseArguments(Command command)
    {
        command.Add(path);
        command.Add(release);
        command.Add(physics);
        command.Add(library);
    }

    /// <summary>An option that takes a count from 1 to a limit.</summary>
    public static Option<int?> Count(string name, string description, int most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out var count) || count < 1 || count > most)
            {
                result.AddError($"{name} {result.Tokens[0].Value} is not a count; use 1 to {most}.");
            }

            return count;
        },
    };

    /// <summary>Reads and checks the case; null if it has errors.</summary>
    public FarmCase? Load(ParseResult parsed, Problems problems, bool checksAllWindFiles = false) => problems.Try(() => FarmCase.Load(
        parsed.GetRequiredValue(path),
        new()
        {
            AsVersion = parsed.GetValue(release),
            Physics = parsed.GetValue(physics),
            ReadTurbine = TurbineReader(parsed.GetValue(library), triesOut: checksAllWindFiles),
            ChecksAllWindFiles = checksAllWindFiles,
        },
        problems));

    /// <summary>Reads turbines for ClusterFarm's own models or, given the path of an OpenFAST library, for that.</summary>
    public static TurbineFileReader TurbineReader(string? library, bool triesOut = false)
    {
        var openFast = library is null ? null : OpenFastLibraryFile.Open(library, WorkerCommand());
        return (file, namedAt, version, problems) => CurveTurbineFile.TryRead(file, namedAt, problems) ?? (openFast is null
            ? TurbineDeckReader.Read(file, namedAt, version, problems)
            : new LibraryTurbineDeck(new(file, namedAt, version, problems), openFast, triesOut));
    }

    /// <summary>This program again, whether it was started by its own name or through dotnet.</summary>
    private static string[] WorkerCommand() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0], LibraryWorker.Argument]
        : [Environment.ProcessPath!, LibraryWorker.Argument];
}
