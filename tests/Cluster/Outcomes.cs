using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

internal static class Outcomes
{
    /// <summary>Checks the exit status, and that the program gave exactly one error message, which holds some words.</summary>
    public static Outcome AssertFailure(this Outcome outcome, int exitCode, string words)
    {
        Assert.True(outcome.ExitCode == exitCode, $"Exit status {outcome.ExitCode}:\n{outcome.All}");
        Assert.Contains(words, Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal)));
        return outcome;
    }
}
