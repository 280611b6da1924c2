using System.Numerics;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Control;

public sealed class ControllerTests : IDisposable
{
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(50, 2 * 50 * 50)]
    [InlineData(105, 2 * 105 * 105)]
    [InlineData(115, 40000 * 15 / 20)]
    [InlineData(130, 40000)]
    public void Variable_speed_torque_has_a_parabola_a_ramp_and_a_plateau(double speed, double torque) =>
        Assert.Equal(torque, new VariableSpeedLaw(120, 40000, 2, 0.2).Torque(speed), 1e-6);

    [Fact]
    public void An_induction_generator_is_linear_in_the_slip_up_to_its_pull_out_torque()
    {
        SimpleInductionLaw law = new(100, 0.02, 1000, 2);
        Assert.Equal([500, 2000, -2000], [Math.Round(law.Torque(101), 6), law.Torque(150), law.Torque(0)]);
        Assert.Equal((500 * 101 * 0.9, -2000 * 50 / 0.9), (law.Power(101, 500, 0.9), law.Power(50, -2000, 0.9)));
    }

    [Fact]
    public void The_Thevenin_generator_has_the_torque_of_its_full_circuit()
    {
        var (stator, rotor, magnetizing, slip) = (new Complex(0.02, 0.14), new Complex(0.017, 0.02), new Complex(0, 3), -0.015);
        var branch = new Complex(rotor.Real / slip, rotor.Imaginary);
        var current = 690 / Math.Sqrt(3) / (stator + branch * magnetizing / (branch + magnetizing)) * magnetizing / (branch + magnetizing);
        TheveninLaw law = new(157, 690, stator, rotor, 3);
        var (speed, torque) = (157 * (1 - slip), -3 * current.Magnitude * current.Magnitude * branch.Real / 157);
        Near.Relative(torque, law.Torque(speed), 1e-9);
        Assert.InRange(law.Power(speed, torque, 1) / (torque * speed), 0.95, 0.985);
    }

    [Fact]
    public void The_generator_and_the_brake_keep_their_times()
    {
        bench.Set(ServoDyn, "TimGenOn=1 TimGenOf=2 HSSBrMode=1 THSSBrDp=2.5 HSSBrDT=1").Channels(ServoDyn, "GenTq HSSBrTqC");
        using var run = bench.Run(Steady(8), 4);
        Assert.Equal([false, true, true, false], new[] { 0.9, 1, 1.9, 2 }.Select(time => run["GenTq", time] > 0));
        Assert.Equal([0, 15, 30], new[] { 2.4, 3, 4 }.Select(time => Math.Round(run["HSSBrTqC", time], 3)));
    }

    [Fact]
    public void A_generator_can_wait_for_its_speed()
    {
        // The drivetrain rings, so the speed can pass the mark between two ordinary rows.
        bench.Set(Main, "DT_Out=DEFAULT").Set(ServoDyn, "GenTiStr=False SpdGenOn=950");
        using var run = bench.Channels(ServoDyn, "GenTq").Channels(ElastoDyn, "GenSpeed").Run(Steady(10), 2);
        var on = Array.FindIndex(run["GenTq"], torque => torque > 0);
        Assert.True(on > 0);
        Assert.Equal(Array.FindIndex(run["GenSpeed"], speed => speed >= 950), on);
    }

    [Fact]
    public void Manoeuvres_move_pitch_and_yaw_at_their_rates()
    {
        bench.Set(ServoDyn, "TPitManS(2)=1 PitManRat(2)=4 BlPitchF(2)=6 TYawManS=0.5 YawManRat=2 NacYawF=-4 YawSpr=9e9 YawDamp=2e8");
        using var run = bench.Set(ElastoDyn, "YawDOF=True").Channels(ElastoDyn, "BldPitch1 BldPitch2 NacYaw").Run(Steady(8), 4);
        double[] pitches = [run["BldPitch1", 4], run["BldPitch2", 1], run["BldPitch2", 2], run["BldPitch2", 4]];
        Assert.Equal([0, 0, 4, 6], pitches.Select(angle => Math.Round(angle, 3)));
        Assert.Equal(-3, run["NacYaw", 2], 0.03);
        Assert.Equal(-4, run["NacYaw", 4], 0.03);
    }

    [Fact]
    public void Without_a_controller_the_pitch_goes_to_its_neutral_angle_only_where_the_deck_has_one()
    {
        bench.Rigid().Set(ElastoDyn, "BlPitch(1)=5").Set(ServoDyn, "PitNeut(1)=2").Channels(ElastoDyn, "BldPitch1");
        Assert.Equal(2, bench.Run(Steady(8), 0.1)["BldPitch1", 0.1], 1e-5);
        File.WriteAllLines(bench.Files[ServoDyn], File.ReadAllLines(bench.Files[ServoDyn]).Where(line => !line.Contains("PitNeut")));
        Assert.Equal(5, bench.Run(Steady(8), 0.1)["BldPitch1", 0.1], 1e-5);
    }

    [Fact]
    public void The_example_pitch_file_holds_the_rotor_at_its_set_point_above_rated_wind()
    {
        var example = File.ReadAllText(Path.Combine(Paths.Repository, "examples", "generic-5mw", "pitch.ipt"));
        File.WriteAllText(Path.Combine(Path.GetDirectoryName(bench.Files.Turbine)!, "pitch.ipt"), example.Replace("\n12 ", "\n12.1 "));
        bench.Set(ServoDyn, "PCMode=3").Set(ElastoDyn, "RotSpeed=12 BlPitch(1)=10 BlPitch(2)=10 BlPitch(3)=10")
            .Channels(ElastoDyn, "RotSpeed BldPitch1");
        using var run = bench.Channels(ServoDyn, "GenPwr").Run(Steady(17), 50);
        Assert.Equal(10, run["BldPitch1", 0.2], 0.05);
        Assert.All(run["RotSpeed"][400..], speed => Assert.Equal(12.1, speed, 0.03));
        Near.Relative(5040, run["GenPwr", 50], 0.005);
    }

    [Fact]
    public void A_journal_replays_every_call_to_the_bit_also_after_a_restart()
    {
        Random random = new(3);
        float[][] calls =
            [.. Enumerable.Range(0, 30_000).Select(call => new[] { 7, call * 0.01f, random.NextSingle() - 0.5f, MathF.Sin(call / 99f) })];
        MemoryStream pages = new();
        CallJournal first = new(pages, 4), second = new(new MemoryStream(), 4), third = new(new MemoryStream(), 4);
        List<float[]> replayed = [];
        Array.ForEach(calls[..20_000], call => first.Record(call));
        new Snapshot(archive => first.Sync(archive, _ => throw new ModelFailureException("Saving calls nothing.")))
            .Restore(archive => second.Sync(archive, _ => { }));
        Array.ForEach(calls[20_000..], call => second.Record(call));
        new Snapshot(archive => second.Sync(archive, _ => { })).Restore(archive => third.Sync(archive, call => replayed.Add([.. call])));
        Assert.True(calls.SelectMany(call => call).SequenceEqual(replayed.SelectMany(call => call)));
        Assert.InRange(pages.Length, 1 << 16, 20_000 * 4 * sizeof(float) * 2 / 3);
    }
}
