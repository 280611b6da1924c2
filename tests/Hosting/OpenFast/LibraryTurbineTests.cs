using ClusterFarm.Formats;
using ClusterFarm.Formats.Output;
using ClusterFarm.Formats.Turbines.Library;
using ClusterFarm.Hosting.OpenFast;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Hosting.OpenFast;

public sealed class LibraryTurbineTests(StandIns libraries) : IClassFixture<StandIns>, IDisposable
{
    private const string Option = "--openfast-library";

    private readonly ExampleCase farm =
        new ExampleCase().Set("TMax", 4).Set("NOutDisWindXY", 0).Set("Mod_WaveField", 2).Set("turbine.fst", "DT", 0.05);

    public void Dispose() => farm.Dispose();

    [SkippableTheory]
    [InlineData(35)]
    [InlineData(50)]
    public void Each_node_gets_its_wind_and_the_wake_gets_the_rotor(int release)
    {
        farm.Set("AeroDyn.dat", "TwrPotent", 0);
        var link = release == 35 ? new SuperControllerLink(0, 2, 1) : null;
        var (problems, rotor) = (new Problems(), new RotorState(5, 30));
        var library = OpenFastLibraryFile.Open(Use(release), [Paths.Executable, LibraryWorker.Argument]);
        var deck = new LibraryTurbineDeck(new(farm.Turbine, default, new(5, 0), problems), library);
        var wind = new FormulaWind((time, point) => new(time + 0.1 * point.Z, 0, 0));
        using (var turbine = deck.Create(new(3, new(500, 0, 0), farm["case.T3"], 1, null!, Assert.Fail) { SuperController = link }))
        {
            turbine.Start(wind);
            turbine.ReadRotor(rotor);
            Assert.Equal(9, rotor.RelativeSpeed, 1e-4);
            link?.Commands[0] = 4.5f;
            turbine.Advance(13, wind);
            var hubWind = turbine.FindChannel("HUBWIND")!;
            Assert.Equal(("m/s", 9.65f, null), (hubWind.Unit, hubWind.Read(), turbine.FindChannel("GenPwr")));
            Assert.Contains("takes no commands", turbine.Refusal(new() { Yaw = 0.1 }));
            turbine.Advance(7, wind);
            Assert.Equal(10, hubWind.Read());
            turbine.ReadRotor(rotor);
        }

        Assert.Empty(problems.All);
        Assert.Contains("The stand-in has ended after 20 steps.", File.ReadAllText(farm["case.T3.log"]));
        var table = TableFile.Read(farm["case.T3.out"]);
        float Last(string name) => table.Find(name)![^1];
        Assert.Equal((1, 10, 10, 9.75f), (table.Times[^1], Last("HubWind"), Last("NacelleWind"), Last("TowerWind")));
        Assert.Equal((link is null ? 0 : 4.5f, 10), (Last("Command"), link?.Measurements[0] ?? 10));

        // A step's delay in the tip's position would be 0.26 m/s.
        Assert.Equal(1 + 0.1 * Last("TipHeight"), Last("TipWind"), 0.02);
        Assert.Equal((new(1, 0, 0), new(-5, 0, 90)), (rotor.Axis, rotor.Hub));
        Assert.Equal(126, rotor.Diameter, 1e-4);
        Assert.Equal(10, rotor.RelativeSpeed, 1e-4);
        Assert.All(rotor.ThrustCoefficient[1..7], coefficient => Assert.Equal(0.75, coefficient, 0.005));
        Assert.All(rotor.TorqueCoefficient[2..7], coefficient => Assert.Equal(0.1, coefficient, 0.002));
    }

    [SkippableTheory]
    [InlineData(35)]
    [InlineData(50)]
    public void A_tower_without_drag_gets_no_force_points_and_still_its_wind(int release)
    {
        farm.Set("AeroDyn.dat", "TwrAero", "False").Set("ElastoDyn.dat", "OverHang", -5).Set("ElastoDyn.dat", "Twr2Shft", 2.5)
            .Set("ElastoDyn.dat", "ShftTilt", 0).Edit("turbine.fst", deck => deck.Title("no tower drag"));

        var table = Start(release, point => point.X + 0.1 * point.Z);

        Assert.Equal(0.1 * 87.5, table.Find("TowerWind")![0], 1e-4);
    }

