using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Stepping;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Probes;

/// <summary>The ways to look at the level whose wind was assembled last. Looking changes nothing.</summary>
public sealed class FarmProbes
{
    private readonly Func<int, double, int, WindSlice> slice;
    private readonly Func<int, WindVolumes> volumes;

    internal FarmProbes(
        Communicator world, FarmModel model, Partition partition, List<OwnedTurbine> turbines, DomainWind? domain, WakeSet wakes,
        WindFields fields, Func<FarmControl?> control)
    {
        Channels = new(world, model, partition, turbines, domain, control);
        Wakes = turbines.ConvertAll(turbine => (turbine.Index, turbine.Wake));
        slice = (axis, coordinate, root) => new(world, model.Domain, partition, domain, axis, coordinate, root);
        volumes = root => new(world, model.Domain, partition, domain, new(turbines, wakes, fields, model.Clock), root);
    }

    /// <summary>The farm's own channels.</summary>
    public ChannelReader Channels { get; }

    /// <summary>The wakes of this rank's turbines, in order.</summary>
    public IReadOnlyList<(int Turbine, Wake Wake)> Wakes { get; }

    /// <summary>Prepares a slice through the disturbed wind, normal to an axis, that one rank is to have.</summary>
    public WindSlice Slice(int axis, double coordinate, int root) => slice(axis, coordinate, root);

    /// <summary>
    /// Prepares for whole fields: the low-resolution one, which one rank is to see, and the boxes of this rank's turbines.
    /// </summary>
    public WindVolumes Volumes(int root) => volumes(root);
}
