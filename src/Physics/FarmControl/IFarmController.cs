using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.FarmControl;

/// <summary>Commands a farm's turbines from their readings, once a level. It runs on one rank, and sees all turbines.</summary>
public interface IFarmController : IDisposable
{
    /// <summary>The turbine channels that it reads.</summary>
    IReadOnlyList<string> Channels { get; }

    /// <summary>Makes the commands that act from a level on. Levels come in order.</summary>
    /// <param name="readings">For each turbine in turn, a value for each of <see cref="Channels"/>.</param>
    /// <param name="commands">One for each turbine, all empty at first.</param>
    void Decide(int level, ReadOnlySpan<float> readings, Span<TurbineCommand> commands);

    /// <summary>Saves its state, or restores it in place, after a number of decisions.</summary>
    void Sync(StateArchive archive, int decisions);
}

/// <summary>A farm controller that also exchanges signals of the user's own meaning with the turbines' controllers.</summary>
public interface ISuperController : IFarmController
{
    /// <summary>How many signals there are.</summary>
    SignalCounts Signals { get; }

    /// <summary>The signals of each turbine in turn, which are filled in before each decision.</summary>
    Span<float> Measurements { get; }

    /// <summary>The latest signals to all turbines.</summary>
    ReadOnlySpan<float> GlobalCommands { get; }

    /// <summary>The latest signals to each turbine in turn.</summary>
    ReadOnlySpan<float> Commands { get; }
}
