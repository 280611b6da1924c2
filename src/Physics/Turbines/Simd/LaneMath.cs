using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Simd;

/// <summary>Elementary functions to about 10⁻⁶, without the special cases that make the library's several times slower.</summary>
internal static class LaneMath
{
    // Adding 1.5·2²³ rounds to a whole number, which then stands in the low bits.
    private const float Rounder = 12582912f;

    /// <summary>e⁻ˣ for x ≥ 0. It stops falling at 2⁻⁴⁰, so that products of results stay clear of subnormal numbers.</summary>
    [MethodImpl(Inline)]
    public static Wide Decay(Wide x)
    {
        Wide power = Max(x * -1.44269504f, -40f);
        Wide rounded = power + Rounder;
        Wide r = power - (rounded - Rounder);
        Wide p = Fma(Fma(Fma(All(1.3400432e-3f), r, All(9.6760365e-3f)), r, All(5.5503272e-2f)), r, All(2.4022107e-1f));
        p = Fma(Fma(p, r, All(6.9314719e-1f)), r, Wide.One);
        return (p.AsInt32() + (rounded.AsInt32() << 23)).AsSingle();
    }

    /// <summary>The sine and cosine of an angle of up to a few turns.</summary>
    [MethodImpl(Inline)]
    public static void SinCos(Wide angle, out Wide sin, out Wide cos)
    {
        Wide rounded = Fma(angle, All(1 / MathF.PI), All(Rounder));
        Wide halfTurns = rounded - Rounder;
        Wide r = Fma(halfTurns, All(-9.67653589793e-4f), Fma(halfTurns, All(-3.140625f), angle));
        Wide r2 = r * r, sign = (rounded.AsInt32() << 31).AsSingle();
        Wide s = Fma(Fma(Fma(All(-2.3889859e-8f), r2, All(2.7525562e-6f)), r2, All(-1.9840874e-4f)), r2, All(8.3333310e-3f));
        Wide c = Fma(Fma(Fma(All(-2.6051615e-7f), r2, All(2.4760495e-5f)), r2, All(-1.3888378e-3f)), r2, All(4.1666638e-2f));
        sin = Fma(Fma(s, r2, All(-0.16666667f)), r2 * r, r) ^ sign;
        cos = Fma(Fma(c, r2, All(-0.5f)), r2, Wide.One) ^ sign;
    }

    /// <summary>The angle of (x, y) in [−π, π] (Abramowitz and Stegun, 4.4.49).</summary>
    [MethodImpl(Inline)]
    public static Wide Atan2(Wide y, Wide x)
    {
        Wide across = Abs(y), along = Abs(x);
        Wide t = Min(across, along) / Max(Max(across, along), 1e-20f), t2 = t * t, t4 = t2 * t2;
        Wide high = Fma(Fma(All(0.0028662257f), t2, All(-0.0161657367f)), t4, Fma(All(0.0429096138f), t2, All(-0.0752896400f)));
        Wide low = Fma(Fma(All(0.1065626393f), t2, All(-0.1420889944f)), t4, Fma(All(0.1999355085f), t2, All(-0.3333314528f)));
        Wide angle = Fma(Fma(high, t4 * t4, low), t2 * t, t);
        angle = Select(across > along, MathF.PI / 2 - angle, angle);
        return TimesSign(Select(x < 0, MathF.PI - angle, angle), y);
    }

    /// <summary>The arc cosine of x in [0, 1] divided by √(1 − x) (Abramowitz and Stegun, 4.4.46).</summary>
    [MethodImpl(Inline)]
    public static Wide AcosOverRoot(Wide x)
    {
        Wide x2 = x * x;
        Wide high = Fma(Fma(All(-0.0012624911f), x, All(0.0066700901f)), x2, Fma(All(-0.0170881256f), x, All(0.0308918810f)));
        Wide low = Fma(Fma(All(-0.0501743046f), x, All(0.0889789874f)), x2, Fma(All(-0.2145988016f), x, All(1.5707963050f)));
        return Fma(high, x2 * x2, low);
    }

    /// <summary>The same angle in [−π, π].</summary>
    [MethodImpl(Inline)]
    public static Wide Wrap(Wide angle) => Fma(Fma(angle, All(1 / MathF.Tau), All(Rounder)) - Rounder, All(-MathF.Tau), angle);

    /// <summary>0 below x = 0, 1 above x = 1, and half a cosine wave between.</summary>
    [MethodImpl(Kernel)]
    public static Wide Blend(Wide x)
    {
        SinCos(Clamp(x, 0, 1) * MathF.PI, out _, out Wide cos);
        return 0.5f - 0.5f * cos;
    }
}
