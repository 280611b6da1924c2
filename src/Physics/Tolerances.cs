namespace ClusterFarm.Physics;

/// <summary>Thresholds that several models share.</summary>
internal static class Tolerances
{
    /// <summary>
    /// A distance or a speed below this counts as zero. It is where FAST.Farm's comparison of reals, at 50 times single precision's
    /// epsilon, takes its other branch.
    /// </summary>
    public const double Negligible = 6e-6;
}
