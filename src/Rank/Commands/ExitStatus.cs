using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Physics;
using ClusterFarm.Rank.Memory;

namespace ClusterFarm.Rank.Commands;

/// <summary>The program's exit statuses, which users' scripts depend on.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Checkpointed = 75;

    /// <summary>ENOMEM.</summary>
    private const int NoMemory = 12;

    /// <summary>The status and the one message for whatever ended a command.</summary>
    public static Failure Of(Exception exception) => exception switch
    {
        InputException => new(BadInput, exception.Message),
        AggregateException { InnerExceptions: [var first, ..] } => Of(first),
        TypeInitializationException { InnerException: { } cause } => Of(cause),
        InsufficientMemoryException => new(Failed, exception.Message),
        OutOfMemoryException or IOException { HResult: NoMemory } => new(Failed, OutOfMemory()),
        ModelFailureException or IOException or UnauthorizedAccessException => new(Failed, exception.Message),
        OverflowException =>
            new(Failed, "a part of this case is too large for one rank; use more ranks or coarser grids (see clusterfarm check --ranks N)"),
        _ when Environment.GetEnvironmentVariable("CLUSTERFARM_TRACE") is not null => new(Failed, exception.ToString()),
        _ => new(Failed, $"internal error: {exception.Message} Please report it, with the output of a run with CLUSTERFARM_TRACE=1."),
    };

    /// <summary>Shows the message of a failure.</summary>
    public static void Report(string message) => Console.Error.WriteLine($"error: {message}");

    /// <summary>Threads and mapped files take addresses but no memory, so a limit on those is always named.</summary>
    private static string OutOfMemory()
    {
        var limits = MemoryLimits.OfThisProcess();
        var named = limits.Where(limit => limit == limits[0] || limit.Kind == LimitKind.AddressSpace).ToList();
        return $"there is not enough memory: {string.Join(", and ", named.Select(limit => limit.Description))}; "
            + $"{string.Join(", ", named.Select(limit => limit.Remedy()))}, or use coarser grids, or more MPI ranks for a run";
    }
}
