using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ClusterFarm.Tests.Rank.Studies;

/// <summary>Lifetime loads, from a turbine whose cycles are known: one of the range 200 U in two seconds.</summary>
public class StudyFatigueTests
{
    [Fact]
    public void Each_wind_does_its_share_of_the_damage_and_a_turbine_at_rest_takes_none()
    {
        using var study = Lone("direction,speed,frequency\n270,10,0.6\n90,20,0.1\n90,30,0.3\n");

        study.Run().AssertSuccess();

        var expected = Math.Pow(0.5 * (0.6 * Math.Pow(2000, 10) + 0.1 * Math.Pow(4000, 10)), 0.1);
        Assert.Equal(expected, study.Column("turbines", "DEL_RootMyb1_kNm")[0], 0.003 * expected);
        Assert.Equal("", study.Table("turbines")[0]["DEL_TwrBsMyt_kNm"]);
    }

    [Fact]
    public void Damage_and_energy_are_integrated_over_a_Weibull_distribution()
    {
        using var study = Lone("direction,frequency,A,k\n270,1,7,2\n");
        study.Options = study.Options with { CutIn = 4, CutOut = 16 };

        study.Run().AssertSuccess();

        var (load, energy) = (Math.Pow(Mean(speed => 0.5 * Math.Pow(200 * speed, 10)), 0.1), 8760e-6 * Mean(speed => 100 * speed));
        Assert.Equal(load, study.Column("turbines", "DEL_RootMyb1_kNm")[0], 0.003 * load);
        Assert.Equal(energy, study.Column("turbines", "energy_GWh")[0], 0.001 * energy);

        static double Mean(Func<double, double> of) => Integrate.OnClosedInterval(speed => of(speed) * Weibull.PDF(2, 7, speed), 4, 16);
    }

    private static SmallStudy Lone(string rose) => new SmallStudy(rose).With(setup => StandInDeck.In(setup) with { Columns = 1 });
}
