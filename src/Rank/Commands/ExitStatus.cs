using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Physics;

namespace ClusterFarm.Rank.Commands;

/// <summary>The program's exit statuses, which users' scripts depend on.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Checkpointed = 75;

    /// <summary>The status and the one message for whatever ended a command.</summary>
    public static Failure Of(Exception exception) => exception switch
    {
        InputException => new(BadInput, exception.Message),
        ModelFailureException or IOException or UnauthorizedAccessException => new(Failed, exception.Message),
        OutOfMemoryException or OverflowException =>
            new(Failed, "there is not enough memory for this case; use more ranks or coarser grids (see clusterfarm check --ranks N)"),
        _ when Environment.GetEnvironmentVariable("CLUSTERFARM_TRACE") is not null => new(Failed, exception.ToString()),
        _ => new(Failed, $"internal error: {exception.Message} Please report it, with the output of a run with CLUSTERFARM_TRACE=1."),
    };

    /// <summary>Shows the message of a failure.</summary>
    public static void Report(string message) => Console.Error.WriteLine($"error: {message}");
}
