using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

public class FarmOutputTests
{
    [Fact]
    public void The_example_shows_a_wake_and_reports_its_progress_and_phases()
    {
        using var example = new ExampleCase();

        var output = example.Run().AssertSuccess().Output;

        var farm = Results.Table(example["case.out"]);
        Assert.InRange(farm["RtVRelT2"][^1] / farm["RtVRelT1"][^1], 0.5, 0.85);
        Assert.InRange(Results.Table(example["case.T2.out"])["GenPwr"][^1] / Results.Table(example["case.T1.out"])["GenPwr"][^1], 0.1, 0.7);
        Assert.Matches(@"t = 150 s of 300 s \(50 %\), about \d+:\d\d:\d\d left\n", output);
        Assert.Matches(@"max/mean\n(.*\n)*turbines +\d", output);
    }

    [Fact]
    public void Slices_volumes_and_probes_show_one_and_the_same_field()
    {
        // Node (20, 15, 4) of the grid, in two wakes.
        using var farm = SmallFarm.Create().Set("WrDisWind", "True").Set("OutDisWindZ", 82.5).Set("NOutDisWindYZ", 1)
            .Set("OutDisWindX", 270)
            .Set("NOutDisWindXZ", 1).Set("OutDisWindY", -20).Set("WindVelX", 270).Set("WindVelY", -20).Set("WindVelZ", 82.5);

        farm.Run("--threads", "3").AssertSuccess();

        double[][] Wind(string field) => Results.Field(Directory.GetFiles(farm["vtk_ff"], $"case.{field}.*1.vtk").Single()).Wind;
        var (volume, table) = (Wind("Low.Dis"), Results.Table(farm["case.out"]));
        Assert.Equal(volume.Skip(4 * 41 * 33).Take(41 * 33), Wind("Low.DisXY001"));
        Assert.Equal(volume.Where((_, node) => node % 41 == 20), Wind("Low.DisYZ001"));
        Assert.Equal(volume.Where((_, node) => node / 41 % 33 == 15), Wind("Low.DisXZ001"));
        Assert.Equal(table["W1VDisX"][^1], volume[(4 * 33 + 15) * 41 + 20][0], 0.0051);
        Assert.True(table["W1VDisX"][^1] < table["W1VAmbX"][^1] - 1);

        // The first turbine's box leaves its own wake out, and the second's holds the first's.
        Assert.True(Wind("HighT1.Dis").Skip(17 * 31 * 31).Take(31 * 31).Min(node => node[0]) > 9);
        Assert.True(Wind("HighT2.Dis").Skip(17 * 31 * 31).Take(31 * 31).Min(node => node[0]) < 8);
    }

    [Fact]
    public void Channels_exist_for_any_turbine_start_at_TStart_and_can_be_negated()
    {
        using var farm = SmallFarm.Create().Place([.. Enumerable.Range(0, 12).Select(at => (40.0 * at, at % 2 == 0 ? -150.0 : 150))])
            .Set("TMax", 6).Set("TStart", 3).Channels("case.fstf", "RtPosYT12, -RtPosYT11, RtPosYT13, NoSuchChannel");

        var outcome = farm.Run("--threads", "4").AssertSuccess();

        var table = Results.Table(farm["case.out"]);
        Assert.Equal([4, 6], table["Time"]);
        Assert.Equal([150, 150, 0], [Math.Round(table["RtPosYT12"][0]), Math.Round(table["-RtPosYT11"][0]), table["RtPosYT13"][0]]);
        Assert.Single(outcome.Errors.Split('\n'), line => line.Contains("NoSuchChannel", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1, 6)]
    [InlineData(2, 8)]
    public void Plane_files_hold_the_deficit_and_the_viscosity(int wakeModel, int fields)
    {
        using var farm = SmallFarm.Create(wakeModel).Place((0, 0)).Set("DT_Low", 0.5).Set("TMax", 2).Set("OutAllPlanes", "True");

        farm.Run().AssertSuccess();

        Assert.Equal(3 + 4 + 5 + 6, Directory.GetFiles(farm["vtk_ff_planes"]).Length);
        var grids = File.ReadAllText(farm["vtk_ff_planes/case.WT1.PlaneAtTime_000000200_Plane_0001.vtk"]).Split("SCALARS")[1..]
            .Select(grid => grid.Split('\n', StringSplitOptions.RemoveEmptyEntries)[2..].Select(double.Parse).ToList()).ToList();
        Assert.Equal(fields, grids.Count);
        Assert.InRange(grids[0].Min(), -7, -2);
        Assert.Equal(grids[3].Max() + wakeModel * grids[4].Max(), grids[5].Max(), 1e-4);
    }

    [Fact]
    public void A_curled_run_far_beyond_the_guidance_s_step_stays_close_and_says_once_that_it_sub_steps()
    {
        (double[] Speed, string Errors) Run(double step)
        {
            using var farm = SmallFarm.Create(2).Place((0, 0), (450, -40)).Set("TMax", 120).Set("DT_Low", step).Set("k_vCurl", 8)
                .Set("NOutDisWindXY", 0).Set("InflowWind.dat", "WindType", 1).Set("ElastoDyn.dat", "NacYaw", 25)
                    .Set("ServoDyn.dat", "YawNeut", 25);
            var errors = farm.Run("--threads", "2").AssertSuccess().Errors;
            return (Results.Table(farm["case.out"])["RtVRelT2"], errors);
        }

        var (resolved, coarse) = (Run(0.5), Run(2.5));

        Assert.Single(coarse.Errors.Split('\n'), line => line.Contains("sub-steps", StringComparison.Ordinal));
        Assert.True(resolved.Speed[^1] < 0.92 * resolved.Speed[0]);
        Assert.Equal(resolved.Speed[^20..].Average(), coarse.Speed[^4..].Average(), 0.08);
    }
}
