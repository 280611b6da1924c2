using System.Runtime.InteropServices;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Formats;
using ClusterFarm.Hosting.Controllers;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Exchanges;

/// <summary>Runs the super controller on rank 0, and carries its signals from and to the turbines' owners.</summary>
internal sealed class ControlExchange : IDisposable
{
    private readonly RankShare share;
    private readonly SuperController? controller;

    // Rank 0 only: each rank's turbines; and every level's measurements, from which a restart rebuilds whatever state the library has.
    private readonly List<int>[] turbinesOf = [];
    private readonly List<float> history = [];

    /// <summary>
    /// Initialises the controller, and gives each turbine here its link with the first commands. All ranks call it together.
    /// </summary>
    public ControlExchange(RankShare share, RunLog log)
    {
        this.share = share;
        var world = share.World;
        if (world.Rank == 0)
        {
            controller = Load(share, log);
            turbinesOf = [.. Enumerable.Range(0, world.Size).Select(_ => new List<int>())];
            for (var turbine = 0; turbine < share.Deck.Turbines.Count; turbine++)
            {
                turbinesOf[share.Partition.OwnerOfTurbine(turbine)].Add(turbine);
            }

            history.Capacity = (int)Math.Min((long)share.Deck.Clock.Levels * controller.Measurements.Length, 1 << 24);
        }

        var known = controller?.Signals ?? default;
        Span<long> counts = [known.Measurements, known.GlobalCommands, known.Commands];
        world.SumOverRanks(Tag.Control, counts);
        Signals = new((int)counts[0], (int)counts[1], (int)counts[2]);
        if (Signals.GlobalCommands > 0 && share.Case.UsesLibrary)
        {
            throw new InputException(
                share.Case.Inputs.First(input => input.Keyword == "SC_FileName").Where,
                $"SC_FileName has NumSC2CtrlGlob = {Signals.GlobalCommands}, but --openfast-library cannot pass on global commands; "
                + "send them among each turbine's own, or leave the option out");
        }

        if (Signals != default)
        {
            share.Turbines.ForEach(turbine => turbine.Link = new(Signals.GlobalCommands, Signals.Commands, Signals.Measurements));
        }

        Scatter();
    }

    public SignalCounts Signals { get; }

    /// <summary>The commands to all turbines. Rank 0 only.</summary>
    public ReadOnlySpan<float> GlobalCommands => controller!.GlobalCommands;

    /// <summary>A turbine's commands at the present level. Rank 0 only.</summary>
    public ReadOnlySpan<float> Commands(int turbine) => controller!.Commands.Slice(turbine * Signals.Commands, Signals.Commands);

    /// <summary>A turbine's measurements at the present level. Rank 0 only.</summary>
    public Span<float> Measurements(int turbine) => controller!.Measurements.Slice(turbine * Signals.Measurements, Signals.Measurements);

    /// <summary>Turns the turbines' measurements at a level into the commands that hold until the next.</summary>
    public void Exchange(int level)
    {
        Gather();
        if (controller is not null)
        {
            history.AddRange(controller.Measurements);
            Call(level);
        }

        Scatter();
    }

    /// <summary>Saves the measurements before a level, or takes a new controller through them again. Rank 0 only.</summary>
    public void Sync(StateArchive archive, int level)
    {
        CollectionsMarshal.SetCount(history, level * controller!.Measurements.Length);
        archive.Sync("super controller inputs", CollectionsMarshal.AsSpan(history));
        for (var past = 0; archive.IsRestoring && past < level; past++)
        {
            Call(past);
        }
    }

    public void Dispose() => controller?.Dispose();

    private static SuperController Load(RankShare share, RunLog log)
    {
        try
        {
            return new(share.Deck.SuperController!, share.Deck.Turbines.Count, text => log.Warn("super controller", text));
        }
        catch (ModelFailureException failure)
        {
            throw new ModelFailureException($"super controller: {failure.Message}");
        }
    }

    /// <summary>FAST.Farm's calls at one level. Its first commands are made before it has any measurements.</summary>
    private void Call(int level)
    {
        var inputs = controller!.Measurements;
        var measured = CollectionsMarshal.AsSpan(history).Slice(level * inputs.Length, inputs.Length);
        try
        {
            inputs.Clear();
            measured[..(level == 0 ? 0 : measured.Length)].CopyTo(inputs);
            controller.CalculateCommands(share.Time(level));
            measured.CopyTo(inputs);
            if (!share.IsLast(level))
            {
                controller.UpdateStates(share.Time(level));
            }
        }
        catch (ModelFailureException failure)
        {
            throw new ModelFailureException($"super controller, at t = {share.Time(level):0.##} s: {failure.Message}");
        }
    }

    private void Gather()
    {
        if (share.Turbines.Count > 0)
        {
            var message = share.World.Rent();
            var room = Payload.Append<float>(message, share.Turbines.Count * Signals.Measurements);
            for (var at = 0; at < share.Turbines.Count; at++)
            {
                share.Turbines[at].Link?.Measurements.CopyTo(room[(at * Signals.Measurements)..]);
            }

            share.World.Send(0, Tag.Control, message);
        }

        for (var rank = 0; rank < turbinesOf.Length; rank++)
        {
            using var message = turbinesOf[rank].Count > 0 ? share.World.Receive(rank, Tag.Control) : null;
            for (var at = 0; at < turbinesOf[rank].Count; at++)
            {
                Payload.Read<float>(message!).Slice(at * Signals.Measurements, Signals.Measurements)
                    .CopyTo(Measurements(turbinesOf[rank][at]));
            }
        }
    }

    private void Scatter()
    {
        for (var rank = 0; rank < turbinesOf.Length; rank++)
        {
            if (turbinesOf[rank].Count > 0)
            {
                var message = share.World.Rent();
                var room = Payload.Append<float>(message, Signals.GlobalCommands + turbinesOf[rank].Count * Signals.Commands);
                GlobalCommands.CopyTo(room);
                for (var at = 0; at < turbinesOf[rank].Count; at++)
                {
                    Commands(turbinesOf[rank][at]).CopyTo(room[(Signals.GlobalCommands + at * Signals.Commands)..]);
                }

                share.World.Send(rank, Tag.Control, message);
            }
        }

        using var commands = share.Turbines.Count > 0 ? share.World.Receive(0, Tag.Control) : null;
        for (var at = 0; at < share.Turbines.Count && share.Turbines[at].Link is { } link; at++)
        {
            var values = Payload.Read<float>(commands!);
            values[..Signals.GlobalCommands].CopyTo(link.GlobalCommands);
            values.Slice(Signals.GlobalCommands + at * Signals.Commands, Signals.Commands).CopyTo(link.Commands);
        }
    }
}
