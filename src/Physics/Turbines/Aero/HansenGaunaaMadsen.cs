using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The four-state dynamic stall model of Hansen, Gaunaa and Madsen (Risø-R-1354, 2004), and Øye's, which is its last state alone.
/// Each state is a first-order lag of the ones before it, so they are advanced in turn by a rule that is stable at any step.
/// </summary>
internal sealed class HansenGaunaaMadsen(AeroModel model, Blocks<SectionBlock> sections, TableSelection tables, double timeStep)
    : UnsteadyAerofoil(model, sections, tables, timeStep)
{
    private readonly bool oye = model.Parameters.Unsteady.Model == UnsteadyModel.Oye;
    private readonly Blocks<States> states = new(model.Blocks);
    private readonly PolarLookup polars = new(tables), effective = new(tables, separation: true), lagged = new(tables, separation: true);

    public override Span<float> Memory => states.Floats;

    public override bool Advance(long step)
    {
        for (int block = 0; block < states.Length; block++)
        {
            ref States x = ref states[block];
            if (step == 0)
            {
                Drive(block, 1, out x.Attack, out x.Turning, out _);
                Settle(block, Wide.One);
            }

            for (int substep = 0; substep < Substeps && step > 0; substep++)
            {
                Step(block, substep);
            }

            Wide share = Share(block, Sections[block].Attack, Sections[block].Speed);
            if (Any(Nodes[block].IsUnsteady & (share < 1)))
            {
                Settle(block, 1 - share);
            }

            FindCoefficients(block);
        }

        return true;
    }

    /// <summary>Advances ẋ = (u − x)/T over h = Δt/T, for u linear in time, with the (1, 2) Padé approximant of e⁻ʰ.</summary>
    [MethodImpl(Inline)]
    private static Wide Lag(Wide x, Wide start, Wide end, Wide h)
    {
        Wide mean = Fma(h, All(1f / 6), Wide.One) / Fma(Fma(h, All(1f / 6), All(2f / 3)), h, Wide.One);
        return x + h * mean * (start - x) + (1 - mean) * (end - start);
    }

    /// <summary>The angle of attack at three quarters of the chord, T_u ω, and T_u = c/2U.</summary>
    [MethodImpl(Kernel)]
    private void Drive(int block, float fraction, out Wide attack, out Wide turning, out Wide time)
    {
        ref SectionBlock section = ref Sections[block];
        Flow(section, fraction, out attack, out Wide speed);
        Wide rate = section.PitchRate + (1 - fraction) * (section.StartPitchRate - section.PitchRate), half = 0.5f * Nodes[block].Chord;
        LaneMath.SinCos(attack, out Wide sin, out Wide cos);
        time = Clamp(half / speed, 0.001f, 50);
        (attack, turning) = (LaneMath.Atan2(Fma(speed, sin, rate * half), speed * cos), Clamp(time * rate, -1.5f, 1.5f));
    }

    [MethodImpl(Inline)]
    private Wide Effective(int block, Wide attack) => oye
        ? attack
        : (1 - Constants[block][(int)A1] - Constants[block][(int)A2]) * attack + states[block].First + states[block].Second;

    [MethodImpl(Inline)]
    private Wide AttachedLift(int block, Wide attack, Wide turning) =>
        Fma(Constants[block][(int)LiftSlope], Effective(block, attack) - Constants[block][(int)ZeroLiftAngle], MathF.PI * turning);

    /// <summary>The separation point that the lagged lift calls for.</summary>
    [MethodImpl(Kernel)]
    private Wide Separation(int block, Wide attack)
    {
        lagged.Read(block, oye ? attack : states[block].Lift / Constants[block][(int)LiftSlope] + Constants[block][(int)ZeroLiftAngle]);
        return lagged[block].Value.X;
    }

    [MethodImpl(Kernel)]
    private void Step(int block, int substep)
    {
        ref States x = ref states[block];
        ref StallBlock c = ref Constants[block];
        Drive(block, (float)substep / Substeps, out Wide start, out Wide startTurning, out Wide startTime);
        Drive(block, (substep + 1f) / Substeps, out x.Attack, out x.Turning, out Wide time);
        Wide h = 2 * TimeStep / (startTime + time), lift = AttachedLift(block, start, startTurning), point = Separation(block, start);
        x.First = Lag(x.First, c[(int)A1] * start, c[(int)A1] * x.Attack, c[(int)B1] * h);
        x.Second = Lag(x.Second, c[(int)A2] * start, c[(int)A2] * x.Attack, c[(int)B2] * h);
        x.Lift = Lag(x.Lift, lift, AttachedLift(block, x.Attack, x.Turning), h / c[(int)PressureTime]);
        x.Point = Clamp(Lag(x.Point, point, Separation(block, x.Attack), h / c[(int)SeparationTime]), 0, 1);
    }

    /// <summary>Moves the states a share of the way to their steady values.</summary>
    [MethodImpl(Kernel)]
    private void Settle(int block, Wide share)
    {
        ref States x = ref states[block];
        States before = x;
        (x.First, x.Second) = (Constants[block][(int)A1] * x.Attack, Constants[block][(int)A2] * x.Attack);
        x.Lift = AttachedLift(block, x.Attack, x.Turning);
        x.Point = Fma(share, Separation(block, x.Attack) - before.Point, before.Point);
        (x.First, x.Second) = (Fma(share, x.First - before.First, before.First), Fma(share, x.Second - before.Second, before.Second));
        x.Lift = Fma(share, x.Lift - before.Lift, before.Lift);
    }

    [MethodImpl(Kernel)]
    private void FindCoefficients(int block)
    {
        ref States x = ref states[block];
        polars.Read(block, Effective(block, x.Attack));
        effective.Read(block, Effective(block, x.Attack));
        Wide angle = Effective(block, x.Attack), point = Clamp(effective[block].Value.X, 0, 1);
        Wide attached = Constants[block][(int)LiftSlope] * (angle - Constants[block][(int)ZeroLiftAngle]);
        Wide lift = Fma(x.Point, attached - effective[block].Value.Y, effective[block].Value.Y);
        Triple still = polars[block].Value;
        Wide separating = 0.5f * (Sqrt(point) - Sqrt(x.Point)) - 0.25f * (point - x.Point);
        Wide drag = still.Y + (x.Attack - angle + x.Turning) * lift + (still.Y - Constants[block][(int)ZeroLiftDrag]) * separating;
        Sections[block].Coefficients = oye
            ? new(lift, still.Y, still.Z)
            : new(lift + MathF.PI * x.Turning, drag, still.Z - MathF.PI / 2 * x.Turning);
    }

    private struct States
    {
        /// <summary>The two shed-wake states, the lagged lift and the separation point; then their inputs at the last instant.</summary>
        public Wide First, Second, Lift, Point, Attack, Turning;
    }
}
