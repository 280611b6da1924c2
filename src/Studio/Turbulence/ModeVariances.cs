using ClusterFarm.Physics.Numerics;
using Wide = System.Numerics.Vector<double>;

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
    private readonly double nearOrigin;

    // What each mode gets from eddies smaller than the grid, by its number of waves along x
    private readonly Covariance[] floors;

    public ModeVariances(MannBox box)
    {
        spectrum = new(box.Anisotropy);
        var sampling = 2 * Math.PI * box.LengthScale * new Vec3(1 / box.Spacing.X, 1 / box.Spacing.Y, 1 / box.Spacing.Z);
        step = new(sampling.X / box.CountX, sampling.Y / box.CountY, sampling.Z / box.CountZ);
        nearOrigin = 4 * Math.Max(step.Y, step.Z);
        var unresolved = new Covariance[Intervals + 1];
        for (var i = 0; i < unresolved.Length; i++)
        {
            var k1 = Math.Max(step.X, i * sampling.X / (2 * Intervals));
            unresolved[i] = 1.0 / box.CountY / box.CountZ * (BeyondNyquist(k1, sampling / 2) + Aliases(k1, sampling.X));
        }

        floors = new Covariance[box.CountX / 2];
        for (var i = 0; i < floors.Length; i++)
        {
            var place = 2.0 * Intervals * i / box.CountX;
            var share = place - (int)place;
            floors[i] = step.X * ((1 - share) * unresolved[(int)place] + share * unresolved[(int)place + 1]);
        }
    }

    /// <summary>
    /// The modes with these whole numbers of waves along each axis: <paramref name="i"/> is positive, and
    /// <paramref name="j"/>, which is not negative, rises by one from lane to lane.
    /// </summary>
    public void At(int i, int j, int k, out WideCovariance modes)
    {
        var first = new Vec3(i * step.X, j * step.Y, k * step.Z);
        spectrum.At(new Wide(first.X), step.Y * (new Wide(j) + Wide.Indices), new(first.Z), out modes);
        for (var lane = 0; lane < Wide.Count && IsNearOrigin(first with { Y = (j + lane) * step.Y }); lane++)
        {
            modes[lane] = CellMean(first with { Y = (j + lane) * step.Y });
        }

        modes.ScaleAndAdd(step.X * step.Y * step.Z, floors[i]);
    }

    // There the tensor varies within one cell of wave numbers, and its value at the centre would miss most of the energy.
    private bool IsNearOrigin(Vec3 k) => k.Length <= nearOrigin;

    private Covariance CellMean(Vec3 k)
    {
        return 1 / (step.Y * step.Z) * spectrum.Integral(k.X, Span(k.Y, step.Y), Span(k.Z, step.Z));

        (double, double, int) Span(double centre, double width) =>
            (centre - width / 2, centre + width / 2, (int)Math.Clamp(12 * width / k.Length, 1, 40));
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
