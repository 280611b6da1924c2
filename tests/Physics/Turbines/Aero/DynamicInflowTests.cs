using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Physics.Turbines.Aero;

public class DynamicInflowTests
{
    // FAST.Farm 5.0.0's flapwise root moment (kN·m) on the same decks, each second from 2 to 6 s. Ours differ by one last digit at most.
    [Theory]
    [InlineData(3, "False", new double[] { 5498, 5140, 5121, 5445, 5191 })]
    [InlineData(2, "True", new double[] { 5487, 5243, 5238, 5426, 5129 })]
    public void A_blade_that_turns_through_shear_has_the_loads_of_FAST_Farm_5(int model, string sectors, double[] expected)
    {
        using var example = new ExampleCase().Set("TMax", 6).Set("NOutDisWindXY", 0).Set("ServoDyn.dat", "PCMode", 0)
            .Set("AeroDyn.dat", "DBEMT_Mod", model).Set("AeroDyn.dat", "SectAvg", sectors);
        example.Run("--threads", "1").AssertSuccess();
        var moments = Results.Table(example["case.T1.out"])["RootMyb1"];
        Assert.All(expected.Index(), at => Assert.Equal(at.Item, moments[20 + 10 * at.Index], 2.0));
    }
}
