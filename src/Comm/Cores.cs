namespace ClusterFarm.Comm;

/// <summary>How many cores a process may use.</summary>
public static class Cores
{
    /// <summary>What SLURM, PBS, Grid Engine and LSF have granted on this host.</summary>
    private static readonly string[] Grants = ["SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK", "NCPUS", "NSLOTS", "LSB_DJOB_NUMPROC"];

    /// <summary>Those that its affinity and its cgroup's quota allow, and no more than a batch system has granted.</summary>
    public static int Available => Within(Environment.ProcessorCount, Environment.GetEnvironmentVariable);

    internal static int Within(int allowed, Func<string, string?> variable)
    {
        var granted = Grants.Max(name => int.TryParse(variable(name), out var count) ? count : 0);
        return granted > 0 ? Math.Min(allowed, granted) : allowed;
    }
}
