using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Rank;

public class RankCountTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void Every_output_is_byte_identical_on_1_2_5_and_16_ranks(int wakeModel, bool addsTurbulence)
    {
        using var farm = SmallFarm.Create(wakeModel).Set("WrDisWind", "True")
            .Set("NOutDisWindYZ", 2).Set("OutDisWindX", "283, 670").Set("NOutDisWindXZ", 1).Set("OutDisWindY", -7)
            .Channels("case.fstf", "WkPosYT1D2, WkVelXT1D2, WkVelZT2D1, WkDfVxT3N02D1, EddVisT2N02D2, TIAmbT3, RtVRelT3, W1VAmbY, W1VDisX");
        if (addsTurbulence)
        {
            farm.AddTurbulence();
        }

        farm.Run("--threads", "1").AssertSuccess();
        var single = Results.Take(farm.Folder);

        Assert.Equal(4 + 2 * 8, single.Count);
        foreach (var ranks in (string[])["2", "5", "16"])
        {
            farm.Run("--threads", ranks).AssertSuccess();
            Assert.Equal(single, Results.Take(farm.Folder));
        }

        Assert.Equal(13, Results.PerRank(farm.Folder, "turbines").Count(turbines => turbines == 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Results_agree_with_all_vector_instructions_switched_off(int wakeModel)
    {
        using var farm = SmallFarm.Create(wakeModel).AddTurbulence().Place((0, 0), (60, 40)).Set("TMax", 12).Set("NOutDisWindXY", 0)
            .Channels("case.fstf", "RtVRelT2, WkVelXT1D1, WkDfVxT1N02D1, TIAmbT2");
        farm.Run().AssertSuccess();
        var vector = Results.Table(farm["case.out"]);

        Shell.Run(farm.Folder, "env", "DOTNET_EnableHWIntrinsic=0", Paths.Executable, "case.fstf").AssertSuccess();

        var scalar = Results.Table(farm["case.out"]);
        Assert.All(vector, column => Assert.NotEqual(0, column.Value[^1]));
        Assert.All(vector, column => Assert.Equal(column.Value[^1], scalar[column.Key][^1], 1e-4));
    }

    [Fact]
    public void Ranks_beyond_the_number_of_cells_are_no_harm()
    {
        using var farm = SmallFarm.Create().Set("TMax", 10).Set("WrDisDT", 10)
            .Set("NX_Low", 4).Set("NY_Low", 3).Set("dX_Low", 260).Set("dY_Low", 320);
        farm.Run("--threads", "1").AssertSuccess();
        var single = Results.Take(farm.Folder);

        farm.Run("--threads", "11").AssertSuccess();

        Assert.Contains(0, Results.PerRank(farm.Folder, "cells"));
        Assert.Equal(single, Results.Take(farm.Folder));
    }

    /// <summary>
    /// Among several ranks, a pool or a list grows when more messages are in flight or more volumes reach a rank than ever before. In 200
    /// runs no rank did so in more than two steps. What the loop itself allocates shows in every one of the 25 or more warm steps.
    /// </summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(1, 3)]
    [InlineData(2, 3)]
    public void The_step_loop_allocates_nothing_once_warm(int wakeModel, int ranks)
    {
        using var farm = SmallFarm.Create(wakeModel).AddTurbulence().Set("TMax", 200).Set("NumDFull", 1).Set("NumDBuff", 1)
            .Set("NOutDisWindXY", 0).Set("InflowWind.dat", "WindType", 1);

        farm.Run("--threads", $"{ranks}").AssertSuccess();

        Assert.All(Results.PerRank(farm.Folder, "stepsAllocatingWhenWarm"), steps => Assert.InRange(steps, 0, ranks == 1 ? 0 : 3));
        Assert.All(Results.PerRank(farm.Folder, "bytesAllocated"), bytes => Assert.True(bytes > 0));
    }
}
