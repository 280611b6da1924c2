using ClusterFarm.Engine.Planning;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Rank.Memory;

/// <summary>The bytes that some ranks hold.</summary>
/// <param name="Wakes">The planes of their turbines, and copies of them in messages.</param>
/// <param name="Domain">The wind on their low-resolution nodes.</param>
/// <param name="Turbines">Their turbines, and the wind in high-resolution boxes.</param>
internal readonly record struct MemoryNeeds(double Wakes, double Domain, double Turbines)
{
    public double Total => Wakes + Domain + Turbines;

    public static MemoryNeeds operator +(MemoryNeeds a, MemoryNeeds b) =>
        new(a.Wakes + b.Wakes, a.Domain + b.Domain, a.Turbines + b.Turbines);
}

/// <summary>Estimates a case's memory once its wakes are full-grown. Mapped wind files are left out: they can be paged.</summary>
internal sealed class MemoryEstimate(FarmCase farm)
{
    /// <summary>A flexible turbine's state and output buffers.</summary>
    private const double BytesPerTurbine = 300e3;

    /// <summary>What a plane has beside its values: its state, its slot, and the slack of its array.</summary>
    private const double BytesPerPlane = 1500;

    /// <summary>On four threads, messages added 0.3 to 0.9 of the planes. The least is taken, so as to refuse nothing that fits.</summary>
    private const double WithMessages = 1.3;

    /// <summary>A velocity, padded to four numbers.</summary>
    private const double BytesPerNode = 16;

    /// <summary>A box is held at two time slices, and its wakes apart.</summary>
    private const int FieldsPerBox = 3;

    private readonly FarmDeck deck = farm.Deck;
    private readonly double wakeBytes = PlanesPerWake(farm) * PlaneBytes(farm.Deck.Wakes);

    public static double PlaneBytes(WakeParameters wakes)
    {
        var layout = new PlaneLayout(wakes);
        return BytesPerPlane + sizeof(float) * (2.0 * layout.ProfileLength + (double)layout.GridCount * layout.Side * layout.Side);
    }

    /// <summary>The needs of a number of ranks together, but for their halos. It takes no plan.</summary>
    public MemoryNeeds OfAll(int ranks) =>
        Of(deck.Turbines.Count, deck.Domain.NodeCount, boxes: Math.Min(ranks, deck.Turbines.Count), ranks);

    /// <summary>The needs of one rank.</summary>
    public MemoryNeeds Of(FarmPlan plan, int rank)
    {
        var owned = plan.TurbinesOf(rank).Count();
        return Of(owned, (double)plan.Partition.Nodes(rank).Count * deck.Domain.CountZ, boxes: Math.Min(owned, 1), plan.Partition.Ranks);
    }

    /// <summary>Planes are no faster than the wind, so a wake of a stated length has at least these.</summary>
    private static double PlanesPerWake(FarmCase farm)
    {
        var deck = farm.Deck;
        double planes = deck.Wakes.MaxPlanes;
        if (deck.Wakes.Length is { } length
            && farm.Wind.TypicalSpeed((deck.Turbines[0].Position + farm.TurbineDecks[0].Envelope.Apex).Z) is > 0 and var speed)
        {
            planes = Math.Min(planes, 2 + length.End / (speed * deck.Clock.Step));
        }

        return Math.Min(planes, deck.Clock.Levels + 1);
    }

    private MemoryNeeds Of(int turbines, double nodes, int boxes, int ranks) => new(
        turbines * wakeBytes * (ranks > 1 ? WithMessages : 1),
        BytesPerNode * nodes,
        turbines * BytesPerTurbine + boxes * BytesPerNode * FieldsPerBox * deck.Turbines[0].Box.NodeCount);
}
