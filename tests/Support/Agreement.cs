using ClusterFarm.Studio.Comparison;

namespace ClusterFarm.Tests.Support;

/// <summary>Holds a run against FAST.Farm's results, as <c>clusterfarm compare</c> does.</summary>
internal static class Agreement
{
    /// <param name="results">The folder of FAST.Farm's outputs.</param>
    /// <param name="limits">Those that are not the usual ones, as in <c>speed=0.02 mean=0.5</c>.</param>
    public static RunComparison Of(string deck, string results, string limits) => new(
        deck, Path.Combine(results, Path.GetFileName(deck)),
        new ComparisonOptions().WithLimits(limits.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    /// <summary>Asserts that every table and slice that FAST.Farm left was compared, and is within its limits.</summary>
    /// <param name="notKept">The gap that is expected, where only some of FAST.Farm's tables were kept.</param>
    public static void AssertHolds(this RunComparison comparison, string? notKept = null)
    {
        Assert.True(comparison.Verdict != Verdict.Differ, ComparisonText.Summary(comparison));
        Assert.Equal(notKept is null ? [] : [notKept], comparison.Gaps);
        Assert.Equal(
            Directory.GetFiles(Path.GetDirectoryName(comparison.B.Root)!, "*", SearchOption.AllDirectories).Length,
            comparison.Differences.DistinctBy(difference => difference.Source).Count());
    }
}
