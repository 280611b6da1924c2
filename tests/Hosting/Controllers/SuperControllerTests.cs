using ClusterFarm.Tests.Hosting.OpenFast;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Hosting.Controllers;

public class SuperControllerTests
{
    // Commands each turbine with its number times the time, all with a count of the updates, and fails after FAIL_AT seconds.
    private const string Source = """
        #include <string.h>
        void sc_init(
            int *n, int *global_inputs, int *inputs, int *gp, int *tp, int *gs, int *ts, int *go, int *to, int *status, char *text) {
            *global_inputs = *inputs = *gp = *tp = *ts = 0; *gs = *go = 1; *to = 2; *status = 0;
        }
        void sc_getInitData() {}
        void sc_updateStates(double *t, int *n, int *ngp, float *gp, int *ntp, float *tp, int *ngi, float *gi, int *ni, float *in,
                             int *ngs, float *gs, int *nts, float *ts, int *status, char *text) {
            gs[0] += 1;
            if (*t > FAIL_AT) { *status = 4; strcpy(text, "out of ideas"); }
        }
        void sc_calcOutputs(double *t, int *n, int *ngp, float *gp, int *ntp, float *tp, int *ngi, float *gi, int *ni, float *in,
                            int *ngs, float *gs, int *nts, float *ts, int *ngo, float *go, int *nto, float *to, int *status, char *text) {
            go[0] = gs[0];
            for (int i = 0; i < *n; i++) to[2 * i + 1] = (i + 1) * *t;
        }
        #ifndef NO_END
        void sc_end(int *status, char *text) {}
        #endif
        """;

    [SkippableFact]
    public void Its_signals_appear_as_channels()
    {
        using var scratch = new Scratch();
        var folder = Stage(scratch, "-DFAIL_AT=99");

        Shell.Run(folder, Paths.Executable, "case.fstf", "--threads", "3").AssertSuccess();

        var table = Results.Table(Path.Combine(folder, "case.out"));
        Assert.Equal([0, 1, 2, 3, 4], table["SCGblOt1"]);
        Assert.Equal([0, 4, 8, 12, 16], table["SCT2Ot2"]);
        Assert.Matches(@"\(user\)\s+\(user\)\s+INVALID", File.ReadAllText(Path.Combine(folder, "case.out")));
    }

    [SkippableTheory]
    [InlineData("-DFAIL_AT=3", 1, "super controller, at t = 4 s: in sc_updateStates, the library farm.so failed with status 4: out of ideas")]
    [InlineData("-DFAIL_AT=99 -DNO_END", 2, "lacks sc_end")]
    public void A_library_that_fails_or_lacks_a_procedure_ends_the_run_with_one_message(string flags, int status, string message)
    {
        using var scratch = new Scratch();

        var outcome = Shell.Run(Stage(scratch, flags), Paths.Executable, "case.fstf", "--threads", "3");

        Assert.Equal(status, outcome.ExitCode);
        Assert.Contains(message, Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error", StringComparison.Ordinal)));
    }

    [SkippableFact]
    public void Global_commands_are_refused_for_turbines_in_an_OpenFAST_library_and_earlier_results_stay()
    {
        using var scratch = new Scratch();
        using var libraries = new StandIns();
        var folder = Stage(scratch, "-DFAIL_AT=99");
        File.WriteAllText(Path.Combine(folder, "case.out"), "earlier");

        var outcome = Shell.Run(folder, Paths.Executable, "case.fstf", "--threads", "3", "--openfast-library", libraries[35]);

        Assert.Equal((2, "earlier"), (outcome.ExitCode, File.ReadAllText(Path.Combine(folder, "case.out"))));
        Assert.StartsWith("error: case.fstf:12: SC_FileName has NumSC2CtrlGlob = 1", outcome.Errors);
    }

    /// <summary>The example's layout has no super controller, so this takes a reference deck of release 3.5.</summary>
    private static string Stage(Scratch scratch, string flags)
    {
        Shell.Require("cc");
        var folder = Shell.Run(scratch.Folder, "python3", Paths.Shared("conformance/check"), "--stage", scratch.Folder, "polar-steady")
            .Output.Trim();
        Shell.Run(folder, ["cc", "-shared", "-fPIC", scratch.Write("farm.c", Source), "-o", "farm.so", .. flags.Split(' ')])
            .AssertSuccess();
        var lines = File.ReadAllLines(Path.Combine(folder, "case.fstf"));
        (lines[5], lines[6], lines[11]) = ("8 TMax", "True UseSC", "\"farm.so\" SC_FileName");
        File.WriteAllLines(Path.Combine(folder, "case.fstf"),
            [.. lines.TakeWhile(line => !line.StartsWith("\"RtAxs", StringComparison.Ordinal)), "\"SCGblOt1, SCT2Ot2, SCT2Ot3\"", "END"]);
        return folder;
    }
}
