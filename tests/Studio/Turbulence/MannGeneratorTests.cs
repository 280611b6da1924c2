using System.Numerics;
using System.Runtime.InteropServices;
using ClusterFarm.Studio.Turbulence;
using ClusterFarm.Tests.Support;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Random;

namespace ClusterFarm.Tests.Studio.Turbulence;

public class MannGeneratorTests
{
    private const int U = 0, V = 1, W = 2;
    private static readonly MannBox Neutral = new(2048, 32, 32, new(6, 10, 8), 33.6, MannBox.NeutralAnisotropy, 0.8, Seed: 1);
    private static readonly Lazy<float[][]> Field = new(() => Generate(Neutral));
    private static readonly MannBox Small = Neutral with { CountX = 64, CountY = 8, CountZ = 8 };

    [Fact]
    public void The_box_has_the_asked_intensity_and_no_mean()
    {
        Assert.Equal(0.8, Math.Sqrt(Moment(Field.Value[U], Field.Value[U])), 1e-4);
        Assert.Equal(0, Line(U, 77).Average(value => value.Real), 1e-6);
    }

    [Fact]
    public void Variances_and_the_shear_stress_are_the_models()
    {
        var (field, model) = (Field.Value, MannSpectrumTests.Variances(Neutral.Anisotropy));
        var (uu, vv, ww) = (Moment(field[U], field[U]), Moment(field[V], field[V]), Moment(field[W], field[W]));
        Assert.Equal(Math.Sqrt(model.VV / model.UU), Math.Sqrt(vv / uu), 0.04);
        Assert.Equal(Math.Sqrt(model.WW / model.UU), Math.Sqrt(ww / uu), 0.03);
        Assert.Equal(model.UW / Math.Sqrt(model.UU * model.WW), Moment(field[U], field[W]) / Math.Sqrt(uu * ww), 0.03);
        Assert.Equal(0, Moment(field[U], field[V]) / Math.Sqrt(uu * vv), 0.04);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(48)]
    [InlineData(128)]
    public void Spectra_along_the_wind_follow_the_model_over_an_octave(int firstMode)
    {
        var spectrum = new MannSpectrum(Neutral.Anisotropy);
        var step = 2 * Math.PI * Neutral.LengthScale / (Neutral.CountX * Neutral.Spacing.X);
        var scale = 0.64 / MannSpectrumTests.Variances(Neutral.Anisotropy).UU * step;
        var modes = Enumerable.Range(firstMode, firstMode).ToArray();
        var model = scale * modes.Aggregate(default(Covariance), (sum, i) => sum + spectrum.AlongWind(i * step));
        var lines = Enumerable.Range(0, 64)
            .Select(n => new[] { U, V, W }.Select(c => Transform(Line(c, n * 67 % 1024))).ToArray()).ToArray();
        double Measured(int a, int b) => lines.Average(line => modes.Sum(i => (line[a][i] * Complex.Conjugate(line[b][i])).Real));

        Assert.Equal(1, Measured(U, U) / model.UU, 0.2);
        Assert.Equal(1, Measured(V, V) / model.VV, 0.2);
        Assert.Equal(1, Measured(W, W) / model.WW, 0.2);
        Assert.Equal(1, Measured(U, W) / model.UW, 0.2);
    }

    [Fact]
    public void Gusts_lean_downwind_so_they_arrive_aloft_first()
    {
        const int up = 3, later = 4 * 32 * 32;
        var u = Field.Value[U];
        Assert.True(Moment(u.AsSpan(up), u.AsSpan(later)) > 1.1 * Moment(u.AsSpan(later + up), u));
    }

    [Fact]
    public void The_last_plane_continues_into_the_first()
    {
        var (first, last) = (Field.Value[U][..1024], Field.Value[U][^1024..]);
        Assert.InRange(Moment(first, last) / Math.Sqrt(Moment(first, first) * Moment(last, last)), 0.7, 1);
    }

