using System.Runtime.CompilerServices;
using ClusterFarm.Physics.ArrayEffects.Rules;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.Wakes.Calibrated;

/// <summary>
/// The whole cross-section of a calibrated wake, which is all that travels of a plane. Speeds are shares of the ambient speed. The deficit
/// follows f = 1/(1 + exp(r²/w² − q)), equation (C1): a top hat while q is large, and a Gaussian once it is negative.
/// The layout is part of the checkpoint format.
/// </summary>
internal struct WakeShape
{
    /// <summary>The floats that it takes.</summary>
    public const int Length = 10;

    /// <summary>Beyond e⁻⁵ of the peak a Gaussian holds under 1 % of its thrust.</summary>
    private const float Tail = 5;

    /// <summary>The deficit of the top hat, A, as a share of the wind that the rotor met.</summary>
    public float Core;

    /// <summary>q.</summary>
    public float Fullness;

    /// <summary>1/w² (1/m²).</summary>
    public float Sharpness;

    /// <summary>The wind that the rotor met, s.</summary>
    public float Inflow;

    /// <summary>The variance of the added turbulence, over f (1 − f).</summary>
    public float Variance;

    // The cross-flow on the axis, in the plane's frame, and 1 over the squared width of its Gaussian (1/m²).
    public float Lateral, Vertical, CrossSharpness;

    /// <summary>The axis' height above the turbine's ground (m).</summary>
    public float Height;

    /// <summary>The radius beyond which nothing is left (m).</summary>
    public float Reach;

    /// <summary>The shape that a plane's profiles hold.</summary>
    public static unsafe ref readonly WakeShape Of(in PlaneView plane) => ref *(WakeShape*)plane.Profiles;

    /// <summary>Sets <see cref="Reach"/> from the rest.</summary>
    public void Measure() => Reach = MathF.Sqrt(Math.Max((Math.Max(Fullness, 0) + Tail) / Sharpness, (Tail - 1) / CrossSharpness));

    /// <summary>f at a radius (m), without the ground's image.</summary>
    public readonly double Profile(double radius) => 1 / (1 + Math.Exp(radius * radius * Sharpness - Fullness));

    /// <summary>
    /// Fills in a patch's flow from its nodes' places between two planes: minus the missing flux of momentum, m in (C8),
    /// the cross-flow, and the variance of the added turbulence.
    /// </summary>
    /// <param name="fade">The share of all that which the wake still shows.</param>
    [MethodImpl(Lanes.Inline)]
    public static void Between(
        in WakeShape first, in WakeShape second, Lane fraction, Lane fade, Lane y, Lane z,
        ref LaneField axial, ref LaneField lateral, ref LaneField vertical, ref LaneField variance)
    {
        var squaredRadius = Fma(z, z, y * y);
        var cross = fade / Exponential(squaredRadius * Lerp(first.CrossSharpness, second.CrossSharpness, fraction));
        lateral.Value = cross * Lerp(first.Lateral, second.Lateral, fraction);
        vertical.Value = cross * Lerp(first.Vertical, second.Vertical, fraction);

        Lane sharpness = Lerp(first.Sharpness, second.Sharpness, fraction), fullness = Lerp(first.Fullness, second.Fullness, fraction);
        var profile = 1 / (1 + Exponential(squaredRadius * sharpness - fullness));
        variance.Value = fade * Lerp(first.Variance, second.Variance, fraction) * profile * (1 - profile);

        // What would spread into the ground comes back, as from a mirror image below it.
        var aboveImage = Fma(Lerp(first.Height, second.Height, fraction), 2, z);
        var image = 1 / (1 + Exponential(Fma(aboveImage, aboveImage, y * y) * sharpness - fullness));
        Lane core = Lerp(first.Core, second.Core, fraction), inflow = Lerp(first.Inflow, second.Inflow, fraction);
        axial.Value = -fade * inflow * inflow * (MomentumSum.Flux(core * profile) + MomentumSum.Flux(core * image));
    }

    /// <summary>
    /// eˣ as the 64th power of a cubic, within 0.2 % up to |x| = 10, where no wake is left. It is several times as fast as the library's.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static Lane Exponential(Lane x)
    {
        x = Clamp(x, -24, 24) * (1f / 64);
        x = Fma(x, Fma(x, Fma(x, 1f / 6, 0.5f), 1), 1);
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        x *= x;
        return x * x;
    }
}
