using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Offshore.Moorings;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Formats.Offshore;

/// <summary>A MoorDyn file, of version 1 or 2: a turbine's own lines, or the farm's. Immutable.</summary>
public sealed class MoorDynDeck
{
    /// <summary>The most segments of all lines together.</summary>
    public const int MaxSegments = 1_000_000;

    /// <summary>The warning for lines that were still moving when their relaxation ended.</summary>
    public const string Unsettled = "the mooring lines had not settled to threshIC by TMaxIC; the run starts with them as they are";

    private readonly MooringChannelNames names;

    /// <summary>Reads a file.</summary>
    /// <param name="water">What the file's options fall back on.</param>
    /// <param name="step">The interval at which the lines are coupled to the platforms (s).</param>
    /// <param name="turbines">The number of turbines in the farm, or null for a turbine's own file.</param>
    public MoorDynDeck(Deck deck, SeaParameters water, double step, int? turbines)
    {
        // The words in its tables look like keywords, so this file warns of unknown ones itself.
        deck.Problems.Inputs.Classes[deck.Path] = OffshoreKeywords.MoorDyn;
        var sections = new MoorDynSections(deck);
        var options = new MoorDynOptions(sections, water, step);
        var tables = new MoorDynTables(sections, options.Parameters.Depth, turbines);
        var mooring = options.Parameters with { Points = tables.Points, Lines = tables.Lines };
        Checks = new(deck, mooring, options, tables.PointRows, tables.LineRows);
        Checks.Points(turbines > 1);
        Parameters = mooring with { MaxStep = Checks.StableStep(step) };
        if (turbines is null)
        {
            Checks.Spans(_ => default);
            Checks.Depth(water.Depth, "the turbine's other files");
        }

        names = new(Parameters, sections.IsVersion1);
        Output = MooringOutput.Listed(sections.ChannelNames(), names, options.OutputInterval, deck.Problems);
        WritesOutput = options.WritesOutput && Output.Channels.Count > 0;
        var flagged = tables.LineRows.Select(
            (row, index) => MooringOutput.Flagged(row, index, tables.Lines[index], options.OutputInterval, deck.Problems));
        LineOutputs = [.. flagged.OfType<MooringOutput>()];
    }

    /// <summary>The lines, the points and the options.</summary>
    public MooringParameters Parameters { get; }

    /// <summary>The channels of the OUTPUTS section.</summary>
    public MooringOutput Output { get; }

    /// <summary>Whether they go to a file of their own.</summary>
    public bool WritesOutput { get; }

    /// <summary>The files that the lines' flags ask for.</summary>
    public IReadOnlyList<MooringOutput> LineOutputs { get; }

    /// <summary>MoorDyn's own water, where nothing else gives one.</summary>
    internal static SeaParameters DefaultWater { get; } = new(9.81, 1025, 0);

    /// <summary>All the files that are written.</summary>
    internal IEnumerable<MooringOutput> Files => WritesOutput ? LineOutputs.Prepend(Output) : LineOutputs;

    internal MoorDynChecks Checks { get; }

    /// <summary>Looks up a channel in any letter case, listed or not; null if there is none.</summary>
    public MooringChannel? FindChannel(string name) => names.Find(name.ToUpperInvariant());
}
