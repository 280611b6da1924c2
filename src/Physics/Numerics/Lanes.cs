using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Numerics;

/// <summary>
/// Blocks of sixteen lanes, the unit in which data are padded and stored at every width, and the little arithmetic that needs a whole
/// block at once. Kernels use <see cref="Lane"/>.
/// </summary>
internal static partial class Lanes
{
    public const int Count = 16;

    /// <summary>For the small operations that kernels are made of.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For a kernel: compiled once, optimised, and apart, since the compiler stops inlining in a method that grows too large.
    /// </summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    extension(Wide)
    {
        [MethodImpl(Inline)]
        public static Wide operator <(Wide a, float b) => Vector512.LessThan(a, Vector512.Create(b));

        [MethodImpl(Inline)]
        public static Wide operator >(Wide a, float b) => Vector512.GreaterThan(a, Vector512.Create(b));
    }

    public static int RoundUp(int count, int multiple = Count) => (count + multiple - 1) / multiple * multiple;

    [MethodImpl(Inline)]
    public static Wide All(float value) => Vector512.Create(value);

    [MethodImpl(Inline)]
    public static Wide Select(Wide mask, Wide yes, Wide no) => Vector512.ConditionalSelect(mask, yes, no);

    [MethodImpl(Inline)]
    public static Wide Clamp(Wide a, float lower, float upper) =>
        Vector512.MinNative(Vector512.MaxNative(a, Vector512.Create(lower)), Vector512.Create(upper));

    [MethodImpl(Inline)]
    public static Wide Abs(Wide a) => Vector512.Abs(a);

    /// <summary>a b + c, rounded as in <see cref="Lane.Fma"/>.</summary>
    [MethodImpl(Inline)]
    public static Wide Fma(Wide a, Wide b, Wide c) =>
        Sse2.IsSupported && !Avx2.IsSupported ? a * b + c : Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(Inline)]
    public static Vector512<double> Fma(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Sse2.IsSupported && !Avx2.IsSupported ? a * b + c : Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(Inline)]
    public static Vector256<float> Fma(Vector256<float> a, Vector256<float> b, Vector256<float> c) =>
        Sse2.IsSupported && !Avx2.IsSupported ? a * b + c : Vector256.FusedMultiplyAdd(a, b, c);

    [MethodImpl(Inline)]
    public static Vector128<float> Fma(Vector128<float> a, Vector128<float> b, Vector128<float> c) =>
        Sse2.IsSupported && !Avx2.IsSupported ? a * b + c : Vector128.FusedMultiplyAdd(a, b, c);

    /// <summary>The value, negated where <paramref name="sign"/> is negative.</summary>
    [MethodImpl(Inline)]
    public static Wide TimesSign(Wide value, Wide sign) => value ^ (sign & Vector512.Create(-0f));

    [MethodImpl(Inline)]
    public static bool Any(Wide mask) => mask.ExtractMostSignificantBits() != 0;

    /// <summary>One lane of a vector in memory.</summary>
    [MethodImpl(Inline)]
    public static ref float At(ref Wide vector, int lane) => ref Unsafe.Add(ref Unsafe.As<Wide, float>(ref vector), lane);

    /// <summary>The mask value of a lane.</summary>
    public static float Mask(bool set) => BitConverter.Int32BitsToSingle(set ? -1 : 0);
}
