namespace ClusterFarm.Tests.Support;

internal static class Near
{
    /// <summary>Asserts that a value is within a share of the expected one.</summary>
    public static void Relative(double expected, double actual, double share) => Assert.Equal(expected, actual, share * Math.Abs(expected));
}