    [SkippableFact]
    public void The_rotor_averaged_wind_includes_the_flow_round_the_tower()
    {
        farm.Place((0, 0)).Channels("case.fstf", "RtVRelT1");
        float[] Speeds(int potential)
        {
            farm.Set("AeroDyn.dat", "TwrPotent", potential).Run(Option, libraries[50]).AssertSuccess();
            return TableFile.Read(farm["case.out"]).Find("RtVRelT1")!;
        }

        // At t = 0 two blades point 60 degrees from straight down, 5 m upwind. The flow round a cylinder gives their nodes' share.
        var (free, bent) = (Speeds(0)[0], Speeds(1)[0]);
        var share = Enumerable.Range(1, 15).Select(node => 4.2 * node).Sum(radius =>
        {
            var (side, tower) = (0.75 * radius * radius, 3.1 - 1.1 * (90 - radius / 2) / 87.5);
            return tower * tower * (side - 25) / Math.Pow(side + 25, 2);
        });
        Assert.Equal(free * 2 * share / 48, bent - free, 0.005);
    }

    [SkippableFact]
    public void The_first_wind_is_that_of_the_places_where_the_deck_puts_the_nodes()
    {
        farm.Set("ElastoDyn.dat", "Azimuth", 180 / Math.PI).Set("ElastoDyn.dat", "PtfmHeave", 20);

        var table = Start(50, point => 0.1 * point.Z);

        Assert.Equal(0.1 * (110 + 63 * Math.Cos(1)), table.Find("TipWind")![0], 1e-3);
        Assert.Equal((11, 10.75f), (table.Find("HubWind")![0], table.Find("TowerWind")![0]));
    }

    [SkippableFact]
    public void A_farm_gives_the_same_wakes_on_any_number_of_threads_and_leaves_the_decks_alone()
    {
        var deck = File.ReadAllText(farm.Turbine);
        farm.Set("TMax", 60).Channels("case.fstf", "WkDfVxT1N02D1, RtVRelT2").Run(Option, libraries[50], "--threads", "1").AssertSuccess();
        var single = File.ReadAllText(farm["case.out"]);
        Assert.DoesNotContain("stand-in", farm.Run(Option, libraries[50], "--threads", "3").AssertSuccess().All);
        Assert.Equal((single, deck), (File.ReadAllText(farm["case.out"]), File.ReadAllText(farm.Turbine)));
        Assert.InRange(TableFile.Read(farm["case.out"]).Find("WkDfVxT1N02D1")![^1], -4.5, -2.5);
        Assert.Equal(["case.T2.log", "case.T2.out"], Directory.GetFiles(farm.Folder, "case.T2*").Select(Path.GetFileName).Order());
    }

    [SkippableTheory]
    [InlineData(35, "warn", 0, 81, "OpenFAST warns: An odd channel.")]
    [InlineData(50, "warn", 0, 81, "OpenFAST warns: An odd channel.")]
    [InlineData(50, "reject", 2, 0, "turbine.fst: OpenFAST failed: An odd channel.")]
    [InlineData(50, "fail", 1, 6, "turbine 1, near t = 0 s: OpenFAST failed: Tower strike.")]
    [InlineData(50, "stop", 1, 6, "turbine 1, near t = 0 s: OpenFAST, or its controller mine.so, called exit")]
    [InlineData(50, "crash", 1, 6, "turbine 1, near t = 0 s: OpenFAST, or its controller mine.so, crashed with a bad memory access")]
    public void What_the_library_reports_reaches_the_user(int release, string behaviour, int status, int rows, string message)
    {
        farm.Set("ServoDyn.dat", "PCMode", 5).Set("ServoDyn.dat", "DLL_FileName", "\"mine.so\"");
        var outcome = farm.Place((0, 0)).Channels("case.fstf", "RtVRelT1").Edit("turbine.fst", deck => deck.Title(behaviour))
            .Run(Option, Use(release), "--threads", "1");
        Assert.Contains(message, outcome.All);
        Assert.Equal((status, rows), (outcome.ExitCode, TableFile.Read(farm["case.T1.out"]).Times.Length));
    }

