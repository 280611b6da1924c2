using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Formats.Turbines.Beams;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines;

public sealed class AeroelasticTurbineTests : IDisposable
{
    private readonly TurbineBench bench = new TurbineBench().Channels(ElastoDyn, "RotSpeed RootMyb1 RootMxb2 TwrBsMyt TwrBsMxt");

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("UA_Mod=3")]
    [InlineData("UA_Mod=4 BEM_Mod=2 SkewMomCorr=True SectAvg=True")]
    [InlineData("UA_Mod=0 DBEMT_Mod=0")]
    public void A_restored_turbine_goes_on_to_the_bit_however_time_is_cut(string options)
    {
        using var unbroken = bench.Set(AeroDyn, options).Run(Gusty(11), 3);
        using TurbineRun first = bench.Run(Gusty(11), 0.37).Advance(Gusty(11), 1.13), second = bench.Create();
        new Snapshot(first.Turbine.Sync).Restore(second.Turbine.Sync);
        RotorState saved = new(5, 30), restored = new(5, 30);
        first.Turbine.ReadRotor(saved);
        second.Turbine.ReadRotor(restored);
        Assert.Equal(saved.ThrustCoefficient, restored.ThrustCoefficient);
        Assert.Equal(unbroken.Table.Rows, first.Table.Rows.Concat(second.Advance(Gusty(11), 1.5).Table.Rows));
    }

    [Fact]
    public void Rows_start_at_their_time_and_do_not_change_the_run()
    {
        using var every = bench.Set(Main, "DT_Out=DEFAULT").Run(Gusty(11), 2);
        using var few = bench.Set(Main, "DT_Out=0.5 TStart=0.7").Run(Gusty(11), 2);
        Assert.Equal([every.Table.Rows[100], every.Table.Rows[150], every.Table.Rows[200]], few.Table.Rows);
    }

    [Theory]
    [InlineData(Main, "InterpOrder=1")]
    [InlineData(Main, "NumCrctn=1")]
    [InlineData(Main, "ModCoupling=3")]
    [InlineData(ElastoDyn, "Method=1")]
    [InlineData(ElastoDyn, "Method=2 DT=0.0025")]
    [InlineData(AeroDyn, "DTAero=0.005")]
    public void A_choice_of_numerics_changes_the_loads_a_little(string file, string settings)
    {
        bench.Set(ElastoDyn, "YawDOF=True").Set(ServoDyn, "YawSpr=9e9 YawDamp=2e7");
        using TurbineRun usual = bench.Run(Gusty(9), 4), other = bench.Set(file, settings).Run(Gusty(9), 4);
        Assert.InRange(usual["RootMyb1"].Zip(other["RootMyb1"], (a, b) => Math.Abs(a - b)).Max() / usual["RootMyb1"].Max(), 1e-6, 0.01);
    }

    [Fact]
    public void A_step_that_is_too_long_is_refused_unless_the_deck_asks_for_tight_coupling()
    {
        using var fine = bench.Run(Steady(9), 10);
        Assert.Null(bench.Set(Main, "DT=0.1").TryRead());
        Assert.NotNull(bench.Set(Main, "DT=0.05").TryRead());
        Assert.Contains("DT = 0.05 is too long for the structure's fastest mode", Assert.Single(bench.Problems.All).Message);

        using var tight = bench.Set(Main, "ModCoupling=2").Run(Steady(9), 10);
        Assert.Contains("explicit integrator", Assert.Single(bench.Problems.All).Message);
        Near.Relative(fine["RootMyb1"][50..].Average(), tight["RootMyb1"][50..].Average(), 0.01);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_longest_stable_step_is_where_the_motion_starts_to_diverge(int method)
    {
        bench.Set(ElastoDyn, $"Method={method}").Set(AeroDyn, "TwrPotent=0 UA_Mod=0").Set(Main, "DT=0.002");
        var model = ((AeroelasticDeck)bench.Read()).Model;
        var limit = TurbineModel.LongestStableStep(model.Structure.Parameters, model.Coupling.Stepping);
        Run(limit / 2);
        Assert.Contains("time step", Assert.Throws<ModelFailureException>(() => Run(TurbineModel.SurelyUnstable * limit)).Message);

        void Run(double step)
        {
            Coupling coupling = new(model.Coupling.Stepping with { TimeStep = step });
            TurbineModel stepped = new(model.Structure.Parameters, model.Aero.Parameters, null, coupling);
            using AeroelasticTurbine turbine = new(stepped, null, new Ground(), null);
            turbine.Start(Steady(5));
            turbine.Advance((int)(10 / step), Steady(5));
        }
    }

    [Fact]
    public void A_blade_without_flap_modes_does_not_keep_an_initial_flap_deflection()
    {
        using var run = bench.Rigid().Set(ElastoDyn, "OoPDefl=3").Run(Steady(9), 0);
        Assert.InRange(Math.Abs(run.Read("OoPDefl1")), 0, 0.1);
    }

    [Fact]
    public void Wind_that_is_not_a_number_never_reaches_a_row()
    {
        FormulaWind broken = new((time, _) => (time > 0.25 ? double.NaN : 9) * Vec3.UnitX);
        using var run = bench.Rigid().Create().Start(broken);
        Assert.Throws<ModelFailureException>(() => run.Advance(broken, 1));
        Assert.Equal(3, run.Table.Rows.Count);
    }

    [Fact]
    public void A_parked_rotor_in_a_storm_and_in_still_air_stays_finite()
    {
        bench.Set(ElastoDyn, "RotSpeed=0 GenDOF=False BlPitch(1)=90 BlPitch(2)=90 BlPitch(3)=90")
            .Set(ServoDyn, "PitNeut(1)=90 PitNeut(2)=90 PitNeut(3)=90");
        FormulaWind rising = new((time, _) => Math.Max(0, 8 * (time - 1)) * new Vec3(1, 0.3, 0));
        using var run = bench.Run(rising, 6);
        Assert.True(run["TwrBsMyt", 6] > run["TwrBsMyt", 1] + 1e4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Stepping_and_writing_rows_allocate_nothing(bool exact)
    {
        _ = exact ? bench.Exact() : bench;
        bench.Channels(ElastoDyn, "RotSpeed RootMyb1 TwrBsMyt OoPDefl1 NcIMUTAxs").Channels(AeroDyn, "RtAeroCt B1AeroFx");
        Silent silent = new();
        using var turbine = bench.Read().Create(new(1, default, bench.Files["case.T1"], 10, (_, _) => silent, _ => { }));
        RotorState rotor = new(5, 30);
        turbine.Start(silent);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            turbine.Advance(100, silent);
            turbine.ReadRotor(rotor);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    private sealed class Silent : ITurbineWind, IRowSink
    {
        public Vec3 Sample(double time, Vec3 point) => 9 * Vec3.UnitX;

        public void Sample(
            double time, ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> z, Span<float> u, Span<float> v,
            Span<float> w) =>
            u.Fill(9);

        public void Write(double time, ReadOnlySpan<float> values)
        {
        }
    }
}
