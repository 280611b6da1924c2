using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Simd;

/// <summary>Elementary functions to about 10⁻⁶, without the special cases that make the library's several times slower.</summary>
internal static class LaneMath
{
    public const float Log2E = 1.44269504f;

    // Adding 1.5·2²³ rounds to a whole number, which then stands in the low bits.
    private const float Rounder = 12582912f;

    /// <summary>e⁻ˣ for x ≥ 0.</summary>
    [MethodImpl(Inline)]
    public static Lane Decay(Lane x) => PowerOfTwo(x * -Log2E);

    /// <summary>2ˣ for x ≤ 0. It stops falling at 2⁻⁴⁰, so that products of results stay clear of subnormal numbers.</summary>
    [MethodImpl(Inline)]
    public static Lane PowerOfTwo(Lane x)
    {
        Lane power = Max(x, -40f);
        Lane rounded = power + Rounder;
        Lane r = power - (rounded - Rounder);
        Lane p = Fma(Fma(Fma(1.3400432e-3f, r, 9.6760365e-3f), r, 5.5503272e-2f), r, 2.4022107e-1f);
        p = Fma(Fma(p, r, 6.9314719e-1f), r, 1);
        return (LaneInt.BitsOf(p) + (LaneInt.BitsOf(rounded) << 23)).AsLane();
    }

    /// <summary>The sine and cosine of an angle of up to a few turns, by minimax polynomials over a half turn.</summary>
    [MethodImpl(Inline)]
    public static void SinCos(Lane angle, out Lane sin, out Lane cos)
    {
        Lane rounded = Fma(angle, 1 / MathF.PI, Rounder);
        Lane halfTurns = rounded - Rounder;
        Lane r = Fma(halfTurns, -9.67653589793e-4f, Fma(halfTurns, -3.140625f, angle));
        Lane r2 = r * r, sign = (LaneInt.BitsOf(rounded) << 31).AsLane();
        Lane s = Fma(Fma(Fma(2.6000506e-6f, r2, -1.9806613e-4f), r2, 8.3330173e-3f), r2, -1.6666657e-1f);
        Lane c = Fma(Fma(Fma(2.3194336e-5f, r2, -1.3855925e-3f), r2, 4.1663989e-2f), r2, -4.9999932e-1f);
        sin = Fma(s, r2 * r, r) ^ sign;
        cos = Fma(c, r2, 1) ^ sign;
    }

    /// <summary>The angle of (x, y) in [−π, π] (Abramowitz and Stegun, 4.4.49).</summary>
    [MethodImpl(Inline)]
    public static Lane Atan2(Lane y, Lane x)
    {
        Lane across = Abs(y), along = Abs(x);
        Lane t = Min(across, along) / Max(Max(across, along), 1e-20f), t2 = t * t, t4 = t2 * t2;
        Lane high = Fma(Fma(0.0028662257f, t2, -0.0161657367f), t4, Fma(0.0429096138f, t2, -0.0752896400f));
        Lane low = Fma(Fma(0.1065626393f, t2, -0.1420889944f), t4, Fma(0.1999355085f, t2, -0.3333314528f));
        Lane angle = Fma(Fma(high, t4 * t4, low), t2 * t, t);
        angle = Select(across > along, MathF.PI / 2 - angle, angle);
        return TimesSign(Select(x < 0, MathF.PI - angle, angle), y);
    }

    /// <summary>The arc cosine of x in [0, 1] divided by √(1 − x) (Abramowitz and Stegun, 4.4.46).</summary>
    [MethodImpl(Inline)]
    public static Lane AcosOverRoot(Lane x)
    {
        Lane x2 = x * x;
        Lane high = Fma(Fma(-0.0012624911f, x, 0.0066700901f), x2, Fma(-0.0170881256f, x, 0.0308918810f));
        Lane low = Fma(Fma(-0.0501743046f, x, 0.0889789874f), x2, Fma(-0.2145988016f, x, 1.5707963050f));
        return Fma(high, x2 * x2, low);
    }

    /// <summary>The arc cosine of one number in [−1, 1].</summary>
    [MethodImpl(Inline)]
    public static float Acos(float x)
    {
        float angle = MathF.Sqrt(1 - MathF.Abs(x)) * First(AcosOverRoot(MathF.Abs(x)));
        return x < 0 ? MathF.PI - angle : angle;
    }

    /// <summary>The same angle in [−π, π].</summary>
    [MethodImpl(Inline)]
    public static Lane Wrap(Lane angle) => Fma(Fma(angle, 1 / MathF.Tau, Rounder) - Rounder, -MathF.Tau, angle);

    /// <summary>0 below x = 0, 1 above x = 1, and half a cosine wave between.</summary>
    [MethodImpl(Inline)]
    public static Lane Blend(Lane x)
    {
        SinCos(Clamp(x, 0, 1) * MathF.PI, out _, out Lane cos);
        return 0.5f - 0.5f * cos;
    }
}
