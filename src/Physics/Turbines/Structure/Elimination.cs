using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Structure.Forms;
using Half = System.Runtime.Intrinsics.Vector256<float>;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// Solves the equations of the free coordinates, and keeps what it takes to solve them again for other loads. With x the accelerations
/// of the machine and y those of the platform, they are A x + B y + b = 0 and C x + D y + d = 0. Each of A and D − C A⁻¹ B fits in seven
/// registers, where it is inverted by Gauss and Jordan; a mass matrix needs no pivoting.
/// </summary>
internal struct Elimination
{
    private const int Size = Constant, PlatformShift = (int)Coordinate.Surge;

    // By rows: A⁻¹, with A⁻¹ b in the spare lane; A⁻¹ B, likewise; C; and the inverse of D − C A⁻¹ B.
    private InlineArray8<Half> machine, carried, reaction, platform;
    private uint free;

    /// <summary>Writes the forms' solution.</summary>
    /// <param name="coordinates">One bit for each coordinate that may accelerate.</param>
    [MethodImpl(Kernel)]
    public void Solve(ref Forms forms, uint coordinates)
    {
        free = coordinates;
        Invert(ref Lower(ref forms, 0), stride: 2, free, ref machine);
        if (free >> PlatformShift == 0)
        {
            forms.Solution = (Answers(machine) + (Half.One & Only(Constant))).ToVector512();
            return;
        }

        Condense(ref forms);
        Invert(ref platform[0], stride: 1, free >> PlatformShift, ref platform);
        Half moving = Answers(platform), one = Half.One & Only(Constant);
        forms.Solution = Vector512.Create(one - Times(carried, moving + one), moving);
    }

    /// <summary>What the accelerations gain if the equations' constant terms gain one lane each of a vector.</summary>
    [MethodImpl(Kernel)]
    public readonly void Respond(in Vector512<float> terms, out Vector512<float> gain)
    {
        Half alone = Times(machine, terms.GetLower() & Mask(free));
        if (free >> PlatformShift == 0)
        {
            gain = (-alone).ToVector512();
            return;
        }

        Half moving = Times(platform, (Times(reaction, alone) - terms.GetUpper()) & Mask(free >> PlatformShift));
        gain = Vector512.Create(-alone - Times(carried, moving), moving);
    }

    /// <summary>Inverts seven equations.</summary>
    /// <param name="stride">The halves from one equation to the next.</param>
    [MethodImpl(Kernel)]
    private static void Invert(ref Half rows, int stride, uint free, ref InlineArray8<Half> inverse)
    {
        Half a = Row(ref rows, stride, free, 0), b = Row(ref rows, stride, free, 1), c = Row(ref rows, stride, free, 2);
        Half d = Row(ref rows, stride, free, 3), e = Row(ref rows, stride, free, 4), f = Row(ref rows, stride, free, 5);
        Half g = Row(ref rows, stride, free, 6);
        Pivot(0, ref a, ref b, ref c, ref d, ref e, ref f, ref g);
        Pivot(1, ref b, ref c, ref d, ref e, ref f, ref g, ref a);
        Pivot(2, ref c, ref d, ref e, ref f, ref g, ref a, ref b);
        Pivot(3, ref d, ref e, ref f, ref g, ref a, ref b, ref c);
        Pivot(4, ref e, ref f, ref g, ref a, ref b, ref c, ref d);
        Pivot(5, ref f, ref g, ref a, ref b, ref c, ref d, ref e);
        Pivot(6, ref g, ref a, ref b, ref c, ref d, ref e, ref f);
        (inverse[0], inverse[1], inverse[2], inverse[3], inverse[4], inverse[5], inverse[6]) = (a, b, c, d, e, f, g);
    }

    /// <summary>The solution of the equations that have been inverted.</summary>
    [MethodImpl(Inline)]
    private static Half Answers(in InlineArray8<Half> rows) => -((Answer(rows, 0) | Answer(rows, 1)) | (Answer(rows, 2) | Answer(rows, 3))
        | (Answer(rows, 4) | Answer(rows, 5) | Answer(rows, 6)));

    /// <summary>The product of seven rows with a vector. Both ways add in the same order.</summary>
    [MethodImpl(Inline)]
    private static Half Times(in InlineArray8<Half> rows, Half vector)
    {
        if (!Avx.IsSupported)
        {
            return Vector256.Create(
                Vector256.Sum(rows[0] * vector), Vector256.Sum(rows[1] * vector), Vector256.Sum(rows[2] * vector),
                Vector256.Sum(rows[3] * vector), Vector256.Sum(rows[4] * vector), Vector256.Sum(rows[5] * vector),
                Vector256.Sum(rows[6] * vector), 0);
        }

        Half first = Avx.HorizontalAdd(
            Avx.HorizontalAdd(rows[0] * vector, rows[1] * vector), Avx.HorizontalAdd(rows[2] * vector, rows[3] * vector));
        Half last = Avx.HorizontalAdd(Avx.HorizontalAdd(rows[4] * vector, rows[5] * vector), Avx.HorizontalAdd(rows[6] * vector, default));
        return Vector256.Create(first.GetLower() + first.GetUpper(), last.GetLower() + last.GetUpper());
    }

