using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;
using X86Fma = System.Runtime.Intrinsics.X86.Fma;

namespace ClusterFarm.Physics.Numerics;

// The functions of formulas, for `using static`.
internal partial struct Lane
{
    /// <summary>a b + c, rounded once; but twice on x86 before AVX2, where rounding once would take ten times as long.</summary>
    [MethodImpl(Inline)]
    public static Lane Fma(Lane a, Lane b, Lane c)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.FusedMultiplyAdd(a.Wide, b.Wide, c.Wide); }
        else if (Avx2.IsSupported || !Sse2.IsSupported) { a.Narrow = Vector.FusedMultiplyAdd(a.Narrow, b.Narrow, c.Narrow); }
        else { a.Narrow = a.Narrow * b.Narrow + c.Narrow; }
        return a;
    }

    /// <summary>c − a b, rounded as in <see cref="Fma"/>.</summary>
    [MethodImpl(Inline)]
    public static Lane Fnma(Lane a, Lane b, Lane c)
    {
        if (Avx512F.IsSupported) { a.Wide = Avx512F.FusedMultiplyAddNegated(a.Wide, b.Wide, c.Wide); }
        else if (X86Fma.IsSupported && Vector<float>.Count == 8)
        {
            a.Narrow = X86Fma.MultiplyAddNegated(a.Narrow.AsVector256(), b.Narrow.AsVector256(), c.Narrow.AsVector256()).AsVector();
        }
        else { a.Narrow = Vector.MultiplyAddEstimate(-a.Narrow, b.Narrow, c.Narrow); }
        return a;
    }

    /// <summary>The value a fraction <paramref name="t"/> of the way from a to b.</summary>
    [MethodImpl(Inline)]
    public static Lane Lerp(Lane a, Lane b, Lane t) => Fma(t, b - a, a);

    /// <summary>The lesser. As with <see cref="Max"/>, what a NaN gives depends on the processor.</summary>
    [MethodImpl(Inline)]
    public static Lane Min(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.MinNative(a.Wide, b.Wide); } else { a.Narrow = Vector.MinNative(a.Narrow, b.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane Max(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.MaxNative(a.Wide, b.Wide); } else { a.Narrow = Vector.MaxNative(a.Narrow, b.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane Clamp(Lane a, Lane lower, Lane upper) => Min(Max(a, lower), upper);

    [MethodImpl(Inline)]
    public static Lane Abs(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.Abs(a.Wide); } else { a.Narrow = Vector.Abs(a.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane Sqrt(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.Sqrt(a.Wide); } else { a.Narrow = Vector.SquareRoot(a.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane Floor(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.Floor(a.Wide); } else { a.Narrow = Vector.Floor(a.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane Exp(Lane a)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.Exp(a.Wide); } else { a.Narrow = Vector.Exp(a.Narrow); }
        return a;
    }

    /// <summary>The value, negated where <paramref name="sign"/> is negative.</summary>
    [MethodImpl(Inline)]
    public static Lane TimesSign(Lane value, Lane sign)
    {
        if (Avx512F.IsSupported) { value.Wide = value.Wide ^ (sign.Wide & Vector512.Create(-0f)); }
        else { value.Narrow = value.Narrow ^ (sign.Narrow & Vector.Create(-0f)); }
        return value;
    }

    /// <summary>The mask of the lanes that are equal.</summary>
    [MethodImpl(Inline)]
    public static Lane Equal(Lane a, Lane b)
    {
        if (Avx512F.IsSupported) { a.Wide = Vector512.Equals(a.Wide, b.Wide); }
        else { a.Narrow = Vector.Equals<float>(a.Narrow, b.Narrow); }
        return a;
    }

    [MethodImpl(Inline)]
    public static Lane Select(Lane mask, Lane yes, Lane no)
    {
        if (Avx512F.IsSupported) { mask.Wide = Vector512.ConditionalSelect(mask.Wide, yes.Wide, no.Wide); }
        else if (Avx.IsSupported && Vector<float>.Count == 8)
        {
            mask.Narrow = Avx.BlendVariable(no.Narrow.AsVector256(), yes.Narrow.AsVector256(), mask.Narrow.AsVector256()).AsVector();
        }
        else { mask.Narrow = Vector.ConditionalSelect(mask.Narrow, yes.Narrow, no.Narrow); }
        return mask;
    }

    /// <summary>A bit for each lane of a mask, the first lane's lowest.</summary>
    [MethodImpl(Inline)]
    public static uint Bits(Lane mask) => Avx512F.IsSupported ? (uint)mask.Wide.ExtractMostSignificantBits()
        : Vector<float>.Count == 8 ? mask.Narrow.AsVector256().ExtractMostSignificantBits()
        : mask.Narrow.AsVector128().ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static bool Any(Lane mask) => Bits(mask) != 0;

    [MethodImpl(Inline)]
    public static bool Every(Lane mask) => Bits(mask) == (1u << Width) - 1;

    [MethodImpl(Inline)]
    public static float First(Lane values) => Avx512F.IsSupported ? values.Wide.ToScalar() : values.Narrow.ToScalar();

    /// <summary>The largest of the lanes, or NaN if one is. There is no such sum, since its rounding would depend on the width.</summary>
    [MethodImpl(Inline)]
    public static float Greatest(Lane values)
    {
        Vector128<float> quarter;
        if (Avx512F.IsSupported || Vector<float>.Count == 8)
        {
            var half = Avx512F.IsSupported ? Vector256.Max(values.Wide.GetLower(), values.Wide.GetUpper()) : values.Narrow.AsVector256();
            quarter = Vector128.Max(half.GetLower(), half.GetUpper());
        }
        else
        {
            quarter = values.Narrow.AsVector128();
        }

        return Math.Max(Math.Max(quarter[0], quarter[1]), Math.Max(quarter[2], quarter[3]));
    }

    /// <summary>The smallest of the lanes, or NaN if one is.</summary>
    [MethodImpl(Inline)]
    public static float Least(Lane values) => -Greatest(-values);
}
