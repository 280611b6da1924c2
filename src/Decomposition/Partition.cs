namespace ClusterFarm.Decomposition;

/// <summary>
/// Which rank owns which cells and turbines, by recursive bisection. Each cut first shares out the turbines, which are indivisible,
/// and then places the cell boundary so that the sums of both kinds of work match. Every rank computes the same answer for itself.
/// </summary>
public sealed class Partition
{
    private readonly Workload work;
    private readonly Block[] cells;
    private readonly double[] costs;
    private readonly int[] owners;

    /// <summary>Shares a workload among ranks. With very many, some get no cells.</summary>
    public Partition(Workload work, int ranks)
    {
        (this.work, cells, costs, owners) = (work, new Block[ranks], new double[ranks], new int[work.Turbines.Count]);
        var turbines = new int[owners.Length];
        for (var turbine = 0; turbine < turbines.Length; turbine++)
        {
            turbines[turbine] = turbine;
        }

        Split(0, ranks, new(0, work.CellsX, 0, work.CellsY), turbines, [.. work.Areas]);
    }

    /// <summary>The number of ranks.</summary>
    public int Ranks => cells.Length;

    /// <summary>A rank's cells.</summary>
    public Block Cells(int rank) => cells[rank];

    /// <summary>The corners of a rank's cells: the nodes that it owns, and its halo.</summary>
    public Block Nodes(int rank) =>
        cells[rank].IsEmpty ? default : cells[rank] with { EndX = cells[rank].EndX + 1, EndY = cells[rank].EndY + 1 };

    /// <summary>The nodes that a rank computes: each cell's lowest corner, and the domain's upper faces.</summary>
    public Block OwnedNodes(int rank) => cells[rank].IsEmpty ? default : cells[rank] with
    {
        EndX = cells[rank].EndX + (cells[rank].EndX == work.CellsX ? 1 : 0),
        EndY = cells[rank].EndY + (cells[rank].EndY == work.CellsY ? 1 : 0),
    };

    /// <summary>The rank that owns a turbine and its wake.</summary>
    public int OwnerOfTurbine(int turbine) => owners[turbine];

    /// <summary>The rank that owns a cell.</summary>
    public int OwnerOfCell(int i, int j)
    {
        var rank = 0;
        while (cells[rank].Intersection(new(i, i + 1, j, j + 1)).IsEmpty)
        {
            rank++;
        }

        return rank;
    }

    /// <summary>The work expected of a rank.</summary>
    public double Cost(int rank) => costs[rank];

    private static double CostIn(Block block, ReadOnlySpan<AreaWork> areas)
    {
        var cost = 0.0;
        foreach (ref readonly var area in areas)
        {
            cost += area.Cost * area.Area.ShareIn(block);
        }

        return cost;
    }

    /// <summary>The index at which the lower part's cost comes nearest to a target.</summary>
    private static int FindCut(Block block, bool alongX, ReadOnlySpan<AreaWork> areas, double target)
    {
        var (low, high) = alongX ? (block.StartX, block.EndX) : (block.StartY, block.EndY);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = CostIn(block.Cut(alongX, middle).Lower, areas) < target ? (middle, high) : (low, middle);
        }

        return target - CostIn(block.Cut(alongX, low).Lower, areas) <= CostIn(block.Cut(alongX, high).Lower, areas) - target ? low : high;
    }

    private void Split(int firstRank, int ranks, Block block, Span<int> turbines, Span<AreaWork> areas)
    {
        var touching = 0;
        for (var index = 0; index < areas.Length; index++)
        {
            if (areas[index].Area.ShareIn(block) > 0)
            {
                (areas[touching], areas[index]) = (areas[index], areas[touching]);
                touching++;
            }
        }

        areas = areas[..touching];
        var turbineCost = 0.0;
        foreach (var turbine in turbines)
        {
            turbineCost += work.Turbines[turbine].Cost;
            owners[turbine] = firstRank;
        }

        var total = turbineCost + CostIn(block, areas);
        if (ranks == 1)
        {
            (cells[firstRank], costs[firstRank]) = (block, total);
            return;
        }

        var alongX = CutsAlongX(block);
        turbines.Sort((a, b) => Key(a, alongX).CompareTo(Key(b, alongX)));
        var (lowerRanks, lowerTurbines, lowerCost) = (ranks / 2, 0, 0.0);
        var share = (double)lowerRanks / ranks;
        while (lowerTurbines < turbines.Length
            && lowerCost + work.Turbines[turbines[lowerTurbines]].Cost / 2 < share * turbineCost * (1 - 1e-9))
        {
            lowerCost += work.Turbines[turbines[lowerTurbines++]].Cost;
        }

        var (lower, upper) = block.Cut(alongX, FindCut(block, alongX, areas, share * total - lowerCost));
        Split(firstRank, lowerRanks, lower, turbines[..lowerTurbines], areas);
        Split(firstRank + lowerRanks, ranks - lowerRanks, upper, turbines[lowerTurbines..], areas);
    }

    /// <summary>
    /// Strips along the wind keep planes with their turbines, and stay balanced while the wakes grow. So those come first, until a strip
    /// is about one wake wide.
    /// </summary>
    private bool CutsAlongX(Block block)
    {
        int lengthX = block.EndX - block.StartX, lengthY = block.EndY - block.StartY;
        var (along, across) = work.WindAlongX ? (lengthX, lengthY) : (lengthY, lengthX);
        var makesStrips = across >= Math.Min(along, 1.8 * work.WakeWidth);
        return makesStrips != work.WindAlongX;
    }

    private (double, double, int) Key(int turbine, bool alongX) => alongX
        ? (work.Turbines[turbine].X, work.Turbines[turbine].Y, turbine)
        : (work.Turbines[turbine].Y, work.Turbines[turbine].X, turbine);
}
