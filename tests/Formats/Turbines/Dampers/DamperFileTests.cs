using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines.Dampers;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines.Dampers;

public sealed class DamperFileTests : IDisposable
{
    private const string First = "NStC1.dat";
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_dampers_file_is_read_as_it_is_classed() => KeywordAudit.Check(
        DamperKeywords.Keywords, Reading("StC_DOF_MODE=3"), Reading("StC_DOF_MODE=3 Use_F_TBL=True"), Reading(""));

    [Theory]
    [InlineData("StC_DOF_MODE=5", false, "liquid column")]
    [InlineData("StC_DOF_MODE=3", true, "liquid column")]
    [InlineData("StC_DOF_MODE=6", false, "prescribed load")]
    [InlineData("StC_DOF_MODE=4", true, "prescribed load")]
    [InlineData("StC_DOF_MODE=7", false, "controller library")]
    [InlineData("StC_DOF_MODE=5", true, "controller library")]
    [InlineData("StC_CMODE=1", false, "semi-active")]
    public void What_is_not_a_passive_mass_is_refused_in_the_numbers_of_its_release(string setting, bool old, string name)
    {
        bench.Fit("NStC", setting);
        Assert.Null((old ? bench.Replace(First, "StC_Omni_M", "StC_XY_M") : bench).TryRead());
        var problem = Assert.Single(bench.Problems.All);
        Assert.Contains(name, problem.Message);
        Assert.Contains("--openfast-library", problem.Message);
        Assert.NotNull(bench.Set(First, setting[..^1] + "0").TryRead());
    }

    [Theory]
    [InlineData("StC_X_M=0", true, "StC_X_M = 0 must be")]
    [InlineData("StC_X_K=-1", true, "StC_X_K = -1 must be")]
    [InlineData("StC_X_NSP=6", true, "use at most StC_X_PSP = 5")]
    [InlineData("StC_P_Z=90", true, "from 0 to 87.5 m")]
    [InlineData("StC_DOF_MODE=4", true, "must be one of 0, 1, 2, 3, 5, 6, 7")]
    [InlineData("StC_DOF_MODE=3 StC_Z_PreLd=heavy", true, "or a force in newtons")]
    [InlineData("Use_F_TBL=True StC_X_K=0 NKInpSt=6", true, "should have 6 rows")]
    [InlineData("StC_X_KS=1e20", true, "does not resolve")]
    [InlineData("StC_X_KS=1e10", false, "does not resolve")]
    [InlineData("Use_F_TBL=True", false, "use 0 for the table alone")]
    [InlineData("StC_Y_DSP=1", false, "pulls for ever")]
    public void A_doubtful_value_draws_one_message(string settings, bool isError, string words)
    {
        bench.Fit("TStC", settings).TryRead();
        var problem = Assert.Single(bench.Problems.All);
        Assert.Contains(words, problem.Message);
        Assert.Equal((isError, "TStC1.dat"), (problem.IsError, Path.GetFileName(problem.Where.File)));
    }

    [Fact]
    public void A_count_beyond_the_names_and_a_table_that_does_not_rise_are_both_reported()
    {
        bench.Fit("TStC", "").Set(ServoDyn, "NumTStC=2").Fit("NStC", "Use_F_TBL=True StC_X_K=0").Replace(First, "\n0.3 ", "\n-0.3 ");
        Assert.Null(bench.TryRead());
        Assert.Collection(
            bench.Problems.All,
            problem => Assert.Contains("must rise, but -0.3 follows 0", problem.Message),
            problem => Assert.Contains("the next line names 1 file;", problem.Message));
    }

    [Fact]
    public void A_disk_turbine_refuses_dampers()
    {
        Assert.Null(bench.Disk().Fit("NStC", "").TryRead());
        Assert.Contains("structural control on Simplified ElastoDyn", Assert.Single(bench.Problems.All).Message);
    }

    [Fact]
    public void A_file_of_release_3_0_is_the_same_damper_without_the_moment_about_z()
    {
        bench.Rigid().Fit("NStC", "StC_DOF_MODE=2 StC_X_DSP=1 StC_Y_DSP=2 StC_Y_K=50000");
        using var latest = bench.Run(Steady(9), 0);
        using var old = bench.Replace(First, "StC_Omni_M", "StC_XY_M").Remove(First, "StC_Z_PreLd StC_CChan").Run(Steady(9), 0);
        Assert.Empty(bench.Problems.All);
        Assert.Equal(1 * 100 - 2 * 75, latest.Read("NStC1_Mzl"), 1e-3);
        Assert.Equal((0, latest.Read("NStC1_Myl")), (old.Read("NStC1_Mzl"), old.Read("NStC1_Myl")));
    }

    [Fact]
    public void Channels_count_the_dampers_of_each_carrier()
    {
        bench.Fit("NStC", "StC_DOF_MODE=0", "StC_X_DSP=2").Fit("TStC", "StC_X_DSP=3 StC_P_Z=50").Fit("SStC", "StC_X_DSP=4");
        using var run = bench.Channels(ServoDyn, "NStC1_XQ NStC2_XQ TStC1_XQ SStC1_XQ TStC2_XQ").Run(Steady(9), 0);
        Assert.Equal([0, 2, 3, 4, 0], run.Table.Rows[0][^5..]);
        Assert.Contains("TStC2_XQ needs NumTStC of at least 2", Assert.Single(bench.Problems.All).Message);
    }

    private Problems Reading(string settings)
    {
        bench.Fit("NStC", settings).TryRead();
        return bench.Problems;
    }
}
