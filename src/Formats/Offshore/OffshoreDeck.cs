using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Formats.Offshore;

/// <summary>The sea, the hull and the lines that a turbine's main file names. Immutable, and shared by the turbines of that file.</summary>
public sealed class OffshoreDeck
{
    /// <summary>The most memory that one turbine's wave tables may take, in bytes.</summary>
    public const long MaxTableBytes = 1L << 30;

    // A member thinner than this (m) only stands in for a hull that potential flow describes.
    private const double DummyRadius = 5e-4;
    private readonly HydrodynamicModel? hull;
    private readonly List<HydroChannels> outputs = [];
    private readonly MoorDynDeck? lines;
    private readonly TurbineMooringModel? mooring;

    /// <summary>Reads what CompSeaSt, CompHydro and CompMooring switch on, which may be nothing.</summary>
    /// <param name="main">The turbine's <c>.fst</c> file.</param>
    /// <param name="step">The turbine's time step (s).</param>
    public OffshoreDeck(Deck main, double step)
    {
        HasHull = main["CompHydro"].Switch(0, 1) == 1;
        var hasSeaState = main.Find("CompSeaSt")?.Switch(0, 1) == 1;
        if (HasHull && !hasSeaState && main.Find("CompSeaSt") is { } seaSwitch)
        {
            throw seaSwitch.Failure("must be 1, since CompHydro is 1");
        }

        if (HasHull || hasSeaState)
        {
            (hull, Cost) = ReadHull(main, step, hasSeaState);
        }

        var kind = main["CompMooring"].Switch(0, 1, 2, 3, 4);
        main["CompMooring"].RefuseIf(kind is 1 or 2 or 4, "MAP++, FEAMooring or OrcaFlex", "use 3 with a MoorDyn file");
        if (kind == 3)
        {
            var water = hull?.Sea is { } sea
                ? sea with { Depth = sea.Depth - sea.Level }
                : new(
                    main["Gravity"].Real(Bounds.Positive), main["WtrDens"].Real(Bounds.NonNegative),
                    main["WtrDpth"].Real(Bounds.NonNegative));
            lines = new(Open(main["MooringFile"]), water, step, turbines: null);
            mooring = new(lines.Parameters, step);
            Cost += lines.Parameters.Lines.Sum(lines.Cost);
        }

        Columns =
            [.. outputs.FindAll(list => list.InTurbineTable).SelectMany(list => list.Columns), .. lines?.Output.Settings.Columns ?? []];
    }

    /// <summary>Whether the water loads a hull.</summary>
    public bool HasHull { get; }

    /// <summary>The columns that the loads of <see cref="Create"/> add to the turbine's table, in their order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>An estimate of the processor time per simulated second (µs).</summary>
    public double Cost { get; }

    /// <summary>Makes all that loads one turbine's platform, the farm's shared moorings included.</summary>
    public IPlatformLoad[] Create(TurbineSite site)
    {
        List<IPlatformLoad> loads = [];
        if (hull is not null)
        {
            var tables = outputs.FindAll(list => list.OwnTable is not null)
                .ConvertAll(list => new HydroTable(list.Channels, site.OpenTable(site.OutputRoot + list.Extension, list.OwnTable!)));
            HydroChannel[] channels = [.. outputs.FindAll(list => list.InTurbineTable).SelectMany(list => list.Channels)];
            loads.Add(new HydrodynamicLoad(hull, site.SharesSea ? site.Position : default, channels, [.. tables]));
        }

        if (lines is not null)
        {
            MooringOutput[] files = [.. lines.WritesOutput ? [lines.Output] : Array.Empty<MooringOutput>(), .. lines.LineOutputs];
            var tables = Array.ConvertAll(files, file => file.Open(site.OutputRoot, site.OpenTable));
            loads.Add(new TurbineMooring(mooring!, lines.Output.Channels, tables, () => site.Warn(MoorDynDeck.Unsettled)));
        }

        return site.SharedMooring is { } shared ? [.. loads, shared] : [.. loads];
    }

    private static Deck Open(Entry file) => Deck.OpenNamed(file.File(), file.Where, file.Deck.Problems);

    private static void CheckKinematics(Deck deck, Deck seaDeck, SeaParameters sea, IReadOnlyList<StripMember> members)
    {
        var nodes = members.Sum(member => member.Sections.Count + 2);
        var bytes = sea.Waves is { } waves ? waves.Duration / waves.Step * sizeof(float) * (2.0 * nodes + 48) : 0;
        seaDeck.Find("WaveTMax")?.Require(
            bytes <= MaxTableBytes,
            $"needs {bytes / 1e9:F1} GB of wave tables for {nodes} nodes, above the limit of 1 GB; lower it, or raise MDivSize");
        if (sea.Waves is not null && members.Any(member => member.Sections.Any(section => section.WettedRadius > DummyRadius)))
        {
            seaDeck.RefuseUnlessZero("WaveStMod", "wave stretching");
            deck.RefuseUnlessZero("WaveDisp", "wave kinematics at the displaced members");
        }
    }

    private (HydrodynamicModel Model, double Cost) ReadHull(Deck main, double step, bool hasSeaState)
    {
        OffshoreNumerics numerics = new()
        {
            LowestWaveIsEmpty = hasSeaState,
            HalvesWhiteNoise = hasSeaState,
            LoadsTurnWithPlatform = hasSeaState,
            CoefficientsAsTabulated = hasSeaState,
            CubicInterpolation = main.Has("ModCoupling"),
        };
        var seaDeck = Open(main[hasSeaState ? "SeaStFile" : "HydroFile"]);
        var sea = SeaReader.Read(seaDeck, main, numerics);
        List<WaveGauge> gauges = [];
        outputs.Add(new(seaDeck, hasSeaState ? ".SeaSt" : ".HD", gauges));
        if (sea.Waves is not null && gauges.Exists(gauge => gauge.Quantity >= WaveQuantity.Velocity))
        {
            seaDeck.RefuseUnlessZero("WaveStMod", "wave stretching");
        }

        // An elevation is read at the surface, whatever the height of still water.
        var gauged = gauges.Select(each => each.Quantity < WaveQuantity.Velocity ? each.Position with { Z = sea.Level } : each.Position);
        if (!HasHull)
        {
            SeaReader.CheckGrid(seaDeck, sea, gauged);
            return (new(sea, null, [], gauges, step), 0);
        }

        var deck = hasSeaState ? Open(main["HydroFile"]) : seaDeck;
        outputs.AddRange(hasSeaState ? [new(deck, ".HD", gauges)] : []);
        deck.RefuseUnlessZero("PtfmYMod", "a reference heading that follows the yaw");
        deck.RefuseUnlessZero("PtfmRefY", "a turned reference heading");
        var body = PotentialFlowReader.Read(deck, seaDeck, sea, step);
        var members = MemberReader.Read(deck, sea);
        CheckKinematics(deck, seaDeck, sea, members);
        var nodes = members.SelectMany(member => Enumerable.Range(0, member.Sections.Count).Select(member.Node));
        SeaReader.CheckGrid(seaDeck, sea, gauged.Concat(nodes));
        var perStep = 1 + 0.001 * (body?.Memory ?? 0) / step + 0.015 * members.Sum(member => member.Sections.Count);
        return (new(sea, body, members, gauges, step), perStep / step);
    }
}
