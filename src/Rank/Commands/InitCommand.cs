using System.CommandLine;
using ClusterFarm.Studio.Setup;
using static ClusterFarm.Rank.Commands.SetupArguments;

namespace ClusterFarm.Rank.Commands;

/// <summary><c>clusterfarm init DIR</c>: writes a complete case.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var command = new Command("init", "Write a complete case from a layout, a turbine and a wind");
        var arguments = new SetupArguments(command);
        command.SetAction(parsed => StudioCommand.Run(
            problems => HowToRun(parsed, CaseWriter.Write(arguments.Read(parsed, problems), problems, Console.WriteLine))));
        return command;
    }

    /// <summary>The command that runs a deck which was written with some arguments.</summary>
    public static string HowToRun(ParseResult parsed, string deck)
    {
        var library = parsed.GetValue<string>(LibraryOption);
        return $"Run it with: clusterfarm {ForShell(deck)}{(library is null ? "" : $" {LibraryOption} {ForShell(library)}")}";
    }
}
