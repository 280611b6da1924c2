using ClusterFarm.Formats.Output;
using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank.Moorings;

public class FloatingFarmTests
{
    [Fact]
    public void The_spars_float_level_and_the_wind_loads_the_upwind_chains()
    {
        using var example = new ExampleCase("shared-spars").Set("TMax", 60).Set("NOutDisWindXY", 0);
        Assert.DoesNotContain("warning", example.Run("--threads", "1").AssertSuccess().All, StringComparison.OrdinalIgnoreCase);
        double Mean(string file, string channel) => TableFile.Read(example[file]).Find(channel)![300..].Average();

        // From 30 to 60 s. Without lines, 400 kN of thrust would have moved 15,000 t of spar and water by about 28 m.
        foreach (var file in new[] { "case.T1.out", "case.T2.out", "case.T3.out" })
        {
            Assert.InRange(Mean(file, "PtfmHeave"), -1.5, 1);
            Assert.InRange(Mean(file, "PtfmSurge"), 5, 30);
            Assert.InRange(Mean(file, "PtfmPitch"), 1, 6);
        }

        Assert.True(Mean("case.FarmMD.MD.out", "FAIRTEN1") > 1.5 * Mean("case.FarmMD.MD.out", "FAIRTEN5"));
    }

    [Fact]
    public void Spars_that_share_lines_give_the_same_bytes_on_any_ranks_and_across_a_restart()
    {
        using var example = new ExampleCase("shared-spars").Set("NOutDisWindXY", 0).Set("moorings.dat", "TMaxIC", 20);
        var lines = File.ReadAllText(example["moorings.dat"]);
        File.WriteAllText(example["moorings.dat"], lines.Replace("307       10       -", "307       10       pt"));
        AssertReproducible(example.Folder, files: 9);
    }

    [SkippableTheory]
    [InlineData("floating-waves", 5)]
    [InlineData("floating-shared", 4)]
    public void A_reference_case_gives_the_same_bytes_on_any_ranks_and_across_a_restart(string name, int files)
    {
        using var farm = new ConformanceCase(name);
        AssertReproducible(farm.Folder, files);
    }

    [Fact]
    public void Lines_on_a_turbine_without_a_hull_are_refused_by_check()
    {
        using var example = new ExampleCase("shared-spars").Set("turbine.fst", "CompHydro", 0);
        var outcome = Shell.Run(example.Folder, Paths.Executable, "check", "case.fstf");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("moorings.dat:12: ", outcome.All);
        Assert.Contains("point 2 is on turbine 1, which cannot take shared lines", outcome.All);
    }

    [Theory]
    [InlineData(3, 2, "use 0")]
    [InlineData(0, 2, "use 0, or run this turbine in OpenFAST with --openfast-library (at sea, with Mod_WaveField 1)")]
    [InlineData(0, 1, "use 0, or run this turbine in OpenFAST with --openfast-library")]
    public void The_library_is_offered_only_as_far_as_the_farm_can_use_it(int sharedMooring, int waveField, string remedy)
    {
        using var example = new ExampleCase("shared-spars").Set("Mod_SharedMooring", sharedMooring).Set("Mod_WaveField", waveField);
        example.Set("SeaState.dat", "WaveStMod", 1);
        Assert.Contains($"does not model; {remedy}\n", Shell.Run(example.Folder, Paths.Executable, "check", "case.fstf").All);
    }

    [Theory]
    [InlineData("200            WtrDpth", "201 WtrDpth", "moorings.dat:43: WtrDpth is 201 m for these lines, but 200 m in ")]
    [InlineData("200            WtrDpth", "# ", "add \"200 WtrDpth\" to the OPTIONS")]
    [InlineData("Turbine2  0     12 ", "Turbine2  1260  12 ", "moorings.dat:34: UnstrLen = 650 m, but points 5 and 6 are 1411 m apart")]
    [InlineData("chain     1        2 ", "chain     2        2 ", "moorings.dat:32: AttachA and AttachB of line 1 are the same")]
    public void A_line_that_cannot_be_meant_is_found_by_check(string from, string to, string expected)
    {
        using var example = new ExampleCase("shared-spars");
        File.WriteAllText(example["moorings.dat"], File.ReadAllText(example["moorings.dat"]).Replace(from, to));
        Assert.Contains(expected, Shell.Run(example.Folder, Paths.Executable, "check", "case.fstf").AssertSuccess().All);
    }

    /// <summary>Runs 16 s on one rank and on two, and then half of it on five and the rest on three.</summary>
    private static void AssertReproducible(string folder, int files)
    {
        Dictionary<string, string> Run(double duration, params string[] options)
        {
            var deck = Path.Combine(folder, "case.fstf");
            File.WriteAllText(deck, new DeckTemplate(File.ReadAllText(deck)).Set("TMax", duration).Set("ChkptTime", 8).ToString());
            Shell.Run(folder, [Paths.Executable, "case.fstf", "--threads", .. options]).AssertSuccess();
            return Directory.GetFiles(folder, "*.out").ToDictionary(path => path, File.ReadAllText);
        }

        var alone = Run(16, "1");
        Assert.Equal(files, alone.Count);
        Assert.Equal(alone, Run(16, "2"));
        Assert.NotEqual(alone, Run(8, "5"));
        Assert.Equal(alone, Run(16, "3", "--restart"));
    }
}
