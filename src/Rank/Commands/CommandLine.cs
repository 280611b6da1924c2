using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.CompilerServices;
using ClusterFarm.Comm;

namespace ClusterFarm.Rank.Commands;

/// <summary>Reads the arguments and runs the command that they name.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments)
    {
        if (World.HasLauncher)
        {
            // Open MPI gives each rank a pseudo-terminal, to which the console would send its initialisation sequence.
            Environment.SetEnvironmentVariable("TERM", "dumb");
        }

        var root = RunCommand.Create();
        if (RuntimeFeature.IsDynamicCodeSupported)
        {
            // The native image only runs cases; see Native/clusterfarm.sh.
            root.Add(CheckCommand.Create());
            root.Add(CompareCommand.Create());
            root.Add(InitCommand.Create());
            root.Add(ReportCommand.Create());
            root.Add(StudyCommand.Create());
        }

        var parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..])
        {
            // Through the ranks, so that a launcher's many processes give one message.
            return World.Run(1, _ => throw new ArgumentException(error.Message), Usage, ExitStatus.Report);
        }

        try
        {
            var status = parsed.Action is HelpAction
                ? ShowHelp(parsed)
                : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            return arguments is [] ? ExitStatus.BadInput : status;
        }
        catch (Exception exception)
        {
            var failure = ExitStatus.Of(exception);
            ExitStatus.Report(failure.Message);
            return failure.ExitCode;
        }

        static Failure Usage(Exception exception) => new(ExitStatus.BadInput, $"{exception.Message} See clusterfarm --help.");
    }

    // The library puts the run's argument before every command, although it is either the one or the other.
    private static int ShowHelp(ParseResult parsed)
    {
        using var text = new StringWriter();
        var (root, command) = (parsed.RootCommandResult.Command, parsed.CommandResult.Command);
        root.Arguments[0].Hidden = command != root;
        var status = parsed.Invoke(new() { Output = text });
        var run = $"{root.Name} <{root.Arguments[0].Name}>";
        Console.Write(text.ToString().Replace($"{run} [command]", $"{run} [options]{Environment.NewLine}  {root.Name} <command>"));
        return status;
    }
}
