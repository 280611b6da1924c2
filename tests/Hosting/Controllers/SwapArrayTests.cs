using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines.Control;
using ClusterFarm.Physics;
using ClusterFarm.Tests.Formats.Turbines.Dampers;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Hosting.Controllers;

public sealed class SwapArrayTests(CompiledController controller) : IClassFixture<CompiledController>, IDisposable
{
    private const double Degree = Math.PI / 180, Rpm = Math.PI / 30;
    private const string Afloat = "PtfmSgDOF=True PtfmPDOF=True PtfmYDOF=True PtfmMass=1e7 PtfmRIner=1e11 PtfmPIner=1e11 PtfmYIner=1e9";
    private TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [SkippableTheory]
    [InlineData(14, "RotPwr", 1e3)]
    [InlineData(20, "GenSpeed", Rpm)]
    [InlineData(21, "RotSpeed", Rpm)]
    [InlineData(31, "RootMyc2", 1e3)]
    [InlineData(53, "YawBrTAxp", 1)]
    [InlineData(54, "YawBrTAyp", 1)]
    [InlineData(60, "Azimuth", Degree)]
    [InlineData(71, "RootMxc3", 1e3)]
    [InlineData(74, "LSSTipMza", 1e3)]
    [InlineData(75, "LSSTipMys", 1e3)]
    [InlineData(77, "YawBrMyn", 1e3)]
    [InlineData(83, "NcIMURAys", Degree)]
    [InlineData(109, "LSShftMxa", 1e3)]
    [InlineData(110, "LSShftFxa", 1e3)]
    [InlineData(112, "LSShftFzs", 1e3)]
    [InlineData(1001, "PtfmSurge", 1, Afloat)]
    [InlineData(1007, "PtfmTVxi", 1, Afloat)]
    [InlineData(1011, "PtfmRVyi", Degree, Afloat)]
    [InlineData(1013, "PtfmTAxi", 1, Afloat)]
    public void A_record_holds_what_its_channel_shows(int record, string channel, double unit, string structure = "")
    {
        using var run = Echo(record).Set(ElastoDyn, structure).Channels(ElastoDyn, channel).Run(Gusty(9), 1);
        Assert.Equal(run[channel, 1] * unit, run["BlAirFlC1", 1], 2e-3 * unit * run[channel].Max(Math.Abs));
    }

    [SkippableTheory]
    [InlineData(3, 0.02, "DLL_DT=0.02")]
    [InlineData(7, 85 * Degree, "Ptch_Max=85")]
    [InlineData(17, 600 * Rpm, "GenSpd_MinOM=600")]
    [InlineData(35, 1)]
    [InlineData(49, 8197)]
    [InlineData(61, 3)]
    [InlineData(129, 3300)]
    [InlineData(24, -13 * Degree, "", "NacYaw=5 PtfmYaw=8")]
    [InlineData(37, 3 * Degree, "NacYaw_North=10", "NacYaw=5 PtfmYaw=8")]
    [InlineData(1001, 2, "", "PtfmSurge=2")]
    [InlineData(1007, 0, "", "PtfmSurge=2")]
    public void A_record_that_the_deck_fixes_is_renewed_for_every_call(int record, double value, string control = "", string structure = "")
    {
        using var run = Echo(record).Rigid().Set(ServoDyn, control).Set(ElastoDyn, structure).Run(Steady(8), 0.2);
        Assert.All(run["BlAirFlC1"], echoed => Assert.Equal(value, echoed, 1e-5));
    }

    [SkippableTheory]
    [InlineData(3, 12, 12 * Degree)]
    [InlineData(4, 30, 0.577350)]
    [InlineData(4, 90, 1.414214)]
    [InlineData(5, 30, 0.517638)]
    public void The_platforms_rotation_is_measured_as_its_release_does(int release, double yaw, double expected)
    {
        bench.Dispose();
        bench = new() { Release = new(release, 1) };
        using var run = Echo(1006).Rigid().Set(ElastoDyn, $"PtfmYaw={yaw}").Run(Steady(8), 0.1);
        Assert.Equal(expected, run["BlAirFlC1", 0.1], 1e-5);
    }

