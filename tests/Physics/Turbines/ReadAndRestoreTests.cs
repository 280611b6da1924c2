using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Tests.Formats.Output;
using ClusterFarm.Tests.Physics.Turbines.Disks;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Physics.Turbines;

public sealed class ReadAndRestoreTests : IDisposable
{
    private const string Structure = "RotSpeed -RootMyb1 TwrBsMyt NcIMUTAxs Spn1MLyb2 LSSGagMys PtfmTAxi NacYaw";
    private const string Air = "RtAeroCt B2N1Alpha B1N1Clrnc DBEMTau1";
    private static readonly string[] Unlisted =
        ["WindDiskVelX", "AB1N009BEM_k_qs", "AB2N012Toe", "AB3N005UA_Flag", "AB1N010GeomPhi", "B2N007MLxNT"];
    private readonly TurbineBench bench = new TurbineBench().Set(ServoDyn, "PCMode=3");

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(false, "Method=3")]
    [InlineData(true, "Method=2 DT=0.0025")]
    public void Unlisted_channels_read_what_their_columns_would_hold_and_leave_the_run_alone(bool floats, string method)
    {
        Equip(floats).Set(ElastoDyn, method);
        using TurbineRun unread = bench.Run(Gusty(11), 1), read = bench.Create().Start(Gusty(11));
        using var listed = List().Run(Gusty(11), 1);
        var columns = listed.Columns;
        foreach (var time in listed.Times)
        {
            read.Advance(Gusty(11), time > 0 ? listed.Times[1] : 0);
            Assert.All(columns, column => Assert.Equal(listed[column.Name, time], read.Read(column.Name)));
        }

        Assert.All(columns, column => Assert.Equal(column.Unit, $"({read.Machine.FindChannel(column.Name.ToLowerInvariant())!.Unit})"));
        Assert.Equal(unread.Table.Rows, read.Table.Rows);
        Assert.All(["Nonsense", "", "Spn2MLyb1", "Wind2VelX"], name => Assert.Null(read.Machine.FindChannel(name)));
    }

    [Fact]
    public void A_wrong_gauge_or_a_point_outside_the_box_matters_only_to_its_own_channels()
    {
        FormulaWind box = new((_, at) => at.X < -100 ? throw new ModelFailureException("outside") : 8 * Vec3.UnitX);
        using var run = bench.Set(ElastoDyn, "NBlGages=1 BldGagNd=99").Set(Inflow, "WindVxiList=-200")
            .Channels(Inflow, "WindHubVelX").Run(box, 0.2);
        Assert.Equal((8, double.NaN), (run.Read("WindHubVelX"), run.Read("Wind1VelX")));
        Assert.Null(run.Machine.FindChannel("Spn1MLyb1"));
        Assert.Equal(0, bench.Channels(Inflow, "Wind1VelX").Run(box, 0.2)["Wind1VelX", 0.2]);
        Assert.Null(bench.Channels(ElastoDyn, "Spn1MLyb1").TryRead());
    }

    [Theory]
    [InlineData(false, "UA_Mod=3 DBEMT_Mod=2", "NumCrctn=0")]
    [InlineData(false, "UA_Mod=4 BEM_Mod=2 SkewMomCorr=True SectAvg=True", "NumCrctn=1")]
    [InlineData(false, "UA_Mod=0 DBEMT_Mod=0", "ModCoupling=3")]
    [InlineData(true, "UA_Mod=2", "NumCrctn=0")]
    public void An_aeroelastic_turbine_is_restored_in_place_again_and_again(bool floats, string aerodynamics, string coupling)
    {
        Equip(floats).Set(AeroDyn, aerodynamics).Set(Main, coupling).Set(ElastoDyn, "YawDOF=True");
        using var run = List().Create();
        var listed = run.Columns.Where(column => column.Unit != "INVALID").Select(column => column.Name);
        AssertRewinds(run.Machine, run.Table, [.. listed, .. Unlisted], stops: true);
    }

    [Fact]
    public void A_disk_turbine_is_restored_in_place_again_and_again()
    {
        using var run = bench.Disk().Set(ElastoDyn, "YawDOF=True RotSpeed=6").Create();
        AssertRewinds(run.Machine, run.Table, ["ADFx", "GenPwr", "Yaw", "WindHubVelX"], stops: false);
    }

    [Fact]
    public void A_curve_turbine_is_restored_in_place_again_and_again()
    {
        Recording rows = new();
        using CurveTurbine turbine = new(new(80, 70, [new(4, 0, 0.8), new(12, 3e6, 0.6), new(25, 3e6, 0.1)]), rows);
        AssertRewinds(turbine, rows, [.. CurveTurbine.Channels.Select(channel => channel.Name)], stops: true);
    }

    /// <summary>Between restores, the turbine runs on under other commands and in other winds.</summary>
    private static void AssertRewinds(ITurbine turbine, Recording table, string[] names, bool stops)
    {
        var channels = Array.ConvertAll(names, name => turbine.FindChannel(name)!);
        turbine.Start(Gusty(10));
        turbine.Command(new(Yaw: 0.3, PowerLimit: 1.5e6));
        turbine.Advance(137, Gusty(10));
        Snapshot saved = new(turbine.Sync);
        var expected = Future();
        for (var round = 1; round <= 3; round++)
        {
            turbine.Command(new(Yaw: -0.2 * round, PowerLimit: 4e5 * round, Running: !stops || round != 2));
            turbine.Advance(101 * round, Gusty(6 + 3 * round));
            saved.Restore(turbine.Sync);
            Assert.Equal(expected, Future());
        }

        List<double> Future()
        {
            RotorState rotor = new(5, 30);
            turbine.ReadRotor(rotor);
            List<double> values = [.. rotor.ThrustCoefficient, rotor.Axis.Y, .. channels.Select(channel => (double)channel.Read())];
            table.Rows.Clear();
            turbine.Advance(150, Gusty(10));
            return [.. values, .. table.Rows.SelectMany(row => row)];
        }
    }

    private TurbineBench Equip(bool floats) =>
        (floats ? bench.Floating() : bench).Set(ElastoDyn, "NBlGages=1 BldGagNd=5").Set(AeroDyn, "NBlOuts=1 BlOutNd=12");

    private TurbineBench List() =>
        bench.Channels(Inflow, "Wind1VelX WindHubVelY WindDiskVelZ").Channels(ElastoDyn, Structure).Channels(AeroDyn, Air);
}
