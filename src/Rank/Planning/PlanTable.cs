using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Rank.Planning;

/// <summary>Shows how a case would be shared among ranks, without running it.</summary>
internal static class PlanTable
{
    /// <summary>A generous size for a flexible turbine's state and output buffers.</summary>
    private const double BytesPerTurbine = 300e3;

    public static void Write(TextWriter output, FarmCase farm, int ranks)
    {
        var (deck, grid) = (farm.Deck, farm.Deck.Domain);
        var plan = new FarmPlan(farm, new(deck.Array, grid), ranks);
        var partition = plan.Partition;
        var turbines = Enumerable.Range(0, deck.Turbines.Count).CountBy(partition.OwnerOfTurbine).ToDictionary();
        var meanCost = Enumerable.Range(0, ranks).Average(partition.Cost);

        // A plane is held by its owner, and about as much again is in messages.
        var layout = new PlaneLayout(deck.Wakes);
        var wakeBytes = plan.PlanesPerWake * (ranks > 1 ? 2 : 1)
            * (1500 + 4 * (2 * layout.ProfileLength + layout.GridCount * layout.Side * layout.Side));
        output.WriteLine(
            $"{"rank",6}{"x from",10}{"to (m)",10}{"y from",10}{"to (m)",10}{"cells",12}{"turbines",10}{"work/mean",11}{"data (MB)",11}");
        for (var rank = 0; rank < ranks; rank++)
        {
            var (cells, owned) = (partition.Cells(rank), turbines.GetValueOrDefault(rank));
            var (from, to) = (grid.Node(cells.StartX, cells.StartY, 0), grid.Node(cells.EndX, cells.EndY, 0));
            var bytes = 16.0 * (partition.Nodes(rank).Count * grid.CountZ + Math.Min(owned, 1) * 3 * deck.Turbines[0].Box.NodeCount)
                + owned * (wakeBytes + BytesPerTurbine);
            var extent = cells.IsEmpty ? "" : $"{from.X,10:0}{to.X,10:0}{from.Y,10:0}{to.Y,10:0}";
            output.WriteLine(
                $"{rank,6}{extent,40}{cells.Count * (grid.CountZ - 1),12}"
                + $"{owned,10}{partition.Cost(rank) / meanCost,11:0.00}{bytes / 1e6,11:0.0}");
        }

        output.WriteLine(
            "These are estimates. Each process also needs memory for the .NET runtime, and for the wind files that it maps.\n");
    }
}
