using ClusterFarm.Studio.Setup;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

public class CalibratedPhysicsTests
{
    private static readonly string[] Calibrated = ["--physics", "calibrated"];

    [Fact]
    public void A_restart_on_other_ranks_gives_the_same_bytes_with_blockage_and_added_turbulence()
    {
        using ExampleCase whole = Farm(), broken = Farm().Set("TMax", 50).Set("ChkptTime", 42);

        whole.Run(["--threads", "1", .. Calibrated]).AssertSuccess();
        broken.Run(["--threads", "5", .. Calibrated]).AssertSuccess();
        var refused = broken.Set("TMax", 60).Run("--restart");
        var restarted = broken.Run(["--threads", "2", "--restart", .. Calibrated]).AssertSuccess();

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("add --physics calibrated", refused.Errors);
        Assert.Contains("checkpoint at t = 42 s", restarted.Output);
        Assert.Equal(Results.Take(whole.Folder), Results.Take(broken.Folder));

        static ExampleCase Farm() => SmallFarm.Create().AddTurbulence().Set("TMax", 60).Set("WrDisDT", 20)
            .Edit("case.fstf", deck => deck.Append("Calibrated_Blockage", "1", "on"));
    }

    [Fact]
    public void The_option_overrules_the_deck_and_what_the_deck_set_for_other_wakes_is_named()
    {
        using ExampleCase plain = Short(), stated = Short().Edit("case.fstf", deck => deck.Append("WakePhysics", "Calibrated", "ours"));
        plain.Run().AssertSuccess();
        stated.Run("--physics", "fastfarm").AssertSuccess();
        var fastFarm = Results.Take(plain.Folder);
        Assert.Equal(fastFarm, Results.Take(stated.Folder));

        var asked = plain.Run(Calibrated).AssertSuccess();
        stated.Run().AssertSuccess();

        var calibrated = Results.Take(plain.Folder);
        Assert.Equal(calibrated, Results.Take(stated.Folder));
        Assert.NotEqual(fastFarm, calibrated);
        Assert.Contains("C_NearWake", asked.Errors);

        static ExampleCase Short() => SmallFarm.Create().Place((0, 0)).Set("TMax", 12).Set("NOutDisWindXY", 0).Set("C_NearWake", 2);
    }

    [Fact]
    public void A_yawed_curve_turbine_keeps_the_squared_cosine_of_its_power_and_the_report_knows_the_longer_wakes()
    {
        using var scratch = new Scratch();
        scratch.Write("layout.csv", "x,y,yaw\n0,400,-30\n2400,0,0\n0,0,0\n");
        scratch.Write("curves.csv", "wind,power (kW),Ct\n" + string.Concat(Enumerable.Range(3, 9).Select(v => $"{v},{v * v * v},0.8\n")));
        string[] farm = ["--layout", "layout.csv", "--turbine", "curves.csv", "--diameter", "80", "--hub-height", "70"];
        Shell.Run(scratch.Folder, [Paths.Executable, "init", ".", "--ti", "0", "--shear", "0", "--coarsen", "4", .. farm]).AssertSuccess();

        Shell.Run(scratch.Folder, [Paths.Executable, "case.fstf", "--threads", "1", .. Calibrated]).AssertSuccess();
        var report = Shell.Run(scratch.Folder, Paths.Executable, "report", "case.fstf").AssertSuccess();

        // The table is linear between its rows, which is up to 1.4 % above the cube.
        Assert.InRange(Results.Table(scratch["case.T1.out"])["GenPwr"][^1] / (512 * 0.75), 1, 1.014);
        Assert.InRange(Results.Table(scratch["case.T2.out"])["GenPwr"][^1], 256, 511);
        Assert.DoesNotContain("wakes end", report.Errors);
    }

    [Theory]
    [InlineData("WakePhysics", "best", "must be fastfarm or calibrated")]
    [InlineData("Calibrated_BuildUp", "-1", "Calibrated_BuildUp = -1")]
    [InlineData("Calibrated_BiuldUp", "1", "Calibrated_BiuldUp is no constant")]
    public void A_bad_line_is_refused(string keyword, string value, string message)
    {
        using var farm = new ExampleCase().Edit("case.fstf", deck => deck.Append(keyword, value, "bad"));

        var outcome = farm.Run(Calibrated);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void Added_turbulence_shakes_the_blades_in_a_wake_and_leaves_the_wake_where_it_was()
    {
        using var scratch = new Scratch();
        string[] init = ["--physics", "calibrated", "--rows", "1", "--spacing", "4", "--ti", "0.04", "--coarsen", "2", "--no-slices"];
        Shell.Run(scratch.Folder, [Paths.Executable, "init", ".", "--tmax", "240", .. init]).AssertSuccess();

        var (with, without) = (Run(2), Run(0));

        Assert.Equal(without.Free, with.Free);
        Assert.Equal(without.Path, with.Path);
        Assert.True(with.Waked > 1.5 * without.Waked, $"{with.Waked} against {without.Waked} kNm");

        (double Free, double Waked, double[] Path) Run(int added)
        {
            var deck = scratch["case.fstf"];
            var text = new DeckTemplate(File.ReadAllText(deck)).Set("WAT", added).Set("OutDist", 400).Channels("WkPosYT1D1");
            File.WriteAllText(deck, text.ToString());
            Shell.Run(scratch.Folder, Paths.Executable, "case.fstf", "--threads", "1").AssertSuccess();
            return (Swing(1), Swing(2), Results.Table(scratch["case.out"])["WkPosYT1D1"]);
        }

        // The distance that the root's moment travels once the wake has arrived, which fatigue grows with.
        double Swing(int turbine)
        {
            var moment = Results.Table(scratch[$"case.T{turbine}.out"])["RootMyb1"];
            return moment.Zip(moment.Skip(1), (a, b) => Math.Abs(a - b)).Skip(moment.Length / 2).Sum();
        }
    }
}
