using ClusterFarm.Engine.Planning;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Rank.Memory;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Reporting;

/// <summary>Shows how a case would be shared among ranks, without running it.</summary>
internal static class PlanTable
{
    public static void Write(TextWriter output, FarmCase farm, int ranks)
    {
        var (plan, memory) = (new FarmPlan(CaseModel.Of(farm), ranks), new MemoryEstimate(farm));
        var (grid, partition) = (farm.Deck.Domain, plan.Partition);
        var meanCost = Enumerable.Range(0, ranks).Average(partition.Cost);
        output.WriteLine(
            $"{"rank",6}{"x from",10}{"to (m)",10}{"y from",10}{"to (m)",10}{"cells",12}{"turbines",10}{"work/mean",11}{"data (MB)",11}");
        for (var rank = 0; rank < ranks; rank++)
        {
            var (cells, owned) = (partition.Cells(rank), plan.TurbinesOf(rank).Count());
            var (from, to) = (grid.Node(cells.StartX, cells.StartY, 0), grid.Node(cells.EndX, cells.EndY, 0));
            var extent = cells.IsEmpty ? "" : $"{from.X,10:0}{to.X,10:0}{from.Y,10:0}{to.Y,10:0}";
            output.WriteLine(
                $"{rank,6}{extent,40}{cells.Count * (grid.CountZ - 1),12}"
                + $"{owned,10}{partition.Cost(rank) / meanCost,11:0.00}{memory.Of(plan, rank).Total / 1e6,11:0.0}");
        }

        output.WriteLine(
            "These are estimates. Each process also needs memory for the .NET runtime, and for the wind files that it maps.\n");
    }
}
