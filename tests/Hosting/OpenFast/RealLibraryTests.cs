using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines.Library;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Tests.Rank;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Hosting.OpenFast;

public class RealLibraryTests
{
    [SkippableTheory]
    [InlineData("CLUSTERFARM_OPENFAST_3", "3.5", "polar-turbulent")]
    [InlineData("CLUSTERFARM_OPENFAST_5", "5.0", "v5-polar")]
    public void Turbines_in_OpenFAST_give_the_results_of_FAST_Farm(string variable, string release, string name)
    {
        var library = Environment.GetEnvironmentVariable(variable);
        Skip.If(library is null, $"{variable} does not name the libopenfastlib.so of OpenFAST {release}.");
        Shell.Require("mpiexec.mpich");
        using var farm = new ConformanceCase(name);
        using var run = Shell.Start(
            farm.Folder, new Dictionary<string, string>(),
            "mpiexec.mpich", "-n", "3", Paths.Executable, "case.fstf", "--openfast-library", Path.GetFullPath(library));

        // OpenFAST can take longer than other tests are allowed.
        run.WaitForExit(TimeSpan.FromHours(1));
        Shell.Finish(run).AssertSuccess();

        // The wakes' fronts scatter as they do behind ClusterFarm's own turbines.
        farm.Compare(ConformanceTests.UnevenBlow).AssertHolds();
    }

    [SkippableFact]
    public void A_reading_is_what_OpenFASTs_table_holds()
    {
        var path = Environment.GetEnvironmentVariable("CLUSTERFARM_OPENFAST_5");
        Skip.If(path is null, "CLUSTERFARM_OPENFAST_5 does not name the libopenfastlib.so of OpenFAST 5.0.");
        using var farm = new ExampleCase();
        var library = OpenFastLibraryFile.Open(path, [Paths.Executable, LibraryWorker.Argument]);
        var deck = new LibraryTurbineDeck(new(farm.Turbine, default, new(5, 0), new()), library);
        float first, last;
        using (var turbine = deck.Create(new(1, default, farm["case.T1"], 0.5, null!, _ => { })))
        {
            turbine.Start(TurbineBench.Gusty(9));
            var power = turbine.FindChannel("genpwr")!;
            Assert.Equal("kW", power.Unit);
            first = power.Read();
            turbine.Advance(50, TurbineBench.Gusty(9));
            last = power.Read();
        }

        var column = TableFile.Read(farm["case.T1.out"]).Find("GenPwr")!;
        Assert.Equal(column[0], first, 1f);
        Assert.Equal(column[^1], last, 1f);
        Assert.NotEqual(first, last, 5f);
    }
}
