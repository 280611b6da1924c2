using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>
/// The covariance of each Fourier mode of a box whose nodes are point samples of Mann turbulence. Eddies smaller than the grid are
/// folded into the modes, as sampling folds them. Leaving them out, and scaling the rest up to the intensity, would make the large
/// eddies that move wakes stronger on a coarse grid than on a fine one.
/// </summary>
internal sealed class ModeVariances
{
    private const int Intervals = 8, Folds = 4;
    private readonly MannSpectrum spectrum;
    private readonly Vec3 step;
    private readonly Covariance[] unresolved = new Covariance[Intervals + 1];
    private readonly int countX;

    public ModeVariances(MannBox box)
    {
        spectrum = new(box.Anisotropy);
        countX = box.CountX;
        var sampling = 2 * Math.PI * box.LengthScale * new Vec3(1 / box.Spacing.X, 1 / box.Spacing.Y, 1 / box.Spacing.Z);
        step = new(sampling.X / box.CountX, sampling.Y / box.CountY, sampling.Z / box.CountZ);
        Parallel.For(0, unresolved.Length, i =>
        {
            var k1 = Math.Max(step.X, i * sampling.X / (2 * Intervals));
            unresolved[i] = 1.0 / box.CountY / box.CountZ * (BeyondNyquist(k1, sampling / 2) + Aliases(k1, sampling.X));
        });
    }

    /// <summary>The mode with these whole numbers of waves along each axis, <paramref name="i"/> being positive.</summary>
    public Covariance this[int i, int j, int k]
    {
        get
        {
            var place = 2.0 * Intervals * i / countX;
            var share = place - (int)place;
            return step.X * (Cell(new(i * step.X, j * step.Y, k * step.Z))
                + (1 - share) * unresolved[(int)place] + share * unresolved[(int)place + 1]);
        }
    }

    // Near the origin the tensor varies within one cell of wave numbers, and its value at the centre would miss most of the energy.
    private Covariance Cell(Vec3 k)
    {
        var length = k.Length;
        return length > 4 * Math.Max(step.Y, step.Z)
            ? step.Y * step.Z * spectrum.At(k.X, k.Y, k.Z)
            : spectrum.Integral(k.X, Span(k.Y, step.Y), Span(k.Z, step.Z));

        (double, double, int) Span(double centre, double width) =>
            (centre - width / 2, centre + width / 2, (int)Math.Clamp(12 * width / length, 1, 40));
    }

    private Covariance BeyondNyquist(double k1, Vec3 nyquist)
    {
        const double far = MannSpectrum.Infinity;
        var half = spectrum.Integral(k1, (nyquist.Y, far, 40), (-far, far, 100))
            + spectrum.Integral(k1, (0, nyquist.Y, 16), (nyquist.Z, far, 40))
            + spectrum.Integral(k1, (0, nyquist.Y, 16), (-far, -nyquist.Z, 40));
        return half + half.Mirrored;
    }

    private Covariance Aliases(double k1, double sampling)
    {
        // Beyond the last fold the spectrum falls as k^(−5/3), and the rest of the sum is an integral.
        var sum = 3 * (Folds + 0.5) * spectrum.AlongWind((Folds + 0.5) * sampling);
        for (var fold = 1; fold <= Folds; fold++)
        {
            sum += spectrum.AlongWind(fold * sampling - k1) + spectrum.AlongWind(fold * sampling + k1);
        }

        return sum;
    }
}
