using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Control;

public sealed class CommandTests : IDisposable
{
    private const double Degree = Math.PI / 180;
    private static readonly CurveTurbineModel Curves = new(80, 70, [new(4, 0, 0.75), new(12, 2e6, 0.75), new(25, 2e6, 0.1)]);
    private readonly TurbineBench bench = new TurbineBench().Set(ServoDyn, "PCMode=3").Set(ElastoDyn, "YawDOF=True");

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_nacelle_turns_the_shorter_way_at_its_drives_rate(bool disk)
    {
        using var run = (disk ? bench.Disk() : bench).Set(ElastoDyn, "YawDOF=True").Set(ServoDyn, "YawManRat=2").Run(Steady(8), 1);
        Assert.Equal(-4, run.Command(new(Yaw: 350 * Degree)).Advance(Steady(8), 2).Read("YawRate") * 2, 0.3);
        Assert.Equal(-4, run.Read(disk ? "Yaw" : "NacYaw"), 0.05);
        Assert.Equal(-10, run.Command(new(PitchOffset: 0)).Advance(Steady(8), 5).Read(disk ? "Yaw" : "NacYaw"), 0.05);
    }

    [Theory]
    [InlineData(9, 1500)]
    [InlineData(16, 3000)]
    [InlineData(16, 0)]
    public void A_power_limit_holds_at_the_regulators_speed_until_it_is_lifted(double wind, double limit)
    {
        using var run = bench.Run(Steady(wind), 60);
        var (power, thrust) = (run.Read("GenPwr"), run.Read("RtAeroFxh"));
        Assert.InRange(run.Command(new(PowerLimit: 1000 * limit)).Advance(Steady(wind), 0.1).Read("GenPwr") / power, 0.9, 1);
        Assert.Equal(limit, run.Advance(Steady(wind), 70).Read("GenPwr"), 0.005 * limit);
        Assert.Equal(12, run.Read("RotSpeed"), 0.1);
        Assert.InRange(run.Read("RtAeroFxh"), -thrust, 0.9 * thrust);
        Near.Relative(power, run.Command(new(PowerLimit: double.PositiveInfinity)).Advance(Steady(wind), 70).Read("GenPwr"), 0.02);
    }

    [Fact]
    public void Gusts_take_the_power_little_beyond_its_limit()
    {
        using var run = bench.Run(Gusty(13), 30).Command(new(PowerLimit: 2.5e6)).Advance(Gusty(13), 60);
        Near.Relative(2500, run["GenPwr"][500..].Average(), 0.002);
        Assert.InRange(run["GenPwr"][500..].Max(), 2500, 2500 * 1.03);
    }

    [Fact]
    public void A_regulator_of_power_takes_the_limit_as_its_set_point()
    {
        var pitch = bench.Files["pitch.ipt"];
        File.WriteAllText(pitch, File.ReadAllText(pitch).Replace("\n3 ", "\n2 ").Replace("\n12 ", "\n5000 ").Replace("\n-1 ", "\n-3e-4 "));
        bench.Set(ServoDyn, "VSContrl=0 SIG_SlPc=5 SIG_SySp=1100 SIG_RtTq=42000 SIG_PORt=2").Set(ElastoDyn, "RotSpeed=11.3");
        using var run = bench.Run(Steady(11), 1).Command(new(PowerLimit: 2e6)).Advance(Steady(11), 100);
        Near.Relative(2000, run.Read("GenPwr"), 0.03);
    }

    [Theory]
    [InlineData("PCMode=0", 0.01)]
    [InlineData("PCMode=3", 4 * (9.0 / 40 + 0.04))] // The actuator lags by 9/40 s, and the regulator by up to two of its steps.
    public void A_pitch_offset_comes_at_the_pitch_rate_and_lowers_the_thrust(string mode, double lag)
    {
        using var run = bench.Set(ServoDyn, mode).Run(Steady(8), 20);
        var thrust = run.Read("RtAeroFxh");
        Assert.InRange(run.Command(new(PitchOffset: 6 * Degree)).Advance(Steady(8), 1).Read("BldPitch2"), 4 - lag, 4.01);
        Assert.Equal(6, run.Advance(Steady(8), 20).Read("BldPitch2"), 1e-3);
        Assert.InRange(run.Read("RtAeroFxh") / thrust, 0.5, 0.8);
    }

    [Theory]
    [InlineData(8, "GenTiStp=True")]
    [InlineData(20, "GenTiStp=False")]
    public void A_stopped_turbine_idles_feathered_and_starts_again_without_overspeed(double wind, string generator)
    {
        using var run = bench.Set(ServoDyn, generator).Channels(ElastoDyn, "RotSpeed").Run(Steady(wind), 60);
        var power = run.Read("GenPwr");
        Assert.Equal(0, run.Command(new(Running: false)).Advance(Steady(wind), 60).Read("GenPwr"));
        Assert.Equal(90, run.Read("BldPitch1"), 1e-3);
        Assert.InRange(run.Read("RotSpeed"), -1.5, 1.5);
        Near.Relative(power, run.Command(new(Running: true)).Advance(Steady(wind), 200).Read("GenPwr"), 0.02);
        Assert.InRange(run["RotSpeed"][600..].Max(), 0, 12 * 1.15);
    }