    [SkippableTheory]
    [InlineData("47_2000+35_0.8", "", "GenTq", 2)]
    [InlineData("47_2000+35_0", "", "GenTq", 0)]
    [InlineData("43_0.1+45_0.2", "Ptch_Cntrl=1", "BlPitchC2", 0.1 / Degree)]
    [InlineData("36_16+107_-5000", "HSSBrMode=5", "HSSBrTqC", 5)]
    [InlineData("36_1", "HSSBrMode=5 HSSBrDT=2 HSSBrTqF=30000 DLL_DT=0.2", "HSSBrTqC", 6)]
    [InlineData("36_1", "HSSBrMode=5 HSSBrDT=0 HSSBrTqF=30000", "HSSBrTqC", 30)]
    [InlineData("102_4+41_7000", "YCMode=5", "YawMomCom", -7)]
    [InlineData("121_8", "AfCmode=5 DLL_DT=2", "BlAirFlC2", 8)]
    [InlineData("121_8", "AfCmode=5 DLL_DT=2 DLL_Ramp=True", "BlAirFlC2", 2)]
    public void A_demand_is_obeyed(string records, string settings, string channel, double halfASecondOn)
    {
        using var run = Demand(records).Set(ServoDyn, settings).Channels(ServoDyn, channel).Run(Steady(8), 0.5);
        Assert.Equal(halfASecondOn, run[channel, 0.5], 1e-4);
    }

    [SkippableTheory]
    [InlineData("35_2", 35)]
    [InlineData("36_2", 36)]
    [InlineData("55_1", 55)]
    [InlineData("56_1", 56)]
    [InlineData("65_301", 65)]
    [InlineData("102_1", 102)]
    [InlineData("45_nan", 45)]
    [InlineData("47_inf", 47)]
    [InlineData("48_nan", 48)]
    [InlineData("102_4+41_nan", 41)]
    [InlineData("36_16+107_nan", 107)]
    [InlineData("122_nan", 122)]
    public void A_demand_that_cannot_be_obeyed_ends_the_run_by_name(string records, int culprit)
    {
        using var run = Demand(records).Set(ServoDyn, "AfCmode=5").Create();
        var failure = Assert.Throws<ModelFailureException>(() => run.Start(Steady(8)));
        Assert.StartsWith($"the controller controller.so set record {culprit}, ", failure.Message);
    }

    [SkippableFact]
    public void ServoDyns_file_is_read_as_it_is_classed()
    {
        Problems Reading(string settings)
        {
            bench.Set(ServoDyn, settings).TryRead();
            return bench.Problems;
        }

        var text = File.ReadAllText(bench.Files[ServoDyn]).Replace("(Nm)\n", "(Nm)\n1000 30000\n");
        File.WriteAllText(bench.Files[ServoDyn], text.Replace("--- Output", "False CompNTMD\nFalse CompTTMD\n--- Output"));
        controller.Drive(bench, "DISCON").Fit("NStC", "").Fit("TStC", "").Fit("SStC", "");
        KeywordAudit.Check(
            ServoDynKeywords.Keywords, Reading("YCMode=5 HSSBrMode=1 AfCmode=1"), Reading("DLL_NumTrq=1 VSContrl=1 GenTiStr=False"),
            Reading("VSContrl=0 GenModel=1 SIG_SlPc=1 SIG_SySp=1200 SIG_RtTq=4e4 SIG_PORt=2"),
            Reading("GenModel=2 TEC_Freq=60 TEC_NPol=4 TEC_SRes=1 TEC_RRes=1 TEC_VLL=690 TEC_SLR=1 TEC_RLR=1 TEC_MR=3"));
    }

    private TurbineBench Echo(int record) =>
        controller.Drive(bench, "ECHO").Set(ServoDyn, $"DLL_InFile=\"{record}\" AfCmode=5").Channels(ServoDyn, "BlAirFlC1");

    private TurbineBench Demand(string records) => controller.Drive(bench, "SET").Set(ServoDyn, $"DLL_InFile=\"{records}\"");
}
