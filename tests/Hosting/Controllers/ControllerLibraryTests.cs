using ClusterFarm.Physics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Hosting.Controllers;

/// <summary>A small controller library, compiled once, that keeps its state in static variables as real ones do.</summary>
public sealed class CompiledController : IDisposable
{
    private const string Source = """
        #include <stdio.h>
        #include <string.h>
        static float calls, integral;

        /* Each call raises the pitch by a hundredth of a degree, and the torque follows the integral of the speed. */
        void DISCON(float *swap, int *fail, char *in, char *out, char *message) {
            if (swap[0] < 0) { fclose(fopen(out, "w")); return; }
            integral += swap[19] * swap[2];
            swap[44] = calls++ * 1.7453293e-4f;
            swap[46] = 1e4f + integral;
            swap[47] = 0.01f;
        }

        /* Reports the record whose number is the name of its input file. */
        void ECHO(float *swap, int *fail, char *in, char *out, char *message) {
            int record;
            sscanf(strrchr(in, '/') + 1, "%d", &record);
            swap[119] = swap[record - 1];
        }

        void FAILING(float *swap, int *fail, char *in, char *out, char *message) {
            *fail = swap[1] > 0.995f ? -1 : swap[0] == 0;
            strcpy(message, *fail < 0 ? "overspeed\n  trip" : "starting");
        }

        void LINKED(float *swap, float *all, float *own, float *to, int *fail, char *in, char *out, char *message) {
            swap[46] = all[0] + own[0];
            to[0] += 1;
        }
        """;

    private readonly Scratch scratch = new();
    private readonly Lazy<string> library;

    public CompiledController() => library = new(() =>
    {
        Shell.Run(scratch.Folder, "cc", "-shared", "-fPIC", scratch.Write("controller.c", Source), "-o", "controller.so").AssertSuccess();
        return scratch["controller.so"];
    });

    public string Path
    {
        get
        {
            Shell.Require("cc");
            return library.Value;
        }
    }

    public void Dispose() => scratch.Dispose();
}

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

    [SkippableFact]
    public void A_restored_turbine_rebuilds_the_librarys_state_and_goes_on_to_the_bit()
    {
        using var unbroken = Use("DISCON").Set(ServoDyn, "DLL_DT=0.02 DLL_Ramp=True BPCutoff=2").Run(Gusty(9), 2);
        using var restored = bench.Create();
        new Snapshot(unbroken.Turbine.Sync).Restore(restored.Turbine.Sync);
        Assert.Equal(unbroken.Advance(Gusty(9), 1).Table.Rows[^10..], restored.Advance(Gusty(9), 1).Table.Rows);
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

    [SkippableFact]
    public void The_demanded_yaw_rate_turns_the_nacelle()
    {
        Use("DISCON").Set(ServoDyn, "YCMode=5 TYCOn=1 YawSpr=9e9 YawDamp=2e8").Set(ElastoDyn, "YawDOF=True").Channels(ElastoDyn, "NacYaw");
        using var run = bench.Run(Steady(8), 4);
        Near.Relative(double.RadiansToDegrees(0.03), run["NacYaw", 4], 0.02);
    }

    [SkippableTheory]
    [InlineData(14, "RotPwr", 1e3)]
    [InlineData(20, "GenSpeed", Math.PI / 30)]
    [InlineData(31, "RootMyc2", 1e3)]
    [InlineData(53, "YawBrTAxp", 1)]
    [InlineData(60, "Azimuth", Math.PI / 180)]
    [InlineData(71, "RootMxc3", 1e3)]
    [InlineData(74, "LSSTipMza", 1e3)]
    [InlineData(77, "YawBrMyn", 1e3)]
    [InlineData(83, "NcIMURAys", Math.PI / 180)]
    [InlineData(110, "LSShftFxa", 1e3)]
    public void A_record_of_the_swap_array_holds_what_its_channel_shows(int record, string channel, double unit)
    {
        Use("ECHO").Set(ServoDyn, $"DLL_InFile=\"{record}\" AfCmode=5").Channels(ServoDyn, "BlAirFlC1").Channels(ElastoDyn, channel);
        using var run = bench.Run(Gusty(9), 1);
        Assert.Equal(run[channel, 1] * unit, run["BlAirFlC1", 1], 2e-3 * unit * run[channel].Max(Math.Abs));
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
        Assert.Equal(("the controller controller.so says: starting", 10), (Assert.Single(run.Warnings), run.Table.Rows.Count));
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

    private TurbineBench Use(string procedure)
    {
        bench.Files.Set(ServoDyn, "DLL_FileName", $"\"{controller.Path}\"");
        return bench.Set(ServoDyn, $"PCMode=5 VSContrl=5 Ptch_Cntrl=0 BPCutoff=9999 DLL_ProcName=\"{procedure}\"")
            .Channels(ServoDyn, "BlPitchC1 GenTq");
    }
}
