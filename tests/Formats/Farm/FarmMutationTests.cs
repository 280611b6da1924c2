using System.Numerics;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Formats.Wind;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Farm;

public class FarmMutationTests
{
    [Theory]
    [InlineData(30, true)]
    [InlineData(34, false)]
    [InlineData(50, true)]
    public void A_damaged_primary_file_gives_a_result_or_a_located_message(int release, bool labelled)
    {
        using var farm = new FarmText(release).Set(
            release == 50 ? ["Mod_Wake 2", "WAT 2", "WAT_BoxFile box", "WAT_ScaleBox True", "SumPrint True"] : []);
        WindFiles.Hawc(farm.Files["box.#"], 6, 5, 4);
        WindFiles.TurbSim(farm.Files["wind/a.bts"]);
        farm.Inflow("WindType 3", "FileName_BTS a.bts");
        File.WriteAllText(
            farm.Path, labelled ? farm.Text : System.Text.RegularExpressions.Regex.Replace(farm.Text, @"(?<=\S)   \S+   - .*", ""));
        Mutations.Survive([farm.Path], release, 150, problems => Use(farm, problems));
    }

    [Theory]
    [InlineData("uniform")]
    [InlineData("turbsim")]
    [InlineData("bladed")]
    [InlineData("native")]
    [InlineData("hawc")]
    public void Damaged_wind_files_give_finite_wind_or_a_located_message(string kind)
    {
        using var farm = new FarmText();
        var stem = farm.Files["wind/w"];
        Action prepare = kind switch
        {
            "uniform" => () => File.WriteAllText(stem + ".wnd", "0 8 0 0 0 0.1 0 0 0\n2 9 5 0 0.1 0.1 0 0 1\n4 12 30 1 0.2 0.3 0.4 2 8\n"),
            "turbsim" => () => WindFiles.TurbSim(stem + ".bts", towerPoints: 3, bottom: 100),
            "hawc" => () => WindFiles.Hawc(stem + "_#.bin"),
            _ => () => WindFiles.Bladed(stem, 4),
        };
        prepare();
        if (kind == "native")
        {
            File.WriteAllText(
                stem + ".ipt", "UBAR 8\nREFHT 144\nTI 0.1\nTI_V 0.08\nTI_W 0.05\nWDIR 0.1\nFLINC 0\nWINDF w.wnd\nWSHEAR 0.2\n");
        }

        farm.Inflow(kind switch
        {
            "uniform" => ["WindType 2", "FileName_Uni w.wnd", "RefHt_Uni 80", "RefLength 100", "VelInterpCubic True"],
            "turbsim" => ["WindType 3", "FileName_BTS w.bts", "VelInterpCubic True", "VFlowAng 0"],
            "bladed" => ["WindType 4", "FileNameRoot w", "TowerFile False"],
            "native" => ["WindType 7", "FileNameRoot w.ipt"],
            _ => [.. InflowTests.HawcSettings("w_#.bin"), "ScaleMethod 2", "WindProfile 1"],
        }).Load();
        Mutations.Survive([.. Directory.GetFiles(farm.Files["wind"]).Order()], kind.Length, 80, problems => Use(farm, problems));
    }

    [Theory]
    [InlineData("F2|\n")]
    [InlineData("float")]
    [InlineData("amrex")]
    public void Damaged_precursor_files_give_wind_or_a_located_message(string form)
    {
        using var farm = form == "amrex" ? PrecursorTests.AmrexFarm() : PrecursorTests.VtkFarm(form);
        farm.Load();
        var files = Directory.GetFiles(farm.Files.Folder, "*", SearchOption.AllDirectories)
            .Where(path => path.Contains("_0095") || path.Contains("_1_0099") || path.EndsWith("t0.vtk", StringComparison.Ordinal));
        Mutations.Survive([.. files.Order()], form.Length, 80, problems => Use(farm, problems));
    }

    /// <summary>Loads the farm, and reads some of everything that a run would.</summary>
    private static bool Use(FarmText files, Problems problems)
    {
        if (FarmCase.Load(files.Path, new() { ReadTurbine = (_, _, _, _) => files.Turbine }, problems) is not { } farm)
        {
            return false;
        }

        FarmSummary.Write(farm);
        farm.AddedTurbulence?.ReadColumn(1, 1, new Vector4[farm.AddedTurbulence.Grid.CountZ]);
        var (domain, box) = (farm.Deck.Domain, farm.Deck.Turbines[0].Box);
        var wind = farm.Wind.OpenDomain(GridWindow.Whole(domain));
        Vector4[] nodes =
        [
            .. Sampling.Read(wind, domain, 0, 0, domain.CountX - 1, 0, domain.CountY),
            .. Sampling.Read(farm.Wind.OpenBox(0), box, 0, 1, 0, 0, box.CountY),
        ];
        Assert.True(
            nodes.All(node => float.IsFinite(node.X + node.Y + node.Z) || (wind.MayHoldNaN && float.IsNaN(node.X + node.Y + node.Z))));
        return true;
    }
}
