using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Wide = System.Numerics.Vector<double>;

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
        At(new Wide(k1), new(k2), new(k3), out var tensor);
        return tensor[0];
    }

    /// <summary>The same in each lane. It needs double precision, since the tensor is singular and is factorised afterwards.</summary>
    public void At(Wide k1, Wide k2, Wide k3, out WideCovariance tensor)
    {
        var level = k1 * k1 + k2 * k2;
        var squared = level + k3 * k3;
        var shift = Lifetime(squared) * k1;
        var k30 = k3 + shift;
        var squared0 = level + k30 * k30;
        var root = Vector.SquareRoot(level);
        var c1 = shift * k1 * (squared0 - 2 * k30 * k30 + shift * k30) / (squared * level);
        var c2 = k2 * squared0 / (level * root) * Angle(shift * root, squared0 - k30 * shift);
        var slope = k2 / k1;
        var (zeta1, zeta2) = (c1 - slope * c2, slope * c1 + c2);
        var stretch = squared0 / squared;
        var energy = 1 / (4 * Math.PI) * Exp(-17.0 / 6 * Log(Wide.One + squared0));
        tensor.UU = energy * (squared0 - k1 * k1 - 2 * k1 * k30 * zeta1 + level * zeta1 * zeta1);
        tensor.VV = energy * (squared0 - k2 * k2 - 2 * k2 * k30 * zeta2 + level * zeta2 * zeta2);
        tensor.WW = energy * stretch * stretch * level;
        tensor.UV = energy * (level * zeta1 * zeta2 - k1 * k2 - k1 * k30 * zeta2 - k2 * k30 * zeta1);
        tensor.UW = energy * stretch * (level * zeta1 - k1 * k30);
        tensor.VW = energy * stretch * (level * zeta2 - k2 * k30);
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
        Span<double> heights = stackalloc double[k3.Points + Wide.Count];
        for (var k = 0; k < k3.Points; k++)
        {
            heights[k] = Math.Sinh(start3 + (k + 0.5) * step3);
        }

        var sum = default(Covariance);
        for (var j = 0; j < k2.Points; j++)
        {
            var y = Math.Sinh(start2 + (j + 0.5) * step2);
            for (var k = 0; k < k3.Points; k += Wide.Count)
            {
                At(new(k1), new(k1 * y), k1 * new Wide(heights[k..]), out var tensors);
                for (var lane = 0; lane < Math.Min(Wide.Count, k3.Points - k); lane++)
                {
                    var z = heights[k + lane];
                    sum += Math.Sqrt((1 + y * y) * (1 + z * z)) * tensors[lane];
                }
            }
        }

        return k1 * k1 * step2 * step3 * sum;
    }

    /// <summary>atan2(y, x) for y ≥ 0, which has no vector form in .NET.</summary>
    internal static Wide Angle(Wide y, Wide x)
    {
        // Folded into the first octant, and then about its middle, the angle is below π/8 and eight terms give it to 2e-8.
        var run = Vector.Abs(x);
        var (less, more) = (Vector.MinNative(y, run), Vector.MaxNative(y, run));
        var isUpper = Vector.GreaterThan(less, (Math.Sqrt(2) - 1) * more);
        var tangent = Vector.ConditionalSelect(isUpper, less - more, less) / Vector.ConditionalSelect(isUpper, less + more, more);
        var squared = tangent * tangent;
        var fourth = squared * squared;
        var series = Terms(1) + fourth * Terms(5) + fourth * fourth * (Terms(9) + fourth * Terms(13));
        var angle = tangent * series + Vector.ConditionalSelect(isUpper, new Wide(Math.PI / 4), Wide.Zero);
        angle = Vector.ConditionalSelect(Vector.GreaterThan(y, run), new Wide(Math.PI / 2) - angle, angle);
        return Vector.ConditionalSelect(Vector.LessThan(x, Wide.Zero), new Wide(Math.PI) - angle, angle);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Wide Terms(int power) => new Wide(1.0 / power) - 1.0 / (power + 2) * squared;
    }

    // Each is long enough to use up what the compiler will inline into one method.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Wide Log(Wide value) => Vector.Log(value);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Wide Exp(Wide value) => Vector.Exp(value);

    [SkipLocalsInit]
    private Wide Lifetime(Wide squared)
    {
        Span<double> places = stackalloc double[Wide.Count];
        ((Log(squared) - new Wide(SmallestLog)) * (1 / LogStep)).CopyTo(places);
        foreach (ref var place in places)
        {
            var within = double.MinNative(double.MaxNative(place, 0), lifetimes.Length - 2);
            var index = double.ConvertToIntegerNative<int>(within);
            place = lifetimes[index] + (within - index) * (lifetimes[index + 1] - lifetimes[index]);
        }

        return new(places);
    }
}
