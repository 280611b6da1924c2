using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

// What does not depend on the angle of attack: how far each lag decays in a step, and the factors of compressibility.
internal sealed partial class BeddoesLeishman
{
    // Only nodes that are static can be faster; this keeps their β real.
    private const float GreatestMach = 0.99f;

    /// <summary>Combines the aerofoils' constants with the chord and the step.</summary>
    [MethodImpl(Kernel)]
    private void FindScales()
    {
        const float Power = -LaneMath.Log2E;
        for (int at = First; at < scales.Length; at++)
        {
            ref Scales of = ref scales[at];
            ref StallBlock c = ref Constants[at];
            Lane stepPerChord = TimeStep / Nodes[at].Chord;
            of.StepPerChord.Value = stepPerChord;
            of.Shedding.Value = c[NormalSlope] * Fma(c[A1], c[B1], c[A2] * c[B2]);
            of.MomentShedding.Value = 1.5f / 7 * c[NormalSlope] * c[A5] * c[B5];
            of.Filter.Value = 2 * Power * c[FilterFrequency] * stepPerChord;
            of.Sound.Value = Power / 2 / perSoundSpeed * stepPerChord;
            of.Pressure.Value = Power / c[PressureTime];
            of.Separation.Value = Power / c[SeparationTime];
            of.Vortex.Value = Power / c[VortexDecayTime];
        }
    }

    /// <summary>Leaves the three decays of the impulsive loads as powers of 2, for <see cref="FindDecays"/>.</summary>
    [MethodImpl(Kernel)]
    private void FindRates(float fraction)
    {
        Lane isSupersonic = default, perSound = perSoundSpeed, step = TimeStep;
        for (int at = First; at < rates.Length; at++)
        {
            ref Rates rate = ref rates[at];
            ref Scales of = ref scales[at];
            Lane speed = SpeedAt(Sections[at], fraction), halfTravel = speed * of.StepPerChord;
            isSupersonic |= (speed * perSound >= 1) & Nodes[at].IsUnsteady;
            Lane mach = Min(speed * perSound, GreatestMach), machSquared = mach * mach;
            Lane beta = Sqrt(1 - machSquared), chordTime = step / halfTravel;
            rate.HalfTravel.Value = halfTravel;
            rate.ChordTime.Value = chordTime;
            rate.NormalSlope.Value = Constants[at][NormalSlope] / beta;
            rate.SlowDecay.Value = halfTravel * (1 - machSquared) * -LaneMath.Log2E;
            rate.FilterGain.Value = of.Filter * Max(speed, FullSpeed);

            // 1/k_α, 1/k_q (1.11) and 1/k_m (1.29)
            Lane compressibility = machSquared * beta, shedding = compressibility * of.Shedding;
            Lane perAttackTime = Fma(shedding, 0.5f, 1 - mach), perPitchTime = 1 - mach + shedding;
            Lane perMomentTime = Fma(compressibility, of.MomentShedding, 15f / 7 * (1 - mach));

            // T_α = ¾ k_α T_I and T_q = ¾ k_q T_I (1.10), and k_m² T_I (1.29)
            rate.AttackDecay.Value = 4f / 3 * of.Sound * perAttackTime;
            rate.PitchDecay.Value = 4f / 3 * of.Sound * perPitchTime;
            rate.MomentDecay.Value = of.Sound * perMomentTime * perMomentTime;

            // (1.18a), (1.19a), and (1.29) for González or (1.31) for Minnema and Pierce, with T_I/M = c/U
            rate.AttackGain.Value = 3 * chordTime / perAttackTime;
            rate.PitchGain.Value = -0.75f * chordTime / perPitchTime;
            Lane perTime = gonzalez ? perMomentTime : perAttackTime;
            rate.MomentGain.Value = (gonzalez ? -7f / 12 : -1f / 3) * chordTime / (perTime * perTime);
        }

        if (Any(isSupersonic))
        {
            throw new ModelFailureException("the flow at a blade node is supersonic; check the rotor speed and the controller");
        }

        FindDecays();
    }

    /// <summary>The exponentials have a loop of their own, in which none waits for another.</summary>
    [MethodImpl(Kernel)]
    private void FindDecays()
    {
        for (int at = First; at < rates.Length; at++)
        {
            ref Rates rate = ref rates[at];
            ref StallBlock c = ref Constants[at];
            ref Scales of = ref scales[at];
            ref History state = ref memory[at];
            Lane wakePower = rate.SlowDecay, halfTravel = rate.HalfTravel, separationPower = halfTravel * of.Separation;
            rate.FilterGain.Value = 1 - LaneMath.PowerOfTwo(rate.FilterGain);
            rate.AttackDecay.Value = LaneMath.PowerOfTwo(rate.AttackDecay);
            rate.PitchDecay.Value = LaneMath.PowerOfTwo(rate.PitchDecay);
            rate.MomentDecay.Value = LaneMath.PowerOfTwo(rate.MomentDecay);
            rate.SlowDecay.Value = LaneMath.PowerOfTwo(wakePower * c[B1]);
            rate.FastDecay.Value = LaneMath.PowerOfTwo(wakePower * c[B2]);
            rate.MomentWakeDecay.Value = LaneMath.PowerOfTwo(wakePower * c[B5]);
            rate.PressureDecay.Value = LaneMath.PowerOfTwo(halfTravel * of.Pressure);
            rate.ChordwiseDecay.Value = LaneMath.PowerOfTwo(separationPower);

            // T_f = T_f0/σ₁ (1.37) and T_V = T_V0/σ₃ (1.48). The switches change only when this instant has been remembered.
            rate.SeparationDecay.Value = LaneMath.PowerOfTwo(separationPower * state.SeparationRate);
            rate.VortexDecay.Value = LaneMath.PowerOfTwo(halfTravel * of.Vortex * state.VortexRate);
        }
    }

    /// <summary>What changes only with the aerofoils' tables.</summary>
    private struct Scales
    {
        /// <summary>Δt/c.</summary>
        public LaneField StepPerChord;

        /// <summary>The factors of M²β in 1/k_q and in 1/k_m.</summary>
        public LaneField Shedding, MomentShedding;

        /// <summary>Powers of 2: of the filter's C_LP per speed, and of e^(−Δt/2T_I).</summary>
        public LaneField Filter, Sound;

        /// <summary>Powers of 2 per semi-chord travelled: of the lags with T_p, T_f0 and T_V0.</summary>
        public LaneField Pressure, Separation, Vortex;
    }

    /// <summary>A decay is that over half a step, e^(−h/2).</summary>
    private struct Rates
    {
        /// <summary>Δs/2 = U Δt / c, half the semi-chords that the flow travels in a step (1.5b); c/U; and C_nα/β.</summary>
        public LaneField HalfTravel, ChordTime, NormalSlope;

        /// <summary>1 − C_LP of the low-pass filter, whose cut-off is a reduced frequency (1.8).</summary>
        public LaneField FilterGain;

        /// <summary>The impulsive loads per lagged rate, and the decays of their lags.</summary>
        public LaneField AttackGain, PitchGain, MomentGain, AttackDecay, PitchDecay, MomentDecay;

        public LaneField SlowDecay, FastDecay, MomentWakeDecay, PressureDecay, ChordwiseDecay, SeparationDecay, VortexDecay;
    }
}
