using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

// The loads of attached flow, and the lag of the leading edge's pressure behind them.
internal sealed partial class BeddoesLeishman
{
    // Only nodes that are static can be faster; this keeps their β real.
    private const float GreatestMach = 0.99f;

    /// <summary>The low-pass filter on the angle of attack, from which the pitch rate is inferred (1.8).</summary>
    [MethodImpl(Kernel)]
    private void FilterAttack(float fraction, LaneBlocks<History> after)
    {
        float perStep = 1 / TimeStep;
        for (int at = 0; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History old = ref memory[at], next = ref after[at];
            Flow(Sections[at], fraction, out Lane attack, out Lane speed);
            Lane mach = speed * perSoundSpeed;
            if (Any((mach >= 1) & Nodes[at].IsUnsteady))
            {
                throw new ModelFailureException("the flow at a blade node is supersonic; check the rotor speed and the controller");
            }

            // The cut-off is a reduced frequency; gain is 1 − C_LP.
            Lane stepPerChord = now.StepPerChord;
            Lane halfTravel = speed * stepPerChord;
            Lane gain = 1 - LaneMath.Decay(2 * Constants[at][FilterFrequency] * Max(speed, FullSpeed) * stepPerChord);

            // q = (Δᾱ/Δt) c/U, and K_α = q̄ U/c
            Lane attackChange = gain * (attack - old.Attack);
            Lane pitchRate = attackChange / halfTravel;
            Lane smoothPitchRate = Lerp(old.SmoothPitchRate, pitchRate, gain);
            Lane attackRate = smoothPitchRate * halfTravel * perStep;
            Lane pitchAcceleration = Lerp(old.PitchAcceleration, (pitchRate - old.PitchRate) * perStep, gain);

            now.Mach.Value = Min(mach, GreatestMach);
            now.HalfTravel.Value = halfTravel;
            now.AttackChange.Value = attackChange;
            now.PitchRateChange.Value = smoothPitchRate - old.SmoothPitchRate;
            now.AttackRateChange.Value = attackRate - old.AttackRate;
            now.PitchAccelerationChange.Value = pitchAcceleration - old.PitchAcceleration;
            next.Attack.Value = old.Attack + attackChange;
            next.PitchRate.Value = pitchRate;
            next.SmoothPitchRate.Value = smoothPitchRate;
            next.AttackRate.Value = attackRate;
            next.PitchAcceleration.Value = pitchAcceleration;
        }
    }

    /// <summary>The non-circulatory loads, which die away in about the time T_I = c/a that sound takes to cross the chord.</summary>
    [MethodImpl(Kernel)]
    private void FindImpulsiveLoads(LaneBlocks<History> after, bool output)
    {
        for (int at = 0; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History old = ref memory[at], next = ref after[at];
            ref StallBlock c = ref Constants[at];
            Lane mach = now.Mach;
            Lane beta = Sqrt(1 - mach * mach);
            now.Beta.Value = beta;

            // 1/k_α, 1/k_q (1.11) and 1/k_m (1.29)
            Lane compressibility = c[NormalSlope] * mach * mach * beta;
            Lane shedding = compressibility * Fma(c[A1], c[B1], c[A2] * c[B2]);
            Lane perAttackTime = 1 - mach + 0.5f * shedding;
            Lane perPitchTime = 1 - mach + shedding;
            Lane perMomentTime = 15f / 7 * (1 - mach) + 1.5f / 7 * compressibility * c[A5] * c[B5];

            // (1.18b), (1.19b) and (1.29), with T_α = ¾ k_α T_I and T_q = ¾ k_q T_I (1.10), and k_m² T_I; halfStep is Δt/2T_I.
            Lane halfStep = 0.5f * now.HalfTravel / mach;
            Lane attackLack = Deficiency(old.AttackImpulse, now.AttackRateChange, LaneMath.Decay(halfStep * perAttackTime * (4f / 3)));
            Lane pitchLack = Deficiency(old.PitchImpulse, now.PitchAccelerationChange, LaneMath.Decay(halfStep * perPitchTime * (4f / 3)));
            Lane momentDecay = LaneMath.Decay(halfStep * perMomentTime * perMomentTime);
            Lane momentLack = Deficiency(old.MomentImpulse, now.PitchAccelerationChange, momentDecay);
            next.AttackImpulse.Value = attackLack;
            next.PitchImpulse.Value = pitchLack;
            next.MomentImpulse.Value = momentLack;

            // (1.18a), (1.19a) and their sum (1.17), with T_I/M = c/U
            Lane chordTime = TimeStep / now.HalfTravel;
            Lane byAttack = 3 * chordTime * (next.AttackRate - attackLack) / perAttackTime;
            Lane byPitch = -0.75f * chordTime * (next.PitchAcceleration - pitchLack) / perPitchTime;
            now.ImpulsiveNormal.Value = byAttack + byPitch;
            if (!output)
            {
                continue;
            }

            // (1.27), and (1.29) for González or (1.31) for Minnema and Pierce
            Lane turning = chordTime * (next.PitchAcceleration - momentLack);
            now.AttachedMoment.Value = gonzalez
                ? -0.25f * byAttack - 7f / 12 * turning / (perMomentTime * perMomentTime)
                : -0.25f * (byAttack + byPitch) - turning / (3 * perAttackTime * perAttackTime);
        }
    }

