using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Hosting.Controllers;

public sealed class ControllerLibraryTests(CompiledController controller) : IClassFixture<CompiledController>, IDisposable
{
    private readonly TurbineBench bench = new();

    public void Dispose() => bench.Dispose();

    [SkippableFact]
    public void Turbines_that_name_one_library_each_have_their_own_state()
    {
        var deck = Use("DISCON").Read();
        using TurbineRun first = new(deck, bench.Files["first"]), second = new(deck, bench.Files["second"]);
        first.Start(Steady(8)).Advance(Steady(8), 1);
        second.Start(Steady(8)).Advance(Steady(8), 1);
        Assert.Equal(first.Table.Rows, second.Table.Rows);
        Assert.Equal(1, second["BlPitchC1", 1], 1e-4);
    }

    [SkippableFact]
    public void The_last_call_lets_the_library_finish_its_files()
    {
        Use("DISCON").Run(Steady(8), 0.1).Dispose();
        Assert.True(File.Exists(bench.Files["case.T1.SrvD"]));
    }

    [SkippableTheory]
    [InlineData("DLL_Ramp=False", 0.02, 0.02)]
    [InlineData("DLL_Ramp=True", 0.01, 0.015)]
    public void Between_calls_the_pitch_is_held_or_ramped(string ramp, double atCall, double halfway)
    {
        using var run = Use("DISCON").Set(ServoDyn, $"DLL_DT=0.2 {ramp}").Run(Steady(8), 0.5);
        Assert.Equal(atCall, run["BlPitchC1", 0.4], 1e-6);
        Assert.Equal(halfway, run["BlPitchC1", 0.5], 1e-6);
    }

    [SkippableTheory]
    [InlineData(4, 0)]
    [InlineData(5, 10)]
    public void Release_5_starts_the_pitch_filter_at_zero(int release, double deficit)
    {
        using TurbineBench pitched = new() { Release = new(release, 0) };
        controller.Drive(pitched, "DISCON").Set(Main, "DT=0.01").Set(ServoDyn, "BPCutoff=1");
        using var fromZero = pitched.Run(Steady(8), 0);
        using var run = pitched.Set(ElastoDyn, "BlPitch(1)=10").Run(Steady(8), 0);

        // The library's demand does not depend on the pitch, and the filter's start passes through it twice.
        Assert.Equal((10 - deficit) * Math.Exp(-2 * Math.Tau * 0.01), run["BlPitchC1", 0] - fromZero["BlPitchC1", 0], 1e-4);
    }

    [SkippableFact]
    public void The_demanded_yaw_rate_turns_the_nacelle()
    {
        Use("DISCON").Set(ServoDyn, "YCMode=5 TYCOn=1 YawSpr=9e9 YawDamp=2e8").Set(ElastoDyn, "YawDOF=True").Channels(ElastoDyn, "NacYaw");
        using var run = bench.Run(Steady(8), 4);
        Near.Relative(double.RadiansToDegrees(0.03), run["NacYaw", 4], 0.02);
    }

    [SkippableFact]
    public void The_super_controllers_commands_pass_through_the_inputs_extrapolation()
    {
        SuperControllerLink link = new(1, 1, 1);
        (link.GlobalCommands[0], link.Commands[0]) = (10_000, 1000);
        using var run = Use("LINKED").Set(Main, "DT_Out=0.01").Create(link).Start(Steady(8));
        link.Commands[0] = 2000;
        Assert.Equal([11, 14, 11, 12], run.Advance(Steady(8), 0.03)["GenTq"]);
        Assert.Equal(4, link.Measurements[0]);
    }

    [SkippableFact]
    public void A_failure_ends_the_run_with_the_librarys_words_and_the_rows_so_far()
    {
        using var run = Use("FAILING").Create().Start(Steady(8));
        var failure = Assert.Throws<ModelFailureException>(() => run.Advance(Steady(8), 2));
        Assert.Equal("the controller controller.so reports a failure: overspeed trip", failure.Message);
        Assert.Equal(("the controller controller.so says: starting", 10), (Assert.Single(run.Notes), run.Table.Rows.Count));
        Assert.Empty(run.Warnings);
    }

    [SkippableTheory]
    [InlineData("DLL_ProcName=\"discon\"", "DLL_ProcName = discon is not a symbol")]
    [InlineData("DLL_FileName=\"absent.so\"", "absent.so")]
    [InlineData("DLL_FileName=\"tower.dat\"", "cannot be loaded")]
    public void The_reader_finds_a_library_that_cannot_be_used(string setting, string message)
    {
        Assert.Null(Use("DISCON").Set(ServoDyn, setting).TryRead());
        var problem = Assert.Single(bench.Problems.All);
        Assert.Contains(message, problem.Message);
        Assert.EndsWith(ServoDyn, problem.Where.File);
    }

    [SkippableFact]
    public void A_library_that_lacks_a_symbol_is_refused_before_a_call_needs_it()
    {
        Use("DISCON").Files.Set(ServoDyn, "DLL_FileName", Build("cc", "lacking.c", "void gains(void); void DISCON(void) { gains(); }"));
        Assert.Null(bench.TryRead());
        Assert.Contains("undefined symbol: gains", Assert.Single(bench.Problems.All).Message);
    }

    [SkippableFact]
    public void The_static_variables_of_inline_Cpp_functions_are_private_too()
    {
        const string Source = """
            inline float &calls() { static float count; return count; }
            extern "C" void DISCON(float *swap) { swap[46] = 1000 * ++calls(); }
            """;
        Use("DISCON").Files.Set(ServoDyn, "DLL_FileName", Build("g++", "inline.cpp", Source));
        using TurbineRun first = bench.Run(Steady(8), 0.1), second = bench.Run(Steady(8), 0.1);
        Assert.Equal([1, 11], second["GenTq"]);
    }

    [SkippableTheory]
    [InlineData("gains/absent.in", true)]
    [InlineData("tower.dat", false)]
    [InlineData("unused", false)]
    public void A_missing_input_file_draws_advice(string name, bool isAdvised)
    {
        Use("DISCON").Set(ServoDyn, $"DLL_InFile=\"{name}\"").Read();
        Assert.Equal(isAdvised, bench.Problems.All.Any(problem => problem.IsGuidance && problem.Message.Contains("DLL_InFile = ")));
    }

    private string Build(string compiler, string name, string source)
    {
        Shell.Require(compiler);
        File.WriteAllText(bench.Files[name], source);
        Shell.Run(bench.Files.Folder, compiler, "-shared", "-fPIC", name, "-o", "built.so").AssertSuccess();
        return $"\"{bench.Files["built.so"]}\"";
    }

    private TurbineBench Use(string procedure) => controller.Drive(bench, procedure);
}
