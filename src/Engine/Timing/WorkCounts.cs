using ClusterFarm.Engine.Planning;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Engine.Timing;

/// <summary>What a rank has done, counted rather than timed, so that it means the same when ranks share cores.</summary>
/// <param name="Work">The counts weighted by their usual costs (s).</param>
public readonly record struct WorkCounts(
    long Turbines, long Cells, long TurbineSteps, long NodesFilled, long PatchesMerged, long PointsAveraged, long NodesMarched, double Work)
{
    internal static WorkCounts Of(
        FarmPlan plan, int rank, DomainWind? domain, BoxWind? box, DeficitModel deficits, long pointsAveraged, int levels)
    {
        var model = plan.Model;
        var filled = (domain?.NodesFilled ?? 0) + (box?.NodesFilled ?? 0);
        var merged = (domain?.PatchesMerged ?? 0) + (box?.PatchesMerged ?? 0);
        var nanoseconds = filled * UnitCosts.AmbientNode + pointsAveraged * UnitCosts.AveragedPoint
            + merged * UnitCosts.Patch + deficits.NodesMarched * model.Wakes.Model.CostPerNode;
        var (turbines, steps) = (0, 0L);
        foreach (var index in plan.TurbinesOf(rank))
        {
            turbines++;
            steps += (long)Math.Round(model.Clock.Step / model.Turbines[index].TimeStep) * levels;
            nanoseconds += 1000 * model.Turbines[index].Cost * model.Clock.TimeOf(levels);
        }

        var cells = plan.Partition.Cells(rank).Count * (model.Domain.CountZ - 1);
        return new(turbines, cells, steps, filled, merged, pointsAveraged, deficits.NodesMarched, 1e-9 * nanoseconds);
    }
}