    /// <summary>The shed wake's lag of the angle of attack, and then the pressure's lag of the normal force.</summary>
    [MethodImpl(Kernel)]
    private void FindCirculatoryLoads(LaneBlocks<History> after, bool output)
    {
        for (int at = 0; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History old = ref memory[at], next = ref after[at];
            ref StallBlock c = ref Constants[at];
            Lane travel = now.HalfTravel * now.Beta * now.Beta;
            Lane slope = c[NormalSlope] / now.Beta;
            now.NormalSlope.Value = slope;

            // α_e = ᾱ − α₀ − X₁ − X₂ (1.14, 1.15)
            Lane slowDecay = LaneMath.Decay(c[B1] * travel), fastDecay = LaneMath.Decay(c[B2] * travel);
            Lane slowWake = Deficiency(old.SlowWake, now.AttackChange, slowDecay);
            Lane fastWake = Deficiency(old.FastWake, now.AttackChange, fastDecay);
            Lane effectiveAngle = next.Attack - c[ZeroLiftAngle] - Fma(c[A1], slowWake, c[A2] * fastWake);
            next.SlowWake.Value = slowWake;
            next.FastWake.Value = fastWake;
            now.EffectiveAngle.Value = effectiveAngle;
            if (gonzalez)
            {
                // (1.16a)
                next.SlowPitchWake.Value = Deficiency(old.SlowPitchWake, now.PitchRateChange, slowDecay);
                next.FastPitchWake.Value = Deficiency(old.FastPitchWake, now.PitchRateChange, fastDecay);
            }

            // The pitch rate's circulatory moment (1.25, 1.26). Its factor c/U is dimensionally odd, but is what OpenFAST uses.
            Lane momentWake = Deficiency(old.MomentWake, now.PitchRateChange, LaneMath.Decay(c[B5] * travel));
            next.MomentWake.Value = momentWake;
            if (output)
            {
                Lane pitchRate = next.SmoothPitchRate - c[A5] * momentWake;
                now.AttachedMoment.Value = now.AttachedMoment - slope * pitchRate * (TimeStep / 16) / now.HalfTravel;
            }

            // C′_n lags the potential flow's normal force (1.13, 1.20, 1.35); α_f is the angle that would give it at rest (1.34).
            Lane potentialNormal = Fma(slope, effectiveAngle, now.ImpulsiveNormal);
            Lane laggedNormal = Follow(old.Pressure, ref next.Pressure, potentialNormal, LaneMath.Decay(now.HalfTravel / c[PressureTime]));
            Lane laggedAngle = laggedNormal / slope + c[ZeroLiftAngle];
            now.LaggedNormal.Value = laggedNormal;
            now.LaggedAngle.Value = laggedAngle;
            atLaggedAngle[at].Angle.Value = laggedAngle;
        }
    }
}
