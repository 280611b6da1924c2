using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Turbines.Aero;
using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Formats.Turbines.Structure;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Tests.Formats.Turbines.Beams;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines;

/// <summary>Switches on every part of a turbine's files, and holds their readers to the classes of the keywords.</summary>
public sealed class TurbineKeywordTests : IDisposable
{
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_main_file_is_read_as_it_is_classed()
    {
        using var floating = new ExampleCase("shared-spars");
        floating.Set("turbine.fst", "CompMooring", 3).Set("turbine.fst", "MooringFile", "\"moorings.dat\"");
        floating.Set("turbine.fst", "CompSub", 1);
        var afloat = new Problems();
        afloat.Try(() => TurbineDeckReader.Read(floating.Turbine, default, new(5, 0), afloat));
        var modal = Reading();
        bench.Exact();
        KeywordAudit.Check(TurbineKeywords.Main, modal, Reading(), afloat);
    }

    [Fact]
    public void ElastoDyns_files_are_read_as_they_are_classed()
    {
        Append("tower.dat", "--- Point masses ---\n1 NTwCMass\nTwCMassHtFract TwCMass\n(-) (kg)\n0.5 4000\n");
        Append(ElastoDyn, "--- Nodes ---\n1 BldNd_BladesOut\n99 BldNd_BlOutNd\nOutList\n\"TDx\"\nEND\n");
        bench.Set(ElastoDyn, "NumBl=2 YawDOF=True NTwGages=1 NBlGages=1").Channels(ElastoDyn, "NcIMUTAxs, LSSGagMya, TwHt1ALxt, Spn1ALxb1");
        var latest = Reading();
        bench.Replace(ElastoDyn, "--- Degrees", "--- Environment ---\n9.81 Gravity\n--- Degrees").Remove(Main, "Gravity");
        KeywordAudit.Check(TurbineKeywords.ElastoDyn, latest, Reading());
        KeywordAudit.Check(BeamFiles.BladeKeywords, latest);
        KeywordAudit.Check(BeamFiles.TowerKeywords, latest);
    }

    [Fact]
    public void AeroDyns_files_are_read_as_they_are_classed()
    {
        const string Constants = "alphaUpper alphaLower C_lalpha T_f0 T_V0 T_p T_VL b1 b2 b5 A1 A2 A5 S1 S2 S3 S4 St_sh k0 k1 k2 k3 k1_hat "
            + "x_cp_bar UACutout UACutout_delta filtCutOff";
        bench.Replace("aerofoil.dat", "-3.5 ", string.Concat(Constants.Split(' ').Select(name => $"1 {name}\n")) + "-3.5 ");
        var table = File.ReadAllText(bench.Files["aerofoil.dat"]).Split("! Tables\n")[1];
        Append("aerofoil.dat", table.Replace("6              Re", "9 Re").Replace("0              UserProp", "1 UserProp"));
        bench.Replace("aerofoil.dat", "1              NumTabs", "2 NumTabs");
        Append(AeroDyn, "--- Nodes ---\n1 BldNd_BladesOut\n\"Tip\" BldNd_BlOutNd\nOutListAD\n\"Alpha\"\nEND\n");
        bench.Set(AeroDyn, "AFTabMod=2 DBEMT_Mod=1 TwrShadow=2 SectAvg=True NacelleDrag=True NBlOuts=1 NTwOuts=1")
            .Channels(AeroDyn, "B1N1Alpha, TwN1Fdx")
            .Replace(AeroDyn, "--- Air ---", "False FrozenWake\nFalse Buoyancy\n2 AFAeroMod\n0.5 FluidDepth\n--- Air ---")
            .Replace(AeroDyn, " UA_Mod ", " UAMod ");
        List<Problems> readings = [Reading()];
        bench.Set(AeroDyn, "AFTabMod=3 BEM_Mod=2");
        readings.Add(Reading());
        bench.Set(AeroDyn, "BEM_Mod=1").Bend();
        readings.Add(Reading());
        KeywordAudit.Check(TurbineKeywords.AeroDyn, readings);
        KeywordAudit.Check(AerofoilFile.Keywords, readings);
        KeywordAudit.Check(AeroBladeFile.Keywords, readings);
    }

    [Fact]
    public void A_turbines_InflowWind_file_is_read_as_it_is_classed() => KeywordAudit.Check(InflowKeywords.OfTurbine, Reading());

    [Fact]
    public void The_files_of_a_disk_are_read_as_they_are_classed()
    {
        bench.AsDisk();
        var byRatio = Reading();
        bench.DiskTable(
            "RtSpd,VRel,Skew", "2,2,2",
            Enumerable.Range(0, 8).Select(corner => $"{20 * (corner & 1)} {15 * (corner & 2)} {20 * (corner & 4)} 0.8 0 0 0.06 0 0"));
        KeywordAudit.Check(TurbineKeywords.AeroDisk, byRatio, Reading());
        KeywordAudit.Check(TurbineKeywords.SimplifiedElastoDyn, byRatio);
    }

    [Fact]
    public void A_curve_turbine_is_read_as_it_is_classed()
    {
        var (path, problems) = (bench.Files["curve.dat"], new Problems());
        CurveTurbineFile.Write(path, "A turbine", new(80, 70, [new(4, 1e5, 0.8), new(25, 2e6, 0.1)]));
        Append("curve.dat", "0.3 YawRate\n");
        CurveTurbineFile.TryRead(path, default, problems);
        KeywordAudit.Check(CurveTurbineFile.Keywords, problems);
    }

    private void Append(string file, string text) => File.AppendAllText(bench.Files[file], text);

    private Problems Reading()
    {
        bench.TryRead();
        return bench.Problems;
    }
}
