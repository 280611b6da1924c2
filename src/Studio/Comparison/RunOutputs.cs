using System.Text.RegularExpressions;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Report;

namespace ClusterFarm.Studio.Comparison;

/// <summary>The files that one of the two runs left, whichever program made it.</summary>
internal sealed partial class RunOutputs
{
    /// <summary>The table of the farm's channels. The others are named by their files, as in <c>T2</c> or <c>T2.SD</c>.</summary>
    public const string Farm = "farm";

    /// <param name="label">A or B.</param>
    /// <param name="deck">Its primary file, which need not be there.</param>
    /// <param name="outline">What that file says, or else the other run's.</param>
    public RunOutputs(string label, string deck, FarmOutline outline)
    {
        (Label, Deck, Outline, Root) = (label, deck, outline, Path.ChangeExtension(deck, null));
        var (folder, prefix) = (Path.GetDirectoryName(Path.GetFullPath(Root))!, Path.GetFileName(Root));
        Tables = [.. (Directory.Exists(folder) ? Directory.EnumerateFiles(folder) : []).Select(path => Path.GetFileName(path))
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).Select(name => TableName().Match(name[prefix.Length..]))
            .Where(match => match.Success).Select(match => match.Groups["table"].Success ? match.Groups["table"].Value : Farm)
            .Where(IsOfThisCase).Distinct()];
        if (Tables.Count == 0)
        {
            throw new InputException(new(deck), File.Exists(deck)
                ? $"there are no results, such as {Root}.T1.out; run the case first"
                : $"there is no such file, and no results such as {Root}.T1.out");
        }
    }

    public string Label { get; }

    public string Deck { get; }

    public FarmOutline Outline { get; }

    /// <summary>What its files' paths begin with.</summary>
    public string Root { get; }

    /// <summary>The tables that are there.</summary>
    public IReadOnlyList<string> Tables { get; }

    /// <summary>The tables that every run of its deck writes.</summary>
    public IEnumerable<string> MainTables =>
        Enumerable.Range(1, Outline.Turbines.Count).Select(number => $"T{number}").Concat(Outline.HasChannels ? [Farm] : []);

    /// <summary>The number of the turbine that a table belongs to; 0 if it is the farm's.</summary>
    public static int TurbineOf(string table) => table[0] == 'T' ? int.Parse(table.Split('.')[0].AsSpan(1)) : 0;

    /// <summary>The file of a table that is there: the newer, if it was written both as text and as binary.</summary>
    public string PathOf(string table) => TableSummary.Find(table == Farm ? Root : $"{Root}.{table}") ?? $"{Root}.{table}.out";

    /// <summary>Reads a table that is there; null if it has no rows.</summary>
    public TableFile? Read(string table)
    {
        var path = PathOf(table);
        if (new FileInfo(path) is { Length: 0, LinkTarget: null } || TableFile.Read(path) is not { Times.Length: > 0 } file)
        {
            return null;
        }

        for (var row = 1; row < file.Times.Length; row++)
        {
            if (!(file.Times[row] >= file.Times[row - 1]))
            {
                throw new InputException(
                    new(path), $"time goes back from {file.Times[row - 1]} to {file.Times[row]} s; a table must hold one run");
            }
        }

        return file;
    }

    [GeneratedRegex(@"^(\.(?<table>T[1-9][0-9]{0,8}(\..+)?|FarmMD\..+))?\.outb?$")]
    private static partial Regex TableName();

    // Any other is left from a run of an earlier deck.
    private bool IsOfThisCase(string table) =>
        table == Farm ? Outline.HasChannels
        : TurbineOf(table) is > 0 and var number ? number <= Outline.Turbines.Count
        : Outline.HasSharedMoorings;
}