    /// <summary>The sum of eight rows, each times its lane of the weights.</summary>
    [MethodImpl(Inline)]
    private static Half Mix(ref Half weights, in InlineArray8<Half> rows)
    {
        ref float weight = ref Unsafe.As<Half, float>(ref weights);
        Half even = weight * rows[0], odd = Unsafe.Add(ref weight, 1) * rows[1];
        even = Fma(Vector256.Create(Unsafe.Add(ref weight, 2)), rows[2], even);
        odd = Fma(Vector256.Create(Unsafe.Add(ref weight, 3)), rows[3], odd);
        even = Fma(Vector256.Create(Unsafe.Add(ref weight, 4)), rows[4], even);
        odd = Fma(Vector256.Create(Unsafe.Add(ref weight, 5)), rows[5], odd);
        even = Fma(Vector256.Create(Unsafe.Add(ref weight, 6)), rows[6], even);
        return even + Fma(Vector256.Create(Unsafe.Add(ref weight, 7)), rows[7], odd);
    }

    /// <summary>The coefficients of the machine in an equation; those of the platform follow them.</summary>
    [MethodImpl(Inline)]
    private static ref Half Lower(ref Forms forms, int row) => ref Unsafe.As<Vector512<float>, Half>(ref forms.Rows[row].Block);

    [MethodImpl(Inline)]
    private static Half Only(int lane) => Vector256.Equals(Vector256<int>.Indices, Vector256.Create(lane)).AsSingle();

    [MethodImpl(Inline)]
    private static Half Mask(uint free) =>
        ~Vector256.Equals(Vector256.Create(free) & Vector256.Create(1u, 2, 4, 8, 16, 32, 64, 0), default).AsSingle();

    /// <summary>A coordinate that is not free has the equation that its acceleration is zero.</summary>
    [MethodImpl(Inline)]
    private static Half Row(ref Half rows, int stride, uint free, int index) =>
        (free >> index & 1) != 0 ? Unsafe.Add(ref rows, stride * index) : Half.One & Only(index);

    /// <summary>Where a row is two registers, .NET's own shuffle would go lane by lane.</summary>
    [MethodImpl(Inline)]
    private static Half Spread(Half row, int lane) => Vector256.IsHardwareAccelerated
        ? Vector256.ShuffleNative(row, Vector256.Create(lane))
        : Vector256.Create(Vector128.ShuffleNative(lane < 4 ? row.GetLower() : row.GetUpper(), Vector128.Create(lane & 3)));

    [MethodImpl(Inline)]
    private static Half Answer(in InlineArray8<Half> rows, int index) =>
        Vector256.Create(Unsafe.Add(ref Unsafe.As<Half, float>(ref Unsafe.AsRef(in rows[index])), Constant)) & Only(index);

    /// <summary>The pivot's column is no longer needed, and takes the inverse's.</summary>
    [MethodImpl(Inline)]
    private static void Pivot(int lane, ref Half row, ref Half a, ref Half b, ref Half c, ref Half d, ref Half e, ref Half f)
    {
        Half others = ~Only(lane);
        row = ((row & others) | (Half.One & Only(lane))) / Spread(row, lane);
        a = Fma(-Spread(a, lane), row, a & others);
        b = Fma(-Spread(b, lane), row, b & others);
        c = Fma(-Spread(c, lane), row, c & others);
        d = Fma(-Spread(d, lane), row, d & others);
        e = Fma(-Spread(e, lane), row, e & others);
        f = Fma(-Spread(f, lane), row, f & others);
    }

    /// <summary>Eliminates the machine from the platform's equations. An eighth row carries the constant terms over.</summary>
    [MethodImpl(Kernel)]
    private void Condense(ref Forms forms)
    {
        Half one = Half.One & Only(Constant);
        for (int row = 0; row < Size; row++)
        {
            platform[row] = (free >> row & 1) != 0 ? Unsafe.Add(ref Lower(ref forms, row), 1) : default;
        }

        (platform[Size], carried[Size]) = (one, -one);
        for (int row = 0; row < Size; row++)
        {
            carried[row] = Mix(ref machine[row], platform);
        }

        for (int row = 0; row < 6; row++)
        {
            ref Half equation = ref Lower(ref forms, PlatformShift + row);
            reaction[row] = equation;
            platform[row] = Unsafe.Add(ref equation, 1) - Mix(ref equation, carried);
        }
    }
}
