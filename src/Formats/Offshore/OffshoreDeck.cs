using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Foundations;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Foundations;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The sea, and the hull and lines or the foundation, that a turbine's main file names. Immutable, and shared.</summary>
public sealed class OffshoreDeck
{
    /// <summary>The most memory that one turbine's wave tables may take, in bytes.</summary>
    public const long MaxTableBytes = 1L << 30;

    private readonly HullDeck? hull;
    private readonly FoundationDeck? foundation;
    private readonly MoorDynDeck? lines;
    private readonly TurbineMooringModel? mooring;

    /// <summary>Reads what CompSeaSt, CompHydro, CompSub and CompMooring switch on, which may be nothing.</summary>
    /// <param name="main">The turbine's <c>.fst</c> file.</param>
    /// <param name="step">The turbine's time step (s).</param>
    /// <param name="structure">What ElastoDyn's file holds, if it could be read.</param>
    public OffshoreDeck(Deck main, double step, StructureParameters? structure = null)
    {
        HasHull = main["CompHydro"].Switch(0, 1) == 1;
        var hasSeaState = main.Find("CompSeaSt")?.Switch(0, 1) == 1;
        if (HasHull && !hasSeaState && main.Find("CompSeaSt") is { } seaSwitch)
        {
            throw seaSwitch.Failure("must be 1, since CompHydro is 1");
        }

        var isFixed = main.Find("CompSub")?.Whole() == 1;
        var frame = isFixed
            ? main.Problems.Try(() => new SubDynFile(main["SubFile"], structure?.Platform.Reference ?? default, structure?.Gravity ?? 0))
            : null;
        if (HasHull || hasSeaState)
        {
            hull = new(main, step, Gravity(main, structure), structure?.Initial.Platform.Angular.Z, hasSeaState, HasHull, isFixed);
        }

        foundation = frame is null || frame.Deck.HasBadValues ? null : new(frame, hull);
        var kind = main["CompMooring"].Switch(0, 1, 2, 3, 4);
        main["CompMooring"].RefuseIf(kind == 3 && foundation is not null, "lines on SubDyn's frame", "use 0");
        main["CompMooring"].RefuseIf(kind is 1 or 2 or 4, "MAP++, FEAMooring or OrcaFlex", "use 3 with a MoorDyn file");
        if (kind == 3)
        {
            var file = main["MooringFile"];
            lines = new(Deck.OpenNamed(file.File(), file.Where, main.Problems), Water(main, structure), step, turbines: null);
            mooring = new(lines.Parameters, step);
        }

        Columns = [.. hull?.Columns ?? [], .. foundation?.Columns ?? [], .. lines?.Output.Settings.Columns ?? []];
        Cost = foundation?.Model.Cost / step ?? (HasHull ? hull!.Model.Cost : 0) + (mooring?.Cost ?? 0);
    }

    /// <summary>Whether the water loads a hull.</summary>
    public bool HasHull { get; }

    /// <summary>The frame that the turbine stands on, if any.</summary>
    public FoundationModel? Foundation => foundation?.Model;

    /// <summary>The columns that the loads of <see cref="Create"/> add to the turbine's table, in their order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>An estimate of the processor time per simulated second (µs).</summary>
    public double Cost { get; }

    /// <summary>Makes what one turbine stands on, and what looks up the channels of that as <see cref="FindChannel"/> does.</summary>
    public (ISupport Support, Func<string, (string Unit, Func<PlatformMotion, double> Read)?> FindChannel) CreateSupport(TurbineSite site)
    {
        if (foundation?.Create(site) is { } frame)
        {
            return (frame, name => foundation.FindChannel(name, frame));
        }

        var loads = Create(site);
        return (loads.Length > 0 ? new Hull(loads) : new Ground(), name => FindChannel(name, loads));
    }

    /// <summary>Makes all that loads one turbine's platform, the farm's shared moorings included.</summary>
    public IPlatformLoad[] Create(TurbineSite site)
    {
        List<IPlatformLoad> loads = hull is null ? [] : [hull.Create(site)];
        if (lines is not null)
        {
            MooringTable[] tables = [.. lines.Files.Select(file => file.Open(site.OutputRoot, site.OpenTable))];
            loads.Add(new TurbineMooring(mooring!, lines.Output.Channels, tables, () => site.Warn(MoorDynDeck.Unsettled)));
        }

        return site.SharedMooring is { } shared ? [.. loads, shared] : [.. loads];
    }

    /// <summary>Looks up a channel of the sea, the hull or the turbine's own lines, whether a list names it or not.</summary>
    /// <param name="loads">What <see cref="Create"/> made for the turbine.</param>
    /// <returns>Its unit, and what gives the value that a row would hold now; null if there is no such channel.</returns>
    public (string Unit, Func<PlatformMotion, double> Read)? FindChannel(string name, IPlatformLoad[] loads)
    {
        if (hull?.FindChannel(name, loads.OfType<HydrodynamicLoad>().First()) is { } ofHull)
        {
            return ofHull;
        }

        if (lines?.FindChannel(name) is not { } channel)
        {
            return null;
        }

        var own = loads.OfType<TurbineMooring>().First();
        return (MooringOutput.Unit(channel.Quantity), _ => own.Read(channel));
    }

    /// <summary>Release 3.0 has it in ElastoDyn's file. If that is unreadable, any value will do to find the other faults.</summary>
    private static double Gravity(Deck main, StructureParameters? structure) =>
        main.Find("Gravity")?.Real(Plausible.Gravity) ?? structure?.Gravity switch
        {
            null => MoorDynDeck.DefaultWater.Gravity,
            > 0 and var gravity => gravity,
            _ => throw main["EDFile"].Failure("has Gravity = 0, but a sea or a mooring needs more"),
        };

    /// <summary>What the turbine's lines inherit: the sea's water, or else the main file's, which release 3.0 does not have.</summary>
    private SeaParameters Water(Deck main, StructureParameters? structure) => hull?.Model.Sea is { } sea
        ? sea with { Depth = sea.Depth - sea.Level }
        : new(
            Gravity(main, structure), main.Find("WtrDens")?.Real(Plausible.Density) ?? MoorDynDeck.DefaultWater.Density,
            main.Find("WtrDpth")?.Real(Plausible.Depth) ?? MoorDynDeck.DefaultWater.Depth);
}
