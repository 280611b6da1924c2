namespace ClusterFarm.Comm.Collectives;

/// <summary>
/// The collective operations of one group of threads or MPI processes. Those that move data are called only after a meeting, when every
/// rank is bound to call them too; they return when this rank's part is done.
/// </summary>
internal interface ICollectives
{
    int Size { get; }

    /// <summary>Shows what this rank brings, before the meeting. The results, summed, are the later calls' <c>notice</c>.</summary>
    long Offer(Contribution contribution);

    /// <summary>Starts replacing integers in pinned memory by their sums over all ranks.</summary>
    void StartSum(Span<long> values);

    /// <summary>Whether that sum is complete. Not asked again once it is.</summary>
    bool IsSummed();

    void AllToAll(Contribution contribution, long notice, Delivery delivery);

    void Broadcast(Contribution contribution, long notice, Delivery delivery);

    /// <summary>To the root or to all, as the pattern says.</summary>
    void Gather(Contribution contribution, Delivery delivery);

    ICollectives Split(Contribution contribution);
}
