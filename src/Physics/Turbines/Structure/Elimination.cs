using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Structure.Forms;
using Narrow = System.Runtime.Intrinsics.Vector256<float>;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>Gauss-Jordan elimination among the free coordinates. A mass matrix needs no pivoting.</summary>
internal static class Elimination
{
    /// <param name="free">One bit for each coordinate that may accelerate.</param>
    public static void Solve(ref Forms forms, uint free) =>
        forms.Solution = forms.Units[Constant].Block
            + (free < 1 << Constant ? SolveOnLand(ref forms, free).ToVector512() : SolveAny(ref forms, free));

    [MethodImpl(Kernel)]
    private static Wide SolveAny(ref Forms forms, uint free)
    {
        ref Wide rows = ref forms.Rows[0].Block;
        for (uint pivots = free; pivots != 0; pivots &= pivots - 1)
        {
            int pivot = BitOperations.TrailingZeroCount(pivots);
            ref Wide row = ref Unsafe.Add(ref rows, pivot);
            Wide scaled = row / All(-At(ref row, pivot));
            for (uint others = free; others != 0; others &= others - 1)
            {
                ref Wide other = ref Unsafe.Add(ref rows, BitOperations.TrailingZeroCount(others));
                other = Fma(All(At(ref other, pivot)), scaled, other);
            }

            row = scaled;
        }

        Wide solution = default;
        for (; free != 0; free &= free - 1)
        {
            int index = BitOperations.TrailingZeroCount(free);
            solution = Fma(All(At(ref Unsafe.Add(ref rows, index), Constant)), forms.Units[index].Block, solution);
        }

        return solution;
    }

    /// <summary>
    /// Without a platform the seven equations fit in seven registers, which halves the time that each pivot waits for the last.
    /// </summary>
    [MethodImpl(Kernel)]
    private static Narrow SolveOnLand(ref Forms forms, uint free)
    {
        Narrow a = Row(ref forms, free, 0), b = Row(ref forms, free, 1), c = Row(ref forms, free, 2), d = Row(ref forms, free, 3);
        Narrow e = Row(ref forms, free, 4), f = Row(ref forms, free, 5), g = Row(ref forms, free, 6);
        Pivot(0, ref a, ref b, ref c, ref d, ref e, ref f, ref g);
        Pivot(1, ref b, ref c, ref d, ref e, ref f, ref g, ref a);
        Pivot(2, ref c, ref d, ref e, ref f, ref g, ref a, ref b);
        Pivot(3, ref d, ref e, ref f, ref g, ref a, ref b, ref c);
        Pivot(4, ref e, ref f, ref g, ref a, ref b, ref c, ref d);
        Pivot(5, ref f, ref g, ref a, ref b, ref c, ref d, ref e);
        Pivot(6, ref g, ref a, ref b, ref c, ref d, ref e, ref f);
        return -((Answer(a, 0) | Answer(b, 1)) | (Answer(c, 2) | Answer(d, 3)) | (Answer(e, 4) | Answer(f, 5) | Answer(g, 6)));
    }

    [MethodImpl(Inline)]
    private static Narrow Only(int lane) => Vector256.Equals(Vector256<int>.Indices, Vector256.Create(lane)).AsSingle();

    /// <summary>A coordinate that is not free has the equation that its acceleration is zero.</summary>
    [MethodImpl(Inline)]
    private static Narrow Row(ref Forms forms, uint free, int index) =>
        (free >> index & 1) != 0 ? forms.Rows[index].Block.GetLower() : Narrow.One & Only(index);

    /// <summary>Where a row is two registers, .NET's own shuffle would go lane by lane.</summary>
    [MethodImpl(Inline)]
    private static Narrow Spread(Narrow row, int lane) => Vector256.IsHardwareAccelerated
        ? Vector256.ShuffleNative(row, Vector256.Create(lane))
        : Vector256.Create(Vector128.ShuffleNative(lane < 4 ? row.GetLower() : row.GetUpper(), Vector128.Create(lane & 3)));

    [MethodImpl(Inline)]
    private static Narrow Answer(Narrow row, int index) => Spread(row, Constant) & Only(index);

    [MethodImpl(Inline)]
    private static void Pivot(int lane, ref Narrow row, ref Narrow a, ref Narrow b, ref Narrow c, ref Narrow d, ref Narrow e, ref Narrow f)
    {
        row /= Spread(row, lane);
        a -= Spread(a, lane) * row;
        b -= Spread(b, lane) * row;
        c -= Spread(c, lane) * row;
        d -= Spread(d, lane) * row;
        e -= Spread(e, lane) * row;
        f -= Spread(f, lane) * row;
    }
}
