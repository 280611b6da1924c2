namespace ClusterFarm.Studio.Comparison;

/// <summary>What comes to light while two runs are compared.</summary>
internal sealed class Findings
{
    private const int MostNames = 6;

    public List<Difference> Differences { get; } = [];

    /// <summary>What should have been compared, but could not be.</summary>
    public List<string> Gaps { get; } = [];

    /// <summary>What else the reader should know.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The first few of some names, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNames)) + (names.Count > MostNames ? $" and {names.Count - MostNames} more" : "");
}
