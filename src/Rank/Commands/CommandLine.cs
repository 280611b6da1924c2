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
            root.Add(InitCommand.Create());
            root.Add(ReportCommand.Create());
        }

        var parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..])
        {
            // Through the ranks, so that a launcher's many processes give one message.
            return World.Run(1, _ => throw new ArgumentException(error.Message), Usage, ExitStatus.Report);
        }

        try
        {
            var status = parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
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
}
