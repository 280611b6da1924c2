using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Formats.Offshore;

/// <summary>A turbine's sea and, if it has one, its hull: the SeaState and HydroDyn files. Immutable.</summary>
internal sealed class HullDeck
{
    // A member thinner than this (m) only stands in for a hull that potential flow describes.
    private const double DummyRadius = 5e-4;

    // HydroDyn's manual allows the yaw this far from the reference heading (degrees).
    private const double SmallYaw = 15;

    // HydroDyn lets a diffracting member's diameter differ from MCFD by this share.
    private const double DiffractionSpread = 0.1;

    private readonly List<HydroChannels> outputs = [];
    private readonly List<WaveGauge> gauges = [];

    // Copies of the files, in which names can be looked up later without a trace in the case's problems and inputs.
    private readonly List<HydroChannelNames> spareNames = [];
    private readonly Lock gate = new();

    /// <param name="main">The turbine's <c>.fst</c> file.</param>
    /// <param name="initialYaw">The platform's (rad), if it is known.</param>
    /// <param name="isFixed">Whether a foundation carries the members.</param>
    public HullDeck(Deck main, double step, double gravity, double? initialYaw, bool hasSeaState, bool hasHull, bool isFixed)
    {
        OffshoreNumerics numerics = new()
        {
            LowestWaveIsEmpty = hasSeaState,
            HalvesWhiteNoise = hasSeaState,
            LoadsTurnWithPlatform = hasSeaState,
            CoefficientsAsTabulated = hasSeaState,
            CubicInterpolation = main.Has("ModCoupling"),
        };
        var seaDeck = hasSeaState ? Open(main["SeaStFile"], OffshoreKeywords.SeaState) : Open(main["HydroFile"], OffshoreKeywords.HydroDyn);
        var sea = SeaReader.Read(seaDeck, main, gravity, numerics);
        if (hasSeaState)
        {
            ReadChannels(new(seaDeck, null), ".SeaSt");
        }

        PotentialFlowBody? body = null;
        StripMember[] members = [];
        var heading = 0.0;
        if (hasHull)
        {
            var deck = hasSeaState ? Open(main["HydroFile"], OffshoreKeywords.HydroDyn) : seaDeck;
            (deck == seaDeck ? null : deck.Find("WaveMod"))?.Warn("sets nothing, like the rest of the sea here: SeaStFile gives the sea");
            heading = ReadHeading(deck, initialYaw);
            body = isFixed ? null : PotentialFlowReader.Read(deck, seaDeck, sea, step, heading, main);
            var numbered = MemberReader.Read(deck, sea, isFixed);
            members = [.. numbered.Values];
            ReadChannels(new(deck, new(deck["PotMod"].Whole() != 0, numbered, heading)), ".HD");
            CheckKinematics(deck, seaDeck, sea, members);
            sea = sea with { DiffractingDiameter = ReadDiffraction(deck, seaDeck, sea, members) };
            if (isFixed)
            {
                deck.RefuseUnlessZero("PotMod", "a potential-flow body on SubDyn's frame");
                deck.RefuseUnlessZero("PtfmRefY", "a turned hull on SubDyn's frame");
                Members = members;
            }
        }

        CheckPlaces(seaDeck, sea, members, new(heading));
        Model = new(sea, body, isFixed ? [] : members, gauges, step, heading);
    }

    public HydrodynamicModel Model { get; }

    /// <summary>The members that a foundation carries, which the model then lacks; null without a foundation or without HydroDyn.</summary>
    public StripMember[]? Members { get; }

    /// <summary>The channels of both files.</summary>
    public IEnumerable<HydroChannel> Channels => outputs.SelectMany(list => list.Channels);

    /// <summary>The columns that the files add to the turbine's table.</summary>
    public IEnumerable<Column> Columns => outputs.Where(list => list.InTurbineTable).SelectMany(list => list.Columns);

    public HydrodynamicLoad Create(TurbineSite site)
    {
        var tables = outputs.FindAll(list => list.OwnTable is not null)
            .ConvertAll(list => new HydroTable(list.Channels, site.OpenTable(site.OutputRoot + list.Extension, list.OwnTable!)));
        HydroChannel[] channels = [.. outputs.Where(list => list.InTurbineTable).SelectMany(list => list.Channels)];
        return new(Model, site.SharesSea ? site.Position : default, channels, [.. tables]);
    }

    /// <summary>The unit of a channel of either file, listed or not, and what reads it from a load; null if there is none.</summary>
    public (string Unit, Func<PlatformMotion, double> Read)? FindChannel(string name, HydrodynamicLoad load)
    {
        var (found, sign) = new ChannelName(name, default).Resolve(Find);
        if (found?.Gauge is { } gauge)
        {
            var read = load.Watch(gauge);
            return (found.Unit, _ => sign * read());
        }

        return found is null ? null : (found.Unit, motion => sign * load.Read(found.Channel, motion));
    }