    [Fact]
    public void Without_shear_the_components_are_alike_and_uncorrelated()
    {
        var field = Generate(new(256, 32, 32, new(10, 10, 10), 20, 0, 1, Seed: 3));
        Assert.All(field, component => Assert.Equal(1, Moment(component, component), 0.07));
        Assert.Equal(0, Moment(field[U], field[W]), 0.03);
    }

    [Fact]
    public void The_seed_alone_decides_the_field()
    {
        var first = Generate(Small, threads: 1);
        Assert.Equal(first, Generate(Small, threads: 2));
        Assert.NotEqual(first[U], Generate(Small with { Seed = 2 })[U]);
    }

    [Fact]
    public void The_random_points_are_those_of_the_librarys_generator()
    {
        var (sampler, random, points) = (new DiskSampler(), new Xoshiro256StarStar(-77, threadSafe: false), new float[32]);
        sampler.Seed(-77);
        sampler.Draw([.. Enumerable.Range(0, 16)], points);
        var expected = Enumerable.Range(0, 100).Select(_ => (X: 2 * random.NextDouble() - 1, Y: 2 * random.NextDouble() - 1))
            .Where(point => point.X * point.X + point.Y * point.Y < 1).Take(16).Select(point => ((float)point.X, (float)point.Y));
        Assert.Equal(expected, points[..16].Zip(points[16..]));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(64)]
    [InlineData(512)]
    public void Lines_transformed_together_are_those_of_the_librarys_transform(int length)
    {
        var (random, transform, rows) = (new Random(length), new BatchTransform(length), new float[length * 64]);
        Complex[][] lines = [.. Enumerable.Range(0, 32).Select(_ =>
            Enumerable.Range(0, length).Select(_ => new Complex(random.NextSingle(), random.NextSingle())).ToArray())];
        foreach (var (line, k) in Enumerable.Range(0, 32 * length).Select(index => Math.DivRem(index, length)))
        {
            rows[64 * transform.Slot(k) + line] = (float)lines[line][k].Real;
            rows[64 * transform.Slot(k) + 32 + line] = (float)lines[line][k].Imaginary;
        }

        transform.Inverse(rows);
        Array.ForEach(lines, line => Fourier.Inverse(line, FourierOptions.NoScaling));
        Assert.All(lines.Index(), line => Assert.InRange(
            line.Item.Select((value, n) => (value - new Complex(rows[64 * n + line.Index], rows[64 * n + 32 + line.Index])).Magnitude)
                .Max(),
            0, 3e-7 * length));
    }

    [Fact]
    public void The_vector_arctangent_is_right_in_both_quadrants() => Assert.All(
        Enumerable.Range(0, 1000).Select(step => step * Math.PI / 999),
        angle => Assert.Equal(angle, MannSpectrum.Angle(new(3 * Math.Sin(angle)), new(3 * Math.Cos(angle)))[0], 3e-8));

    private static float[][] Generate(MannBox box, int threads = 2)
    {
        using var scratch = new Scratch();
        string[] paths = [scratch["u"], scratch["v"], scratch["w"]];
        MannGenerator.Write(box, paths, threads);
        Assert.Equal(box.Bytes, paths.Sum(path => new FileInfo(path).Length));
        return [.. paths.Select(path => MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(path).AsSpan()).ToArray())];
    }

    private static Complex[] Line(int component, int index) =>
        [.. Enumerable.Range(0, Neutral.CountX).Select(i => new Complex(Field.Value[component][i * 1024 + index], 0))];

    private static Complex[] Transform(Complex[] line)
    {
        Fourier.Forward(line, FourierOptions.NoScaling);
        return [.. line.Select(value => value / line.Length)];
    }

    private static double Moment(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        var (sum, count) = (0.0, Math.Min(a.Length, b.Length));
        for (var i = 0; i < count; i++)
        {
            sum += a[i] * b[i];
        }

        return sum / count;
    }
}
