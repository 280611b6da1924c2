using System.Text.RegularExpressions;
using ClusterFarm.Formats.Offshore;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Formats.Offshore;

public sealed class OffshoreKeywordTests : SparFiles
{
    [Fact]
    public void Every_keyword_of_the_sea_and_the_hull_is_classed_as_the_readers_treat_it()
    {
        SwitchEverythingOn();
        Assert.NotNull(Read());
        UseLayoutOf3();
        Assert.NotNull(Read());
        Assert.DoesNotContain(Problems.All, problem => problem.IsError);
        KeywordAudit.Check(OffshoreKeywords.SeaState, Problems);
        KeywordAudit.Check(OffshoreKeywords.HydroDyn, Problems);
    }

    [Fact]
    public void A_misspelt_keyword_is_a_warning()
    {
        EditHull(" PtfmRefY ", " PtfmRefYaw ");
        Read();
        Assert.StartsWith("PtfmRefYaw is no keyword", Assert.Single(Problems.All).Message);
    }

    [Fact]
    public void In_release_3_0_gravity_comes_from_ElastoDyn()
    {
        UseLayoutOf3();
        UseOwnLines().Set("HydroDyn.dat", "WaveMod", 0).Set("HydroDyn.dat", "CurrMod", 0);
        var main = File.ReadAllText(Example.Turbine);
        main = Regex.Replace(main, @"--- Environment[\s\S]*MSL2SWL.*\n|.* (MHK|ModCoupling|RhoInf|ConvTol|MaxConvIter) .*\n", "");
        File.WriteAllText(Example.Turbine, Regex.Replace(main, @".* (NRotors|CompSoil|MirrorRotor|SoilFile|SeaStFile) .*\n", ""));
        Edit("ElastoDyn.dat", "--- Degrees of freedom", "--- Environment ---\n5 Gravity\n--- Degrees of freedom");
        var file = new MainFile(Example.Turbine, default, new(3, 0), Problems);
        var structure = new ClusterFarm.Formats.Turbines.Structure.ElastoDynFile(file).Parameters;

        var loads = Create(new(file.Deck, 0.01, structure));
        Assert.False(Problems.HasErrors);
        var volume = Math.PI / 4 * (100 * 86 + (100 + 65 + 42.25) / 3 * 10 + 42.25 * 4);
        AssertClose(1025 * 5 * volume, loads.OfType<HydrodynamicLoad>().Single().Start(Pose())[2], 1e-9);
    }

    [Fact]
    public void A_platform_that_starts_far_from_its_reference_heading_is_a_warning()
    {
        Example.Set("ElastoDyn.dat", "PtfmYaw", 180);
        TurbineDeckReader.Read(Example.Turbine, default, new(5, 0), Problems);
        Assert.Contains(Problems.All, problem => problem.Message.Contains("PtfmYaw starts it at 180"));
    }

    /// <summary>Moves the sea into HydroDyn's file, and takes out the columns that later releases added.</summary>
    private void UseLayoutOf3()
    {
        Example.Set("SeaState.dat", "WtrDens", 1025).Set("SeaState.dat", "WtrDpth", 200).Set("SeaState.dat", "MSL2SWL", 0);
        const string Later = "._HalfWidth|Z_Depth|N[XYZ]|WvCrntMod|ConstWaveMod|Crest\\w+|MCFD|SeaStSum|Out\\w+|N?WaveKin\\w*|Echo";
        var sea = File.ReadAllLines(Example["SeaState.dat"])[3..^3].Where(line => !Regex.IsMatch(line, $@"^\S+ +({Later}) "));
        var hull = File.ReadAllText(Example["HydroDyn.dat"]).Replace("--- Potential", string.Join('\n', [.. sea, "--- Potential"]));
        hull = Regex.Replace(hull, @"--- (Rectangular|Coefficients of( each)? rectangular)[\s\S]*?(?=--- )", "").Replace("Cyl ", " ");
        hull = Regex.Replace(hull, @"(?m)^((?:\d +){5})1 +0 +(\S+ +\d) +1 +False", "$1$2 False").Replace("HydroFxi,", "Wave1Elev,");
        File.WriteAllText(Example["HydroDyn.dat"], hull);
        File.WriteAllText(Example.Turbine, Regex.Replace(File.ReadAllText(Example.Turbine), @".* CompSeaSt .*\n", ""));
    }

    private void SwitchEverythingOn()
    {
        UseWamit().Set("HydroDyn.dat", "RdtnMod", 1).Set("HydroDyn.dat", "OutSwtch", 3).Set("HydroDyn.dat", "NJOutputs", 1);
        Example.Set("HydroDyn.dat", "JOutLst", 1).Set("SeaState.dat", "OutSwtch", 3).Set("SeaState.dat", "NWaveKin", 1);
        Example.Set("SeaState.dat", "WvDiffQTF", true).Set("SeaState.dat", "WvSumQTF", true).Set("SeaState.dat", "CurrDIV", 0.1);
        Example.Set("SeaState.dat", "CurrSSDir", 10);
        Edit("SeaState.dat", "Wave1Elev", "Wave1Elev, FVel1xi");
        EditHull("HydroFzi", "M1N1Vxi, J1Vxi");
        EditHull("2         1.8   1     1", "2 1.8 1 1 1 0.1 1");

        // Marine growth covers a part of each member, and each member has its own model of coefficients.
        EditHull("1         1         1         False\n3", "1         2         1         False\n3");
        EditHull("0.5       1 ", "0.5       3 ");
        var ones = string.Join(' ', Enumerable.Repeat(1, 14));
        AddRows("NCoefDpthCyl", "--- Coefficients of rectangular members by", $"0 {ones}", $"-50 {ones}");
        AddRows("NCoefMembersCyl", "--- Coefficients of each rectangular", $"3 {ones} {ones}");
        AddRows("NFillGroups", "--- Marine growth", "1 1 -90 1025");
        AddRows("NMGDepths", "--- Output of members", "-2 0.1 1300", "-6 0.1 1300", "-8 0 0", "-20 0 0", "-30 0.1 1300");
        AddRows("NMOutputs", "--- Output of joints", "1 1 0.5");

        void AddRows(string count, string before, params string[] rows)
        {
            Example.Set("HydroDyn.dat", count, rows.Length);
            EditHull(before, string.Join('\n', [.. rows, before]));
        }
    }
}
