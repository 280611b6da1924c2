using System.Numerics;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics.Turbines.Dampers;
using ClusterFarm.Physics.Turbines.Structure;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Formats.Turbines.Dampers;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines.Dampers;

public sealed class DamperTests : IDisposable
{
    private const double Step = 0.01, Gravity = 9.80665;
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    /// <summary>
    /// An undamped mode under a harmonic force, with a damper of mass ratio μ tuned to 1/(1 + μ). Whatever the damping, the response
    /// passes through two points of height √(1 + 2/μ) (Den Hartog); with little damping, two peaks stand beside a notch.
    /// </summary>
    [Theory]
    [InlineData(Carrier.Nacelle, IntegrationMethod.AdamsMoulton, 1)]
    [InlineData(Carrier.Tower, IntegrationMethod.RungeKutta, 2)]
    public void A_tuned_damper_splits_the_towers_resonance_into_two_peaks(Carrier carrier, IntegrationMethod method, int substeps)
    {
        const double Ratio = 0.1, Tuning = 1 / (1 + Ratio), Damping = 0.08;
        const float Force = 1000;
        var bare = BareTower();
        Integrator probe = new(new(bare), new(Step));
        probe.Next.TowerModal.X = Force;
        probe.Evaluate();
        var (mass, stiffness) = (Force / probe.Derivative.Rate(Coordinate.ForeAft1), new StructureModel(bare).TowerIntegrals.Stiffness.M11);
        var natural = Math.Sqrt(stiffness / mass);
        Suspension spring = new(Ratio * stiffness * Tuning * Tuning, 2 * Damping * Ratio * mass * natural);
        DamperParameters damper = new(
            carrier, new(0, 0, carrier == Carrier.Tower ? bare.Tower.Top : 0), [new(Ratio * mass, default, [spring, null, null])]);

        foreach (var side in new[] { -1, 1 })
        {
            var fixedPoint = Math.Sqrt((1 + side * Math.Sqrt(Ratio / (2 + Ratio))) / (1 + Ratio));
            Near.Relative(Math.Sqrt(1 + 2 / Ratio), Response(fixedPoint), 0.002);
        }

        double[] frequencies = [0.7, 0.82, 0.95, 1.1, 1.25], measured = [.. frequencies.Select(Response)];
        Assert.All(frequencies.Zip(measured), pair => Near.Relative(ClosedForm(pair.First), pair.Second, 0.002));
        Assert.True(Math.Min(measured[1], measured[3]) > 2 * Math.Max(measured[2], Math.Max(measured[0], measured[4])));

        static double ClosedForm(double g)
        {
            Complex coupling = new(Tuning * Tuning, 2 * Damping * g);
            return 1 / (1 - g * g - Ratio * g * g * coupling / (coupling - g * g)).Magnitude;
        }

        double Response(double frequency)
        {
            Integrator tower = new(new(bare with { Dampers = [damper] }), new(Step, method, Substeps: substeps));
            var (input, amplitude) = (tower.Next, 0.0);
            tower.Evaluate();
            tower.Accept(input, first: true);
            for (var step = 1; step <= 16000; step++)
            {
                tower.Predict();
                tower.Advance();
                input.TowerModal.X = Force * (float)Math.Sin(frequency * natural * step * Step);
                tower.Accept(input);
                amplitude = step > 15000 ? Math.Max(amplitude, tower.State[Coordinate.ForeAft1]) : 0;
            }

            return amplitude * stiffness / Force;
        }
    }