    private static Deck Open(Entry file, KeywordClasses keywords) =>
        Deck.OpenNamed(file.File(), file.Where, file.Deck.Problems).Classed(keywords);

    private static double ReadHeading(Deck deck, double? initialYaw)
    {
        deck.RefuseUnlessZero("PtfmYMod", "a reference heading that follows the yaw");
        if (deck.Find("PtfmRefY") is not { } entry)
        {
            return 0;
        }

        var heading = double.DegreesToRadians(entry.Real(Plausible.Degrees));
        if (initialYaw is { } yaw && double.RadiansToDegrees(Math.Abs(Heading.Wrap(yaw - heading))) > SmallYaw && !deck.HasBadValues)
        {
            entry.Warn(
                $"is the heading at which the waves meet the hull, but PtfmYaw starts it at {double.RadiansToDegrees(yaw):G6} degrees; "
                + $"keep the two within {SmallYaw} degrees");
        }

        return heading;
    }

    /// <summary>The one diameter for which SeaState corrects the waves on members with MCF for their Cp; 0 if no wave meets any.</summary>
    private static double ReadDiffraction(Deck deck, Deck seaDeck, SeaParameters sea, StripMember[] members)
    {
        double[] diameters = [.. members.Where(member => !member.InPotentialFlow).SelectMany(member => member.Sections
            .Where((section, node) => section.Transverse.Diffracts && member.Node(node).Z <= sea.Level && member.Node(node).Z >= sea.Seabed)
            .Select(section => 2 * section.WettedRadius))];
        var diameter = seaDeck.Find("MCFD")?.Real() ?? 0;
        if (diameters.Length == 0 || sea.Waves is not { } waves)
        {
            return 0;
        }

        var entry = seaDeck.Find("MCFD")
            ?? throw deck["NMembers"].Failure("has members with MCF for their Cp, which needs release 4.0's SeaState file; give a number");
        entry.Require(
            Array.TrueForAll(diameters, own => Math.Abs(own - diameter) <= DiffractionSpread * diameter),
            $"must be within 10 % of the diameters of the members with MCF for their Cp, {diameters.Min():G4} to {diameters.Max():G4} m");
        entry.RefuseIf(
            (waves.DifferenceBand ?? waves.SumBand) is not null, "the MacCamy-Fuchs correction of second-order waves",
            "use False for WvDiffQTF and WvSumQTF, or a number for Cp");
        return diameter;
    }

    private static void CheckKinematics(Deck deck, Deck seaDeck, SeaParameters sea, StripMember[] members)
    {
        var nodes = members.Sum(member => member.Sections.Count + 2);
        var bytes = HydrodynamicModel.TableBytes(sea, nodes);
        seaDeck.Find("WaveTMax")?.Require(
            bytes <= OffshoreDeck.MaxTableBytes,
            $"needs {bytes / 1e9:F1} GB of wave tables for {nodes} nodes, above the limit of 1 GB; lower it, or raise MDivSize");
        if (!members.Any(member => member.Sections.Any(section => section.WettedRadius > DummyRadius)))
        {
            return;
        }

        // In still water the two act only together, and only in 5.0: they make the wetted length follow the heave.
        static bool IsSet(Entry? entry) => entry is not null && entry.Value.TryReal(out var value) && value != 0;
        if (sea.Waves is not null || (deck.Has("HstMod") && IsSet(seaDeck.Find("WaveStMod")) && IsSet(deck.Find("WaveDisp"))))
        {
            seaDeck.RefuseUnlessZero("WaveStMod", "wave stretching");
            deck.RefuseUnlessZero("WaveDisp", "wave kinematics at the displaced members");
        }
    }

    private void ReadChannels(HydroChannelNames names, string extension)
    {
        outputs.Add(new(names, extension, gauges));
        spareNames.Add(names.In(Deck.OpenNamed(names.Deck.Path, default, new())));
    }

    private void CheckPlaces(Deck seaDeck, SeaParameters sea, StripMember[] members, Heading heading)
    {
        if (sea.Waves is not null && gauges.Exists(gauge => gauge.Quantity >= WaveQuantity.Velocity))
        {
            seaDeck.RefuseUnlessZero("WaveStMod", "wave stretching");
        }

        // An elevation is read at the surface, whatever the height of still water.
        Vec3 Gauged(WaveGauge gauge) => gauge.Quantity < WaveQuantity.Velocity ? gauge.Position with { Z = sea.Level } : gauge.Position;
        var nodes = members.SelectMany(member => Enumerable.Range(0, member.Sections.Count).Select(member.Node)).Select(heading.Turn);
        SeaReader.CheckGrid(seaDeck, sea, gauges.Select(Gauged).Concat(nodes));
    }

    private HydroReading? Find(string name)
    {
        lock (gate)
        {
            // A point that no listed channel needs has not been checked, and may be unreadable.
            return spareNames.Select(names => names.Deck.Problems.Try(() => names.Find(name))).FirstOrDefault(found => found is not null);
        }
    }
}
