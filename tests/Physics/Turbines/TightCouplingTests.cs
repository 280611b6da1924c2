using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Physics.Turbines;

public class TightCouplingTests
{
    [Fact]
    public void A_nacelle_that_starts_at_its_neutral_yaw_has_no_yaw_moment()
    {
        using var example = new ExampleCase().Place((0, 0)).Set("TMax", 2).Channels("case.fstf", "RtVRelT1")
            .Set("turbine.fst", "ModCoupling", 3).Set("ElastoDyn.dat", "YawDOF", "True")
            .Set("ElastoDyn.dat", "NacYaw", 20).Set("ServoDyn.dat", "YawNeut", 20);
        example.Run("--threads", "1").AssertSuccess();
        Assert.Equal(0, Results.Table(example["case.T1.out"])["YawBrMzp"][0], 1.0);
    }
}