    [Theory]
    [InlineData("\"none\"", 0)]
    [InlineData("\"Gravity\"", 8000 * Gravity)]
    [InlineData("5e4", 5e4)]
    public void A_vertical_mass_hangs_by_what_its_preload_leaves_and_the_tower_bears_its_weight(string preload, double force)
    {
        using var bare = bench.Plain().Run(Steady(9), 10);
        var settings = $"StC_X_DOF=False StC_X_M=0 StC_Z_DOF=True StC_Z_M=8000 StC_Z_C=1e5 StC_Z_PreLd={preload} StC_P_X=2";
        using var run = bench.Fit("NStC", settings).Fit("TStC", settings + " StC_P_Z=40").Run(Steady(9), 10);
        const double Weight = 8 * Gravity;
        Assert.Equal((force - 1000 * Weight) / 800000, run.Read("NStC1_ZQ"), 1e-6);
        Assert.Equal(-Weight, run.Read("YawBrFzp") - bare.Read("YawBrFzp"), 0.01);
        Assert.Equal(-2 * Weight, run.Read("TwrBsFzt") - bare.Read("TwrBsFzt"), 0.01);
        Assert.Equal(4 * Weight, run.Read("TwrBsMyt") - bare.Read("TwrBsMyt"), 0.05);
    }

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData("StC_X_PSP=0.2 StC_X_NSP=-0.4 StC_X_CS=0", 1, 1 + 500.0 / 75 * 0.8)]
    [InlineData("StC_X_PSP=0.2 StC_X_NSP=-0.4 StC_X_CS=0", -1, -1 - 500.0 / 75 * 0.6)]
    [InlineData("Use_F_TBL=True StC_X_K=0", -0.65, -85.0 / 75)]
    [InlineData("Use_F_TBL=True StC_X_K=0", 1.7, 280.0 / 75)]
    [InlineData("Use_F_TBL=True", 1.7, 280.0 / 75 + 1.7)]
    [InlineData("Use_F_TBL=True StC_X_K=0 StC_DOF_MODE=2 StC_Y_DSP=0.8", 0.6, 0.6 * 150 / 75)]
    public void Springs_stops_and_tables_pull_on_the_carrier(string settings, double start, double stretch)
    {
        using var run = bench.Rigid().Fit("NStC", $"{settings} StC_X_DSP={start}").Run(Steady(9), 0);
        Assert.Equal(75 * stretch, run.Read("NStC1_Fxl"), 1e-3);
    }

    [Fact]
    public void A_stop_damps_only_on_the_way_out()
    {
        Stops stops = new(-1, 2, 100, 10);
        Assert.Equal(
            [50 + 30, 50, 0, -50, -50 - 30],
            new[] { (2.5, 3), (2.5, -3), (1, 3), (-1.5, 3), (-1.5, -3) }.Select(at => stops.Resistance(at.Item1, at.Item2)));
    }

    [Fact]
    public void A_mass_that_is_held_across_the_sway_is_part_of_the_nacelle_however_heavy()
    {
        bench.Rigid().Set(ElastoDyn, "TwFADOF1=True TwFADOF2=True TTDspFA=0.3").Channels(ElastoDyn, "TTDspFA");
        using var carried = bench.Set(ElastoDyn, "YawBrMass=0").Fit("NStC", "StC_DOF_MODE=1 StC_X_DOF=False StC_X_M=0 StC_Y_M=6e5")
            .Run(Steady(9), 5);
        using var built = bench.Set(ElastoDyn, "YawBrMass=6e5").Set(ServoDyn, "NumNStC=0").Run(Steady(9), 5);
        Assert.Equal(built["TTDspFA"], carried["TTDspFA"], (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData("")]
    [InlineData("NumCrctn=1")]
    public void Dampers_are_restored_in_place_and_into_a_new_turbine(string coupling)
    {
        const string Masses = "StC_DOF_MODE=3 StC_X_DSP=1 StC_Y_DSP=-0.5 StC_X_PSP=0.3 StC_P_X=1 StC_P_Z=3";
        bench.Floating().Set(Main, coupling).Fit("NStC", Masses, "").Fit("TStC", Masses + "0").Fit("SStC", Masses)
            .Channels(ServoDyn, "NStC1_XQ NStC2_Fzi TStC1_YQD TStC1_Mxl SStC1_ZQ");
        using var run = bench.Run(Gusty(10), 1.37);
        Snapshot saved = new(run.Machine.Sync);
        var expected = Future(run);
        saved.Restore(run.Machine.Sync);
        Assert.Equal(expected, Future(run));
        using var fresh = bench.Create();
        saved.Restore(fresh.Machine.Sync);
        Assert.Equal(expected, Future(fresh));

        static double[] Future(TurbineRun run)
        {
            run.Table.Rows.Clear();
            return [run.Read("TStC1_Fxi"), .. run.Advance(Gusty(10), 1.5).Table.Rows.SelectMany(row => row)];
        }
    }

    [Fact]
    public void Stepping_allocates_nothing()
    {
        bench.Fit("NStC", "Use_F_TBL=True StC_X_DSP=1").Fit("TStC", "StC_DOF_MODE=2 StC_P_Z=60").Fit("SStC", "");
        var turbine = ((AeroelasticDeck)bench.Read()).Model.NewIntegrator();
        Allocated();
        Assert.Equal(0, Allocated());

        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var step = 0; step < 100; step++)
            {
                turbine.Predict();
                turbine.Advance();
                turbine.Accept(turbine.Next);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    /// <summary>The first fore-aft mode alone, without damping or gravity.</summary>
    private StructureParameters BareTower()
    {
        bench.Rigid().Set(ElastoDyn, "TwFADOF1=True RotSpeed=0 TTDspFA=0").Set("tower.dat", "TwrFADmp(1)=0");
        return ((AeroelasticDeck)bench.Read()).Model.Structure.Parameters with { Gravity = 0 };
    }
}
