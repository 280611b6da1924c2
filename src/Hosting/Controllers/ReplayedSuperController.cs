using System.Runtime.InteropServices;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Hosting.Controllers;

/// <summary>
/// A user's super controller, called in FAST.Farm's order. Its state is its own, so it is saved as every level's measurements, and
/// restored by taking a new instance through them.
/// </summary>
public sealed class ReplayedSuperController : ISuperController
{
    private readonly Func<SuperController> load;
    private readonly FarmClock clock;
    private readonly List<float> history = [];
    private SuperController controller;
    private bool isFresh = true;

    /// <summary>Initialises the controller.</summary>
    /// <param name="load">Makes an instance.</param>
    public ReplayedSuperController(Func<SuperController> load, FarmClock clock)
    {
        (this.load, this.clock, controller) = (load, clock, load());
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
        if (archive.IsRestoring && !isFresh)
        {
            controller.Dispose();
            (controller, isFresh) = (load(), true);
        }

        for (var past = 0; archive.IsRestoring && past < decisions; past++)
        {
            Call(past);
        }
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
            throw new ModelFailureException($"super controller, at t = {clock.TimeOf(level):0.##} s: {failure.Message}");
        }
    }
}
