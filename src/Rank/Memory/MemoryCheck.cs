using ClusterFarm.Comm;
using ClusterFarm.Engine.Planning;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Rank.Simulation;

namespace ClusterFarm.Rank.Memory;

/// <summary>Refuses a case that cannot fit, before the kernel ends its run without a word, perhaps hours later.</summary>
/// <param name="readingBytes">What the reading of the case has left in each process's memory, such as waves.</param>
internal sealed class MemoryCheck(FarmCase farm, IReadOnlyList<MemoryLimit> limits, double readingBytes)
{
    /// <summary>Set to 0, it turns the check off.</summary>
    private const string SwitchVariable = "CLUSTERFARM_MEMORY_CHECK";

    /// <summary>The advice leaves this much room for the estimate's error.</summary>
    private const double Margin = 1.25;

    private const int MostRanksAdvised = 1024;

    private readonly MemoryEstimate estimate = new(farm);
    private readonly double processBytes = ProcessMemory.OwnBytes + readingBytes;

    /// <summary>Before a run. All ranks call it together, since those on one host share its memory.</summary>
    /// <exception cref="InputException">The case does not fit.</exception>
    public static void Require(Communicator world, FarmCase farm)
    {
        if ((world.UsesMpi ? Here(farm).OnProcesses(world) : world.Rank == 0 ? Here(farm).OnThreads(world.Size) : null) is { } complaint)
        {
            throw new InputException(new(farm.Path), complaint);
        }

        // No rank may start to fill the memory before all have judged.
        world.Barrier();
    }

    /// <summary>For <c>check</c>. Given ranks may lie on any number of hosts, so then only the largest must fit here.</summary>
    public static void Review(FarmCase farm, int? ranks, Problems problems)
    {
        if ((ranks > 1 ? Here(farm).OnLargestRank(ranks.Value) : Here(farm).OnThreads(ranks ?? Cores.Available)) is { } complaint)
        {
            problems.Error(new(farm.Path), $"{complaint}. If it is to run on a larger machine than this, set {SwitchVariable}=0 here");
        }
    }

    /// <summary>What is wrong with running on threads of this process, if anything.</summary>
    public string? OnThreads(int threads) =>
        Judge(threads == 1 ? "the case needs" : $"on {threads} threads the case needs", estimate.OfAll(threads), threads);

    /// <summary>What is wrong with the share of the largest of some ranks, if anything.</summary>
    public string? OnLargestRank(int ranks) => Judge($"the largest of {ranks} ranks needs", Largest(ranks), ranks: 1);

    /// <summary>What is wrong with this rank's share, or with those of the ranks that have a limit in common with it.</summary>
    public string? OnProcesses(Communicator world)
    {
        var names = world.AllGather<ulong>([.. limits.Select(NameOf)]);
        FarmPlan? plan = null;
        foreach (var limit in limits)
        {
            List<int> sharing = [];
            for (var rank = 0; rank < world.Size; rank++)
            {
                if (rank == world.Rank || (limit.IsShared && names[rank].Contains(NameOf(limit))))
                {
                    sharing.Add(rank);
                }
            }

            // Most cases would fit whole, which spares the planning.
            if (estimate.OfAll(world.Size).Total + sharing.Count * processBytes <= limit.Room)
            {
                continue;
            }

            plan ??= new(CaseModel.Of(farm), world.Size);
            var needs = sharing.Aggregate(default(MemoryNeeds), (sum, rank) => sum + estimate.Of(plan, rank));
            var who = sharing.Count == 1 ? $"rank {world.Rank} needs" : $"the {sharing.Count} ranks on {Environment.MachineName} need";
            if (Judge(who, needs, sharing.Count, processes: sharing.Count, limit) is { } complaint)
            {
                return complaint;
            }
        }

        return null;
    }

    private static MemoryCheck Here(FarmCase farm) => new(
        farm,
        Environment.GetEnvironmentVariable(SwitchVariable) == "0" ? [] : MemoryLimits.OfThisProcess(),
        GC.GetTotalMemory(forceFullCollection: false));

