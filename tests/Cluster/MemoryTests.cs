using System.Text.RegularExpressions;
using ClusterFarm.Comm;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Rank.Memory;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Cluster;

public class MemoryTests
{
    private const long Physical = 16_000_000 * 1024L;
    private const string Version1 = "40 36 0:36 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory";
    private const string Version2 = "46 36 0:42 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw,nsdelegate";

    [Theory]
    [InlineData(Version2, "0::/job/step/task", "job/memory.max=2000000000 job/step/memory.max=max job/step/task/memory.max=max", "/job")]
    [InlineData(Version2, "0::/", "memory.max=2000000000", "/")]
    [InlineData(
        Version2 + "\n" + Version1,
        "0::/\n3:cpu,cpuacct:/other\n4:memory:/slurm/job",
        "memory/slurm/job/memory.limit_in_bytes=2000000000 memory/memory.limit_in_bytes=9223372036854771712",
        "/slurm/job")]
    [InlineData(
        "40 36 0:36 /docker/a /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory",
        "4:memory:/docker/a",
        "memory/memory.limit_in_bytes=2000000000",
        "/docker/a")]
    public void A_control_groups_limit_is_found_in_either_version_and_at_any_level(string mounts, string groups, string files, string group)
    {
        using var root = Machine();
        root.Write("proc/self/mountinfo", "27 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
        root.Write("proc/self/cgroup", groups);
        Array.ForEach(files.Split(' '), file => root.Write("sys/fs/cgroup/" + file.Split('=')[0], file.Split('=')[1] + "\n"));

        Assert.Equal(
            [new(LimitKind.ControlGroup, 2e9, group), new(LimitKind.Machine, Physical)],
            MemoryLimits.Read(root.Folder, runtimeBytes: 1_500_000_000));
    }

    [Fact]
    public void The_limits_of_the_shell_and_of_the_runtime_are_ordered_by_the_room_that_they_leave()
    {
        using var root = Machine();
        root.Write("proc/self/limits", """
            Max data size             unlimited            unlimited            bytes
            Max address space         4096000000           unlimited            bytes
            """);

        Assert.Equal(
            [(LimitKind.AddressSpace, 2.048e9), (LimitKind.Heap, 3e9), (LimitKind.Machine, Physical)],
            MemoryLimits.Read(root.Folder, runtimeBytes: 3_000_000_000).Select(limit => (limit.Kind, limit.Room)));
    }

    [Fact]
    public void Each_remedy_for_wakes_that_do_not_fit_works()
    {
        using var example = WideWakes();
        MemoryLimit limit = new(LimitKind.AddressSpace, 1e9);

        var complaint = Check(example, limit).OnThreads(1);

        // Two wakes of 1260 m, with a plane each 16 m and one at either end, each of two grids of 611 x 611 floats.
        Assert.Contains("(483 MB for wake planes", complaint);
        double Advised(string pattern) => double.Parse(Regex.Match(complaint!, pattern).Groups[1].Value);
        Assert.Null(Check(example, limit with { Bytes = 1024 * Advised(@"use ulimit -v (\d+)") }).OnThreads(1));
        example.Set("NumRadii", Advised(@"NumRadii <= (\d+)")).Set("dr", Advised(@"dr >= ([\d.]+)"));
        Assert.Null(Check(example, limit).OnThreads(1));
    }

    [Fact]
    public void Ranks_of_one_host_add_up_under_a_shared_limit_but_not_under_each_ones_own()
    {
        using var example = WideWakes();
        Ranks.Run("threads", 2, ShareAHost, example.Deck).AssertSuccess();
    }

    [Fact]
    public void A_run_that_cannot_fit_is_refused_before_it_writes_anything()
    {
        using var example = WideWakes();

        Shell.Run(example.Folder, "env", "DOTNET_GCHeapHardLimit=10000000", Paths.Executable, "case.fstf", "--threads", "2")
            .AssertFailure(2, "heap is limited to 268 MB");

        Assert.Empty(ClusterCase.Results(example.Folder));
    }

    [SkippableFact]
    public void Many_threads_run_in_an_address_space_of_four_gigabytes()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux enforces the limit.");
        using var example = new ExampleCase().Set("TMax", 4);

        Shell.Run(example.Folder, "sh", "-c", "ulimit -v 4000000 && exec \"$0\" case.fstf --threads 64", Paths.Executable).AssertSuccess();
    }

    private static void ShareAHost(Communicator world, string[] arguments)
    {
        var farm = Load(arguments[0]);
        string? Under(MemoryLimit limit) => new MemoryCheck(farm, [limit], readingBytes: 0).OnProcesses(world);

        Assert.Contains("the 2 ranks on", Under(new(LimitKind.ControlGroup, 6e8, "/job")));
        Assert.Null(Under(new(LimitKind.ControlGroup, 6e8, $"/job/task{world.Rank}")));
        Assert.Null(Under(new(LimitKind.DataSize, 6e8)));
        Assert.Contains($"rank {world.Rank} needs", Under(new(LimitKind.DataSize, 3e8)));
    }

    private static ExampleCase WideWakes() => new ExampleCase().Set("Mod_Wake", 2).Set("NumRadii", 306).Set("TMax", 200);

    private static MemoryCheck Check(ExampleCase example, MemoryLimit limit) => new(Load(example.Deck), [limit], readingBytes: 0);

    private static FarmCase Load(string deck)
    {
        var problems = new Problems();
        return FarmCase.Load(deck, new() { ReadTurbine = TurbineDeckReader.Read }, problems)
            ?? throw new InvalidDataException(string.Join('\n', problems.All));
    }

    private static Scratch Machine()
    {
        var root = new Scratch();
        root.Write("proc/meminfo", "MemTotal:       16000000 kB\nMemFree:  100 kB\nSwapTotal:             0 kB\n");
        return root;
    }
}
