namespace ClusterFarm.Rank.Planning;

/// <summary>
/// The processor time of each kind of counted work (ns), rounded from the kernel benchmarks. Only their proportions matter: they weigh
/// cells against turbines when the work is shared out, and add up the counts that a run reports.
/// </summary>
internal static class UnitCosts
{
    public const double AmbientNode = 0.8;
    public const double PolarPatch = 50;
    public const double CartesianPatch = 50;
    public const double AveragedPoint = 2.2;
    public const double PolarNodeMarched = 12;
    public const double CartesianNodeMarched = 0.9;
}
