using ClusterFarm.Comm.Transports;

namespace ClusterFarm.Tests.Comm;

public class LauncherTests
{
    [Theory]
    [InlineData("", "none")]
    [InlineData("SLURM_NTASKS=8 SLURM_PROCID=0", "none")]
    [InlineData("SLURM_STEP_NUM_TASKS=1 SLURM_PROCID=0", "none")]
    [InlineData("SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3", " 3 of 4")]
    [InlineData("PMI_SIZE=6 PMI_RANK=5", "Mpich 5 of 6")]
    [InlineData("PMI_SIZE=6 PMI_RANK=5 SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1 PMIX_RANK=1", "Mpich 5 of 6")]
    [InlineData("OMPI_COMM_WORLD_SIZE=6 OMPI_COMM_WORLD_RANK=4 PMI_SIZE=2 PMI_RANK=1", "OpenMpi 4 of 6")]
    [InlineData("PMIX_RANK=2 SLURM_STEP_NUM_TASKS=4", "OpenMpi 2 of 4")]
    public void The_innermost_launcher_decides_the_library_and_the_size(string variables, string expected)
    {
        var environment = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(each => each.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);

        var launcher = Launcher.Detect(environment.GetValueOrDefault);

        Assert.Equal(expected, launcher is null ? "none" : $"{launcher.Family} {launcher.Rank} of {launcher.Size}");
    }
}
