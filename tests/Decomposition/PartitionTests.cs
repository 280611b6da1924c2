using ClusterFarm.Decomposition;
using CsCheck;

namespace ClusterFarm.Tests.Decomposition;

public class PartitionTests
{
    [Fact]
    public void Every_cell_and_node_has_one_owner_and_halos_bring_the_rest() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 30], Gen.Int[1, 3], Gen.Int[1, 40]).Sample(
            (cellsX, cellsY, side, ranks) =>
            {
                var partition = new Partition(Array(cellsX, cellsY, side), ranks);
                var all = Enumerable.Range(0, ranks).ToList();
                Assert.Equal(Columns(new(0, cellsX, 0, cellsY)), all.SelectMany(rank => Columns(partition.Cells(rank))).Order());
                Assert.Equal(
                    Columns(new(0, cellsX + 1, 0, cellsY + 1)), all.SelectMany(rank => Columns(partition.OwnedNodes(rank))).Order());
                foreach (var rank in all)
                {
                    var receives = HaloPlan.Of(partition, rank).Receives;
                    var held = Columns(partition.OwnedNodes(rank)).Concat(receives.SelectMany(link => Columns(link.Nodes)));
                    Assert.Equal(Columns(partition.Nodes(rank)), held.Order());
                    Assert.All(receives, link => Assert.Contains(link with { Rank = rank }, HaloPlan.Of(partition, link.Rank).Sends));
                }
            },
            seed: "0000000000002", iter: 40, threads: 1);

    [Theory]
    [InlineData(3, 2)]
    [InlineData(8, 7)]
    [InlineData(8, 64)]
    public void Cells_make_up_for_an_uneven_share_of_turbines(int side, int ranks)
    {
        var partition = new Partition(Array(600, 500, side), ranks);

        var costs = Enumerable.Range(0, ranks).Select(partition.Cost).ToList();

        Assert.InRange(costs.Max() / costs.Average(), 1, 1.03);
        var owned = Enumerable.Range(0, side * side).CountBy(partition.OwnerOfTurbine).Select(pair => pair.Value).ToList();
        Assert.InRange(owned.Max() - owned.Min(), 0, 1);
    }

    [Fact]
    public void The_index_finds_what_a_search_of_every_area_finds()
    {
        var areas = Gen.Select(
            Gen.Double[0, 100], Gen.Double[0, 20], Gen.Double[0, 100], Gen.Double[0, 20], (x, w, y, h) => new Area(x, x + w, y, y + h));
        Gen.Select(areas.Array[1, 60], areas).Sample(
            (all, wanted) =>
            {
                List<int> found = [];
                new AreaIndex(all).Find(wanted, found);
                Assert.Equal(Enumerable.Range(0, all.Length).Where(index => all[index].Touches(wanted)), found.Order());
            },
            seed: "0000000000002", threads: 1);
    }

    /// <summary>A square array whose wakes cost as much on the cells as its turbines do.</summary>
    private static Workload Array(int cellsX, int cellsY, int side)
    {
        double pitchX = cellsX / (side + 1.0), pitchY = (double)cellsY / side;
        List<TurbineWork> turbines =
            [.. Enumerable.Range(0, side * side).Select(at => new TurbineWork(at / side * pitchX, (at % side + 0.5) * pitchY, 1))];
        var wakes = turbines.ConvertAll(at => new AreaWork(new(at.X, at.X + 2 * pitchX, at.Y - 0.4 * pitchY, at.Y + 0.4 * pitchY), 1));
        return new(cellsX, cellsY, turbines, wakes, WindAlongX: true, 0.8 * pitchY);
    }

    private static IEnumerable<(int, int)> Columns(Block block) => block.IsEmpty ? []
        : Enumerable.Range(block.StartX, block.EndX - block.StartX)
            .SelectMany(i => Enumerable.Range(block.StartY, block.EndY - block.StartY).Select(j => (i, j)));
}
