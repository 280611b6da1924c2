using ClusterFarm.Formats.Output;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Examples;

/// <summary>The checks of Branlard, Martínez-Tossas and Jonkman's paper on the curled wake in FAST.Farm.</summary>
public class CurledWakeTests
{
    private const int Polar = 1, Curled = 2, Nodes = 33, Middle = 16;

    [Theory]
    [InlineData(0.4, 0.01)]
    [InlineData(0.7, 0.025)]
    [InlineData(0.9, 0.064)]
    public void An_aligned_curled_wake_differs_from_the_polar_one_by_under_twice_the_papers_figure(double thrust, double reported)
    {
        var (polar, curled) = (Run(Polar, thrust, yaw: 0).Deficit, Run(Curled, thrust, yaw: 0).Deficit);
        var difference = Enumerable.Range(Middle - 10, 21)
            .Average(j => Math.Abs(curled[j, Middle] - polar[j, Middle]) / (1 - polar[j, Middle]));
        Assert.InRange(polar[Middle, Middle], thrust / 3, thrust);
        Assert.InRange(difference, 0, 2 * reported);
    }

    [Fact]
    public void At_thirty_degrees_only_the_curled_wake_is_a_kidney()
    {
        var (polar, curled) = (Run(Polar, 0.75, yaw: 30).Deficit, Run(Curled, 0.75, yaw: 30).Deficit);
        Assert.Equal(Deepest(polar, Middle), Deepest(polar, Middle + 7));

        // The middle of a kidney is carried further aside than its two lobes.
        Assert.InRange(Deepest(curled, Middle), -0.6, -0.15);
        Assert.InRange(Deepest(curled, Middle + 7) - Deepest(curled, Middle), 0.09, 0.5);
        Assert.Equal(Deepest(curled, Middle + 7), Deepest(curled, Middle - 7), tolerance: 0.1);
    }

    [Fact]
    public void Yawing_the_first_rotor_either_way_moves_power_to_the_second()
    {
        var (left, aligned, right) = (Run(Curled, 0.75, -25, 240).Power, Run(Curled, 0.75, 0, 240).Power, Run(Curled, 0.75, 25, 240).Power);
        Assert.Equal(Math.Pow(double.CosPi(25 / 180.0), 3), right[0] / aligned[0], 0.01);
        Assert.True(right[1] > 1.2 * aligned[1]);
        Assert.Equal(1, left[1] / right[1], 0.01);
    }

    /// <summary>Where the deficit is greatest along one horizontal line (diameters).</summary>
    private static double Deepest(double[,] deficit, int k) => (Enumerable.Range(0, Nodes).MaxBy(j => deficit[j, k]) - Middle) * 12 / 126.0;

    private static (double[,] Deficit, double[] Power) Run(int model, double thrust, double yaw, int duration = 160)
    {
        using var example = new ExampleCase("curled-wake").Set("Mod_Wake", model).Set("TMax", duration).Set("WrDisDT", duration)
            .Set("DT_Low", 2).Set("dr", 7).Set("NumRadii", 28).Set("NumDFull", 7).Set("upstream.dat", "NacYaw", yaw);
        File.WriteAllText(example["upstream.dat"], File.ReadAllText(example["upstream.dat"]).Replace(" 0.75\n", $" {thrust}\n"));
        example.Run("--threads", "1").AssertSuccess();
        using var slices = SliceSeries.Open(example["case"], FieldName.Slice(0, 1))!;
        var (frame, deficit) = (slices.Read(slices.Count - 1), new double[Nodes, Nodes]);
        for (var node = 0; node < deficit.Length; node++)
        {
            var (k, j) = Math.DivRem(node, Nodes);
            deficit[j, k] = 1 - frame.Wind[k * frame.Grid.CountY + frame.Grid.CountY / 2 - Middle + j].X / 8;
        }

        return (deficit, [Power("case.T1.out"), Power("case.T2.out")]);

        double Power(string file) => TableFile.Read(example[file]).Find("GenPwr")![^1];
    }
}
