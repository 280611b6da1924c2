using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>The derivatives at the start of a step and at those of the three before it.</summary>
internal readonly ref struct Past
{
    public const int Length = 4;
    public readonly ref State Now, Old, Older, Oldest;

    [MethodImpl(Inline)]
    public Past(ref InlineArray4<State> ring, int newest)
    {
        Now = ref ring[newest & 3];
        Old = ref ring[(newest + 3) & 3];
        Older = ref ring[(newest + 2) & 3];
        Oldest = ref ring[(newest + 1) & 3];
    }
}

/// <summary>Sums of states, and the formulas of the multistep methods, over the coordinates that a structure uses.</summary>
internal readonly struct StateAlgebra(bool platformMoves)
{
    // From a quad of coordinates to that of their rates; or, in a derivative, to that of their accelerations
    private const int Rates = State.Coordinates / 4;
    private readonly uint quads = State.MachineQuads | (platformMoves ? State.PlatformQuads : 0);

    private uint CoordinateQuads => quads & ((1u << Rates) - 1);

    [MethodImpl(Kernel)]
    public void Add(ref State sum, ref State a, double weight, ref State b)
    {
        for (uint left = CoordinateQuads; left != 0; left &= left - 1)
        {
            int at = BitOperations.TrailingZeroCount(left);
            sum.Quad(at) = a.Quad(at) + weight * b.Quad(at);
            sum.Quad(at + Rates) = a.Quad(at + Rates) + weight * b.Quad(at + Rates);
        }
    }

    public double SquaredLength(ref State state)
    {
        double sum = 0;
        for (uint left = quads; left != 0; left &= left - 1)
        {
            Vector256<double> quad = state.Quad(BitOperations.TrailingZeroCount(left));
            sum += Vector256.Dot(quad, quad);
        }

        return sum;
    }

    /// <summary>Whether the magnitudes sum to less than a bound; never with a NaN.</summary>
    [MethodImpl(Inline)]
    public bool IsWithin(ref State state, double bound)
    {
        Vector256<double> size = default;
        for (uint left = CoordinateQuads; left != 0; left &= left - 1)
        {
            int at = BitOperations.TrailingZeroCount(left);
            size += Vector256.Abs(state.Quad(at)) + Vector256.Abs(state.Quad(at + Rates));
        }

        return Vector256.LessThanAll(size, Vector256.Create(bound));
    }

    /// <summary>Whether two states differ by less than a distance (m or rad) in each coordinate but the blades'.</summary>
    [MethodImpl(Inline)]
    public bool PlaceAlike(ref State a, ref State b, double distance)
    {
        Vector256<double> machine = Vector256.Abs(a.Quad(0) - b.Quad(0)) + Vector256.Abs(a.Quad(1) - b.Quad(1));
        Vector256<double> platform = platformMoves ? Vector256.Abs(a.Quad(2) - b.Quad(2)) + Vector256.Abs(a.Quad(3) - b.Quad(3)) : default;
        return Vector256.LessThanAll(machine + platform, Vector256.Create(distance));
    }

    /// <summary>The Adams-Bashforth prediction, and the part of Moulton's correction that is already known.</summary>
    [MethodImpl(Inline)]
    public void PredictByAdams(ref State state, Past past, double step, ref State prediction, ref State known)
    {
        Vector256<double> h = Vector256.Create(step / 24);
        for (uint left = quads; left != 0; left &= left - 1)
        {
            int at = BitOperations.TrailingZeroCount(left);
            Vector256<double> x = state.Quad(at), now = past.Now.Quad(at), old = past.Old.Quad(at), older = past.Older.Quad(at);
            known.Quad(at) = x + h * (19 * now - 5 * old + older);
            prediction.Quad(at) = x + h * (55 * now + (37 * older - 59 * old - 9 * past.Oldest.Quad(at)));
        }
    }

    /// <param name="derivative">That of the prediction.</param>
    [MethodImpl(Inline)]
    public void CorrectByAdams(ref State known, double step, ref State derivative, ref State state) =>
        Add(ref state, ref known, 9 * step / 24, ref derivative);

    /// <summary>
    /// A pair for equations of second order. The prediction integrates the line through the last two accelerations, once for the rates
    /// and twice for the coordinates; the correction does so with the cubic through the last three and the new one. Since the coordinates
    /// feel the new acceleration at once, it is stable up to ωh = 2, where the Adams pair is up to 0.9.
    /// </summary>
    [MethodImpl(Kernel)]
    public void PredictByNystrom(ref State state, Past past, double step, ref State prediction, ref State known)
    {
        for (uint left = CoordinateQuads; left != 0; left &= left - 1)
        {
            int at = BitOperations.TrailingZeroCount(left), rates = at + Rates;
            Vector256<double> now = past.Now.Quad(rates), old = past.Old.Quad(rates), older = past.Older.Quad(rates);
            Vector256<double> rate = state.Quad(rates), coasting = state.Quad(at) + step * rate;
            prediction.Quad(at) = coasting + step * step / 6 * (4 * now - old);
            prediction.Quad(rates) = rate + step / 2 * (3 * now - old);
            known.Quad(at) = coasting + step * step / 360 * (171 * now - 36 * old + 7 * older);
            known.Quad(rates) = rate + step / 24 * (19 * now - 5 * old + older);
        }
    }

    /// <inheritdoc cref="CorrectByAdams"/>
    [MethodImpl(Kernel)]
    public void CorrectByNystrom(ref State known, double step, ref State derivative, ref State state)
    {
        for (uint left = CoordinateQuads; left != 0; left &= left - 1)
        {
            int at = BitOperations.TrailingZeroCount(left), rates = at + Rates;
            state.Quad(at) = known.Quad(at) + 38 * step * step / 360 * derivative.Quad(rates);
            state.Quad(rates) = known.Quad(rates) + 9 * step / 24 * derivative.Quad(rates);
        }
    }
}
