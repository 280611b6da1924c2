using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;
using static ClusterFarm.Tests.Physics.Offshore.Platforms;

namespace ClusterFarm.Tests.Physics.Offshore;

public class WaveTests
{
    [Fact]
    public void Ranlux_gives_the_numbers_that_James_published_for_its_default_seed() => Assert.Equal(
        [0.53981817, 0.76155043, 0.06029940, 0.79600263, 0.30631220], WaveRandom.Ranlux(0).Take(5), (a, b) => Math.Abs(a - b) < 1e-7);

    [Fact]
    public void Both_generators_give_the_draws_of_OpenFAST()
    {
        static int[] Bits(IEnumerable<double> draws) => [.. draws.Take(25).Select(draw => (int)(draw * (1 << 24)))];
        var ranlux = Bits(WaveRandom.Ranlux(123456789));
        Assert.Equal([12887792, 16455506, 8976015, 6599036], [.. ranlux[..3], ranlux[24]]);
        Assert.Equal([4461569, 9175494, 2722356, 7214399], Bits(WaveRandom.Xoshiro(-561580799, -1669871451))[..4]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(46)]
    [InlineData(360)]
    public void The_wide_transform_equals_the_plain_sum(int length)
    {
        var random = new Random(length);
        var terms = Enumerable.Range(0, length).Select(_ => new Complex(random.NextSingle(), random.NextSingle())).ToArray();
        var fourier = new FourierLanes(length);
        for (var j = 0; j < length; j++)
        {
            fourier.Values[j] = new(Vector512<float>.Indices * (float)terms[j].Real, Vector512<float>.Indices * (float)terms[j].Imaginary);
        }

        fourier.Transform();
        for (var n = 0; n < length; n++)
        {
            var sum = terms.Index().Aggregate(
                Complex.Zero, (all, term) => all + term.Item * Complex.Exp(new(0, 2 * Math.PI * term.Index * n / length)));
            Assert.Equal(sum.Real, fourier.Values[n].Real[1], 1e-4);
            Assert.Equal(15 * sum.Imaginary, fourier.Values[n].Imaginary[15], 2e-3);
        }
    }

    [Theory]
    [InlineData(10, 200, 0)]
    [InlineData(12, 15, 0)]
    [InlineData(8, 40, 0.6)]
    public void A_crest_reaches_the_next_turbine_at_the_speed_of_the_dispersion_relation(double period, double depth, double heading)
    {
        // The wavenumber by bisection of ω² = g k tanh kh.
        var (frequency, low, high) = (2 * Math.PI / period, 0.0, 1.0);
        while (high - low > 1e-13)
        {
            var k = (low + high) / 2;
            (low, high) = Gravity * k * Math.Tanh(k * depth) < frequency * frequency ? (k, high) : (low, k);
        }

        var (sea, next) = (Swell(period, depth, heading), new Vec3(1260, -300, 0));
        var delay = (next.X * Math.Cos(heading) + next.Y * Math.Sin(heading)) * low / frequency;
        var (first, second) = (Gauge(sea, default), Gauge(sea, default, next));
        foreach (var time in new[] { 0, 1.3, 4.4, 7 })
        {
            Assert.Equal(Math.Cos(frequency * time), first(time), 1e-3);
            Assert.Equal(first(time), second(time + delay), 2e-3);
        }
    }

    [Theory]
    [InlineData(SpectrumKind.Jonswap, 3.3)]
    [InlineData(SpectrumKind.Jonswap, 1)]
    [InlineData(SpectrumKind.WhiteNoise, 1)]
    public void An_irregular_sea_has_its_significant_height(SpectrumKind spectrum, double peakShape)
    {
        var waves = new WaveParameters(spectrum, 500, 0.25, 4, 10) { PeakShape = peakShape, CutOff = new(0.1, 4) };
        var elevation = Gauge(StillWater with { Waves = waves, Numerics = new() { HalvesWhiteNoise = true } }, default);
        AssertClose(4, 4 * Math.Sqrt(Enumerable.Range(0, 2000).Average(n => Math.Pow(elevation(n * 0.25), 2))), 0.005);
    }

    [Fact]
    public void The_second_harmonic_of_a_regular_wave_is_that_of_Stokes()
    {
        const double Depth = 20, Period = 10, Z = -6;
        var sea = Swell(Period, Depth);
        var steep = sea with { Waves = sea.Waves! with { SumBand = new(0, 5), DifferenceBand = new(0, 5) } };
        var (frequency, k) = (2 * Math.PI / Period, WaveTrain.Wavenumber(2 * Math.PI / Period, Gravity, Depth));
        var sinh = Math.Sinh(k * Depth);
        AssertClose(
            k / 4 * Math.Cosh(k * Depth) * (2 + Math.Cosh(2 * k * Depth)) / Math.Pow(sinh, 3),
            Gauge(steep, new(WaveQuantity.SecondOrderElevation, default))(0), 1e-4);

        WaveGauge velocity = new(WaveQuantity.Velocity, new(0, 0, Z));
        AssertClose(frequency * Math.Cosh(k * (Z + Depth)) / sinh, Gauge(sea, velocity)(0), 1e-5);
        AssertClose(
            0.75 * frequency * k * Math.Cosh(2 * k * (Z + Depth)) / Math.Pow(sinh, 4), Gauge(steep, velocity)(0) - Gauge(sea, velocity)(0),
            1e-3);
    }

    [Theory]
    [InlineData(false, 3.5)]
    [InlineData(true, 7)]
    public void Kinematics_from_a_grid_converge_to_the_exact_ones(bool cubic, double gainPerHalving)
    {
        var sea = Swell(8, 60, 0.4) with { Numerics = new() { CubicInterpolation = cubic } };
        double Error(int cells) => Enumerable.Range(0, 12).Max(i =>
        {
            WaveGauge gauge = new(WaveQuantity.Velocity, new(1.7 * i - 9, 0.9 * i, -0.8 * i - 2));
            return Math.Abs(Gauge(sea with { Grid = new(40, 40, 60, cells + 1, cells + 1, cells + 1) }, gauge)(1) - Gauge(sea, gauge)(1));
        });
        Assert.InRange(Error(32), 1e-7, Error(8) / (gainPerHalving * gainPerHalving));
    }
}
