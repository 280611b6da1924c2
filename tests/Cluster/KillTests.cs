namespace ClusterFarm.Tests.Cluster;

public class KillTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    /// <summary>Odd seeds kill a rank while it stores a checkpoint, even ones in the middle of a step.</summary>
    [SkippableTheory]
    [MemberData(nameof(Seeds))]
    public void After_SIGKILL_other_ranks_finish_with_the_bytes_of_an_unbroken_run(int seed)
    {
        var random = new Random(seed);
        using var farm = new ClusterCase(checkpointTime: 6);
        var launch = Launch.On(seed % 10 < 2 ? "openmpi" : "mpich", 2);
        launch = seed % 2 == 1
            ? launch.With("LD_PRELOAD", farm.Library).With("KILL_AT_FSYNC", $"{random.Next(1, 60)}")
            : launch.With("KILL_AT_TIME", $"{random.NextDouble() * 59}");

        Assert.Contains("signal 9", launch.Run(farm.Folder).All);
        Assert.False(File.Exists(farm["case.checkpoints/finished"]));

        var again = seed % 7 == 0 ? Launch.On("mpich", 3) : Launch.On("threads", random.GetItems([1, 3, 4, 5], 1)[0]);
        again.Run(farm.Folder, "--restart").AssertSuccess();
        farm.AssertUnbroken();
    }
}
