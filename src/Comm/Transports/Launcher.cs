namespace ClusterFarm.Comm.Transports;

/// <summary>The two binary interfaces of MPI libraries.</summary>
internal enum MpiFamily
{
    Mpich,
    OpenMpi,
}

/// <summary>What started this process, as its environment variables tell.</summary>
/// <param name="Family">The libraries that can join this launcher's processes; null when it offers them no way to.</param>
/// <param name="Size">The number of processes started; null when only the library can tell.</param>
/// <param name="LocalRank">This process's number on its host.</param>
internal sealed record Launcher(string Name, MpiFamily? Family, int Rank, int? Size, int LocalRank)
{
    /// <summary>Whether a PMI launcher has put processes on other hosts too.</summary>
    public bool SpansHosts { get; private init; }

    /// <summary>Whether it is MPICH's own mpiexec, or one derived from that.</summary>
    public bool IsHydra { get; private init; }

    /// <summary>The launcher, or null. An mpiexec inside a SLURM job passes on SLURM's variables too, so its own come first.</summary>
    public static Launcher? Detect(Func<string, string?> variable)
    {
        int? Number(string name) => int.TryParse(variable(name), out var value) ? value : null;

        if (Number("OMPI_COMM_WORLD_SIZE") is { } size)
        {
            var rank = Number("OMPI_COMM_WORLD_RANK") ?? 0;
            return new("Open MPI's mpiexec", MpiFamily.OpenMpi, rank, size, Number("OMPI_COMM_WORLD_LOCAL_RANK") ?? rank);
        }

        if (Number("PMI_SIZE") is { } processes)
        {
            var rank = Number("PMI_RANK") ?? 0;
            var local = Number("MPI_LOCALRANKID") ?? Number("SLURM_LOCALID") ?? rank;
            return new("a PMI launcher (MPICH's mpiexec or srun --mpi=pmi2)", MpiFamily.Mpich, rank, processes, local)
            {
                SpansHosts = Number("MPI_LOCALNRANKS") is { } here ? here < processes : Number("SLURM_STEP_NUM_NODES") != 1,
                IsHydra = Number("MPI_LOCALNRANKS") is not null,
            };
        }

        var tasks = Number("SLURM_STEP_NUM_TASKS");
        if (Number("PMIX_RANK") is { } number)
        {
            return new("a PMIx launcher (such as srun --mpi=pmix)", MpiFamily.OpenMpi, number, tasks, Number("SLURM_LOCALID") ?? number);
        }

        return tasks > 1 ? new("srun", null, Number("SLURM_PROCID") ?? 0, tasks, Number("SLURM_LOCALID") ?? 0) : null;
    }
}
