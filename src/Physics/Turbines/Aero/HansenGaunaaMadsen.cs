using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The four-state dynamic stall model of Hansen, Gaunaa and Madsen (Risø-R-1354, 2004), whose equations are cited, and Øye's, which is
/// its last state alone. Each state is a first-order lag of the ones before it, so they are advanced in turn by a rule that is stable at
/// any step.
/// </summary>
internal sealed class HansenGaunaaMadsen(AeroModel model, LaneBlocks<SectionBlock> sections, TableSelection tables, double timeStep)
    : UnsteadyAerofoil(model, sections, tables, timeStep)
{
    // OpenFAST's bounds on T_u (s) and on T_u ω
    private const float ShortestTime = 0.001f, LongestTime = 50, GreatestTurning = 1.5f;
    private readonly bool oye = model.Parameters.Unsteady.Model == UnsteadyModel.Oye;
    private readonly LaneBlocks<States> states = new(model.Blocks), before = new(model.Blocks);
    private readonly LaneBlocks<Drive> starts = new(model.Blocks), ends = new(model.Blocks);

    // The columns of a separation table are f_st and the lift of fully separated flow.
    private readonly PolarLookup polars = new(tables), effective = new(tables, separation: true), lagged = new(tables, separation: true);

    public override Span<float> Memory => states.Floats;

    /// <summary>x₁ to x₄ in a lane; zero where the coefficients are static.</summary>
    public Vector4 StatesAt(int lane)
    {
        ref States x = ref states.Node(lane);
        return Nodes.Node(lane).IsUnsteady.IsSet ? new(x.SlowWake.Scalar, x.FastWake.Scalar, x.Lift.Scalar, x.Separation.Scalar) : default;
    }

    public override bool Advance(long step)
    {
        bool fades = FindShares();
        if (step == 0)
        {
            FindDrive(1, ends);
            for (int at = First; at < states.Length; at++)
            {
                states[at].Attack.Value = ends[at].Attack;
                states[at].Turning.Value = ends[at].Turning;
            }

            Settle(wholly: true);
        }

        for (int substep = 0; substep < Substeps && step > 0; substep++)
        {
            FindDrive((float)substep / Substeps, starts);
            FindDrive((substep + 1f) / Substeps, ends);
            LagAttachedFlow();
            LagSeparation();
        }

        if (fades)
        {
            Settle(wholly: false);
        }

        FindCoefficients();
        return true;
    }

    /// <summary>Advances ẋ = (u − x)/T over h = Δt/T, for u linear in time, with the (1, 2) Padé approximant of e⁻ʰ.</summary>
    [MethodImpl(Inline)]
    private static Lane Lag(Lane x, Lane start, Lane end, Lane h)
    {
        Lane meanDecay = Fma(h, 1f / 6, 1) / Fma(Fma(h, 1f / 6, 2f / 3), h, 1);
        return x + h * meanDecay * (start - x) + (1 - meanDecay) * (end - start);
    }

    [MethodImpl(Kernel)]
    private void FindDrive(float fraction, LaneBlocks<Drive> drives)
    {
        for (int at = First; at < states.Length; at++)
        {
            ref SectionBlock section = ref Sections[at];
            Lane attack = AttackAt(at, fraction), speed = SpeedAt(section, fraction);
            LaneMath.SinCos(attack, out Lane sin, out Lane cos);
            Lane pitchRate = section.PitchRate + (1 - fraction) * (section.StartPitchRate - section.PitchRate);
            Lane halfChord = 0.5f * Nodes[at].Chord;
            Lane time = Clamp(halfChord / speed, ShortestTime, LongestTime);
            drives[at].Attack.Value = LaneMath.Atan2(Fma(speed, sin, pitchRate * halfChord), speed * cos);
            drives[at].Turning.Value = Clamp(time * pitchRate, -GreatestTurning, GreatestTurning);
            drives[at].Time.Value = time;
        }
    }

    /// <summary>α_E = (1 − A₁ − A₂) α₃₄ + x₁ + x₂ (12).</summary>
    [MethodImpl(Inline)]
    private Lane EffectiveAngle(int at, Lane attack) =>
        oye ? attack : (1 - Constants[at][A1] - Constants[at][A2]) * attack + states[at].SlowWake + states[at].FastWake;

    /// <summary>C_l^p = C_lα (α_E − α₀) + π T_u ω (13).</summary>
    [MethodImpl(Inline)]
    private Lane AttachedLift(int at, Lane attack, Lane turning) =>
        Fma(Constants[at][LiftSlope], EffectiveAngle(at, attack) - Constants[at][ZeroLiftAngle], MathF.PI * turning);

    /// <summary>α_F = x₃ / C_lα + α₀ (15), at which the static flow would separate as the lagged lift calls for.</summary>
    [MethodImpl(Inline)]
    private Lane LaggedAngle(int at, Lane attack) =>
        oye ? attack : states[at].Lift / Constants[at][LiftSlope] + Constants[at][ZeroLiftAngle];

    /// <summary>The step in units of T_u.</summary>
    [MethodImpl(Inline)]
    private Lane Travel(int at) => 2 * TimeStep / (starts[at].Time + ends[at].Time);

    /// <summary>The shed wake's two states (8, 9) and the pressure's lag (10). Leaves f_st of the step's start in the look-up.</summary>
    [MethodImpl(Kernel)]
    private void LagAttachedFlow()
    {
        for (int at = First; at < states.Length; at++)
        {
            ref States x = ref states[at];
            ref StallBlock c = ref Constants[at];
            Lane start = starts[at].Attack, end = ends[at].Attack, travel = Travel(at);
            Lane startLift = AttachedLift(at, start, starts[at].Turning);
            lagged.Aim(at, LaggedAngle(at, start));
            x.Attack.Value = end;
            x.Turning.Value = ends[at].Turning;
            x.SlowWake.Value = Lag(x.SlowWake, c[A1] * start, c[A1] * end, c[B1] * travel);
            x.FastWake.Value = Lag(x.FastWake, c[A2] * start, c[A2] * end, c[B2] * travel);
            x.Lift.Value = Lag(x.Lift, startLift, AttachedLift(at, end, x.Turning), travel / c[PressureTime]);
        }

        lagged.Seek();
    }

    /// <summary>The boundary layer's lag (11).</summary>
    [MethodImpl(Kernel)]
    private void LagSeparation()
    {
        for (int at = First; at < states.Length; at++)
        {
            starts[at].Separation.Value = lagged.Columns(at).X;
            lagged.Aim(at, LaggedAngle(at, states[at].Attack));
        }

        lagged.Seek();
        for (int at = First; at < states.Length; at++)
        {
            Lane travel = Travel(at) / Constants[at][SeparationTime];
            states[at].Separation.Value = Clamp(Lag(states[at].Separation, starts[at].Separation, lagged.Columns(at).X, travel), 0, 1);
        }
    }

    /// <summary>Moves the states to their steady values: wholly, or as far as the model has faded out.</summary>
    [MethodImpl(Kernel)]
    private void Settle(bool wholly)
    {
        states.Span.CopyTo(before.Span);
        for (int at = First; at < states.Length; at++)
        {
            ref States x = ref states[at];
            x.SlowWake.Value = Constants[at][A1] * x.Attack;
            x.FastWake.Value = Constants[at][A2] * x.Attack;
            x.Lift.Value = AttachedLift(at, x.Attack, x.Turning);
            lagged.Aim(at, LaggedAngle(at, x.Attack));
        }

        lagged.Seek();
        for (int at = First; at < states.Length; at++)
        {
            ref States x = ref states[at], old = ref before[at];
            Lane share = wholly ? 1 : 1 - Shares[at];
            x.SlowWake.Value = Lerp(old.SlowWake, x.SlowWake, share);
            x.FastWake.Value = Lerp(old.FastWake, x.FastWake, share);
            x.Lift.Value = Lerp(old.Lift, x.Lift, share);
            x.Separation.Value = Lerp(old.Separation, lagged.Columns(at).X, share);
        }
    }

    [MethodImpl(Kernel)]
    private void FindCoefficients()
    {
        for (int at = First; at < states.Length; at++)
        {
            Lane angle = EffectiveAngle(at, states[at].Attack);
            polars.Aim(at, angle);
            effective.Aim(at, angle);
        }

        polars.Seek();
        effective.Seek();
        for (int at = First; at < states.Length; at++)
        {
            ref States x = ref states[at];
            Lane3 steady = polars.Columns(at), parts = effective.Columns(at);
            Lane angle = EffectiveAngle(at, x.Attack);

            // (19): the circulatory lift lies between that of separated and of attached flow.
            Lane attached = Constants[at][LiftSlope] * (angle - Constants[at][ZeroLiftAngle]);
            Lane lift = Lerp(parts.Y, attached, x.Separation);

            // (20), (17): the drag gains an induced part, and one from the separation point's lag.
            Lane steadySeparation = Clamp(parts.X, 0, 1);
            Lane lagging = 0.5f * (Sqrt(steadySeparation) - Sqrt(x.Separation)) - 0.25f * (steadySeparation - x.Separation);
            Lane drag = steady.Y + (x.Attack - angle + x.Turning) * lift + (steady.Y - Constants[at][ZeroLiftDrag]) * lagging;

            // (16), (18): turning adds lift, and a moment against it.
            ref Lane3Field coefficients = ref Sections[at].Coefficients;
            coefficients.X.Value = oye ? lift : lift + MathF.PI * x.Turning;
            coefficients.Y.Value = oye ? steady.Y : drag;
            coefficients.Z.Value = oye ? steady.Z : steady.Z - MathF.PI / 2 * x.Turning;
        }
    }

    private struct States
    {
        /// <summary>x₁ to x₄: the shed wake's two states, the lagged lift of attached flow, and the separation point.</summary>
        public LaneField SlowWake, FastWake, Lift, Separation;

        /// <summary>Their inputs at the last instant.</summary>
        public LaneField Attack, Turning;
    }

    /// <summary>The inputs at one instant: α₃₄ at three quarters of the chord, T_u ω, T_u = c/2U, and f_st(α_F).</summary>
    private struct Drive
    {
        public LaneField Attack, Turning, Time, Separation;
    }
}
