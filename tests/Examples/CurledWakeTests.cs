using ClusterFarm.Formats.Output;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Examples;

/// <summary>The checks of Branlard, Martínez-Tossas and Jonkman's paper on the curled wake in FAST.Farm.</summary>
public class CurledWakeTests
{
    private const int Polar = 1, Curled = 2, Nodes = 33, Middle = 16;

    /// <summary>
    /// The paper has another rotor, and does not say over what width it averages. Ours are 0.0063, 0.0066 and 0.0050 above its figures, so
    /// this holds their growth with thrust to the paper's, and the offset to what was measured.
    /// </summary>
    [Theory]
    [InlineData(0.4, 0.01)]
    [InlineData(0.7, 0.025)]
    [InlineData(0.9, 0.064)]
    public void An_aligned_curled_wake_departs_from_the_polar_one_with_thrust_as_in_the_paper(double thrust, double reported)
    {
        var (polar, curled) = (Run(Polar, thrust, yaw: 0).Deficit, Run(Curled, thrust, yaw: 0).Deficit);
        var difference = Enumerable.Range(Middle - 10, 21)
            .Average(j => Math.Abs(curled[j, Middle] - polar[j, Middle]) / (1 - polar[j, Middle]));
        Assert.InRange(difference - reported, 0.004, 0.008);

        // At 5 D the axis still has most of momentum theory's deficit: 0.88 of it at each thrust.
        Assert.Equal(0.88, polar[Middle, Middle] / (1 - Math.Sqrt(1 - thrust)), 0.015);
    }

    [Fact]
    public void At_thirty_degrees_only_the_curled_wake_is_a_kidney()
    {
        var (polar, curled) = (Run(Polar, 0.75, yaw: 30).Deficit, Run(Curled, 0.75, yaw: 30).Deficit);
        Assert.Equal(Deepest(polar, Middle), Deepest(polar, Middle + 7));

        // The middle of a kidney is carried further aside than its two lobes: by three nodes, against one and two. A flat minimum may
        // fall on either of two nodes.
        Assert.InRange(Deepest(curled, Middle), -4, -3);
        Assert.InRange(Deepest(curled, Middle + 7), -2, -1);
        Assert.InRange(Deepest(curled, Middle - 7), -2, -1);
    }

    [Fact]
    public void Yawing_the_first_rotor_either_way_moves_power_to_the_second()
    {
        var (left, aligned, right) = (Run(Curled, 0.75, -25, 240).Power, Run(Curled, 0.75, 0, 240).Power, Run(Curled, 0.75, 25, 240).Power);

        // Measured: 0.008 above the cube of the cosine, a gain of 1.503, and the two sides 3·10⁻⁵ apart.
        Assert.Equal(Math.Pow(double.CosPi(25 / 180.0), 3), right[0] / aligned[0], 0.01);
        Assert.Equal(1.5, right[1] / aligned[1], 0.03);
        Assert.Equal(1, left[1] / right[1], 0.001);
    }

    /// <summary>Where the deficit is greatest along one horizontal line (nodes of 12 m from the axis).</summary>
    private static int Deepest(double[,] deficit, int k) => Enumerable.Range(0, Nodes).MaxBy(j => deficit[j, k]) - Middle;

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
