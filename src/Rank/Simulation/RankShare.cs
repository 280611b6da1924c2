using ClusterFarm.Comm;
using ClusterFarm.Decomposition;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Rank.Planning;

namespace ClusterFarm.Rank.Simulation;

/// <summary>One rank's part of a case: its cells, its turbines, and the planes that reach either.</summary>
internal sealed class RankShare
{
    private readonly Dictionary<int, OwnedTurbine> byIndex = [];

    public RankShare(Communicator world, FarmCase farm)
    {
        (World, Case, Deck) = (world, farm, farm.Deck);
        Disks = new(Deck.Array, Deck.Domain);
        Partition = new FarmPlan(farm, Disks, world.Size).Partition;
        var isGrounded = !farm.TurbineDecks.Any(turbine => turbine.IsOffshore);
        Deficits = DeficitModel.Create(Deck.Wakes with { RoundsNormals = isGrounded }, Deck.Fields.Planes);
        Wakes = new(Deficits.Layout);
        Turbulence = farm.AddedTurbulence is { } box ? new(box) : null;
        if (Partition.Nodes(world.Rank) is { IsEmpty: false } nodes)
        {
            Domain = new(
                Deck.Domain, nodes.AsWindow(), Partition.OwnedNodes(world.Rank).AsWindow(), farm.Wind.OpenDomain(nodes.AsWindow()),
                Deficits.Layout, Deck.Array.Projection, Deck.Numerics.FirstVolumeOnly, Turbulence);
        }

        for (var index = 0; index < Deck.Turbines.Count; index++)
        {
            if (Partition.OwnerOfTurbine(index) == world.Rank)
            {
                Turbines.Add(byIndex[index] = new(index, farm, Deficits));
            }
        }
    }

    public Communicator World { get; }

    public FarmCase Case { get; }

    public FarmDeck Deck { get; }

    public Partition Partition { get; }

    public AveragingDisks Disks { get; }

    public DeficitModel Deficits { get; }

    /// <summary>The planes of the present level that reach this rank.</summary>
    public WakeSet Wakes { get; }

    public AddedTurbulence? Turbulence { get; }

    /// <summary>The wind on this rank's cells; null if it has none.</summary>
    public DomainWind? Domain { get; }

    /// <summary>The turbines owned here, in order.</summary>
    public List<OwnedTurbine> Turbines { get; } = [];

    /// <summary>An owned turbine, by its index in the farm.</summary>
    public OwnedTurbine Turbine(int index) => byIndex[index];

    /// <summary>Room for the wind in one high-resolution box.</summary>
    public BoxWind NewBoxWind() =>
        new(Deck.Turbines[0].Box, Deck.Clock.Step, Deck.Clock.Slices, Deficits.Layout, Deck.Numerics.FirstVolumeOnly, Turbulence);

    public bool IsLast(int level) => level == Deck.Clock.Levels - 1;

    /// <summary>The time of a level (s): a product, never a running sum.</summary>
    public double Time(int level) => level * Deck.Clock.Step;
}