    [SkippableTheory]
    [InlineData("turbine.fst", "CompHydro", 1, "Mod_WaveField = 2 cannot work with --openfast-library")]
    [InlineData("case.fstf", "Mod_SharedMooring", 3, "Mod_SharedMooring = 3 cannot work with --openfast-library")]
    [InlineData("turbine.fst", "CompAero", 1, "CompAero = 1 cannot run in --openfast-library")]
    [InlineData("AeroDyn.dat", "Wake_Mod", 3, "Wake_Mod = 3 asks for OLAF")]
    public void What_the_library_cannot_do_is_refused_by_name(string file, string keyword, int value, string message) =>
        AssertRefused(farm.Set("SharedMoorFile", "InflowWind.dat").Set(file, keyword, value).Run(Option, libraries[50]), message);

    [SkippableFact]
    public void Check_lets_the_library_read_the_files_and_leaves_nothing_behind()
    {
        Outcome Check() => Shell.Run(farm.Folder, Paths.Executable, "check", "case.fstf", Option, libraries[50]);
        var files = Directory.GetFiles(farm.Folder);
        Check().AssertSuccess();
        farm.Edit("turbine.fst", deck => deck.Title("reject"));
        var outcome = Check();
        Assert.Contains("turbine.fst: OpenFAST failed: An odd channel.", outcome.All);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal(files, Directory.GetFiles(farm.Folder));
    }

    [SkippableFact]
    public void A_lidar_is_refused_where_a_controller_would_read_it() => AssertRefused(
        farm.Set("ServoDyn.dat", "PCMode", 5).Set("../generic-5mw/InflowWind.dat", "SensorType", 1).Run(Option, libraries[50]),
        "SensorType = 1");

    [SkippableFact]
    public void Checkpoints_are_skipped_with_a_warning_and_a_restart_is_refused()
    {
        Assert.Contains("ChkptTime = 2 gives no checkpoints", farm.Set("ChkptTime", 2).Run(Option, libraries[50]).AssertSuccess().All);
        AssertRefused(farm.Run(Option, libraries[50], "--restart"), "--restart cannot work: turbines in --openfast-library");
    }

    [SkippableFact]
    public void A_wrong_library_is_refused_with_the_reason()
    {
        Shell.Require("gcc");
        Shell.Run(farm.Folder, "gcc", "-shared", "-x", "c", "/dev/null", "-o", "empty.so").AssertSuccess();
        AssertRefused(farm.Run(Option, "absent.so"), "absent.so: there is no such file");
        AssertRefused(farm.Run(Option, "case.fstf"), "case.fstf: this file cannot be loaded (");
        AssertRefused(farm.Run(Option, "empty.so"), "empty.so: this library has no routine FAST_ExtInfw_Init");
        AssertRefused(farm.Run(Option, libraries[40]), "this is release 4.0");
        AssertRefused(farm.Run(Option, libraries[35]), "turbine.fst: this file is for OpenFAST 5.0, but");
        AssertRefused(farm.Run(Option, libraries[41]), "41.so is 4.1 or 4.2");
        Use(41);
        AssertRefused(farm.Run(Option, libraries[50]), "turbine.fst: this file is for OpenFAST 4.0 to 4.2, but");
    }

    [SkippableFact]
    public void A_model_that_is_refused_names_the_option_that_runs_it()
    {
        AssertRefused(farm.Set("turbine.fst", "CompIce", 1).Run(), Option);
        farm.Run(Option, libraries[50]).AssertSuccess();
    }

    private static void AssertRefused(Outcome outcome, string message)
    {
        Assert.Contains(message, outcome.Errors);
        Assert.Equal((2, 1), (outcome.ExitCode, outcome.Errors.Split("error: ").Length - 1));
    }

    /// <summary>The stand-in's table after its first solution, in a wind along X.</summary>
    private TableFile Start(int release, Func<Vec3, double> speed)
    {
        var library = OpenFastLibraryFile.Open(Use(release), [Paths.Executable, LibraryWorker.Argument]);
        var deck = new LibraryTurbineDeck(new(farm.Turbine, default, new(5, 0), new()), library);
        using (var turbine = deck.Create(new(1, default, farm["case.T1"], 1, null!, Assert.Fail)))
        {
            turbine.Start(new FormulaWind((_, point) => new(speed(point), 0, 0)));
        }

        return TableFile.Read(farm["case.T1.out"]);
    }

    // Gives the turbine's main file the layout of the library's release.
    private string Use(int release)
    {
        StandIns.GiveLayout(farm.Turbine, release);
        return libraries[release];
    }
}
