using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The Beddoes-Leishman dynamic stall model in the variants of Minnema and Pierce and of González, with the separation functions read
/// from the static polar. Equation numbers are those that OpenFAST gives for Damiani and Hayman, NREL/TP-5000-66347 (2019).
/// This file has the order of the steps and the state; the others have the attached flow, the separation, and what comes of them.
/// </summary>
internal sealed partial class BeddoesLeishman(AeroModel model, LaneBlocks<SectionBlock> sections, TableSelection tables, double timeStep)
    : UnsteadyAerofoil(model, sections, tables, timeStep)
{
    // It keeps a deficiency that has died away from becoming subnormal, which is slow on some processors.
    private const float LeastDeficiency = 1e-20f;
    private readonly bool gonzalez = model.Parameters.Unsteady.Model == UnsteadyModel.Gonzalez;
    private readonly bool windLeads = model.Parameters.WindLeadsStates;
    private readonly float perSoundSpeed = (float)(1 / model.Parameters.SoundSpeed);
    private readonly LaneBlocks<History> memory = new(model.Blocks), trial = new(model.Blocks);
    private readonly LaneBlocks<Instant> instants = NewInstants(model, (float)(timeStep / model.Parameters.Unsteady.Substeps));

    // The static polar at α_f, at α_e + α₀ and at the moment's lagged angle
    private readonly PolarLookup atLaggedAngle = new(tables), atEffectiveAngle = new(tables), atMomentAngle = new(tables);

    public override Span<float> Memory => memory.Floats;

    /// <summary>The coefficients are static at t = 0 and after one step, where the memories start.</summary>
    [MethodImpl(Kernel)]
    public override bool Advance(long step)
    {
        FindShares();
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

    private static LaneBlocks<Instant> NewInstants(AeroModel model, float timeStep)
    {
        LaneBlocks<Instant> instants = new(model.Blocks);
        for (int at = 0; at < instants.Length; at++)
        {
            instants[at].StepPerChord.Value = timeStep / model.Nodes[at].Chord;
        }

        return instants;
    }

    /// <summary>The deficiency function D = D⁻ e^(−h) + Δx e^(−h/2): what a response still lacks of its input x.</summary>
    /// <param name="halfDecay">e^(−h/2), h being the step over the time constant.</param>
    [MethodImpl(Inline)]
    private static Lane Deficiency(Lane before, Lane change, Lane halfDecay) =>
        Lane.Fma(Lane.Fma(before, halfDecay, change), halfDecay, LeastDeficiency);

    /// <summary>Advances a lag, and returns its response x − D. The two lags may be one.</summary>
    [MethodImpl(Inline)]
    private static Lane Follow(in Lag before, ref Lag after, Lane input, Lane halfDecay)
    {
        Lane deficiency = Deficiency(before.Deficiency, input - before.Input, halfDecay);
        after.Deficiency.Value = deficiency;
        after.Input.Value = input;
        return input - deficiency;
    }

    /// <summary>Starts the memories from the flow at the start of the step, as if it had always been so.</summary>
    private void Settle()
    {
        // Each run settles the input of one more lag: the pressure's, the separation point's, and the vortex's. The last one counts.
        for (int pass = 0; pass < 4; pass++)
        {
            for (int at = 0; at < memory.Length; at++)
            {
                ref History state = ref memory[at];
                state.Attack.Value = Sections[at].StartAttack;
                state.Pressure.Deficiency.Value = 0;
                state.Separation.Deficiency.Value = 0;
                state.ChordwiseSeparation.Deficiency.Value = 0;
                state.MomentSeparation.Deficiency.Value = 0;
                state.Vortex.Deficiency.Value = 0;
                state.VortexAge.Value = 0;
                state.SeparationRate.Value = 1;
                state.VortexRate.Value = 1;
                state.Trend.Value = 0;
            }

            Run(0, memory, output: false);
        }
    }

    /// <summary>Follows the chain of lags from the memory to the flow at a fraction of the step.</summary>
    /// <param name="after">Takes the new state; it may be the memory itself.</param>
    /// <param name="output">Whether the coefficients are wanted, and not only the state.</param>
    [MethodImpl(Kernel)]
    private void Run(float fraction, LaneBlocks<History> after, bool output)
    {
        FilterAttack(fraction, after);
        FindImpulsiveLoads(after, output);
        FindCirculatoryLoads(after, output);
        atLaggedAngle.Read();
        FindStaticSeparation();
        LagSeparation(after);
        if (output)
        {
            FindCoefficients(after);
        }

        if (after.Is(memory))
        {
            Switch();
        }
    }

    /// <summary>A deficiency, and its last input.</summary>
    private struct Lag
    {
        public LaneField Deficiency, Input;
    }

    /// <summary>The state. Checkpoints hold it in this order.</summary>
    private struct History
    {
        /// <summary>The filtered angle of attack ᾱ; the reduced pitch rate q; and the filtered q̄.</summary>
        public LaneField Attack, PitchRate, SmoothPitchRate;

        /// <summary>K_α and K_q: the filtered rates of α and of q (1/s).</summary>
        public LaneField AttackRate, PitchAcceleration;

        /// <summary>K′_α, K′_q and K″_q: the deficiencies of the impulsive loads.</summary>
        public LaneField AttackImpulse, PitchImpulse, MomentImpulse;

        /// <summary>X₁/A₁, X₂/A₂ and K‴_q/A₅: the deficiencies that the shed wake causes.</summary>
        public LaneField SlowWake, FastWake, MomentWake;

        /// <summary>The lags of the pressure, of the three separation points, and of the vortex, whose deficiency is its lift.</summary>
        public Lag Pressure, Separation, ChordwiseSeparation, MomentSeparation, Vortex;

        /// <summary>τ_V in semi-chords; σ₁ and σ₃, which speed up the separation and the vortex's decay.</summary>
        public LaneField VortexAge, SeparationRate, VortexRate;

        /// <summary>What tells whether the flow is separating: the last f″, or for González the last |C′_n|.</summary>
        public LaneField Trend;

        /// <summary>X₃/A₁ and X₄/A₂: the shed wake's deficiencies for the pitch rate; González only.</summary>
        public LaneField SlowPitchWake, FastPitchWake;
    }

    /// <summary>What one link of the chain hands to the next.</summary>
    private struct Instant
    {
        /// <summary>Δt/c, which never changes.</summary>
        public LaneField StepPerChord;

        /// <summary>The Mach number M, β = √(1 − M²), and C_nα/β.</summary>
        public LaneField Mach, Beta, NormalSlope;

        /// <summary>Δs/2 = U Δt / c: half the semi-chords that the flow travels in a step (1.5b).</summary>
        public LaneField HalfTravel;

        /// <summary>The step's changes of ᾱ, q̄, K_α and K_q.</summary>
        public LaneField AttackChange, PitchRateChange, AttackRateChange, PitchAccelerationChange;

        /// <summary>The non-circulatory normal force, and the moment of attached flow.</summary>
        public LaneField ImpulsiveNormal, AttachedMoment;

        /// <summary>α_e, from zero lift; the lagged normal force C′_n; and its angle α_f.</summary>
        public LaneField EffectiveAngle, LaggedNormal, LaggedAngle;

        /// <summary>
        /// First static, then lagged: the separation points f and f_c, and for the moment an angle, or for González a lever arm.
        /// </summary>
        public LaneField Separation, ChordwiseSeparation, MomentSeparation;

        /// <summary>The share of the circulatory normal force that separation leaves.</summary>
        public LaneField KirchhoffFactor;
    }
}
