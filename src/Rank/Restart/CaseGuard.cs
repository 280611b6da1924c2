using ClusterFarm.Comm;
using ClusterFarm.Formats.Checkpoints;

namespace ClusterFarm.Rank.Restart;

/// <summary>Holds a case's lock for rank 0. It outlives the ranks, so that the lock ends only after all have closed their files.</summary>
internal sealed class CaseGuard : IDisposable
{
    private CaseLock? held;

    /// <summary>Whether the run before this one was killed. Known on rank 0.</summary>
    public bool WasAbandoned => held is { WasAbandoned: true };

    /// <summary>All ranks call it together, before any of them touches a file.</summary>
    public void Lock(Communicator world, string root)
    {
        if (world.Rank == 0)
        {
            held = new(root);
        }

        world.Barrier();
    }

    public void Dispose() => held?.Dispose();
}
