namespace ClusterFarm.Engine.Planning;

/// <summary>
/// The processor time of each kind of counted work (ns), rounded from profiles of whole runs. Only their proportions matter: they weigh
/// cells against turbines when the work is shared out, and add up the counts that a run reports.
/// </summary>
internal static class UnitCosts
{
    public const double AmbientNode = 1.7;
    public const double AveragedPoint = 2.5;

    /// <summary>Merging a wake volume into 16 nodes.</summary>
    public const double Patch = 75;
}
