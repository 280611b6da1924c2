using System.Numerics;
using System.Runtime.CompilerServices;

namespace ClusterFarm.Physics.Numerics;

/// <summary>The fused multiply-add for x86 processors that have none, with the same bits. .NET's own makes a call a lane.</summary>
internal static class SoftwareFma
{
    /// <summary>a b + c, rounded once.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static Vector<float> Of(Vector<float> a, Vector<float> b, Vector<float> c) => Vector.Narrow(
        SumRoundedToOdd(Vector.WidenLower(a) * Vector.WidenLower(b), Vector.WidenLower(c)),
        SumRoundedToOdd(Vector.WidenUpper(a) * Vector.WidenUpper(b), Vector.WidenUpper(c)));

    /// <summary>
    /// The product of two floats is exact in a double. An inexact sum takes whichever neighbour is odd, and so cannot fall on a tie when it
    /// is rounded again to a float.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector<double> SumRoundedToOdd(Vector<double> product, Vector<double> addend)
    {
        var sum = product + addend;
        var addendTaken = sum - product;
        var error = product - (sum - addendTaken) + (addend - addendTaken);
        var isInexact = Vector.GreaterThan(Vector.Abs(error), Vector<double>.Zero);
        var overshoots = Vector.LessThan(error * sum, Vector<double>.Zero);
        var truncated = Vector.AsVectorInt64(sum) + overshoots;
        return Vector.AsVectorDouble(truncated | (isInexact & Vector<long>.One));
    }
}
