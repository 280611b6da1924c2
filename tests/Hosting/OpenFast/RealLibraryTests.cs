using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines.Library;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Hosting.OpenFast;

public class RealLibraryTests
{
    [SkippableTheory]
    [InlineData("CLUSTERFARM_OPENFAST_3", "3.5", "polar-turbulent", 304)]
    [InlineData("CLUSTERFARM_OPENFAST_5", "5.0", "v5-polar", 310)]
    public void Turbines_in_OpenFAST_give_the_results_of_FAST_Farm(string variable, string release, string name, int comparisons)
    {
        var library = Environment.GetEnvironmentVariable(variable);
        Skip.If(library is null, $"{variable} does not name the libopenfastlib.so of OpenFAST {release}.");
        Shell.Require("mpiexec.mpich");
        var command = $"mpiexec.mpich -n 3 '{Paths.Executable}' --openfast-library '{Path.GetFullPath(library)}'";
        using var check = Shell.Start(
            Paths.Repository, new Dictionary<string, string>(), Paths.Shared("conformance/check"),
            "--show", "999", "--run", command, name);

        // OpenFAST can take longer than other tests are allowed.
        check.WaitForExit(TimeSpan.FromHours(1));
        Assert.Contains($": 0 of {comparisons} over their limit", Shell.Finish(check).AssertSuccess().Output);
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
