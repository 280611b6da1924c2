using ClusterFarm.Tests.Formats.Farm;
using ClusterFarm.Tests.Hosting.OpenFast;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Hosting.Controllers;

public sealed class SuperControllerTests : IDisposable
{
    // The examples' layout has no super controller.
    private readonly FarmText farm = new FarmText(release: 34).Set("UseSC True", "SC_FileName farm.so", "AbortLevel WARNING", "TStart 0");

    public void Dispose() => farm.Dispose();

    [SkippableFact]
    public void Its_signals_appear_as_channels_and_its_greeting_is_no_warning()
    {
        var outcome = Run([]).AssertSuccess();

        Assert.Contains("note: super controller: in sc_init, the library farm.so says: good morning", outcome.Errors);
        var table = Results.Table(farm.Files["farm.out"]);
        Assert.Equal([0, 1, 2, 3, 4, 5, 6], table["SCGblOt1"]);
        Assert.Equal([0, 2, 4, 6, 8, 10, 12], table["SCT2Ot2"]);
    }

    [SkippableTheory]
    [InlineData("sc_updateStates", "*status = 4, strcpy(text, \"no idea\")", 4, "failed with status 4: no idea")]
    [InlineData("sc_updateStates", "*(volatile int *)0 = 1", 4, "crashed with a bad memory access")]
    [InlineData("sc_init", "exit(0)", 0, "called exit(0)")]
    [InlineData("sc_end", "abort()", 7, "crashed with an abort")]
    public void One_that_fails_or_crashes_is_named_and_the_rows_so_far_are_kept(string procedure, string act, int rows, string words)
    {
        var outcome = Run([$"-DIN=\"{procedure}\"", $"-DDO={act}"]);

        var error = Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error", StringComparison.Ordinal));
        Assert.StartsWith("error: super controller", error);
        Assert.Contains($"in {procedure}, the library farm.so {words}", error);
        Assert.Equal((1, rows), (outcome.ExitCode, rows == 0 ? 0 : Results.Table(farm.Files["farm.out"])["SCGblOt1"].Length));
    }

    [SkippableFact]
    public void One_that_lacks_a_procedure_is_refused()
    {
        var outcome = Run(["-DNO_END"]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("lacks sc_end", outcome.Errors);
    }

    [SkippableFact]
    public void Global_commands_are_refused_for_turbines_in_an_OpenFAST_library_and_earlier_results_stay()
    {
        using var libraries = new StandIns();
        using var example = new ExampleCase();
        StandIns.GiveLayout(example.Turbine, release: 35);
        farm.Set("AbortLevel FATAL", "NX_High 11", "NZ_High 12").Place($"0 0 0 \"{example.Turbine}\" -80 -90 10 16 20 15");
        farm.Files.Write("farm.out", "earlier");

        var outcome = Run([], "--openfast-library", libraries[35]);

        Assert.Contains("SC_FileName has NumSC2CtrlGlob = 1", outcome.Errors);
        Assert.Equal((2, "earlier"), (outcome.ExitCode, File.ReadAllText(farm.Files["farm.out"])));
    }

    internal static string Build(Scratch scratch, params string[] flags)
    {
        Shell.Require("cc");
        Shell.Run(scratch.Folder, ["cc", "-shared", "-fPIC", CompiledController.SourceOf("super_controller.c"), "-o", "farm.so", .. flags])
            .AssertSuccess();
        return scratch["farm.so"];
    }

    private Outcome Run(string[] flags, params string[] options)
    {
        Build(farm.Files, flags);
        farm.Files.Write("turbine.fst", """
            --- ClusterFarm curve turbine ---
            A disk
            100 RotorDiam
            80  HubHt
            0   NacYaw
            0.25 DT
            2   NumSpeeds
            WindSpeed Power Ct
            (m/s) (kW) (-)
            0 0 0.7
            20 3000 0.7

            """);
        var text = farm.Text.Replace("RtVAmbT1, YawErrT2", "SCGblOt1").Replace("WkDfVxT2N03D2", "SCT2Ot2");
        File.WriteAllText(farm.Path, text);
        return Shell.Run(farm.Files.Folder, [Paths.Executable, "farm.fstf", "--threads", "3", .. options]);
    }
}
