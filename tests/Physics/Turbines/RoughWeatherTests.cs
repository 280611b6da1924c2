using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines;

/// <summary>A row that is not finite ends a run, so running through is the first thing that these tests assert.</summary>
public sealed class RoughWeatherTests : IDisposable
{
    private const string Feathered = "RotSpeed=0 BlPitch(1)=90 BlPitch(2)=90 BlPitch(3)=90";
    private readonly TurbineBench bench = new TurbineBench().Channels(AeroDyn, "RtAeroCt RtAeroCp RtTSR RtSkew B1Azimuth RtAeroFxh");

    public static TheoryData<string> Models => new()
    {
        "UA_Mod=3 DBEMT_Mod=2", "UA_Mod=2 DBEMT_Mod=1 TwrShadow=1", "UA_Mod=4 DBEMT_Mod=3 BEM_Mod=2 SkewMomCorr=True SectAvg=True",
        "UA_Mod=6 DBEMT_Mod=0 BEM_Mod=2 TwrPotent=2 TwrShadow=2", "UA_Mod=0 DBEMT_Mod=0",
    };

    public void Dispose() => bench.Dispose();

    [Theory]
    [MemberData(nameof(Models))]
    public void A_turbine_recovers_from_a_calm_a_reversed_wind_and_a_storm(string models)
    {
        (double Time, double Speed, double Direction)[] weather =
        [
            (0, 0, 0), (2, 0, 0), (4, 9, 0), (10, 9, 0), (14, 0, 0), (24, 0, 0), (28, -10, 0), (40, -10, 0), (60, 8, 2), (70, 8, 0),
            (100, 32, 0.3), (110, 32, -0.3), (130, 9, 0),
        ];
        double[] times = [.. weather.Select(at => at.Time)], speeds = [.. weather.Select(at => at.Speed)];
        double[] directions = [.. weather.Select(at => at.Direction)];
        FormulaWind wind = new((time, _) => Blowing(Piecewise.At(times, speeds, time), Piecewise.At(times, directions, time)));
        bench.Set(AeroDyn, models).Set(ServoDyn, "PCMode=3");
        using TurbineRun steady = bench.Run(Steady(9), 60), rough = bench.Create().Start(wind);
        for (var second = 0; second < 130; second++)
        {
            AssertFinite(rough.Advance(wind, 1));
        }

        Near.Relative(steady.Read("GenPwr"), rough.Advance(Steady(9), 70).Read("GenPwr"), 0.02);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_parked_or_idling_rotor_takes_a_storm_from_any_side(string models)
    {
        FormulaWind veering = new((time, _) => Blowing(Math.Min(35, 10 * time), Math.Tau * time / 60));
        bench.Set(AeroDyn, models).Set(ServoDyn, "PitNeut(1)=90 PitNeut(2)=90 PitNeut(3)=90 TimGenOn=9999");
        foreach (var free in new[] { "False", "True" })
        {
            using var run = bench.Set(ElastoDyn, $"{Feathered} GenDOF={free}").Create().Start(veering);
            for (var second = 0; second < 60; second++)
            {
                AssertFinite(run.Advance(veering, 1));
                Assert.InRange(run.Read("RotSpeed"), -10, 10);
            }
        }
    }

    [Fact]
    public void A_disk_holds_the_ends_of_its_table_in_a_calm_and_says_so_once()
    {
        FormulaWind lull = new((time, _) => Blowing(time < 20 ? 8 - 0.6 * time : 8, 0));
        using TurbineRun steady = bench.Disk().Run(Steady(8), 100), run = bench.Run(lull, 100);
        Assert.Empty(steady.Warnings);
        Assert.Matches(@"TSR = 15\.\d+ at t = \S+ s lies outside the disk's table, which covers 0.1 to 15", Assert.Single(run.Warnings));
        Near.Relative(steady.Read("GenPwr"), run.Read("GenPwr"), 0.01);
    }

    private static Vec3 Blowing(double speed, double direction) => speed * new Vec3(Math.Cos(direction), Math.Sin(direction), 0);

    private static void AssertFinite(TurbineRun run)
    {
        RotorState rotor = new(5, 30);
        run.Machine.ReadRotor(rotor);
        Assert.All(
            [.. rotor.ThrustCoefficient, .. rotor.TorqueCoefficient, rotor.RelativeSpeed], value => Assert.True(double.IsFinite(value)));
    }
}
