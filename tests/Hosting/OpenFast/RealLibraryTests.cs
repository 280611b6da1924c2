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
}
