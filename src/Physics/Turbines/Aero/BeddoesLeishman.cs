using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// The Beddoes-Leishman dynamic stall model in the variants of Minnema and Pierce and of González, with the separation functions read
/// from the static polar. Equation numbers are those that OpenFAST gives for Damiani and Hayman, NREL/TP-5000-66347 (2019).
/// This file has the order of the steps and the state; the others have the rates, the attached flow, the separation, and the outcome.
/// </summary>
internal sealed partial class BeddoesLeishman(AeroModel model, LaneBlocks<SectionBlock> sections, TableSelection tables, double timeStep)
    : UnsteadyAerofoil(model, sections, tables, timeStep)
{
    // It keeps a deficiency that has died away from becoming subnormal, which is slow on some processors.
    private const float LeastDeficiency = 1e-20f;
    private readonly bool gonzalez = model.Parameters.Unsteady.Model == UnsteadyModel.Gonzalez;
    private readonly bool windLeads = model.Parameters.WindLeadsStates;
    private readonly float perSoundSpeed = (float)(1 / model.Parameters.SoundSpeed);
    private readonly bool constantsVary = tables.Varies;
    private readonly LaneBlocks<History> memory = new(model.Blocks);
    private readonly LaneBlocks<Scales> scales = new(model.Blocks);
    private readonly LaneBlocks<Rates> rates = new(model.Blocks);
    private readonly LaneBlocks<Instant> instants = new(model.Blocks);

    // The static polar at α_f, at α_e + α₀ and at the moment's lagged angle
    private readonly PolarLookup atLaggedAngle = new(tables), atEffectiveAngle = new(tables), atMomentAngle = new(tables);

    /// <summary>What a pass along the chain of lags is for. The compiler makes each kernel once for each kind.</summary>
    private interface IPass
    {
        /// <summary>Whether it changes the state.</summary>
        static abstract bool Remembers { get; }

        /// <summary>Whether it gives the coefficients.</summary>
        static abstract bool Reports { get; }
    }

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

        if (constantsVary || step == 2)
        {
            FindScales();
        }

        if (step == 2)
        {
            Settle();
        }
        else if (windLeads)
        {
            // Where the wind leads, an instant enters the memory only in the next step, and with that step's wind. The wind hardly changes
            // the speed, so the rates that the instant had are still good, unless the tables have changed.
            if (constantsVary)
            {
                FindRates(0);
            }

            Run<Remembering>(0);
        }

        for (int substep = 1; substep <= Substeps; substep++)
        {
            float fraction = (float)substep / Substeps;
            FindRates(fraction);
            if (substep < Substeps)
            {
                Run<Remembering>(fraction);
            }
            else if (windLeads)
            {
                Run<Reporting>(1);
            }
            else
            {
                Run<RememberingAndReporting>(1);
            }
        }

        return true;
    }

    public override void Recall()
    {
        FindScales();
        FindRates(1);
    }

    /// <summary>The deficiency function D = D⁻ e^(−h) + Δx e^(−h/2): what a response still lacks of its input x.</summary>
    /// <param name="halfDecay">e^(−h/2), h being the step over the time constant.</param>
    [MethodImpl(Inline)]
    private static Lane Deficiency(Lane before, Lane change, Lane halfDecay) =>
        Lane.Fma(Lane.Fma(before, halfDecay, change), halfDecay, LeastDeficiency);

    /// <summary>Advances a deficiency, and returns it.</summary>
    [MethodImpl(Inline)]
    private static Lane Lack<TPass>(ref LaneField deficiency, Lane change, Lane halfDecay) where TPass : struct, IPass
    {
        Lane lack = Deficiency(deficiency, change, halfDecay);
        if (TPass.Remembers)
        {
            deficiency.Value = lack;
        }

        return lack;
    }

    /// <summary>Advances a lag, and returns its response x − D.</summary>
    [MethodImpl(Inline)]
    private static Lane Follow<TPass>(ref Lag lag, Lane input, Lane halfDecay) where TPass : struct, IPass
    {
        Lane lack = Lack<TPass>(ref lag.Deficiency, input - lag.Input, halfDecay);
        if (TPass.Remembers)
        {
            lag.Input.Value = input;
        }

        return input - lack;
    }

    /// <summary>Starts the memories from the flow at the start of the step, as if it had always been so.</summary>
    private void Settle()
    {
        // Each run settles the input of one more lag: the pressure's, the separation point's, and the vortex's. The last one counts.
        for (int pass = 0; pass < 4; pass++)
        {
            for (int at = First; at < memory.Length; at++)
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

            FindRates(0);
            Run<Remembering>(0);
        }
    }

    /// <summary>Follows the chain of lags from the memory to the flow at a fraction of the step.</summary>
    [MethodImpl(Kernel)]
    private void Run<TPass>(float fraction) where TPass : struct, IPass
    {
        FollowAttachedFlow<TPass>(fraction);

        // This comes between aiming and seeking, so that the processor has work while it finds that it mispredicted the search.
        FindSines<TPass>();
        atLaggedAngle.Seek();
        FollowSeparation<TPass>();
        if (TPass.Reports)
        {
            FindCoefficients();
        }

        if (TPass.Remembers)
        {
            Switch();
        }
    }

    private struct Remembering : IPass
    {
        public static bool Remembers => true;

        public static bool Reports => false;
    }

    private struct Reporting : IPass
    {
        public static bool Remembers => false;

        public static bool Reports => true;
    }

    private struct RememberingAndReporting : IPass
    {
        public static bool Remembers => true;

        public static bool Reports => true;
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
        /// <summary>The filtered angle of attack ᾱ, and K_α.</summary>
        public LaneField Attack, AttackRate;

        /// <summary>The non-circulatory normal force, the moment of attached flow, and for González the pitch rate's lift.</summary>
        public LaneField ImpulsiveNormal, AttachedMoment, PitchingNormal;

        /// <summary>α_e, from zero lift, and its circulatory normal force; the lagged normal force C′_n, and its angle α_f.</summary>
        public LaneField EffectiveAngle, AttachedNormal, LaggedNormal, LaggedAngle;

        /// <summary>The sine and cosine of α_f, and those of α_e + α₀.</summary>
        public LaneField Sin, Cos, EffectiveSin, EffectiveCos;

        /// <summary>The lagged separation points f″ and f″_c, and for González the moment's lever arm.</summary>
        public LaneField Separation, ChordwiseSeparation, LeverArm;

        /// <summary>The share of the circulatory normal force that separation leaves, and the vortex's lift.</summary>
        public LaneField KirchhoffFactor, VortexLift;
    }
}
