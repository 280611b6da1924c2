using ClusterFarm.Studio.Report;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace ClusterFarm.Tests.Rank.Studies;

/// <summary>What a study finds.</summary>
public class StudyEnergyTests
{
    private const string Sector = "direction,frequency,A,k\n270,1,9,2.1\n";

    [Fact]
    public void A_lone_turbines_energy_is_the_integral_of_its_curve_over_the_Weibull_distribution()
    {
        using var study = new SmallStudy(Sector).With(setup => setup with { Columns = 1, Intensity = 0 });
        double[][] points =
            [.. File.ReadLines(study["curves.csv"]).Skip(1).Select(line => Array.ConvertAll(line.Split(','), double.Parse))];
        var curve = LinearSpline.Interpolate(points.Select(point => point[0]), points.Select(point => point[1]));
        var expected = 8760e-6 * Integrate.OnClosedInterval(speed => curve.Interpolate(speed) * Weibull.PDF(2.1, 9, speed), 3, 25);

        study.Run().AssertSuccess();

        Assert.True(File.ReadAllBytes(study["out/study.turbines.csv"]).AsSpan().StartsWith("turbine,name,energy_GWh,gross_GWh,"u8));
        Assert.Equal(expected, Assert.Single(study.Column("turbines", "energy_GWh")), 0.001 * expected);
        Assert.Equal(study.Column("turbines", "gross_GWh"), study.Column("turbines", "energy_GWh"));
    }

    [Fact]
    public void A_table_of_winds_weights_the_powers_of_its_cases_and_runs_none_where_nothing_turns()
    {
        using var study = new SmallStudy("direction,speed,frequency\n270,7,0.4\n270,11,0.2\n270,1,0.1\n270,30,0.1\n0,9,0.2\n")
            .With(setup => setup with { Intensity = 0, Shear = 0 });

        study.Run().AssertSuccess();

        Assert.Equal(["d0-u9-s1", "d270-u7-s1", "d270-u11-s1"], study.Table("cases").Select(row => row["case"]));
        var expected = 8760e-6 * study.Column("cases", "T2_power_kW").Zip([0.2, 0.4, 0.2], (power, share) => power * share).Sum();
        Assert.Equal(expected, study.Column("turbines", "energy_GWh")[1], 1e-5 * expected);
        Assert.Equal(0, study.Column("directions", "wake_loss_percent")[0]);
        Assert.InRange(study.Column("directions", "wake_loss_percent")[1], 20, 70);
    }

    [Fact]
    public void Four_speeds_give_the_wake_loss_of_many()
    {
        using var study = new SmallStudy(Sector);
        study.Options = study.Options with { Seeds = 1 };
        study.Run().AssertSuccess();
        var few = study.Column("directions", "wake_loss_percent")[0];

        study.Options = study.Options with { Speeds = 16 };
        study.Run().AssertSuccess();

        var many = study.Column("directions", "wake_loss_percent")[0];
        Assert.InRange(study.Table("cases").Count, 14, 16);
        Assert.Equal(many, few, 0.02 * many);
    }

    [Fact]
    public void The_roses_own_intensity_is_simulated_and_the_seeds_give_the_standard_error()
    {
        using var study = new SmallStudy("direction,speed,frequency,ti\n270,8,0.5,0.04\n90,8,0.5,0.14\n");

        study.Run().AssertSuccess();

        Assert.Equal([0.14, 0.14, 0.04, 0.04], study.Column("cases", "ti"));
        var losses = study.Column("directions", "wake_loss_percent");
        Assert.True(losses[1] > losses[0] + 3, $"{losses[1]} % in calm air, and {losses[0]} % in rough air");

        // The standard error of two values is their distance from their mean.
        var (mean, error) = (study.Column("turbines", "energy_GWh")[1], study.Column("turbines", "energy_error_GWh")[1]);
        study.Options = study.Options with { Seeds = 1 };
        study.Run().AssertSuccess();
        Assert.True(error > 0);
        Assert.Equal(Math.Abs(study.Column("turbines", "energy_GWh")[1] - mean), error, 1e-7);
        Assert.Equal("", study.Table("turbines")[1]["energy_error_GWh"]);
    }

    [Fact]
    public void Steering_a_row_of_three_gains_on_unseen_seeds_and_is_zero_where_no_wake_hits()
    {
        using var study = new SmallStudy().With(setup => setup with { Intensity = 0.06 });
        study.Options = study.Options with { OptimizesYaw = true };

        study.Run(ranks: 2).AssertSuccess();

        var offsets = study.Column("yaw", "yaw_deg");
        Assert.Equal([0, 0, 0], offsets[..3]);
        Assert.InRange(Math.Abs(offsets[3]), 10, 25);
        Assert.Equal(0, offsets[5]);
        Assert.Equal(["2", "3", "4"], study.Table("cases").Where(row => row["steered"] == "1").Select(row => row["seed"]));
        Assert.True(study.Column("yaw", "farm_gain_percent")[3] > 4.3 * study.Column("yaw", "farm_gain_error_percent")[3]);
        Assert.True(study.Column("turbines", "steering_gain_GWh") is [< 0, _, _] and var gains && gains.Sum() > 0);

        var (row, table) = study.RunAsDeck("d270-u8-s3-yaw", turbine: 2);
        Assert.Equal(double.Parse(row["T2_power_kW"]), table.Find("GenPwr")!.Average(power => (double)power), 0.01);
    }

    [Fact]
    public void A_case_of_turbines_with_blades_gives_the_same_power_and_fatigue_as_an_ordinary_deck()
    {
        using var study = new SmallStudy("direction,speed,frequency\n270,12,1\n").With(setup =>
            setup with { Columns = 2, Spacing = 2, Turbine = null, Diameter = null, HubHeight = null, Duration = 60, Physics = default });
        study.Options = study.Options with { Seeds = 1 };

        study.Run(ranks: 2, ranksPerCase: 2).AssertSuccess();

        var (row, table) = study.RunAsDeck("d270-u12-s1", turbine: 2);
        var (power, load) = (double.Parse(row["T2_power_kW"]), study.Column("turbines", "DEL_RootMyb1_kNm")[1]);
        Assert.Equal(power, table.Find("GenPwr")!.Average(), 1e-3 * power);
        Assert.Equal(load, Rainflow.EquivalentLoad(table.Find("RootMyb1"), table.Times[^1] - table.Times[0], 10), 1e-3 * load);
        Assert.Equal(5000 * 8760e-6, study.Column("turbines", "gross_GWh")[0], 0.5);
        Assert.NotEqual(load, study.Column("turbines", "DEL_RootMyb1_free_kNm")[1]);
    }
}
