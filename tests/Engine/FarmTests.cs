using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Physics;
using ClusterFarm.Physics.FarmControl;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Engine;

public class FarmTests
{
    private static readonly TurbineCommand[] Steer = [new(Yaw: double.DegreesToRadians(20)), default];
    private static readonly FarmChannel WakeCentre = new(FarmQuantity.WakePosition, Component: 1, Distance: 240);
    private static readonly FarmChannel WindBehind = new(FarmQuantity.DisturbedWind, Point: new(800, 10, 90));
    private static readonly TestFarm Veering =
        new(WakeModel.Polar) { Wind = [(0, TestFarm.Blowing(8, -5)), (200, TestFarm.Blowing(10, 8))] };

    [Theory]
    [InlineData("Polar")]
    [InlineData("Curled")]
    [InlineData("Gaussian")]
    public void A_yawed_farm_is_restored_100_times_with_identical_results_and_without_allocating(string model)
    {
        using var farm = (Veering with { Wakes = WakeModel.Named(model)! }).Create().RunTo(140);
        farm.Command(Steer);
        var saved = farm.RunTo(144).Snapshot();
        float[] first = new float[6], again = new float[6];
        Continue(first);
        Assert.Equal(12, first[0], 1e-4);

        var allocated = 0L;
        for (var round = 0; round < 100; round++)
        {
            // A command after the snapshot must be forgotten.
            farm.Command([default, new(Running: false)]);
            var before = GC.GetAllocatedBytesForCurrentThread();
            farm.Restore(saved);
            Continue(again);
            allocated += round == 0 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal(first, again);
        }

        Assert.Equal(0, allocated);

        void Continue(Span<float> results)
        {
            farm.RunTo(152).Read("NacYaw", results[..2]);
            farm.Read("GenPwr", results[2..4]);
            farm.Read([WakeCentre, WindBehind], results[4..]);
        }
    }

    [Fact]
    public void A_farm_goes_forward_to_a_snapshot_as_well_as_back_and_refuses_another_farm_s()
    {
        using Farm farm = Veering.Create().RunTo(10), other = Veering.Create();
        var early = farm.Snapshot();
        var late = farm.RunTo(180).Snapshot();
        var expected = Trace(farm, 200);

        farm.Restore(early);
        Assert.Equal(10, farm.Time);
        farm.Restore(late);

        Assert.Equal(expected, Trace(farm, 200));
        Assert.Throws<RefusalException>(() => other.Restore(late));
        Assert.Throws<InvalidOperationException>(farm.Step);
    }

    [Fact]
    public void Reading_gives_what_an_observer_sees_and_changes_nothing()
    {
        using Farm read = Veering.Create(), observed = Veering.Create();
        var observer = new Recorder();
        observed.Observers.Add(observer);
        observed.RunTo(200).Observe();
        observed.Observe();

        List<float> values = [read.Read(WindBehind)];
        while (!read.IsDone)
        {
            read.Step();
            values.Add(read.Read(WindBehind));
        }

        Assert.Equal(observer.Values, values);
        Assert.InRange(values[^1], 4, 9.5);
    }

    [Fact]
    public void Yawing_the_first_turbine_moves_its_wake_aside_and_the_second_gains()
    {
        using Farm straight = new TestFarm(WakeModel.Polar).Create(), steered = new TestFarm(WakeModel.Polar).Create();
        steered.Command(Steer);

        var (plain, yawed) = (straight.RunTo(200).Read("GenPwr"), steered.RunTo(200).Read("GenPwr"));

        Assert.Equal(Math.Pow(Math.Cos(double.DegreesToRadians(20)), 3), yawed[0] / plain[0], 0.02);
        Assert.True(yawed[1] > 1.1 * plain[1], $"{yawed[1]} kW against {plain[1]} kW");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_bad_command_or_channel_is_refused_on_every_rank_and_leaves_the_farm_as_it_was(int ranks) =>
        Ranks.Run("threads", ranks, Refusals).AssertSuccess();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_farm_controller_reads_the_turbines_commands_them_and_is_restored(int ranks) =>
        Ranks.Run("threads", ranks, Controlled).AssertSuccess();

    [SkippableTheory]
    [InlineData("threads")]
    [InlineData("mpich")]
    [InlineData("openmpi")]
    public void Two_different_farms_run_at_once_on_the_halves_of_a_communicator_and_each_equals_its_run_alone(string kind) =>
        Ranks.Run(kind, 4, TwoFarms).AssertSuccess();

    private static void TwoFarms(Communicator world, string[] arguments)
    {
        var own = world.Rank % 2 == 0 ? Veering : new TestFarm(WakeModel.Curled) { Turbines = 3, Spacing = 300, Duration = 120 };
        using Farm shared = own.Create(world.Split(world.Rank % 2)), alone = own.Create();

        Assert.Equal(2, shared.Plan.Partition.Ranks);
        Assert.Equal(Trace(alone, own.Duration), Trace(shared, own.Duration));
    }

    private static void Refusals(Communicator world, string[] arguments)
    {
        using Farm farm = Veering.Create(world), untouched = Veering.Create();

        Assert.StartsWith(
            "turbine 2: a yaw of NaN", Assert.Throws<RefusalException>(() => farm.Command([Steer[0], new(double.NaN)])).Message);
        Assert.Contains("1 commands for 2", Assert.Throws<RefusalException>(() => farm.Command([Steer[0]])).Message);
        Assert.Contains("\"GenPower\"", Assert.Throws<RefusalException>(() => farm.Read("GenPower")).Message);
        Assert.Equal(Trace(untouched, 20), Trace(farm, 20));
    }

    private static void Controlled(Communicator world, string[] arguments)
    {
        using var farm = new TestFarm(WakeModel.Polar) { Controller = () => new Derater() }.Create(world);
        var free = farm.Read("GenPwr")[0];

        // Reading the wind makes the level's decision, which the snapshot must hold and the next step must not repeat.
        farm.RunTo(4).Read(WindBehind);
        var saved = farm.Snapshot();
        farm.RunTo(20).Restore(saved);

        Assert.Equal([free / 16, free], farm.RunTo(8).Read("GenPwr"));
    }

    private static List<float> Trace(Farm farm, double end)
    {
        List<float> values = [];
        while (farm.Time < end)
        {
            farm.Step();
            values.AddRange([.. farm.Read("GenPwr"), farm.Read(WakeCentre), farm.Read(WindBehind)]);
        }

        return values;
    }

    private sealed class Recorder : IFarmObserver
    {
        public List<float> Values { get; } = [];

        public void Observe(Farm farm)
        {
            Span<float> value = [0];
            farm.Probes.Channels.Read([WindBehind], value);
            Values.Add(value[0]);
        }
    }

    /// <summary>Holds the first turbine to a share of the second's power, which it halves at each decision.</summary>
    private sealed class Derater : IFarmController
    {
        private double share = 1;

        public IReadOnlyList<string> Channels => ["NacYaw", "GenPwr"];

        public void Decide(int level, ReadOnlySpan<float> readings, Span<TurbineCommand> commands)
        {
            share /= 2;
            commands[0] = new(PowerLimit: share * 1000 * readings[3]);
        }

        public void Sync(StateArchive archive, int decisions) => archive.Sync("share", ref share);

        public void Dispose()
        {
        }
    }
}
