using ClusterFarm.Formats.Turbines.Disks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Tests.Formats.Farm;
using ClusterFarm.Tests.Formats.Wind;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank.Ambient;

public sealed class AmbientLoaderTests : IDisposable
{
    private static readonly Grid Domain = new(new(-100, -150, 5), new(25, 25, 25), 25, 13, 9);
    private static readonly Grid Box = new(new(-70, -70, -25), new(35, 35, 35), 5, 5, 6);

    // The wind point is node (16, 6, 3).
    private readonly FarmText farm = new FarmText().Place("0 0 0 turbine.fst")
        .Set("Mod_AmbWind 1", "TMax 15", "TStart 0", "WrDisDT 3", "ChkptTime 99", "OutFmt \"ES15.7E2\"", "SumPrint True");

    public AmbientLoaderTests()
    {
        CurveTurbineFile.Write(farm.Files["turbine.fst"], "A disk", new(100, 80, [new(1, 0, 0.7), new(30, 2e6, 0.7)]) { TimeStep = 0.5 });
        File.WriteAllText(farm.Path, farm.Text.Replace("YawErrT2", "W1VAmbX, W1VDisX").Replace("T2N03", "T1N01"));
        for (var index = 0; index <= 10; index++)
        {
            WindFiles.Vtk(farm.Files[$"les/HighT1/Amb.t{index}.vtk"], Box, index, "G|\n", mean: 9);
            WindFiles.Vtk(farm.Files[$"les/Low/Amb.t{index}.vtk"], Domain, index, "G|\n", mean: 9);
        }
    }

    public void Dispose() => farm.Dispose();

    [Fact]
    public void Each_level_sees_its_own_file_and_any_number_of_ranks_gives_the_same_rows()
    {
        Run(1).AssertSuccess();
        var rows = File.ReadAllLines(farm.Files["farm.out"])[8..];
        Assert.Equal(6, rows.Length);
        Assert.All(rows, (row, level) => Assert.Equal(9 + WindFiles.Snapshot(level, 16, 6, 3, 0), double.Parse(row.Split('\t')[2]), 1e-5));
        Assert.Contains("VTK precursor", File.ReadAllText(farm.Files["farm.sum"]));

        Run(5).AssertSuccess();
        Assert.Equal(rows, File.ReadAllLines(farm.Files["farm.out"])[8..]);
    }

    [Theory]
    [InlineData("Low/Amb.t3.vtk")]
    [InlineData("HighT1/Amb.t7.vtk")]
    public void A_file_that_is_cut_short_ends_the_run_when_it_is_reached_and_the_rows_so_far_stay(string name)
    {
        var text = File.ReadAllText(farm.Files["les/" + name]);
        File.WriteAllText(farm.Files["les/" + name], text[..(text.Length * 3 / 4)]);
        var outcome = Run(3);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches($"^error: les/{name}: it ends after .* cut short\n$", outcome.Errors);
        Assert.InRange(File.ReadAllLines(farm.Files["farm.out"]).Length - 8, 2, 3);
    }

    private Outcome Run(int threads) => Shell.Run(farm.Files.Folder, Paths.Executable, "farm.fstf", "--threads", $"{threads}");
}
