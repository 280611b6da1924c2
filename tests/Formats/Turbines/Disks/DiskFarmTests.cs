using ClusterFarm.Formats;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Turbines.Disks;

/// <summary>Two AeroDisk turbines, one partly in the other's wake, which yaw and pitch in a gusty, veering wind.</summary>
public sealed class DiskFarmTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Paths.Repository, "tests", "Formats", "Turbines", "Disks", "farm");

    private readonly ExampleCase farm = new();

    public DiskFarmTests()
    {
        foreach (var name in new[] { "AeroDisk.dat", "SimplifiedElastoDyn.dat", "gusts.wnd" })
        {
            File.Copy(Path.Combine(Fixtures, name), farm[name]);
        }

        farm.Place((0, 0), (378, 30)).Set("TMax", 120).Set("NX_Low", 81).Set("NZ_Low", 20).Set("NOutDisWindXY", 0).Set("OutFmt", "ES12.5E2")
            .Channels("case.fstf", "RtVRelT1, RtVRelT2, YawErrT1, CtT1N02, WkPosYT1D1, WkPosZT1D1, WkDfVxT1N02D1, W1VDisX")
            .Set("InflowWind.dat", "WindType", 2).Set("InflowWind.dat", "FileName_Uni", "\"gusts.wnd\"")
            .Set("turbine.fst", "CompElast", 3).Set("turbine.fst", "EDFile", "\"../two-turbines/SimplifiedElastoDyn.dat\"")
            .Set("turbine.fst", "CompAero", 1).Set("turbine.fst", "AeroFile", "\"../two-turbines/AeroDisk.dat\"")
            .Set("turbine.fst", "DT", 0.025).Set("turbine.fst", "DT_Out", 1.5).Set("turbine.fst", "OutFmt", "ES12.5E2")
            .Set("ServoDyn.dat", "TYawManS", 40).Set("ServoDyn.dat", "NacYawF", 12)
            .Set("ServoDyn.dat", "TPitManS(1)", 80).Set("ServoDyn.dat", "BlPitchF(1)", 4);
    }

    public void Dispose() => farm.Dispose();

    [Fact]
    public void A_restart_gives_the_rows_of_an_unbroken_run()
    {
        farm.Set("TMax", 50).Run("--threads", "1").AssertSuccess();
        var unbroken = File.ReadAllText(farm["case.T2.out"]) + File.ReadAllText(farm["case.out"]);
        farm.Set("TMax", 46).Set("ChkptTime", 44).Run("--threads", "1").AssertSuccess();
        farm.Set("TMax", 50).Run("--threads", "2", "--restart").AssertSuccess();
        Assert.Equal(unbroken, File.ReadAllText(farm["case.T2.out"]) + File.ReadAllText(farm["case.out"]));
    }

    [Fact]
    public void Leaving_the_table_ends_the_run_with_the_cause()
    {
        var outcome = farm.Set("SimplifiedElastoDyn.dat", "RotSpeed", 25).Run("--threads", "1");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"turbine 1, near t = 0 s: TSR = 2\d\.\d+ lies outside AeroDisk's table, which covers 0.1 to 15", outcome.Errors);
    }

    [Theory]
    [InlineData("AeroDisk.dat", "\"TSR,Pitch\"", "\"TSR,VRel\"", "AeroDisk.dat:10: InColNames = TSR,VRel must list TSR, or both")]
    [InlineData("AeroDisk.dat", "8,3 ", "6,4 ", "AeroDisk.dat:11: InColDims gives 6 values of TSR, but the table holds 8")]
    [InlineData("AeroDisk.dat", "8,3 ", "8000,3000 ", "InColDims asks for 24000000 rows")]
    [InlineData("AeroDisk.dat", "   15      8", "   11      8", "AeroDisk.dat:37: this row repeats the conditions of line 36")]
    [InlineData("turbine.fst", "3              CompElast", "1 CompElast", "CompAero = 1 asks for AeroDisk, which ClusterFarm runs only on")]
    [InlineData("turbine.fst", "1              CompAero", "2 CompAero", "CompElast = 3 asks for Simplified ElastoDyn, which")]
    [InlineData("turbine.fst", "0              CompHydro", "1 CompHydro", "CompHydro = 1 cannot act on Simplified ElastoDyn")]
    public void A_mistake_is_located(string file, string from, string to, string message)
    {
        File.WriteAllText(farm[file], File.ReadAllText(farm[file]).Replace(from, to));
        var problems = new Problems();
        problems.Try(() => TurbineDeckReader.Read(farm.Turbine, default, new(5, 0), problems));
        Assert.Contains(message, Assert.Single(problems.All).ToString());
    }
}
