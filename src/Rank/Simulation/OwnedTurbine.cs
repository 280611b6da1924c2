using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Rank.Simulation;

/// <summary>A turbine on its owner's rank, with its wake, its box and its output tables.</summary>
internal sealed class OwnedTurbine(int index, FarmCase farm, DeficitModel deficits) : IDisposable
{
    private ITurbine? machine;

    /// <summary>Its position in the farm's list, from 0.</summary>
    public int Index => index;

    public TurbineDeck Deck { get; } = farm.TurbineDecks[index];

    public ITurbine Machine => machine!;

    public TurbineBox Box { get; } = new(
        index, farm.Deck.Turbines[index].Position, farm.Deck.Turbines[index].Box, farm.Wind.OpenBox(index));

    public Wake Wake { get; } = new(deficits, farm.Deck.Turbines[index].Position);

    /// <summary>The rotor at the present level. The machine may already be further on.</summary>
    public RotorState Rotor { get; } = new(farm.Deck.Wakes.RadialStep, farm.Deck.Wakes.Radii);

    public SuperControllerLink? Link { get; set; }

    /// <summary>The load of the farm's mooring lines, if any hold this turbine.</summary>
    public IPlatformLoad? Mooring { get; set; }

    /// <summary>Opens a table that is flushed, saved and closed with the turbine's own. Valid once the machine has been made.</summary>
    public Func<string, TableSettings, IRowSink> OpenTable { get; private set; } = null!;

    public int StepsPerLevel { get; } = (int)Math.Round(farm.Deck.Clock.Step / farm.TurbineDecks[index].TimeStep);

    /// <summary>Makes the machine, ready to be started or restored.</summary>
    public void Create(TableSet tables, Action<string, string> warn)
    {
        var deck = farm.Deck;
        var (root, name) = ($"{deck.Root}.T{index + 1}", $"turbine {index + 1}");
        machine = Deck.Create(new(index + 1, Box.Position, root, deck.Clock.Duration, tables.Open, text => warn(name, text))
        {
            SuperController = Link,
            SharesSea = deck.SharesSea,
            SharedMooring = Mooring,
        });
        OpenTable = tables.Open;
    }

    /// <summary>A model's failure, with this turbine and a time (s) named.</summary>
    public ModelFailureException Blame(ModelFailureException failure, double time) =>
        new($"turbine {index + 1}, near t = {time:0.##} s: {failure.Message}");

    /// <summary>Saves or restores the machine, its wake and its signals, between two levels.</summary>
    public void Sync(StateArchive archive)
    {
        Machine.Sync(archive);
        Wake.Sync(archive);
        Rotor.Sync(archive);
        if (Link is not null)
        {
            archive.Sync("measurements", Link.Measurements);
        }
    }

    public void Dispose() => machine?.Dispose();
}
