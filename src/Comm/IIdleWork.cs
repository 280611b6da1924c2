namespace ClusterFarm.Comm;

/// <summary>Work that a rank can do while it waits for a message. It may poll and send, but not wait.</summary>
public interface IIdleWork
{
    /// <summary>Does a small piece of useful work; false when none is left.</summary>
    bool TryRun();
}
