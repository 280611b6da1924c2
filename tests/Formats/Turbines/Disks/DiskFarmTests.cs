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
    public void The_farm_gives_the_figures_of_FAST_Farm_5()
    {
        // FAST.Farm 5.0.0 on this deck. Its turbines would share one pitch controller, so there is none.
        double[] times = [30, 48, 66, 84, 102, 120];
        (string File, string Channel, double[] Values)[] turbines =
        [
            ("case.T1.out", "RotSpeed", [9.5434, 8.1225, 9.0621, 9.1272, 7.4378, 8.086]),
            ("case.T1.out", "ADFx", [352380, 288170, 410790, 308340, 219240, 313060]),
            ("case.T1.out", "GenPwr", [2006.1, 1236.8, 1717.6, 1754.9, 949.68, 1220.2]),
            ("case.T2.out", "RotTorq", [2194.3, 1585.8, 1309.1, 1069.4, 589.26, 727.92]),
            ("case.T2.out", "ADFx", [364570, 299190, 261440, 147730, 86252, 173240]),
            ("case.T2.out", "GenPwr", [2133.7, 1305.7, 978.65, 727, 296.69, 399.54]),
        ];

        // The largest differences are 0.42 % above, and below 0.013 m/s, 0.38°, 0.0012, 0.23 m and 0.017 m.
        (string Channel, double Limit, double[] Values)[] wakes =
        [
            ("RtVRelT2", 0.02, [7.7284, 7.1919, 7.3885, 5.9226, 4.6139, 7.2509]),
            ("YawErrT1", 0.6, [0.37365, -7.4051, 15.948, 2.08, 7.8799, -15.089]),
            ("CtT1N02", 0.003, [0.81173, 0.76807, 0.67635, 0.5941, 0.57623, 0.51706]),
            ("WkPosYT1D1", 0.5, [0, -17.601, -10.72, 11.1, -1.176, -17.433]),
            ("WkPosZT1D1", 0.05, [0, 99.46, 100.98, 98.165, 97.93, 99.687]),
            ("WkDfVxT1N02D1", 0.02, [0, -3.5453, -3.7473, -3.12, -3.1259, -3.3629]),
            ("W1VDisX", 0.02, [3.682, 3.0665, 5.8454, 3.9422, 2.7767, 5.6215]),
        ];

        farm.Set("ServoDyn.dat", "PCMode", 0).Run("--threads", "1").AssertSuccess();

        Assert.All(turbines, row => Assert.All(Read(row.File, row.Channel), at => Near.Relative(row.Values[at.Index], at.Item, 0.005)));
        Assert.All(wakes, row => Assert.All(Read("case.out", row.Channel), at => Assert.Equal(row.Values[at.Index], at.Item, row.Limit)));

        IEnumerable<(int Index, double Item)> Read(string file, string channel)
        {
            var table = Results.Table(farm[file]);
            return times.Select(time => table[channel][Array.IndexOf(table["Time"], time)]).Index();
        }
    }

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
    public void Pitching_beyond_the_table_ends_the_run_with_the_cause()
    {
        var outcome = farm.Set("ServoDyn.dat", "TPitManS(1)", 0).Set("ServoDyn.dat", "BlPitchF(1)", 20).Run("--threads", "1");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"turbine 1, near t = \S+ s: Pitch = 8\.\d+ lies outside the disk's table, which covers 0 to 8", outcome.Errors);
    }

    [Theory]
    [InlineData("AeroDisk.dat", "\"TSR,Pitch\"", "\"TSR,VRel\"", "AeroDisk.dat:11: InColNames and InColDims must give two or more")]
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
