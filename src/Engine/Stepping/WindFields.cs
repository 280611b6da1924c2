using ClusterFarm.Decomposition;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Stepping;

/// <summary>Makes room for a farm's disturbed wind, at either resolution.</summary>
internal sealed class WindFields(FarmModel model, PlaneLayout layout, AddedTurbulence? turbulence)
{
    /// <summary>The wind on a rank's cells; null if it has none.</summary>
    public DomainWind? Domain(Partition partition, int rank) => partition.Nodes(rank) is { IsEmpty: false } nodes
        ? new(
            model.Domain, nodes.AsWindow(), partition.OwnedNodes(rank).AsWindow(), model.Wind.OpenDomain(nodes.AsWindow()),
            layout, model.Array, model.Numerics.FirstVolumeOnly, turbulence)
        : null;

    /// <summary>The wind in one high-resolution box at a time.</summary>
    public BoxWind Box() => new(
        model.Turbines[0].Box, model.Clock.Step, model.Clock.Slices, layout, model.Array.Merging, model.Numerics.FirstVolumeOnly,
        turbulence);
}
