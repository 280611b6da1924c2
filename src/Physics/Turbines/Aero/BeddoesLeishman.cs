using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The Beddoes-Leishman dynamic stall model in the variants of Minnema and Pierce and of González (Damiani and Hayman,
/// NREL/TP-5000-66347, 2019), with the separation functions read from the static polar. Its switches are masks here.
/// </summary>
internal sealed partial class BeddoesLeishman(AeroModel model, Blocks<SectionBlock> sections, TableSelection tables, double timeStep)
    : UnsteadyAerofoil(model, sections, tables, timeStep)
{
    private readonly bool gonzalez = model.Parameters.Unsteady.Model == UnsteadyModel.Gonzalez;
    private readonly bool windLeads = model.Parameters.WindLeadsStates;
    private readonly float slowness = (float)(1 / model.Parameters.SoundSpeed);
    private readonly Blocks<History> memory = new(model.Blocks);
    private readonly Blocks<History> trial = new(model.Parameters.WindLeadsStates ? model.Blocks : 0);
    private readonly Blocks<Chain> chains = new(model.Blocks);
    private readonly PolarLookup lagged = new(tables), effective = new(tables), pitching = new(tables);

    public override Span<float> Memory => memory.Floats;

    /// <summary>The coefficients are static at t = 0 and after one step, where the memories start.</summary>
    [MethodImpl(Kernel)]
    public override bool Advance(long step)
    {
        if (step < 2)
        {
            return false;
        }

        if (step == 2)
        {
            Settle();
        }
        else if (windLeads)
        {
            Run(0, memory, output: false);
        }

        for (int substep = 1; substep < Substeps; substep++)
        {
            Run((float)substep / Substeps, memory, output: false);
        }

        // Where the wind leads, this instant enters the memory only in the next step, and with that step's wind.
        Run(1, windLeads ? trial : memory, output: true);
        return true;
    }

    [MethodImpl(Inline)]
    private static Wide Lag(in Deficiency before, out Deficiency after, Wide input, Wide halfDecay)
    {
        // The offset keeps a deficiency that has died away from becoming subnormal, which is slow on some processors.
        Wide value = Fma(Fma(before.Value, halfDecay, input - before.Input), halfDecay, All(1e-20f));
        after = new() { Value = value, Input = input };
        return value;
    }

    /// <summary>Starts the memories from the flow at the start of the step, as if it had always been so.</summary>
    private void Settle()
    {
        // Each run settles the input of one more lag: the pressure's, the separation point's, and the vortex's. The last one counts.
        for (int pass = 0; pass < 4; pass++)
        {
            for (int block = 0; block < memory.Length; block++)
            {
                ref History m = ref memory[block];
                m.Attack = Sections[block].StartAttack;
                m.Pressure.Value = m.Point.Value = m.ChordPoint.Value = m.MomentPoint.Value = m.Vortex.Value = m.Travel = default;
                (m.SeparationRate, m.VortexRate, m.Trend) = (Wide.One, Wide.One, default);
            }

            Run(0, memory, output: false);
        }
    }

    /// <summary>Follows the chain of lags from the memory to the flow at a fraction of the step.</summary>
    [MethodImpl(Kernel)]
    private void Run(float fraction, Blocks<History> after, bool output)
    {
        Filter(fraction, after);
        Impulse(after);
        Circulate(after);
        lagged.Read();
        Separate();
        LagSeparation(after);
        if (output)
        {
            FindCoefficients(after);
        }

        if (after == memory)
        {
            Switch();
        }
    }

    /// <summary>The low-pass filter on the angle of attack, from which the pitch rate is inferred.</summary>
    [MethodImpl(Kernel)]
    private void Filter(float fraction, Blocks<History> after)
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref History old = ref memory[block], next = ref after[block];
            Flow(Sections[block], fraction, out Wide attack, out Wide speed);
            Wide mach = speed * slowness, perChord = TimeStep / Nodes[block].Chord, half = speed * perChord;
            if (Any((mach >= Wide.One) & Nodes[block].IsUnsteady))
            {
                throw new ModelFailureException("the flow at a blade node is supersonic; check the rotor speed and the controller");
            }

            Wide pass = 1 - LaneMath.Decay(2 * Constants[block][(int)FilterFrequency] * Max(speed, 1) * perChord);
            Wide change = pass * (attack - old.Attack), rate = change / half, smooth = Fma(pass, rate - old.SmoothRate, old.SmoothRate);
            (chain.Mach, chain.Half, chain.Change, chain.RateChange) = (Min(mach, 0.99f), half, change, smooth - old.SmoothRate);
            Wide attackRate = smooth * half * (1 / TimeStep);
            Wide pitchAcceleration = Fma(pass, (rate - old.Rate) * (1 / TimeStep) - old.Acceleration, old.Acceleration);
            (chain.AttackRateChange, chain.AccelerationChange) = (attackRate - old.AttackRate, pitchAcceleration - old.Acceleration);
            (next.Attack, next.Rate, next.SmoothRate, next.AttackRate, next.Acceleration) =
                (old.Attack + change, rate, smooth, attackRate, pitchAcceleration);
        }
    }

    /// <summary>The non-circulatory loads.</summary>
    [MethodImpl(Kernel)]
    private void Impulse(Blocks<History> after)
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref History old = ref memory[block], next = ref after[block];
            ref StallBlock c = ref Constants[block];
            Wide mach = chain.Mach, beta = chain.Beta = Sqrt(1 - mach * mach), lift = c[(int)NormalSlope] * mach * mach * beta;
            Wide g = lift * Fma(c[(int)A1], c[(int)B1], c[(int)A2] * c[(int)B2]);

            // The reciprocals of k_α, k_q and k_m; and Δt/2T_I.
            Wide attack = 1 - mach + 0.5f * g, pitch = 1 - mach + g;
            Wide moment = (15f / 7) * (1 - mach) + (1.5f / 7) * lift * c[(int)A5] * c[(int)B5];
            Wide steps = 0.5f * chain.Half / mach, time = TimeStep / chain.Half;
            Wide first = next.AttackImpulse = Decayed(old.AttackImpulse, chain.AttackRateChange, LaneMath.Decay(steps * attack * (4f / 3)));
            Wide second = next.PitchImpulse = Decayed(old.PitchImpulse, chain.AccelerationChange, LaneMath.Decay(steps * pitch * (4f / 3)));
            Wide third = next.MomentImpulse = Decayed(old.MomentImpulse, chain.AccelerationChange, LaneMath.Decay(steps * moment * moment));
            Wide byAttack = 3 * time * (next.AttackRate - first) / attack, byPitch = -0.75f * time * (next.Acceleration - second) / pitch;
            Wide turning = time * (next.Acceleration - third);
            chain.Impulse = byAttack + byPitch;
            chain.Moment = gonzalez
                ? -0.25f * byAttack - 7f / 12 * turning / (moment * moment)
                : -0.25f * (byAttack + byPitch) - turning / (3 * attack * attack);
        }
    }

    [MethodImpl(Inline)]
    private static Wide Decayed(Wide deficiency, Wide change, Wide halfDecay) =>
        Fma(Fma(deficiency, halfDecay, change), halfDecay, All(1e-20f));

    /// <summary>The shed wake, and the lag of the leading edge's pressure.</summary>
    [MethodImpl(Kernel)]
    private void Circulate(Blocks<History> after)
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref History old = ref memory[block], next = ref after[block];
            ref StallBlock c = ref Constants[block];
            Wide travel = chain.Half * chain.Beta * chain.Beta, slope = chain.Slope = c[(int)NormalSlope] / chain.Beta;
            Wide slow = LaneMath.Decay(c[(int)B1] * travel), fast = LaneMath.Decay(c[(int)B2] * travel);
            Wide first = next.ShedSlow = Decayed(old.ShedSlow, chain.Change, slow);
            Wide second = next.ShedFast = Decayed(old.ShedFast, chain.Change, fast);
            Wide angle = chain.Effective = next.Attack - c[(int)ZeroLiftAngle] - Fma(c[(int)A1], first, c[(int)A2] * second);
            if (gonzalez)
            {
                (next.RateSlow, next.RateFast) =
                    (Decayed(old.RateSlow, chain.RateChange, slow), Decayed(old.RateFast, chain.RateChange, fast));
            }

            next.ShedMoment = Decayed(old.ShedMoment, chain.RateChange, LaneMath.Decay(c[(int)B5] * travel));
            chain.Moment -= slope * (next.SmoothRate - c[(int)A5] * next.ShedMoment) * (TimeStep / 16) / chain.Half;
            Wide potential = Fma(slope, angle, chain.Impulse);
            chain.Normal = potential - Lag(old.Pressure, out next.Pressure, potential, LaneMath.Decay(chain.Half / c[(int)PressureTime]));
            lagged[block].Angle = chain.LaggedAttack = chain.Normal / slope + c[(int)ZeroLiftAngle];
        }
    }

    /// <summary>Kirchhoff's separation point for a static normal force and that of attached flow.</summary>
    [MethodImpl(Inline)]
    private Wide Kirchhoff(Wide normal, Wide attached)
    {
        Wide root = Sqrt(Max(normal / attached, 0) & (Abs(attached) > 1e-6f));
        root = gonzalez ? 1.5f * root - 0.5f : root + root - 1;
        return Min(root * root, 1);
    }

    /// <summary>The static separation points at the lagged angle, for the normal force, the chordwise force and the moment.</summary>
    [MethodImpl(Kernel)]
    private void Separate()
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref Triple still = ref lagged[block].Value;
            LaneMath.SinCos(chain.LaggedAttack, out Wide sin, out Wide cos);
            Wide drag = still.Y - Constants[block][(int)ZeroLiftDrag], normal = Fma(still.X, cos, drag * sin);
            Wide chordwise = still.X * sin - drag * cos;
            Wide suction = chain.Normal * (gonzalez ? chain.LaggedAttack : sin);
            Wide share = (gonzalez ? chordwise : chordwise * cos) / suction + 0.2f;
            chain.Point = Kirchhoff(normal, chain.Normal);
            chain.ChordPoint = Select(Abs(suction) > 1e-12f, Min(share * share, 1.44f), All(1.44f));
            chain.MomentPoint = gonzalez
                ? ((still.Z - Constants[block][(int)ZeroLiftMoment]) / normal) & (Abs(normal) > 0.01f)
                : chain.LaggedAttack;
        }
    }

    /// <summary>The boundary layer's lag, and the lift that a leading-edge vortex stores.</summary>
    [MethodImpl(Kernel)]
    private void LagSeparation(Blocks<History> after)
    {
        for (int block = 0; block < chains.Length; block++)
        {
            ref Chain chain = ref chains[block];
            ref History old = ref memory[block], next = ref after[block];
            ref StallBlock c = ref Constants[block];
            Wide travel = chain.Half / c[(int)SeparationTime], plain = LaneMath.Decay(travel);
            Wide switched = LaneMath.Decay(travel * old.SeparationRate);
            Wide point = chain.Point = Max(chain.Point - Lag(old.Point, out next.Point, chain.Point, switched), 0);
            chain.ChordPoint -= Lag(old.ChordPoint, out next.ChordPoint, chain.ChordPoint, plain);
            Wide square = Max(switched * switched, 1e-3f), fourth = square * square;
            chain.MomentPoint -= Lag(old.MomentPoint, out next.MomentPoint, chain.MomentPoint, gonzalez ? plain : fourth * fourth * square);
            Wide root = Sqrt(point), kept = gonzalez ? (1f / 3) + (2f / 3) * root : 0.5f + 0.5f * root;
            chain.Kept = kept * kept;
            Wide stored = chain.Slope * chain.Effective * (1 - chain.Kept);
            Wide decay = LaneMath.Decay(chain.Half * old.VortexRate / c[(int)VortexDecayTime]);
            Wide spent = (old.Travel > c[(int)VortexTravelTime]) & (next.AttackRate * (next.Attack - c[(int)ZeroLiftAngle]) > 0);
            decay = gonzalez ? Select(spent, decay * decay, decay) : decay;
            Wide vortex = Max(Decayed(old.Vortex.Value, Vector512.AndNot(stored - old.Vortex.Input, spent), decay), 0);
            next.Vortex = new() { Value = vortex, Input = stored };
        }
    }

    /// <summary>A lag's deficiency, and its last input.</summary>
    private struct Deficiency
    {
        public Wide Value, Input;
    }

    private struct History
    {
        /// <summary>The filtered angle ᾱ; the pitch rate q and its filtered q̄; K_α; and K_q.</summary>
        public Wide Attack, Rate, SmoothRate, AttackRate, Acceleration;

        /// <summary>The deficiencies of the non-circulatory and circulatory responses.</summary>
        public Wide AttackImpulse, PitchImpulse, MomentImpulse, ShedSlow, ShedFast, ShedMoment;

        public Deficiency Pressure, Point, ChordPoint, MomentPoint, Vortex;

        /// <summary>The vortex's age τ_V; the factors σ₁ and σ₃; and what tells whether the flow is separating.</summary>
        public Wide Travel, SeparationRate, VortexRate, Trend;

        public Wide RateSlow, RateFast;
    }

    /// <summary>What one link of the chain hands to the next.</summary>
    private struct Chain
    {
        /// <summary>The Mach number, β, half the step's travel Δs, and the normal force's slope with compressibility.</summary>
        public Wide Mach, Beta, Half, Slope;

        /// <summary>The step's changes of ᾱ, q̄, K_α and K_q.</summary>
        public Wide Change, RateChange, AttackRateChange, AccelerationChange;

        /// <summary>The non-circulatory normal force; the moment of attached flow; α_e; the lagged normal force N′ and its angle.</summary>
        public Wide Impulse, Moment, Effective, Normal, LaggedAttack;

        /// <summary>The separation points, and the share of the circulatory lift that separation leaves.</summary>
        public Wide Point, ChordPoint, MomentPoint, Kept;
    }
}
