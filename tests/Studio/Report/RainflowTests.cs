using ClusterFarm.Studio.Report;
using CsCheck;

namespace ClusterFarm.Tests.Studio.Report;

public class RainflowTests
{
    [Fact]
    public void The_standards_example_gives_its_counts()
    {
        var counts = Rainflow.Cycles([-2, 0, 1, 1, -3, 5, float.NaN, -1, 3, -4, 4, -2])
            .GroupBy(cycle => cycle.Range).OrderBy(group => group.Key).Select(group => (group.Key, group.Sum(cycle => cycle.Count)));
        Assert.Equal([(3.0, 0.5), (4, 1.5), (6, 0.5), (8, 1), (9, 0.5)], counts);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(10)]
    public void A_slow_wave_is_equivalent_to_a_smaller_one_at_one_hertz(int exponent)
    {
        float[] wave = [.. Enumerable.Range(0, 2001).Select(n => 7 + 3 * float.CosPi(n / 20f))];
        Assert.Equal(6 * Math.Pow(0.25, 1.0 / exponent), Rainflow.EquivalentLoad(wave, duration: 200, exponent), 1e-5);
    }

    [Fact]
    public void The_cycles_add_up_to_the_signals_whole_path() => Gen.Int[-20, 20].Select(n => (float)n).Array[0, 60].Sample(
        signal => Rainflow.Cycles(signal).Sum(cycle => 2 * cycle.Count * cycle.Range)
            == signal.Skip(1).Zip(signal, (a, b) => Math.Abs(a - b)).Sum(),
        seed: "0000000000000", iter: 200, threads: 1);
}
