using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Rank.Planning;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Reporting;

/// <summary>What a rank has done, counted rather than timed, so that it means the same when ranks share cores.</summary>
/// <param name="Work">The counts weighted by <see cref="UnitCosts"/> (s).</param>
internal readonly record struct WorkCounts(
    long Turbines, long Cells, long TurbineSteps, long NodesFilled, long PatchesMerged, long PointsAveraged, long NodesMarched, double Work)
{
    public static WorkCounts Of(RankShare share, BoxWind? box, long pointsAveraged, int levels)
    {
        var filled = (share.Domain?.NodesFilled ?? 0) + (box?.NodesFilled ?? 0);
        var merged = (share.Domain?.PatchesMerged ?? 0) + (box?.PatchesMerged ?? 0);
        var (marched, isPolar) = (share.Deficits.NodesMarched, share.Deficits.Layout.IsPolar);
        var (steps, nanoseconds) = (0L, filled * UnitCosts.AmbientNode + pointsAveraged * UnitCosts.AveragedPoint
            + (isPolar ? merged * UnitCosts.PolarPatch + marched * UnitCosts.PolarNodeMarched
                : merged * UnitCosts.CartesianPatch + marched * UnitCosts.CartesianNodeMarched));
        foreach (var turbine in share.Turbines)
        {
            steps += (long)turbine.StepsPerLevel * levels;
            nanoseconds += 1000 * turbine.Deck.Cost * share.Time(levels);
        }

        var cells = share.Partition.Cells(share.World.Rank).Count * (share.Deck.Domain.CountZ - 1);
        return new(share.Turbines.Count, cells, steps, filled, merged, pointsAveraged, marched, 1e-9 * nanoseconds);
    }
}