    [Fact]
    public void Commands_that_ask_for_nothing_change_no_bit()
    {
        using var plain = bench.Run(Gusty(14), 8);
        using var idle = bench.Run(Gusty(14), 1).Command(new(null, double.PositiveInfinity, 0, true)).Advance(Gusty(14), 7);
        Assert.Equal(plain.Table.Rows, idle.Table.Rows);
    }

    [Theory]
    [InlineData(ElastoDyn, "YawDOF=False", 0, "YawDOF = True")]
    [InlineData(ServoDyn, "YawSpr=0", 0, "YawSpr")]
    [InlineData(ServoDyn, "YawManRat=0", 0, "YawManRat")]
    [InlineData(ServoDyn, "PCMode=0", 1, "PCMode = 3")]
    [InlineData(ServoDyn, "VSContrl=0 SIG_SlPc=5 SIG_SySp=900 SIG_RtTq=42000 SIG_PORt=2", 1, "VSContrl = 1")]
    [InlineData(Main, "CompServo=0", 2, "CompServo = 1")]
    [InlineData(ServoDyn, "PitManRat(2)=0", 2, "PitManRat")]
    [InlineData(ServoDyn, "TPitManS(3)=0", 2, "TPitManS")]
    [InlineData(ElastoDyn, "GenDOF=False", 3, "GenDOF = True")]
    public void A_command_that_cannot_be_obeyed_is_refused_with_what_to_change(string file, string settings, int which, string remedy)
    {
        TurbineCommand[] commands = [new(Yaw: 0.1), new(PowerLimit: 1e6), new(PitchOffset: 0.1), new(Running: false)];
        var command = commands[which];
        Assert.Null(bench.Run(Steady(8), 0).Machine.Refusal(command));
        using var run = bench.Set(file, settings).Run(Steady(8), 0);
        Assert.Contains(remedy, run.Machine.Refusal(command));
        Assert.Equal(run.Machine.Refusal(new(Yaw: 0)), bench.Read().YawRefusal);
        Assert.Throws<ArgumentException>(() => run.Command(command));
    }

    [Fact]
    public void A_disk_obeys_as_far_as_its_table_reaches()
    {
        using var run = bench.Disk().Run(Steady(8), 1);
        Assert.Contains("AeroDisk's table", run.Machine.Refusal(new(PitchOffset: 9 * Degree)));
        Assert.Contains("AeroDisk's table", run.Machine.Refusal(new(Running: false)));
        Assert.Equal(5, run.Command(new(PitchOffset: 5 * Degree, PowerLimit: 1e6)).Advance(Steady(8), 5).Read("ADPitch"), 0.01);
        Near.Relative(1000, run.Read("GenPwr"), 0.01);
    }

    [Fact]
    public void Values_out_of_range_are_refused()
    {
        TurbineCommand[] wrong =
            [new(Yaw: double.NaN), new(Yaw: 25), new(PowerLimit: -1), new(PowerLimit: double.NaN), new(PitchOffset: 2)];
        ITurbine[] turbines = [bench.Create().Machine, new CurveTurbine(Curves)];
        Assert.All(turbines, turbine => Assert.All(wrong, command => Assert.Contains("out of range", turbine.Refusal(command))));
    }

    [Fact]
    public void A_curve_turbine_yaws_curtails_by_momentum_theory_and_stops()
    {
        using CurveTurbine turbine = new(Curves);
        double Read(string name) => turbine.FindChannel(name)!.Read();
        turbine.Start(Steady(8));

        // Ct = 0.75 is a = 0.25, and a = 0.1 gives 0.081 / 0.140625 of its power.
        turbine.Command(new(PowerLimit: 576e3));
        Assert.Equal(1000, Read("genpwr"), 1e-3);
        turbine.Advance(1, Steady(8));
        Assert.Equal((576, 0.36), (Read("GenPwr"), Math.Round(Read("RtAeroCt"), 6)));

        turbine.Command(new(Yaw: 30 * Degree, PowerLimit: double.PositiveInfinity));
        turbine.Advance(20, Steady(8));
        Assert.Equal(5, Read("NacYaw"), 1e-5);
        turbine.Advance(200, Steady(8));
        Assert.Equal(250 * (4 * Math.Sqrt(3) - 4), Read("GenPwr"), 1e-3);

        RotorState rotor = new(5, 20);
        turbine.Command(new(Running: false));
        turbine.Advance(1, Steady(8));
        turbine.ReadRotor(rotor);
        Assert.Equal((0, 0, 0.5), (Read("GenPwr"), rotor.ThrustCoefficient.Max(), Math.Round(rotor.Axis.Y, 9)));
        Assert.Contains("power limit", turbine.Refusal(new(PitchOffset: 0.1)));
        Assert.Null(turbine.FindChannel("RotSpeed"));
    }
}
