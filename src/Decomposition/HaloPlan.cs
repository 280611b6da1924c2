namespace ClusterFarm.Decomposition;

/// <summary>Nodes that go to, or come from, one neighbour.</summary>
public readonly record struct HaloLink(int Rank, Block Nodes);

/// <summary>One rank's halo exchange: it needs the layer of nodes above its own along x and y, corner included.</summary>
public sealed record HaloPlan(HaloLink[] Sends, HaloLink[] Receives)
{
    /// <summary>The plan of a rank.</summary>
    public static HaloPlan Of(Partition partition, int rank)
    {
        List<HaloLink> sends = [], receives = [];
        for (var other = 0; other < partition.Ranks; other++)
        {
            if (other != rank && partition.OwnedNodes(rank).Intersection(partition.Nodes(other)) is { IsEmpty: false } theirs)
            {
                sends.Add(new(other, theirs));
            }

            if (other != rank && partition.OwnedNodes(other).Intersection(partition.Nodes(rank)) is { IsEmpty: false } ours)
            {
                receives.Add(new(other, ours));
            }
        }

        return new([.. sends], [.. receives]);
    }
}