    /// <summary>The same in every process of a host, which a string's own hash is not (Fowler, Noll and Vo's FNV-1a).</summary>
    private static ulong NameOf(MemoryLimit limit) => $"{Environment.MachineName} {limit.Kind} {limit.Group}"
        .Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3);

    private string? Judge(string who, MemoryNeeds needs, int ranks) =>
        limits.Select(limit => Judge(who, needs, ranks, processes: 1, limit)).FirstOrDefault(complaint => complaint is not null);

    private string? Judge(string who, MemoryNeeds needs, int ranks, int processes, MemoryLimit limit)
    {
        var total = needs.Total + processes * processBytes;
        if (total <= limit.Room)
        {
            return null;
        }

        // Advice must hold under all the limits, and the first is the tightest.
        bool Fits(MemoryNeeds alone) => Margin * (alone.Total + processBytes) <= limits[0].Room;

        List<string> remedies = [limit.Remedy(Margin * total)];
        if (ranks > 1 && Fits(estimate.OfAll(1)))
        {
            remedies.Add("run one rank (--threads 1)");
        }
        else if (FewestRanks(Fits) is { } count)
        {
            remedies.Add($"run {count} MPI ranks{(limit.IsShared ? " that have as much each, on as many hosts" : "")}");
        }

        remedies.Add(Shrinking(needs, excess: total - limit.Room / Margin));
        return $"{who} about {MemoryLimit.Format(total)} of memory ({MemoryLimit.Format(needs.Wakes)} for wake planes, "
            + $"{MemoryLimit.Format(needs.Domain)} for the low-resolution grid, {MemoryLimit.Format(needs.Turbines)} for turbines and "
            + $"their boxes), but {limit.Description}; {string.Join(", or ", remedies)}";
    }

    /// <summary>The fewest ranks, in powers of two, of which each would fit.</summary>
    private int? FewestRanks(Func<MemoryNeeds, bool> fits)
    {
        for (var ranks = 2; ranks <= MostRanksAdvised; ranks *= 2)
        {
            if (fits(Largest(ranks)))
            {
                return ranks;
            }
        }

        return null;
    }

    private MemoryNeeds Largest(int ranks)
    {
        var plan = new FarmPlan(CaseModel.Of(farm), ranks);
        return Enumerable.Range(0, ranks).Select(rank => estimate.Of(plan, rank)).MaxBy(needs => needs.Total);
    }

    /// <summary>How to change the deck so that its largest part gives up some bytes.</summary>
    private string Shrinking(MemoryNeeds needs, double excess)
    {
        var largest = Math.Max(needs.Wakes, Math.Max(needs.Domain, needs.Turbines));
        var kept = 1 - excess / largest;
        if (kept <= 0)
        {
            return "use fewer ranks on a host, and coarser grids and wake planes";
        }

        if (largest != needs.Wakes)
        {
            var grid = largest == needs.Domain ? "grid (NX_Low, NY_Low, NZ_Low)" : "boxes (NX_High, NY_High, NZ_High)";
            return $"coarsen or crop the {grid} to {100 * kept:G2} % of the nodes";
        }

        var wakes = farm.Deck.Wakes;
        var allowed = kept * MemoryEstimate.PlaneBytes(wakes);
        var radii = Enumerable.Range(2, wakes.Radii)
            .LastOrDefault(count => MemoryEstimate.PlaneBytes(wakes with { Radii = count }) <= allowed);
        var shorter = $"shorten the wakes ({(wakes.Length is null ? "NumPlanes" : "NumDFull, NumDBuff")})";
        if (radii == 0)
        {
            return shorter;
        }

        var step = Math.Ceiling(100 * wakes.PlaneRadius / (radii - 1)) / 100;
        return $"use NumRadii <= {radii}, with dr >= {step} to keep the planes' width, or {shorter}";
    }
}
