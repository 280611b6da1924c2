using System.Diagnostics;
using ClusterFarm.Comm;

namespace ClusterFarm.Rank.Reporting;

/// <summary>The parts of a run that are timed.</summary>
internal enum Phase
{
    Start,
    Control,
    AmbientInput,
    PlaneExchange,
    WindField,
    HaloExchange,
    Averages,
    SumExchange,
    Output,
    Moorings,
    Turbines,
    Wakes,
    Checkpoints,

    /// <summary>Idle, for other ranks, within any of the above.</summary>
    Waiting,
}

/// <summary>Charges each stretch of a rank's time to one phase.</summary>
internal sealed class PhaseClock(Communicator world)
{
    private Phase current = Phase.Start;
    private long since = Stopwatch.GetTimestamp();
    private TimeSpan waited = world.Waited;

    /// <summary>The time in each phase (s).</summary>
    public double[] Seconds { get; } = new double[(int)Phase.Waiting + 1];

    /// <summary>A phase as users read it.</summary>
    public static string Name(Phase phase) => phase switch
    {
        Phase.Start => "start-up",
        Phase.Control => "super controller",
        Phase.AmbientInput => "wind input",
        Phase.PlaneExchange => "plane exchange",
        Phase.WindField => "wind field",
        Phase.HaloExchange => "halo exchange",
        Phase.Averages => "plane averages",
        Phase.SumExchange => "sum exchange",
        _ => phase.ToString().ToLowerInvariant(),
    };

    /// <summary>Starts a phase, and returns the one that it ends.</summary>
    public Phase Enter(Phase next)
    {
        var (now, idle, ended) = (Stopwatch.GetTimestamp(), world.Waited - waited, current);
        Seconds[(int)ended] += (Stopwatch.GetElapsedTime(since, now) - idle).TotalSeconds;
        Seconds[(int)Phase.Waiting] += idle.TotalSeconds;
        (current, since, waited) = (next, now, world.Waited);
        return ended;
    }
}
