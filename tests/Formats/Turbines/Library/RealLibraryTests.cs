using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Formats.Turbines.Library;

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
        var command = $"mpiexec.mpich -n 3 '{Paths.Executable}' --openfast-library '{Path.GetFullPath(library)}'";
        using var check = Shell.Start(
            Paths.Repository, new Dictionary<string, string>(), Paths.Shared("conformance/check"), "--run", command, name);

        // OpenFAST can take longer than other tests are allowed.
        check.WaitForExit(TimeSpan.FromHours(1));
        Shell.Finish(check).AssertSuccess();
    }
}
