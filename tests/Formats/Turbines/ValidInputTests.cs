using ClusterFarm.Formats.Turbines;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Formats.Turbines.BenchEdits;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines;

/// <summary>Inputs that OpenFAST takes, rare ones above all, mean here what they mean there; doubtful ones are remarked on.</summary>
public sealed class ValidInputTests : IDisposable
{
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("3.0.0", 0.007)]
    [InlineData("3.5.5", 0.005)]
    [InlineData("4.2.0", 0.05)]
    public void DTAero_has_no_effect_before_release_4_2_1(string release, double step)
    {
        using var earlier = new TurbineBench { Release = Version.Parse(release) };
        var usual = Rows(earlier);
        Assert.Equal(usual, Rows(earlier.Set(AeroDyn, $"DTAero={step}")));
        Assert.True(Assert.Single(earlier.Problems.All).IsGuidance);
    }

    [Fact]
    public void DTAero_must_divide_the_step_from_then_on()
    {
        using var later = new TurbineBench { Release = new(4, 2, 1) };
        Assert.Null(later.Set(AeroDyn, "DTAero=0.007").TryRead());
    }

    [Theory]
    [InlineData(10, "BEM_Mod=2 Wake_Mod=0")]
    [InlineData(11, "BEM_Mod=2 DBEMT_Mod=0")]
    [InlineData(12, "BEM_Mod=2 DBEMT_Mod=2")]
    public void WakeMod_from_ten_is_the_polar_projection(int old, string settings)
    {
        var expected = Rows(bench.Set(AeroDyn, settings));
        bench.Set(AeroDyn, $"Wake_Mod={old} DBEMT_Mod=2").Remove(AeroDyn, "BEM_Mod").Replace(AeroDyn, "Wake_Mod", "WakeMod");
        Assert.Equal(expected, Rows(bench));
    }

    [Fact]
    public void Absent_switches_and_a_frozen_wake_mean_what_they_do_in_release_4()
    {
        var expected = Rows(bench.Set(AeroDyn, "DBEMT_Mod=0"));
        bench.Set(AeroDyn, "DBEMT_Mod=2").Remove(AeroDyn, "Wake_Mod Skew_Mod").Replace(AeroDyn, "--- Air ---", "True FrozenWake\n---");
        Assert.Equal(expected, Rows(bench));
    }

    [Fact]
    public void A_tower_starts_straight_the_way_it_cannot_bend()
    {
        var expected = Rows(bench.Set(ElastoDyn, "TwFADOF1=False TwFADOF2=False TwSSDOF1=False TwSSDOF2=False TTDspFA=0"));
        Assert.Equal(expected, Rows(bench.Set(ElastoDyn, "TTDspFA=0.4 TTDspSS=0.3")));
        using var second = bench.Set(ElastoDyn, "TwFADOF2=True").Create().Start(Steady(9));
        Assert.Equal(0.4, second["TTDspFA", 0], 1e-4);
    }

    [Theory]
    [InlineData(-90, 90, "UA_Mod=3")]
    [InlineData(-30, 60, "UA_Mod=4")]
    [InlineData(-180, 60, "UA_Mod=0")]
    public void A_short_polar_serves_the_angles_that_it_covers(double from, double to, string settings)
    {
        using var whole = bench.Set(AeroDyn, settings).Run(Steady(8), 1);
        using var cut = bench.CutPolar(from, to).Run(Steady(8), 1);
        Near.Relative(whole["RtAeroFxh", 1], cut["RtAeroFxh", 1], 1e-3);
        Assert.Contains($"Alpha runs only from {from} to {to}", Assert.Single(bench.Problems.All).Message);
    }

    [Fact]
    public void Constants_that_a_stall_model_does_not_use_are_not_validated()
    {
        bench.Replace(Aerofoil, "-3.5 ", "0 T_V0\n0 St_sh\n-3.5 ");
        Assert.Null(bench.TryRead());
        Assert.NotNull(bench.Set(AeroDyn, "UA_Mod=4").TryRead());
    }

    [Theory]
    [InlineData(ElastoDyn, "PtfmHvDOF=True PtfmPDOF=True", "use False for PtfmHvDOF, PtfmPDOF")]
    [InlineData(AeroDyn, "NumTwrNds=0", "without a tower")]
    [InlineData(AeroDyn, "NumTwrNds=5", "this one is not read")]
    [InlineData(Blade, "NumBlNds=10", "this one is not read")]
    public void What_runs_but_cannot_be_meant_draws_a_warning(string file, string settings, string words)
    {
        bench.Set(file, settings).Read();
        Assert.Contains(words, Assert.Single(bench.Problems.All, problem => !problem.IsGuidance).Message);
    }

    [Theory]
    [InlineData("RotSpeed=1173", "faster than sound")]
    [InlineData("TowerHt=50", "into the ground")]
    public void A_rotor_that_cannot_start_is_refused(string setting, string words)
    {
        Assert.Null(bench.Set(AeroDyn, "TwrPotent=0 TwrAero=False").Set(ElastoDyn, setting).TryRead());
        Assert.Contains(words, Assert.Single(bench.Problems.All).Message);
    }

    [Fact]
    public void A_lidar_is_refused_by_name()
    {
        bench.Set("../generic-5mw/InflowWind.dat", "SensorType=1");
        Assert.Null(bench.TryRead());
        Assert.StartsWith("SensorType = 1 asks for a lidar", Assert.Single(bench.Problems.All).Message);
    }

    [Fact]
    public void A_second_rotors_lines_do_not_hide_why_it_is_refused()
    {
        bench.Set(Main, "NRotors=2").Replace(Main, "--- Output", "--- Rotor 2 ---\n\"b.dat\" EDFile\n\"c.dat\" ServoFile\n--- Output");
        Assert.Null(bench.TryRead());
        Assert.Contains("several rotors", Assert.Single(bench.Problems.All).Message);
    }

    [Fact]
    public void A_missing_column_is_not_filled_from_another()
    {
        Assert.Null(bench.Replace(Blade, "BlSwpAC", "BlCb").TryRead());
        Assert.Contains("no column headed BlSwpAC", Assert.Single(bench.Problems.All).Message);
    }

    [Theory]
    [InlineData("TSR,  RtSpd , VRel, Skew , Pitch", "2, 0, 0, 0, 2", "{0}, 1, 5, 0, {1},", "0 20")]
    [InlineData("VRel,Pitch,RtSpd,TSR", "1,2,1,2", "5 {1} 1 {0}", "0 20")]
    [InlineData("TSR,Pitch", "2,1", "{0} {1}", "0")]
    [InlineData("TSR,Pitch", "2,0", "{0} {1}", "7")]
    public void AeroDisk_passes_over_columns_without_values(string names, string counts, string row, string pitches)
    {
        IEnumerable<string> Table(string form, string angles) =>
            from ratio in (int[])[3, 12]
            from pitch in angles.Split()
            select $"{string.Format(null, form, ratio, pitch)} {ratio * (pitch == "20" ? 0.01 : 0.07)} 0 0 0.06 0 0";
        var expected = DiskRows(bench.AsDisk().DiskTable("TSR,Pitch", "2,2", Table("{0} {1}", "0 20")));
        Assert.Equal(expected, DiskRows(bench.DiskTable(names, counts, Table(row, pitches))));
    }

    [Theory]
    [InlineData("BlPitch=-5")]
    [InlineData("RotSpeed=0")]
    public void A_disk_that_would_start_outside_its_table_is_refused(string setting)
    {
        Assert.Null(bench.AsDisk().Set(ElastoDyn, setting).TryRead());
        Assert.StartsWith(setting.Replace("=", " = ") + " lies outside", Assert.Single(bench.Problems.All).Message);
    }

    private static List<double[]> Rows(TurbineBench turbine)
    {
        using var run = turbine.Run(Gusty(9), 0.5);
        return run.Table.Rows;
    }

    private static List<double[]> DiskRows(TurbineBench turbine)
    {
        var table = new Recording();
        using var disk = turbine.Read().Create(new TurbineSite(1, default, turbine.Files["case.T1"], 10, (_, _) => table, _ => { }));
        disk.Start(Steady(9));
        disk.Advance(50, Steady(9));
        return table.Rows;
    }
}
