using ClusterFarm.Hosting.Controllers;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Hosting.Controllers;

/// <summary>Tests that count what the whole process holds, and so run alone.</summary>
[CollectionDefinition(nameof(CountsResources), DisableParallelization = true)]
public sealed class CountsResources
{
    /// <summary>The process's open files, and its mappings of libraries' private copies.</summary>
    internal static (int Files, int Copies) Held() => (
        Directory.GetFiles("/proc/self/fd").Length,
        File.ReadLines("/proc/self/maps").Count(line => line.EndsWith(".so (deleted)", StringComparison.Ordinal)));
}

[Collection(nameof(CountsResources))]
public sealed class RestoreTests(CompiledController controller) : IClassFixture<CompiledController>, IDisposable
{
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [SkippableFact]
    public void A_new_turbine_rebuilds_the_librarys_state_and_goes_on_to_the_bit()
    {
        using var unbroken = Stateful().Run(Gusty(9), 2);
        using var restored = bench.Create();
        new Snapshot(unbroken.Turbine.Sync).Restore(restored.Turbine.Sync);
        Assert.Equal(unbroken.Advance(Gusty(9), 1).Table.Rows[^10..], restored.Advance(Gusty(9), 1).Table.Rows);
    }

    [SkippableFact]
    public void A_turbine_goes_back_and_forth_a_hundred_times_with_the_same_results_and_holds_no_more()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It reads /proc.");
        using var run = Stateful().Run(Gusty(9), 0.73);
        List<double[]> Next() => run.Advance(Gusty(9), 0.3).Table.Rows[^3..];

        // By the later state the journal has filled a page.
        var early = (State: new Snapshot(run.Turbine.Sync), Rows: Next());
        run.Advance(Gusty(9), 40);
        var late = (State: new Snapshot(run.Turbine.Sync), Rows: Next());
        var (held, memory) = (CountsResources.Held(), GC.GetTotalMemory(forceFullCollection: true));
        for (var round = 0; round < 100; round++)
        {
            var (state, rows) = round % 3 == 1 ? late : early;
            state.Restore(run.Turbine.Sync);
            run.Table.Rows.Clear();
            Assert.Equal(rows, Next());
        }

        var after = CountsResources.Held();
        Assert.True(after.Files <= held.Files && after.Copies == held.Copies && held.Copies > 0, $"{held} has become {after}");
        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - memory, long.MinValue, 1 << 20);
    }

    [SkippableFact]
    public void A_super_controller_does_so_too_and_says_nothing_twice()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It reads /proc.");
        using var scratch = new Scratch();
        List<string> said = [];
        var library = SuperControllerTests.Build(scratch);
        using ReplayedSuperController first = new(library, 2, new(100, 1, 1), Assert.Fail, said.Add);
        using ReplayedSuperController other = new(library, 2, new(100, 1, 1), Assert.Fail, _ => { });
        static float Decide(ReplayedSuperController controller, int level)
        {
            controller.Measurements.Fill(level);
            controller.Decide(level, [], []);
            return controller.GlobalCommands[0];
        }

        List<Snapshot> states = [];
        for (var level = 0; level < 20; level++)
        {
            states.Add(new(archive => first.Sync(archive, level)));
            Decide(first, level);
            Decide(other, level);
        }

        var held = CountsResources.Held();
        for (var round = 0; round < 100; round++)
        {
            // The command is the number of updates so far plus the sum of their measurements.
            var level = 7 * round % states.Count;
            states[level].Restore(archive => first.Sync(archive, level));
            Assert.Equal(level * (level + 1) / 2, Decide(first, level));
        }

        Assert.Equal((held.Copies, 1), (CountsResources.Held().Copies, said.Count));
        Assert.InRange(CountsResources.Held().Files, 0, held.Files);
    }

    private TurbineBench Stateful() => controller.Drive(bench, "DISCON").Set(ElastoDyn, "PtfmPitch=2")
        .Set(ServoDyn, "DLL_InFile=\"tower.dat\" DLL_DT=0.02 DLL_Ramp=True BPCutoff=2 HSSBrMode=5 HSSBrDT=900 AfCmode=5")
        .Channels(ServoDyn, "BlPitchC1 GenTq HSSBrTqC BlAirFlC1");
}
