using System.Runtime.InteropServices;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>
/// A user's super controller, called in FAST.Farm's order. Its state is its own, so it is saved as every level's measurements, and
/// restored by taking a fresh copy through them.
/// </summary>
public sealed class ReplayedSuperController : ISuperController
{
    private readonly FarmClock clock;
    private readonly List<float> history = [];
    private readonly SuperController controller;
    private bool isFresh = true;

    /// <summary>The symbols that a library must export.</summary>
    public static readonly IReadOnlyList<string> Procedures = ["sc_init", "sc_getInitData", "sc_updateStates", "sc_calcOutputs", "sc_end"];

    /// <summary>Initialises the controller in a private copy of the library at a full path.</summary>
    /// <param name="warn">Shows what it says with a status of 2.</param>
    /// <param name="inform">Shows what it says with a status of 1.</param>
    public ReplayedSuperController(string path, int turbines, FarmClock clock, Action<string> warn, Action<string> inform)
    {
        this.clock = clock;
        try
        {
            controller = new(path, turbines, warn, inform);
        }
        catch (ModelFailureException failure)
        {
            throw Blame(failure, 0);
        }

        history.Capacity = (int)Math.Min((long)clock.Levels * Measurements.Length, 1 << 24);
    }

    /// <inheritdoc/>
    public IReadOnlyList<string> Channels => [];

    /// <inheritdoc/>
    public SignalCounts Signals => controller.Signals;

    /// <inheritdoc/>
    public Span<float> Measurements => controller.Measurements;

    /// <inheritdoc/>
    public ReadOnlySpan<float> GlobalCommands => controller.GlobalCommands;

    /// <inheritdoc/>
    public ReadOnlySpan<float> Commands => controller.Commands;

    /// <inheritdoc/>
    public void Decide(int level, ReadOnlySpan<float> readings, Span<TurbineCommand> commands)
    {
        history.AddRange(Measurements);
        Call(level);
    }

    /// <inheritdoc/>
    public void Sync(StateArchive archive, int decisions)
    {
        CollectionsMarshal.SetCount(history, decisions * Measurements.Length);
        archive.Sync("super controller inputs", CollectionsMarshal.AsSpan(history));
        if (!archive.IsRestoring)
        {
            return;
        }

        controller.IsReplaying = true;
        try
        {
            if (!isFresh)
            {
                controller.Renew();
                isFresh = true;
            }
        }
        catch (ModelFailureException failure)
        {
            throw Blame(failure, decisions);
        }

        for (var past = 0; past < decisions; past++)
        {
            Call(past);
        }

        controller.IsReplaying = false;
    }

    /// <inheritdoc/>
    public void Dispose() => controller.Dispose();

    /// <summary>FAST.Farm's calls at one level. Its first commands are made before it has any measurements.</summary>
    private void Call(int level)
    {
        isFresh = false;
        var inputs = Measurements;
        var measured = CollectionsMarshal.AsSpan(history).Slice(level * inputs.Length, inputs.Length);
        try
        {
            inputs.Clear();
            measured[..(level == 0 ? 0 : measured.Length)].CopyTo(inputs);
            controller.CalculateCommands(clock.TimeOf(level));
            measured.CopyTo(inputs);
            if (!clock.IsLast(level))
            {
                controller.UpdateStates(clock.TimeOf(level));
            }
        }
        catch (ModelFailureException failure)
        {
            throw Blame(failure, level);
        }
    }

    private ModelFailureException Blame(ModelFailureException failure, int level) =>
        new($"super controller, at t = {clock.TimeOf(level):0.##} s: {failure.Message}");
}
