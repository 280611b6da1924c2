using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Tests.Formats.Wind;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Farm;

/// <summary>Switches on every part of the farm's own files, and holds their readers to the classes of the keywords.</summary>
public sealed class FarmKeywordTests
{
    [Fact]
    public void The_primary_file_of_every_release_is_read_as_it_is_classed() => KeywordAudit.Check(
        FarmKeywords.All,
        [Reading(30, "UseSC True"), Reading(33, "Mod_AmbWind 1"), Reading(34, "Mod_Wake 2", "NOutDisWindYZ 1"),
        Reading(40, "WAT 2", "WAT_BoxFile box", "Mod_SharedMooring 3", "SharedMoorFile turbine.fst"), Reading(41),
        Reading(50, "Mod_AmbWind 4"), .. WakeModel.All.Select(model => Reading(50, $"Mod_Wake {model.Number}")), Reading(50, WakePhysics.Calibrated)]);

    [Fact]
    public void InflowWinds_files_are_read_as_they_are_classed()
    {
        using var example = new ExampleCase().Set("InflowWind.dat", "FileName_Uni", "shear.wnd")
            .Edit("InflowWind.dat", deck => deck.Insert("RefLength", "CarryBox", "False", "Off").Append("ShiftEvery", "2", "Planes"))
            .Edit("InflowWind.dat", deck => deck.Append("ZeroMean", "False", "Off"))
            .Set("InflowWind.dat", "FileName_BTS", "a.bts");
        File.WriteAllText(example["shear.wnd"], "0 8 0 0 0.1 0 0 0\n");
        File.WriteAllText(
            example["b.ipt"],
            "UBAR 8\nREFHT 90\nTI 0.1\nTI_V 0.1\nTI_W 0.1\nWDIR 0\nFLINC 0\nWINDF b.wnd\nWSHEAR 0\nVLINSHEAR 1\nHLINSHEAR 0\nREFLENGTH 9\n"
            + "XOffset 0");
        WindFiles.TurbSim(example["a.bts"]);
        WindFiles.Bladed(example["b"], 4);
        WindFiles.Hawc(example["h.#"], 2, 2, 2);
        Problems[] readings =
        [
            Read("WindType=1"), Read("WindType=2"), Read("WindType=3"), Read("WindType=4 FileNameRoot=b"),
            Read("WindType=5 FileName_u=h.u FileName_v=h.v FileName_w=h.w ScaleMethod=1"), Read("ScaleMethod=2 WindProfile=1"),
            Read("WindType=7 FileNameRoot=b.ipt"),
        ];
        KeywordAudit.Check(InflowKeywords.OfFarm, readings);
        KeywordAudit.Check(InflowKeywords.OfBladedScaling, readings);

        Problems Read(string settings)
        {
            Array.ForEach(settings.Split(' '), setting => example.Set("InflowWind.dat", setting.Split('=')[0], setting.Split('=')[1]));
            var problems = new Problems();
            new InflowFile(example["InflowWind.dat"], default, problems).Read(null);
            return problems;
        }
    }

    private static Problems Reading(int release, params string[] settings) => Reading(release, WakePhysics.FastFarm, settings);

    private static Problems Reading(int release, WakePhysics physics, params string[] settings)
    {
        using var farm = new FarmText(release).Set(settings);
        WindFiles.Hawc(farm.Files["box.#"], 6, 5, 4);
        farm.TryLoad(
            farm.Text + string.Concat(WakeReader.ModelKeywords.Select(keyword => $"\nDEFAULT {keyword}"))
            + $"\n{physics} WakePhysics\nTrue FollowWind\n20 FollowTime\n5 FollowBand");
        return farm.Problems;
    }
}
