using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Formats.Turbines;
using ClusterFarm.Tests.Formats.Turbines.Beams;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Formats.Turbines.Beams.BeamBench;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Beams;

/// <summary>Exact blades on the generic turbine.</summary>
public sealed class ExactRotorTests : IDisposable
{
    private const double Hub = 2, Gravity = 9.80665, Rigid = 1e4, BladeMass = Span * (RootMass + TipMass) / 2;
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(1, "NumBl=3", "BEM_Mod=1 UA_Mod=0")]
    [InlineData(3, "NumBl=3", "BEM_Mod=2 UA_Mod=4")]
    [InlineData(1, "NumBl=2", "BEM_Mod=1 UA_Mod=3")]
    public void Very_stiff_blades_meet_the_air_as_rigid_ones_do_and_pass_its_load_on(int members, string rotor, string air)
    {
        bench.Rigid().Bend().Set(Main, "DT=0.005").Set(ElastoDyn, rotor + " BlPitch(1)=3").Set(ServoDyn, "PitNeut(1)=3").Set(AeroDyn, air)
            .Channels(AeroDyn, "RtAeroFxh RtAeroMxh RtAeroMyh");
        using var modal = bench.Run(Gusty(9), 3);
        using var exact = bench.Exact(Rigid, members).Set(Main, "DT=0.005").Run(Gusty(9), 3);
        Near.Relative(modal["RtAeroFxh", 3], exact["RtAeroFxh", 3], 1e-3);
        Near.Relative(modal["RtAeroMxh", 3], exact["RtAeroMxh", 3], 2e-3);
        Near.Relative(modal["RtAeroMyh", 3], exact["RtAeroMyh", 3], 1e-2);

        // The blade takes the load by its own rule, and Gauss's eighteen points follow the drop at the tip less well than the stations.
        Near.Relative(exact["RtAeroMxh", 3], 1000 * exact["RotTorq", 3], members == 1 ? 5e-3 : 2e-2);
    }

    /// <summary>The air's lags, less the wind's lead, turn some of the tilting moment of a sheared wind into yaw.</summary>
    [Theory]
    [InlineData("UA_Mod=3 DBEMT_Mod=0", 0.002)]
    [InlineData("UA_Mod=3 DBEMT_Mod=2", 0.01)]
    public void A_longer_step_than_the_decks_gives_the_same_yaw_moment(string air, double tolerance)
    {
        FormulaWind sheared = new((_, at) => new(11 + 0.05 * (at.Z - 90), 0, 0));
        double Yawing(string steps)
        {
            using var run = bench.Set(Main, steps).Run(sheared, 8);
            return run.Times.Zip(run["YawBrMzp"]).Where(row => row.First > 3).Average(row => row.Second);
        }

        bench.Rigid().Exact().Set(AeroDyn, air + " TwrPotent=0 TwrShadow=0").Channels(ElastoDyn, "YawBrMzp");

        Near.Relative(Yawing("DT=0.005 DT_Out=0.005"), Yawing("DT=0.005 DT_Out=0.01"), tolerance);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void In_a_vacuum_the_root_bears_the_weight_and_the_centrifugal_force(int members)
    {
        using var run = Vacuum().Exact(Rigid, members).Set(BeamDyn, members == 1 ? "order_elem=16" : "").Run(Steady(8), 2);
        var (speed, moment) = (9 * Math.PI / 30, Span * Span * (RootMass + 2 * TipMass) / 6);
        var (sin, cos) = Math.SinCos(2 * speed);
        Near.Relative(speed * speed * (Hub * BladeMass + moment) - Gravity * BladeMass * cos, run["B1RootFzr", 2], 1e-3);
        Near.Relative(Gravity * moment * sin, run["B1RootMxr", 2], 1e-3);
        Near.Relative(run["B1RootMxr", 2], run.Read("B1N001Mxr"), 1e-3);

        // Halfway out, the blade beyond is a trapezoid too. Many nodes, or a joint there, resolve it to a few per cent.
        var (half, middle) = (Span / 2, (RootMass + TipMass) / 2);
        var (mass, outer) = (half * (middle + TipMass) / 2, half * half * (middle + 2 * TipMass) / 6);
        var node = members == 1 ? "B1N016" : "B1N006";
        Near.Relative(speed * speed * ((Hub + half) * mass + outer) - Gravity * mass * cos, run.Read(node + "Fzr"), 0.02);
        Near.Relative(Gravity * outer * sin, run.Read(node + "Mxr"), 0.05);
    }

    [Fact]
    public void A_generator_brakes_the_inertia_of_blades_hub_and_itself_on_a_flexible_shaft()
    {
        using var run = Vacuum().Exact().Set(Main, "Gravity=0 DT_Out=0.01")
            .Set(ElastoDyn, "GenDOF=True DrTrDOF=True GBoxEff=100 GenIner=500 GBRatio=97").Channels(ServoDyn, "GenTq").Run(Steady(8), 12);
        var blade = Enumerable.Range(0, 1000).Select(piece => (piece + 0.5) / 1000)
            .Sum(at => double.Lerp(RootMass, TipMass, at) * (Math.Pow(Hub + Span * at, 2) + 0.75 * Gyration) * Span / 1000);
        var (speeds, torques) = (run["RotSpeed"], run["GenTq"]);

        // Means over two seconds, between which the drivetrain's ringing cancels
        var impulse = Enumerable.Range(1000, 200).Average(end => torques[..end].Sum()) * 0.01 * 1000 * 97;
        Near.Relative(impulse / (3 * blade + 120000 + 500 * 97 * 97), (9 - speeds[1000..1200].Average()) * Math.PI / 30, 5e-3);
    }

    [Fact]
    public void An_actuator_lags_its_command_and_the_root_feels_the_blades_inertia_in_pitch()
    {
        const double Rate = 4 * Math.PI / 180, Frequency = 2;
        using var run = Vacuum().Exact(Rigid, latest: false).Set(Main, "Gravity=0").Set(ElastoDyn, "RotSpeed=0")
            .Set(BeamDyn, "UsePitchAct=True PitchJ=1 PitchK=4 PitchC=4").Set(ServoDyn, "TPitManS(1)=1").Run(Steady(8), 2);

        // Critically damped, a second into a ramp
        var acceleration = Rate * Frequency * Frequency * Math.Exp(-Frequency);
        var lag = Rate * (2 / Frequency - (2 / Frequency + 1) * Math.Exp(-Frequency));
        Near.Relative(lag, run.Read("B1PAngInp") - run.Read("B1PAngAct"), 0.01);
        Near.Relative(acceleration, run.Read("B1PAccAct"), 0.03);
        Near.Relative(Gyration * BladeMass * run.Read("B1PAccAct"), run["B1RootMzr", 2], 0.01);
        Assert.Equal(0, run["B2RootMzr", 2], 1.0);
        Assert.Equal(0, run["B1TipRDzr", 2], 1e-6);
    }

    [Theory]
    [InlineData("DTTorSpr=8e8", 0.012)]
    [InlineData("DTTorSpr=2e11 DTTorDmp=0", 0.003)]
    public void Pitching_through_gusts_agrees_with_a_quarter_of_the_step(string shaft, double longest)
    {
        bench.Exact().Set(ServoDyn, "TPitManS(1)=1 TPitManS(2)=1 TPitManS(3)=1").Set(ElastoDyn, shaft + " RotSpeed=12 YawDOF=True");
        var step = bench.Read().TimeStep;
        Assert.InRange(step, longest / 4, longest);
        using var coarse = bench.Run(Gusty(14), 4);
        using var fine = bench.Set(Main, $"DT={step / 4} DT_Out={step / 4}").Run(Gusty(14), 4);
        Assert.Equal(12, coarse["BldPitch1", 4], 1e-3);
        foreach (var channel in new[] { "RotSpeed", "RotTorq", "TTDspFA", "B2RootMyr", "B3RootMxr", "B1TipTDxr" })
        {
            var range = fine[channel].Max() - fine[channel].Min();
            var error = Math.Sqrt(coarse.Times[10..].Average(time => Math.Pow(fine[channel, time] - coarse[channel, time], 2)));
            Assert.True(error < 0.03 * range, $"{channel} is off by {error / range:P1} of its range.");
        }

        // The twist rings at about 8 Hz, whose phase the step does not keep.
        Near.Relative(fine["B1TipRDzr"].Average(), coarse["B1TipRDzr"].Average(), 0.02);
    }

    [Fact]
    public void Each_blade_follows_its_own_file()
    {
        bench.Plain().Set(Main, "DT_Out=0.005").Set(AeroDyn, "Skew_Mod=0");
        using var stiff = bench.Exact(stiffer: 2, members: 2).Run(Steady(8), 0.5);
        var (sections, main) = (Path.ChangeExtension(bench.Files[Sections], "stiff"), Path.ChangeExtension(bench.Files[BeamDyn], "stiff"));
        File.Move(bench.Files[Sections], sections);
        File.Move(bench.Set(BeamDyn, "BldFile=\"sections.stiff\"").Files[BeamDyn], main);
        using var soft = bench.Exact().Run(Steady(8), 0.5);
        using var mixed = bench.Set(Main, "BDBldFile(2)=\"BeamDyn.stiff\"").Run(Steady(8), 0.5);
        Near.Relative(stiff["B2TipTDxr", 0.5], mixed["B2TipTDxr", 0.5], 1e-3);
        Near.Relative(soft["B3TipTDxr", 0.5], mixed["B3TipTDxr", 0.5], 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Reading_leaves_the_run_alone_and_a_restored_turbine_repeats_it_to_the_bit(bool floats)
    {
        (floats ? bench.Floating() : bench).Exact(latest: false).Set(BeamDyn, "UsePitchAct=True").Set(ServoDyn, "PCMode=3")
            .Set(ElastoDyn, "RotSpeed=12");
        string[] names = ["B1N2Myl", "B2N010DFxl", "B3TipTAXl", "B1TipRDzr", "B2RootMzr", "AB2N012Toe"];
        using TurbineRun unread = bench.Run(Gusty(15), 3), run = bench.Run(Gusty(15), 1.5), fresh = bench.Create();
        Snapshot saved = new(run.Machine.Sync);
        var expected = Future(run);
        Assert.Equal(unread.Table.Rows[^1], run.Table.Rows[^1]);
        run.Advance(Gusty(7), 1);
        foreach (var restored in new[] { run, fresh })
        {
            saved.Restore(restored.Machine.Sync);
            Assert.Equal(expected, Future(restored));
        }

        double[] Future(TurbineRun turbine) =>
            [.. names.Select(turbine.Read), .. turbine.Advance(Gusty(15), 1.5).Table.Rows[^1], .. names.Select(turbine.Read)];
    }

    private TurbineBench Vacuum() => bench.Plain().Set(Main, "AirDens=1e-9");
}
