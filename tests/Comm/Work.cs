using ClusterFarm.Comm;

namespace ClusterFarm.Tests.Comm;

internal sealed class Work(Func<bool> piece) : IIdleWork
{
    public bool TryRun() => piece();
}
