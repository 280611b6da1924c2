using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Exchanges;
using ClusterFarm.Engine.Probes;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Engine.Stepping;

/// <summary>Runs the farm's controller on rank 0, between the turbines' readings and their commands. All ranks make each call.</summary>
internal sealed class FarmControl
{
    private readonly Communicator world;
    private readonly IFarmController? controller;
    private readonly SignalExchange? signals;
    private readonly TurbineReadings turbines;
    private readonly Action<ReadOnlySpan<TurbineCommand>> command;
    private readonly string[] channels;
    private readonly float[] readings, column;
    private readonly TurbineCommand[] commands;
    private int decisions;

    private FarmControl(
        Communicator world, IFarmController? controller, SignalExchange? signals, TurbineReadings turbines,
        Action<ReadOnlySpan<TurbineCommand>> command)
    {
        (this.world, this.controller, this.signals, this.turbines, this.command) = (world, controller, signals, turbines, command);
        channels = world.Broadcast(string.Join(' ', controller?.Channels ?? []).AsSpan()).ToString()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        (readings, column, commands) =
            (new float[turbines.Count * channels.Length], new float[turbines.Count], new TurbineCommand[turbines.Count]);
    }

    /// <summary>The signals of a super controller; none for any other.</summary>
    public SignalCounts Signals => signals?.Counts ?? default;

    /// <summary>The super controller, on rank 0.</summary>
    public ISuperController? SuperController => controller as ISuperController;

    /// <summary>Tells all ranks of rank 0's controller, and links their turbines to it. Null if there is none.</summary>
    public static FarmControl? Connect(
        Communicator world, IFarmController? controller, Partition partition, List<OwnedTurbine> own, TurbineReadings turbines,
        Action<ReadOnlySpan<TurbineCommand>> command)
    {
        var super = controller as ISuperController;
        var (exists, counts) = world.Broadcast([(controller is not null, super?.Signals ?? default)])[0];
        if (!exists)
        {
            return null;
        }

        var signals = counts == default ? null : new SignalExchange(world, counts, super, partition, turbines.Count, own);
        signals?.Scatter();
        return new(world, controller, signals, turbines, command);
    }

    /// <summary>Turns the turbines' readings at a level into the commands that hold until the next, unless that has been done.</summary>
    public void Decide(int level)
    {
        if (decisions > level)
        {
            return;
        }

        signals?.Gather();
        for (var channel = 0; channel < channels.Length; channel++)
        {
            turbines.Read(channels[channel], column);
            for (var turbine = 0; turbine < column.Length; turbine++)
            {
                readings[turbine * channels.Length + channel] = column[turbine];
            }
        }

        commands.AsSpan().Clear();
        controller?.Decide(level, readings, commands);
        decisions = level + 1;
        signals?.Scatter();
        var given = world.Broadcast<TurbineCommand>(Array.TrueForAll(commands, static one => one == default) ? [] : commands);
        if (!given.IsEmpty)
        {
            given.CopyTo(commands);
            Obey(level);
        }
    }

    /// <summary>Gives the turbines the super controller's present signals.</summary>
    public void SendSignals() => signals?.Scatter();

    /// <summary>Saves or restores the controller at a level.</summary>
    public void Sync(StateArchive archive, int level)
    {
        if (archive.Version >= 2)
        {
            archive.Sync("farm decisions", ref decisions);
        }
        else
        {
            decisions = level;
        }

        controller?.Sync(archive, decisions);
    }

    private void Obey(int level)
    {
        try
        {
            command(commands);
        }
        catch (RefusalException refusal)
        {
            throw new ModelFailureException($"the farm's controller, at step {level}: {refusal.Message}");
        }
    }
}
