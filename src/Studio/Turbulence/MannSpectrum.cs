using MathNet.Numerics;

namespace ClusterFarm.Studio.Turbulence;

/// <summary>
/// The uniform-shear spectral tensor of Mann (1994, J. Fluid Mech. 273), without dimensions: wave numbers are multiplied by the length
/// scale L, and the energy spectrum is E(k) = k⁴/(1 + k²)^(17/6).
/// </summary>
internal sealed class MannSpectrum
{
    /// <summary>A wave number beyond which the energy is negligible.</summary>
    public const double Infinity = 1e7;

    private const double SmallestLog = -20, LogStep = 0.02;
    private readonly double[] lifetimes = new double[3001];

    /// <param name="anisotropy">Γ: 0 gives von Kármán's isotropic turbulence.</param>
    public MannSpectrum(double anisotropy)
    {
        // An eddy lives for 1/(k √(energy of all smaller eddies)); that energy is an incomplete beta function.
        for (var i = 0; i < lifetimes.Length; i++)
        {
            var squared = Math.Exp(SmallestLog + i * LogStep);
            lifetimes[i] = anisotropy / Math.Sqrt(squared * SpecialFunctions.BetaIncomplete(1.0 / 3, 2.5, 1 / (1 + squared)) / 3);
        }
    }

    /// <summary>Φ at a wave vector with k₁ &gt; 0: isotropic turbulence, sheared for each eddy's lifetime.</summary>
    public Covariance At(double k1, double k2, double k3)
    {
        var level = k1 * k1 + k2 * k2;
        var squared = level + k3 * k3;
        var shift = Lifetime(squared) * k1;
        var k30 = k3 + shift;
        var squared0 = level + k30 * k30;
        var root = Math.Sqrt(level);
        var c1 = shift * k1 * (squared0 - 2 * k30 * k30 + shift * k30) / (squared * level);
        var c2 = k2 * squared0 / (level * root) * Math.Atan2(shift * root, squared0 - k30 * shift);
        var (zeta1, zeta2) = (c1 - k2 / k1 * c2, k2 / k1 * c1 + c2);
        var stretch = squared0 / squared;
        return Math.Exp(-17.0 / 6 * Math.Log(1 + squared0)) / (4 * Math.PI) * new Covariance(
            UU: squared0 - k1 * k1 - 2 * k1 * k30 * zeta1 + level * zeta1 * zeta1,
            VV: squared0 - k2 * k2 - 2 * k2 * k30 * zeta2 + level * zeta2 * zeta2,
            WW: stretch * stretch * level,
            UV: level * zeta1 * zeta2 - k1 * k2 - k1 * k30 * zeta2 - k2 * k30 * zeta1,
            UW: stretch * (level * zeta1 - k1 * k30),
            VW: stretch * (level * zeta2 - k2 * k30));
    }

    /// <summary>The two-sided spectrum along the wind: Φ integrated over every k₂ and k₃.</summary>
    public Covariance AlongWind(double k1)
    {
        var half = Integral(k1, (0, Infinity, 60), (-Infinity, Infinity, 160));
        return half + half.Mirrored;
    }

    /// <summary>Φ integrated over a rectangle of k₂ and k₃, by the midpoint rule in asinh(k/k₁) to resolve the peak.</summary>
    public Covariance Integral(double k1, (double From, double To, int Points) k2, (double From, double To, int Points) k3)
    {
        var (start2, start3) = (Math.Asinh(k2.From / k1), Math.Asinh(k3.From / k1));
        var (step2, step3) = ((Math.Asinh(k2.To / k1) - start2) / k2.Points, (Math.Asinh(k3.To / k1) - start3) / k3.Points);
        var sum = default(Covariance);
        for (var j = 0; j < k2.Points; j++)
        {
            var y = Math.Sinh(start2 + (j + 0.5) * step2);
            for (var k = 0; k < k3.Points; k++)
            {
                var z = Math.Sinh(start3 + (k + 0.5) * step3);
                sum += Math.Sqrt((1 + y * y) * (1 + z * z)) * At(k1, k1 * y, k1 * z);
            }
        }

        return k1 * k1 * step2 * step3 * sum;
    }

    private double Lifetime(double squared)
    {
        var place = Math.Clamp((Math.Log(squared) - SmallestLog) / LogStep, 0, lifetimes.Length - 2);
        var index = (int)place;
        return double.Lerp(lifetimes[index], lifetimes[index + 1], place - index);
    }
}
