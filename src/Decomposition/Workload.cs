namespace ClusterFarm.Decomposition;

/// <summary>Work that stays with a turbine's owner. The position is in cells.</summary>
public readonly record struct TurbineWork(double X, double Y, double Cost);

/// <summary>Work that is spread evenly over an area, given in cells, and falls to the owners of those cells.</summary>
public readonly record struct AreaWork(Area Area, double Cost);

/// <summary>What there is to share out. Costs are in any one unit.</summary>
/// <param name="WindAlongX">Whether wakes run along x rather than y.</param>
/// <param name="WakeWidth">The width that a wake's work covers, in cells across the wind.</param>
public sealed record Workload(
    int CellsX, int CellsY, IReadOnlyList<TurbineWork> Turbines, IReadOnlyList<AreaWork> Areas, bool WindAlongX, double WakeWidth);
