using System.CommandLine;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Disks;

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

    public CaseArguments(Command command)
    {
        command.Add(path);
        command.Add(release);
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
    public FarmCase? Load(ParseResult parsed, Problems problems, bool checksAllWindFiles = false) => FarmCase.Load(
        parsed.GetRequiredValue(path),
        new() { AsVersion = parsed.GetValue(release), ReadTurbine = ReadTurbine, ChecksAllWindFiles = checksAllWindFiles },
        problems);

    private static TurbineDeck ReadTurbine(string file, Location namedAt, Version release, Problems problems) =>
        CurveTurbineFile.TryRead(file, namedAt, problems) ?? TurbineDeckReader.Read(file, namedAt, release, problems);
}
