using ClusterFarm.Comm;
using ClusterFarm.Comm.Transports;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Comm;

public class LauncherTests
{
    private const string Shell = "SLURM_STEP_NUM_TASKS=1 SLURM_PROCID=0 ";

    [Theory]
    [InlineData("", "none")]
    [InlineData("SLURM_NTASKS=8 SLURM_PROCID=0", "none")]
    [InlineData(Shell, "none")]
    [InlineData("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3", " 3 of 4")]
    [InlineData("PMI_SIZE=6 PMI_RANK=5", "Mpich,OpenMpi 5 of 6")]
    [InlineData("PMI_SIZE=6 PMI_RANK=5 MPI_LOCALNRANKS=3 SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1 PMIX_RANK=1 PALS_RANKID=1", "Mpich 5 of 6")]
    [InlineData("OMPI_COMM_WORLD_SIZE=6 OMPI_COMM_WORLD_RANK=4 PMI_SIZE=2 PMI_RANK=1", "OpenMpi 4 of 6")]
    [InlineData("PMIX_RANK=2 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=2 PMIX_NAMESPACE=slurm.pmix.7.0", "OpenMpi,Mpich 2 of 4")]
    [InlineData(Shell + "PMIX_RANK=0", "OpenMpi,Mpich 0 of 1")]
    [InlineData(Shell + "PMIX_RANK=0 PMIX_NAMESPACE=prterun-node-1@1", "OpenMpi,Mpich 0 of ")]
    [InlineData(Shell + "PMI_SIZE=1 PMI_RANK=0 PMI_PORT=node:4000 PMI_ID=0 MPI_LOCALNRANKS=2", "Mpich 0 of ")]
    [InlineData("PMI_PORT=node:4000 PMI_ID=3", "Mpich 3 of ")]
    [InlineData("PMI_FD=5 PMI_RANK=3", "Mpich,OpenMpi 3 of ")]
    [InlineData("PALS_RANKID=3 PMIX_RANK=3", "Mpich,OpenMpi 3 of ")]
    [InlineData(Shell + "PALS_RANKID=0 PALS_LOCAL_SIZE=4", "Mpich,OpenMpi 0 of ")]
    [InlineData("PALS_RANKID=3 SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=3", "Mpich,OpenMpi 3 of 8")]
    [InlineData("ALPS_APP_PE=3", "Mpich,OpenMpi 3 of ")]
    [InlineData("MV2_COMM_WORLD_RANK=3 MV2_COMM_WORLD_SIZE=4", "Mpich 3 of 4")]
    public void The_innermost_launcher_decides_the_libraries_and_the_size(string variables, string expected)
    {
        var launcher = Launcher.Detect(Environment(variables));

        Assert.Equal(expected, launcher is null ? "none" : $"{string.Join(',', launcher.Families)} {launcher.Rank} of {launcher.Size}");
    }

    [Theory]
    [InlineData("PMI_SIZE=3", 0)]
    [InlineData("PMI_LOCAL_SIZE=3", 0)]
    [InlineData("", 1)]
    public void One_process_speaks_when_a_library_leaves_each_alone(string variables, int speaker)
    {
        var launchers = Enumerable.Range(0, 3).Select(rank => Launcher.Detect(Environment($"{variables} PMI_RANK={rank}"))!).ToList();

        Assert.Equal(speaker, Assert.Single(launchers, launcher => !launcher.IsJoinedBy(1) && launcher.SpeaksOfMismatch).Rank);
        Assert.All(launchers, launcher => Assert.True(launcher.IsJoinedBy(3)));
    }

    [SkippableFact]
    public void A_loaded_modules_library_comes_before_the_systems_of_the_likelier_family()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The names are Linux's.");
        using var module = new Scratch();
        module.Write("libmpi.so.12", "");

        var names = MpiLoader.Candidates([MpiFamily.OpenMpi, MpiFamily.Mpich], $"/nowhere:{module.Folder}");

        Assert.Equal(["libmpi.so.12", "libmpi.so.40"], names[..2]);
    }

    [Theory]
    [InlineData("", 64)]
    [InlineData("SLURM_CPUS_PER_TASK=2 SLURM_CPUS_ON_NODE=8", 8)]
    [InlineData("SLURM_CPUS_PER_TASK=128", 64)]
    [InlineData("NSLOTS=4", 4)]
    public void A_batch_systems_grant_bounds_the_cores_where_nothing_binds_them(string variables, int expected) =>
        Assert.Equal(expected, Cores.Within(64, Environment(variables)));

    private static Func<string, string?> Environment(string variables) => variables.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(each => each.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault;
}
