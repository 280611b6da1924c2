namespace ClusterFarm.Rank.Simulation;

/// <summary>What the command line says about a run, beyond the case.</summary>
/// <param name="WritesHdf">Slices go to VTKHDF files.</param>
internal sealed record RunOptions(bool WritesHdf);
