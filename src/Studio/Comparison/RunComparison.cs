using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Studio.Comparison;

/// <summary>What a comparison concludes.</summary>
public enum Verdict
{
    /// <summary>Everything was compared, and is within its limit.</summary>
    Agree,

    /// <summary>Something is beyond its limit, or is no number.</summary>
    Differ,

    /// <summary>Nothing is beyond its limit, but not everything could be compared.</summary>
    Incomplete,
}

/// <summary>The outputs of two runs, by ClusterFarm or FAST.Farm, held against each other. docs/compare.md gives the method.</summary>
public sealed class RunComparison
{
    private readonly Findings findings = new();

    /// <summary>Compares two runs. Bad input is an <see cref="InputException"/>.</summary>
    /// <param name="deckA">The first run's primary file. One of the two may be absent, if its outputs are there.</param>
    /// <param name="deckB">The second's.</param>
    public RunComparison(string deckA, string deckB, ComparisonOptions options)
    {
        var (outlineA, outlineB) = (Outline(deckA), Outline(deckB));
        var outline = outlineA ?? outlineB ?? new FarmOutline(deckA, new());
        (A, B, Options) = (new("A", deckA, outline), new("B", deckB, outlineB ?? outline), options);
        findings.Notes.AddRange(new[] { A, B }.Where(run => !File.Exists(run.Deck))
            .Select(run => $"{run.Deck} is not there, so the other deck is taken to describe both runs"));
        if (Path.GetFullPath(A.Root) == Path.GetFullPath(B.Root))
        {
            findings.Notes.Add("A and B are the same files; run each program in its own copy of the case");
        }

        Tables = [.. A.Tables.Intersect(B.Tables).OrderBy(RunOutputs.TurbineOf).ThenBy(table => table != RunOutputs.Farm)
            .ThenBy(table => table, StringComparer.Ordinal)];
        NoteMissing(A, B);
        NoteMissing(B, A);
        var turbine = Tables.Where(table => RunOutputs.TurbineOf(table) > 0).Select(A.Read).FirstOrDefault(table => table is not null);
        Fronts = FindFronts(turbine);
        var isAtSea = outline.Turbines.Any(one => one.Design.Deck?.IsOffshore ?? turbine?.Columns.Any(IsOfTheSea) == true);
        foreach (var table in Tables)
        {
            Compare(table, isAtSea);
        }

        SliceMeasures.Compare(A, B, options, findings);
        Differences = [.. findings.Differences.OrderByDescending(difference => difference.Share)];
        findings.Gaps.AddRange(Differences.Count > 0 ? [] : ["the runs have no channel in common, so nothing was compared"]);
        Verdict = Differences.Any(difference => difference.IsOver) ? Verdict.Differ
            : Differences.Count == 0 || (Gaps.Count > 0 && !options.CommonOnly) ? Verdict.Incomplete
            : Verdict.Agree;
    }

    /// <summary>The conclusion.</summary>
    public Verdict Verdict { get; }

    /// <summary>Every measure, the one nearest to its limit or furthest beyond it first.</summary>
    public IReadOnlyList<Difference> Differences { get; }

    /// <summary>What should have been compared, but could not be.</summary>
    public IReadOnlyList<string> Gaps => findings.Gaps;

    /// <summary>What else the reader should know.</summary>
    public IReadOnlyList<string> Notes => findings.Notes;

    internal RunOutputs A { get; }

    internal RunOutputs B { get; }

    internal ComparisonOptions Options { get; }

    /// <summary>The tables that both runs have.</summary>
    internal IReadOnlyList<string> Tables { get; }

    internal WakeFronts Fronts { get; }

    /// <summary>The worst measure of each channel, in the same order.</summary>
    internal IEnumerable<Difference> Channels => Differences.DistinctBy(difference => (difference.Source, difference.Channel));

    private static FarmOutline? Outline(string deck) => Path.GetExtension(deck).ToLowerInvariant() is ".out" or ".outb"
        ? throw new InputException(new(deck), "this is a table; give the run's primary file, as in case.fstf")
        : Path.Exists(deck) ? new(deck, new()) : null;

    private static bool IsOfTheSea(Column column) =>
        column.Name.StartsWith("Wave", StringComparison.OrdinalIgnoreCase)
        || column.Name.StartsWith("Ptfm", StringComparison.OrdinalIgnoreCase);

    private void NoteMissing(RunOutputs run, RunOutputs other)
    {
        // A deck may ask for no table of a module, but every run writes the main ones.
        List<string> main = [.. run.MainTables.Union(other.MainTables).Except(run.Tables)];
        List<string> minor = [.. other.Tables.Except(run.Tables).Except(main).Order(StringComparer.Ordinal)];
        findings.Gaps.AddRange(main.Count == 0 ? [] : [$"{run.Label} has no table of {Findings.List(main)}"]);
        findings.Notes.AddRange(minor.Count == 0 ? [] : [$"{run.Label} has no table of {Findings.List(minor)}"]);
    }

    private WakeFronts FindFronts(TableFile? turbine)
    {
        var end = Math.Min(turbine?.Times[^1] ?? double.MaxValue, Math.Min(A.Outline.Duration, B.Outline.Duration));
        if (Options.Start is { } start && !(start >= 0 && start < end))
        {
            throw new InputException(new("--from"), $"{start} s is outside the runs; use a time from 0 to less than {end} s");
        }

        var farm = A.Tables.Contains(RunOutputs.Farm) ? A.Read(RunOutputs.Farm) : null;
        var inflow = Inflow.FromOutputs(A.Outline, farm, turbine ?? new("", [], [], []), flow: null, trustsDeck: true);
        return new(A.Outline, inflow, end, Options.Start);
    }

    private void Compare(string table, bool isAtSea)
    {
        var pairs = new TablePair(table, A, B, Options, findings).Channels();
        if (table == RunOutputs.Farm)
        {
            findings.Differences.AddRange([.. pairs.Select(pair => FarmMeasures.Of(pair, isAtSea, Options))]);
            return;
        }

        List<ChannelPair> period = [.. pairs.Select(pair => pair.From(Fronts.Start))];
        if (period is [{ Times.Length: 0 }, ..])
        {
            findings.Gaps.Add($"{table}: the runs share no row after {Fronts.Start} s; --from sets an earlier start");
            return;
        }

        findings.Differences.AddRange(TurbineMeasures.Of(period, Fronts.Strikes(RunOutputs.TurbineOf(table)), Options));
    }
}
