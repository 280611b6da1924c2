using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines;

public sealed class TurbineDeckReaderTests : IDisposable
{
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(Main, "CompSub=2", "ExtPtfm")]
    [InlineData(Main, "CompIce=1", "ice")]
    [InlineData(Main, "MHK=1", "marine")]
    [InlineData(Main, "NRotors=2", "several rotors")]
    [InlineData(ElastoDyn, "NumBl=1", "one blade")]
    [InlineData(Main, "MirrorRotor=True", "anticlockwise")]
    [InlineData(AeroDyn, "Wake_Mod=3", "OLAF")]
    [InlineData(AeroDyn, "UA_Mod=7", "Boeing-Vertol")]
    [InlineData(AeroDyn, "TFinAero=True", "tail fin")]
    [InlineData(ServoDyn, "NumBStC=1", "structural control")]
    [InlineData(ServoDyn, "PCMode=4", "Simulink")]
    [InlineData(ElastoDyn, "Furling=True", "furling")]
    [InlineData(ElastoDyn, "NumBl=2 TeetDOF=True", "teeter")]
    [InlineData(ElastoDyn, "PitchDOF=True", "pitch actuator")]
    [InlineData(ElastoDyn, "YawDOF=True YawFrctMod=1", "yaw friction")]
    public void A_model_that_we_lack_is_refused_by_name_with_the_way_to_run_it(string file, string settings, string name)
    {
        Assert.Null(bench.Set(file, settings).TryRead());
        var problem = Assert.Single(bench.Problems.All);
        Assert.Contains(name, problem.Message);
        Assert.Contains("--openfast-library", problem.Message);
        Assert.Contains(settings.Split(' ')[^1].Split('=')[0], File.ReadAllLines(problem.Where.File)[problem.Where.Line - 1]);
    }

    [Fact]
    public void Mistakes_in_several_files_are_reported_together_with_values_that_would_work()
    {
        bench.Set(Main, "DT_Out=0.013").Set(ElastoDyn, "TwrFile=\"lost.dat\" NacYIner=1 DT=0.003").Set(AeroDyn, "TwrPotent=1 AirDens=-1")
            .Set(ServoDyn, "VS_RtGnSp=1000 VS_RtTq=40000 VS_Rgn2K=1");
        Assert.Null(bench.TryRead());
        string[] expected = ["use 0.01", "lost.dat", "at least NacMass", "use DEFAULT or 0.003333333", "AirDens = -1", "use at most 0.04"];
        Assert.All(expected, words => Assert.Single(bench.Problems.All, problem => problem.Message.Contains(words)));
        Assert.Equal(expected.Length, bench.Problems.All.Count);
    }

    [Fact]
    public void Inputs_that_are_not_used_are_not_validated() => Assert.NotNull(
        bench.Set(ElastoDyn, "TeetDOF=True UndSling=x YawFrctMod=1").Set(ServoDyn, "SIG_SlPc=-1 DLL_DT=x").Set(AeroDyn,
            "tau1_const=-1").TryRead());

    [Theory]
    [InlineData("4.0")]
    [InlineData("3.5")]
    [InlineData("3.0")]
    public void The_same_turbine_in_an_earlier_layout_without_labels_gives_the_same_rows(string layout)
    {
        using var latest = bench.Run(Gusty(9), 1);
        bench.Remove(Main, "ModCoupling RhoInf ConvTol MaxConvIter NRotors CompSoil MirrorRotor SoilFile");
        bench.Remove(ElastoDyn, "PitchDOF PtfmRefxt PtfmRefyt PBrIner BlPIner HubIner_Teeter");
        bench.Remove(ServoDyn, "PitNeut PitSpr PitDamp");
        if (layout != "4.0")
        {
            bench.Remove(Main, "CompSeaSt SeaStFile");
            bench.Remove(
                ElastoDyn,
                "PtfmXYIner PtfmYZIner PtfmXZIner YawFrctMod M_CSmax M_FCSmax M_MCSmax M_CD M_FCD M_MCD sig_v OmgCut Yaw.friction");
            bench.Set(AeroDyn, "Wake_Mod=2 Skew_Mod=2");
            bench.Remove(AeroDyn, "BEM_Mod SkewMomCorr SkewRedistr_Mod SectAvg AoA34 IntegrationMethod NacelleDrag");
            bench.Edit(AeroDyn, text => text.Replace("Wake_Mod", "WakeMod\n2 AFAeroMod").Replace("UA_Mod", "UAMod")
                .Replace("Skew_Mod", "SkewMod").Replace("SkewRedistrFactor", "SkewModFactor"));
        }

        if (layout == "3.0")
        {
            bench.Set(AeroDyn, "AirDens=1.225 KinVisc=1.5e-5 SpdSound=340");
            bench.Remove(Main, "MHK Environment Gravity AirDens WtrDens KinVisc SpdSound Patm Pvap WtrDpth MSL2SWL");
            bench.Edit(ElastoDyn, text => text.Replace("--- Degrees", "--- Environment ---\n9.80665 Gravity\n--- Degrees"));
        }

        bench.Edit(Main, text => string.Join('\n', text.Split('\n').Select(line => line.StartsWith('-') ? line : line.Split(' ')[0])));
        using var earlier = bench.Run(Gusty(9), 1);
        Assert.Equal(latest.Table.Rows, earlier.Table.Rows);
    }

    [Fact]
    public void A_point_mass_on_the_tower_weighs_on_its_base()
    {
        using var bare = bench.Rigid().Channels(ElastoDyn, "TwrBsFzt").Create().Start(Steady(9));
        bench.Edit("tower.dat", text => text + "--- Point masses ---\n2 NTwCMass\nTwCMassHtFract TwCMass\n(-) (kg)\n0.5 4000\n1 6000\n");
        using var loaded = bench.Create().Start(Steady(9));
        Near.Relative(-9.80665 * 10, loaded["TwrBsFzt", 0] - bare["TwrBsFzt", 0], 1e-3);
    }

    [Fact]
    public void The_envelope_has_the_rotors_size_and_every_prescribed_yaw()
    {
        var envelope = bench.Set(ElastoDyn, "YawDOF=True NacYaw=10").Set(ServoDyn, "YawNeut=20 TYawManS=50 NacYawF=-30 YawSpr=1e9").Read()
            .Envelope;
        Assert.Equal([10, 20, -30], envelope.Yaws.Select(yaw => Math.Round(double.RadiansToDegrees(yaw), 9)));
        Assert.Equal(
            (90, 62.914, -3.297), (Math.Round(envelope.Apex.Z, 3), Math.Round(envelope.Radius, 3), Math.Round(envelope.TipOffset, 3)));
        Assert.False(envelope.YawsFreely);
    }

    [Fact]
    public void Damaged_files_give_a_turbine_that_starts_or_a_located_message()
    {
        var files = Directory.GetFiles(Path.GetDirectoryName(bench.Files.Turbine)!);
        Mutations.Survive([.. files.Order()], seed: 5, count: 400, problems =>
        {
            var deck = TurbineDeckReader.Read(bench.Files.Turbine, new(bench.Files.Deck, 1), new(5, 0), problems);
            if (!problems.HasErrors)
            {
                // An absurd but valid machine may fail when it runs, as long as it says so.
                using TurbineRun run = new(deck, bench.Files["case.T1"]);
                Assert.True(Record.Exception(() => run.Start(Steady(9)).Turbine.Advance(5, Steady(9))) is null or ModelFailureException);
            }

            return !problems.HasErrors;
        });
    }
}
