using ClusterFarm.Formats.Output;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Hosting.Controllers;

/// <summary>A crash marks its process for good, so these start the program.</summary>
public sealed class CrashTests : IDisposable
{
    private readonly ExampleCase farm = new ExampleCase().Set("TMax", 8).Set("NOutDisWindXY", 0).Set("turbine.fst", "OutFileFmt", 3);

    public void Dispose() => farm.Dispose();

    [SkippableTheory]
    [InlineData("null", 1, "crashed with a bad memory access")]
    [InlineData("recursion", 1, "stack overflow")]
    [InlineData("recursion", 3, "stack overflow")]
    [InlineData("overrun", 1, "SIGSEGV")]
    [InlineData("arithmetic", 2, "SIGFPE")]
    [InlineData("bus", 1, "SIGBUS")]
    [InlineData("abort", 2, "SIGABRT")]
    [InlineData("exit", 1, "called exit(0)")]
    [InlineData("_exit", 2, "called exit(7)")]
    [InlineData("errx", 2, "called exit")]
    [InlineData("thread", 2, "SIGSEGV")]
    [InlineData("heap", 2, "crashed")]
    public void A_controller_that_ends_is_named_and_the_tables_are_kept(string how, int threads, string words)
    {
        AssertNamed(Run(how, "later", Paths.Executable, "case.fstf", "--threads", $"{threads}"), words);
        AssertRowsUntil(5);
    }

    [SkippableTheory]
    [InlineData("heap", "mpiexec.mpich")]
    [InlineData("thread", "mpiexec.mpich")]
    [InlineData("null", "mpiexec.openmpi", "--allow-run-as-root", "--oversubscribe")]
    public void Under_MPI_every_rank_completes_its_tables(string how, params string[] launcher)
    {
        Shell.Require(launcher[0]);
        AssertNamed(Run(how, "later", [.. launcher, "-n", "3", Paths.Executable, "case.fstf"]), "crashed with");
        AssertRowsUntil(5);
    }

    [SkippableFact]
    public void A_crash_in_the_first_call_is_named() =>
        AssertNamed(Run("exit", "first", Paths.Executable, "case.fstf", "--threads", "2"), "in its first call");

    [SkippableFact]
    public void A_crash_in_the_last_call_fails_the_run_and_loses_no_row()
    {
        AssertNamed(Run("null", "last", Paths.Executable, "case.fstf", "--threads", "1"), "in its last call");
        AssertRowsUntil(8);
    }

    [SkippableTheory]
    [InlineData("null")]
    [InlineData("exit")]
    public void Check_names_a_library_that_ends_while_it_is_loaded(string how)
    {
        var outcome = Run(how, "loading", Paths.Executable, "check", "case.fstf");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("mine.so crashed or called exit while being loaded", outcome.Errors);
    }

    [SkippableFact]
    public void A_crash_from_which_there_is_no_way_back_loses_no_row_either()
    {
        AssertNamed(Run("null", "unloading", Paths.Executable, "case.fstf", "--threads", "1"), "while being loaded or unloaded");
        AssertRowsUntil(8);
    }

    [SkippableFact]
    public void A_controllers_child_process_may_exit() =>
        Run("child", "later", Paths.Executable, "case.fstf", "--threads", "1").AssertSuccess();

    [SkippableTheory]
    [InlineData("stop", "called exit(0)")]
    [InlineData("open(10, file='absent', status='old')", "called exit(2)")]
    [InlineData("call abort", "SIGABRT")]
    public void Fortran_that_stops_on_every_turbine_at_once_gives_one_message(string statement, string words)
    {
        Use("gfortran", "mine.f90", $"""
            subroutine discon(swap) bind(c, name='DISCON')
              real :: swap(*)
              if (swap(2) > 5.045) {statement}
            end subroutine
            """);
        var outcome = farm.Run("--threads", "2");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"^error: turbine [12].*the controller mine\.so", Error(outcome));
        Assert.Contains(words, Error(outcome));
        Assert.All(["case.T1.out", "case.T2.outb"], table => Assert.InRange(TableFile.Read(farm[table]).Times[^1], 3.99, 5.01));
    }

    [SkippableFact]
    public void An_uncaught_exception_of_Cpp_is_a_crash()
    {
        Use("g++", "mine.cpp", """extern "C" void DISCON(float *swap) { if (swap[1] > 1) throw 1; }""");
        Assert.Matches(@"^error: turbine 1.*mine\.so crashed with an abort", Error(farm.Run("--threads", "1")));
    }

    private static string Error(Outcome outcome) =>
        Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));

    private static void AssertNamed(Outcome outcome, string words)
    {
        Assert.True(outcome.ExitCode == 1, $"Exit status {outcome.ExitCode}:\n{outcome.All}");
        Assert.Matches(@"^error: turbine 2.*the controller mine\.so", Error(outcome));
        Assert.Contains(words, Error(outcome));
    }

    /// <summary>The others are within one step of the farm of the turbine that ended.</summary>
    private void AssertRowsUntil(double time)
    {
        Assert.All(["case.T2.out", "case.T2.outb"], table => Assert.Equal(time, TableFile.Read(farm[table]).Times[^1], 1e-3));
        Assert.All(["case.T1.out", "case.T1.outb", "case.out"], table => Assert.True(TableFile.Read(farm[table]).Times[^1] >= time - 3));
    }

    private Outcome Run(string how, string when, params string[] command)
    {
        Use("cc", "mine.c", File.ReadAllText(CompiledController.SourceOf("crashing.c")));
        return Shell.Run(farm.Folder, new Dictionary<string, string> { ["HOW"] = how, ["WHEN"] = when }, command);
    }

    private void Use(string compiler, string name, string source)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The guard is for Linux.");
        Shell.Require(compiler);
        File.WriteAllText(farm[name], source + '\n');
        Shell.Run(farm.Folder, compiler, "-shared", "-fPIC", name, "-o", "mine.so").AssertSuccess();
        farm.Set("ServoDyn.dat", "PCMode", 5).Set("ServoDyn.dat", "DLL_FileName", $"\"{farm["mine.so"]}\"");
    }
}
