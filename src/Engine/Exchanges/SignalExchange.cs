using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics.FarmControl;

namespace ClusterFarm.Engine.Exchanges;

/// <summary>Carries the signals between a super controller on rank 0 and the turbines' controllers on their owners' ranks.</summary>
internal sealed class SignalExchange
{
    private readonly Communicator world;
    private readonly ISuperController? controller;
    private readonly List<OwnedTurbine> own;
    private readonly float[] outgoing;

    // Rank 0 only: the turbines in the order of their owners.
    private readonly int[] arrivals;

    /// <summary>Gives each turbine here its link.</summary>
    public SignalExchange(
        Communicator world, SignalCounts counts, ISuperController? controller, Partition partition, int turbines, List<OwnedTurbine> own)
    {
        (this.world, Counts, this.controller, this.own) = (world, counts, controller, own);
        arrivals = controller is null ? [] : [.. Enumerable.Range(0, turbines).OrderBy(partition.OwnerOfTurbine)];
        outgoing = new float[own.Count * counts.Measurements];
        own.ForEach(turbine => turbine.Link = new(counts.GlobalCommands, counts.Commands, counts.Measurements));
    }

    public SignalCounts Counts { get; }

    /// <summary>Brings the turbines' measurements to the super controller.</summary>
    public void Gather()
    {
        var each = Counts.Measurements;
        for (var at = 0; at < own.Count; at++)
        {
            own[at].Link!.Measurements.CopyTo(outgoing, at * each);
        }

        var all = world.Gather<float>(outgoing).All;
        for (var at = 0; at < arrivals.Length; at++)
        {
            all.Slice(at * each, each).CopyTo(controller!.Measurements[(arrivals[at] * each)..]);
        }
    }

    /// <summary>Takes the super controller's commands to the turbines.</summary>
    public void Scatter()
    {
        var global = world.Broadcast(controller is null ? [] : controller.GlobalCommands);
        foreach (var turbine in own)
        {
            global.CopyTo(turbine.Link!.GlobalCommands);
        }

        var commands = world.Broadcast(controller is null ? [] : controller.Commands);
        foreach (var turbine in own)
        {
            commands.Slice(turbine.Index * Counts.Commands, Counts.Commands).CopyTo(turbine.Link!.Commands);
        }
    }
}
