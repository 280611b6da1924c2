using System.Diagnostics;
using ClusterFarm.Comm;

namespace ClusterFarm.Engine.Timing;

/// <summary>The parts of a run that are timed.</summary>
public enum Phase
{
    /// <summary>Everything before the first step.</summary>
    Start,

    /// <summary>The farm's controller, and its signals.</summary>
    Control,

    /// <summary>Loading the ambient wind.</summary>
    AmbientInput,

    /// <summary>Taking the planes to the ranks that they touch.</summary>
    PlaneExchange,

    /// <summary>Ambient wind plus merged wakes.</summary>
    WindField,

    /// <summary>Getting the neighbours' nodes.</summary>
    HaloExchange,

    /// <summary>Summing the wind over planes.</summary>
    Averages,

    /// <summary>Taking the sums to the planes' owners.</summary>
    SumExchange,

    /// <summary>The observers.</summary>
    Output,

    /// <summary>The shared lines.</summary>
    Moorings,

    /// <summary>Advancing the turbines.</summary>
    Turbines,

    /// <summary>Moving and marching the planes.</summary>
    Wakes,

    /// <summary>Saving the farm.</summary>
    Checkpoints,

    /// <summary>Idle, for other ranks, within any of the above.</summary>
    Waiting,
}

/// <summary>Charges each stretch of a rank's time to one phase.</summary>
public sealed class PhaseClock(Communicator world)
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
