using System.Text.Json.Nodes;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

public class LaunchTests
{
    [SkippableTheory]
    [InlineData("threads", 3)]
    [InlineData("mpich", 3)]
    [InlineData("openmpi", 3)]
    public void Every_kind_of_rank_gives_the_bytes_of_one_rank_and_keeps_its_own_log(string kind, int ranks)
    {
        using var farm = new ClusterCase();

        var outcome = Launch.On(kind, ranks).Run(farm.Folder, "--rank-logs").AssertSuccess();

        farm.AssertUnbroken();
        Assert.Contains(kind == "threads" ? "on 3 threads" : "on 3 MPI ranks", outcome.Output);
        Assert.DoesNotContain('\e', outcome.All);
        Assert.All(
            Enumerable.Range(0, ranks), rank => Assert.Contains($"rank {rank}: step 30", File.ReadAllText(farm[$"case.rank{rank}.log"])));
    }

    [SkippableTheory]
    [InlineData(2, "on 2 MPI ranks")]
    [InlineData(1, "on 3 threads")]
    public void A_launcher_that_tells_no_size_gets_one_run_and_its_only_process_uses_threads(int processes, string expected)
    {
        using var farm = new ClusterCase();
        var launch = Launch.On("mpich", processes);

        var outcome = (launch with { Before = [launch.Before[0], "-pmi-port", .. launch.Before[1..]] }).Run(farm.Folder, "--threads", "3");

        Assert.Contains(expected, outcome.AssertSuccess().Output);
        farm.AssertUnbroken();
    }

    [Fact]
    public void The_only_task_of_a_step_uses_the_cores_granted_and_needs_no_library()
    {
        using var example = new ExampleCase().Set("TMax", 4);

        var outcome = new Launch([], []).With("SLURM_STEP_NUM_TASKS", "1").With("PMIX_RANK", "0").With("SLURM_CPUS_ON_NODE", "3")
            .With("DOTNET_PROCESSOR_COUNT", "8").With("CLUSTERFARM_MPI_LIBRARY", "/nowhere").Run(example.Folder);

        Assert.Contains("on 3 threads", outcome.AssertSuccess().Output);
    }

    [SkippableTheory]
    [InlineData("mpich")]
    [InlineData("openmpi")]
    public void Three_hosts_talking_TCP_give_the_bytes_of_one_rank(string kind)
    {
        Shell.Require($"mpiexec.{kind}");
        using var hosts = new NetworkHosts();
        hosts.Start();
        using var farm = new ClusterCase();
        var list = string.Join(',', NetworkHosts.Addresses);
        string[] launcher = kind == "mpich"
            ? ["mpiexec.mpich", "-launcher", "ssh", "-launcher-exec", hosts.RemoteShell, "-hosts", list, "-n", "3"]
            : ["mpiexec.openmpi", "--mca", "plm_rsh_agent", hosts.RemoteShell, "--bind-to", "none", "--host", list, "-n", "3"];

        new Launch([.. hosts.OnFirstHost(), .. launcher], [])
            .With("UCX_TLS", "self,tcp").With("UCX_NET_DEVICES", "eth0")
            .With("OMPI_MCA_btl", "self,tcp").With("OMPI_MCA_oob_tcp_if_include", "eth0")
            .Run(farm.Folder).AssertSuccess();

        // All that the ranks sent each other has crossed the network, none of it shared memory.
        farm.AssertUnbroken();
        var ranks = JsonNode.Parse(File.ReadAllText(farm["case.run.json"]))!["perRank"]!.AsArray();
        Assert.InRange(ranks.Sum(rank => (long)rank!["bytesSent"]!), 100_000, NetworkHosts.Addresses.Sum(hosts.BytesReceived));
    }

    [SkippableTheory]
    [InlineData("openmpi", "libmpich.so.12", "started 2 processes, but libmpich.so.12 joined only 1")]
    [InlineData("mpich", "/nowhere/libmpi.so", "no MPI library could be loaded")]
    public void A_library_that_does_not_suit_the_launcher_is_refused_once_and_nothing_runs(string kind, string library, string message)
    {
        Shell.Require("mpiexec.mpich");
        using var farm = new ClusterCase();

        Launch.On(kind, 2).With("CLUSTERFARM_MPI_LIBRARY", library).Run(farm.Folder).AssertFailure(2, message);

        Assert.Empty(ClusterCase.Results(farm.Folder));
    }
}
