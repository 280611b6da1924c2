namespace ClusterFarm.Comm.Transports;

/// <summary>The two binary interfaces of MPI libraries that can be used.</summary>
internal enum MpiFamily
{
    Mpich,
    OpenMpi,
}

/// <summary>What started this process, as its environment variables tell.</summary>
/// <param name="Families">The libraries that may join this launcher's processes, the likeliest first.</param>
/// <param name="Size">The number of processes started; null when only the library can tell.</param>
/// <param name="LocalRank">This process's number on its host.</param>
/// <param name="LocalSize">The number of processes on its host, if that is told.</param>
internal sealed record Launcher(string Name, MpiFamily[] Families, int Rank, int? Size, int LocalRank, int? LocalSize)
{
    private static readonly MpiFamily[] MpichOnly = [MpiFamily.Mpich], OpenMpiOnly = [MpiFamily.OpenMpi];
    private static readonly MpiFamily[] MpichFirst = [MpiFamily.Mpich, MpiFamily.OpenMpi];
    private static readonly MpiFamily[] OpenMpiFirst = [MpiFamily.OpenMpi, MpiFamily.Mpich];

    /// <summary>Whether it is MPICH's own mpiexec, or one derived from that.</summary>
    public bool IsHydra { get; private init; }

    /// <summary>
    /// The launcher, or null. One launcher started inside another, such as mpiexec in a SLURM job, passes on the outer one's variables
    /// too, so the launchers that are started inside others come first.
    /// </summary>
    public static Launcher? Detect(Func<string, string?> variable)
    {
        int? Number(params string[] names) =>
            names.Select(name => int.TryParse(variable(name), out var value) && value >= 0 ? value : (int?)null).FirstOrDefault(IsGiven);

        if (Number("OMPI_COMM_WORLD_SIZE") is { } size)
        {
            var rank = Number("OMPI_COMM_WORLD_RANK") ?? 0;
            var local = Number("OMPI_COMM_WORLD_LOCAL_RANK") ?? rank;
            return new("Open MPI's mpiexec", OpenMpiOnly, rank, size, local, Number("OMPI_COMM_WORLD_LOCAL_SIZE"));
        }

        // With -pmi-port, the rank and the size come over the connection, and a PMI_SIZE is an outer launcher's.
        var byPort = variable("PMI_PORT") is null ? null : Number("PMI_ID");
        if (Number("MPI_LOCALNRANKS") is { } here && (byPort ?? Number("PMI_RANK")) is { } child)
        {
            var all = byPort is null ? Number("PMI_SIZE") : null;
            return new("MPICH's mpiexec", MpichOnly, child, all, Number("MPI_LOCALRANKID") ?? child, here) { IsHydra = true };
        }

        if (byPort is { } caller)
        {
            return new("a PMI launcher", MpichOnly, caller, null, caller, null);
        }

        if (Number("MV2_COMM_WORLD_RANK") is { } member)
        {
            var local = Number("MV2_COMM_WORLD_LOCAL_RANK") ?? member;
            return new("MVAPICH's mpirun", MpichOnly, member, Number("MV2_COMM_WORLD_SIZE"), local, Number("MV2_COMM_WORLD_LOCAL_SIZE"));
        }

        var (name, families, number) =
            Number("PALS_RANKID", "ALPS_APP_PE") is { } cray ? ("a Cray launcher (PALS, ALPS or srun --mpi=cray_shasta)", MpichFirst, cray)
            : Number("PMI_RANK", "PMI_SIZE") is not null ? ("a PMI launcher (such as srun --mpi=pmi2)", MpichFirst, Number("PMI_RANK") ?? 0)
            : Number("PMIX_RANK") is { } client ? ("a PMIx launcher (such as srun --mpi=pmix)", OpenMpiFirst, client)
            : ("srun", [], Number("SLURM_PROCID") ?? 0);

        // A step's variables may be those of the shell in which another launcher was started.
        var isStep = (Number("SLURM_PROCID") ?? number) == number
            && variable("PMIX_NAMESPACE")?.StartsWith("slurm", StringComparison.Ordinal) != false;
        var localSize = Number("PALS_LOCAL_SIZE", "PMI_LOCAL_SIZE");
        var total = Number("PMI_SIZE") ?? (isStep ? Number("SLURM_STEP_NUM_TASKS") : null);
        if (total <= number || total < localSize)
        {
            total = null;
        }

        var localRank = Number("PALS_LOCAL_RANKID", "PMI_LOCAL_RANK") ?? (isStep ? Number("SLURM_LOCALID") : null) ?? number;
        localSize ??= isStep && Number("SLURM_STEP_NUM_NODES") == 1 ? total : null;
        return families.Length > 0 || total > 1 ? new(name, families, number, total, localRank, localSize) : null;

        static bool IsGiven(int? value) => value is not null;
    }

    /// <summary>Whether a library has joined all the processes that are known to have been started.</summary>
    public bool IsJoinedBy(int ranks) => Size is { } started ? ranks == started : ranks > Rank && ranks >= (LocalSize ?? 0);

    /// <summary>Whether this is the first process that can tell that they were not joined. Rank 0 cannot, unless it has a size.</summary>
    public bool SpeaksOfMismatch => Rank == (Size is null && !(LocalSize > 1) ? 1 : 0);
}
