using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

// The loads of attached flow, and the lag of the leading edge's pressure behind them.
internal sealed partial class BeddoesLeishman
{
    /// <summary>
    /// The low-pass filter on the angle of attack, from which the pitch rate is inferred (1.8); and the lags of the rates in the
    /// non-circulatory loads, which die away in about the time T_I = c/a that sound takes to cross the chord, and in the shed wake.
    /// </summary>
    [MethodImpl(Kernel)]
    private void FilterAttack<TPass>(float fraction) where TPass : struct, IPass
    {
        float perStep = 1 / TimeStep;
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History state = ref memory[at];
            ref Rates rate = ref rates[at];

            // q = (Δᾱ/Δt) c/U, and K_α = q̄ U/c
            Lane gain = rate.FilterGain, attackChange = gain * (AttackAt(at, fraction) - state.Attack);
            Lane attack = state.Attack + attackChange;
            Lane pitchRate = attackChange * (rate.ChordTime * perStep);
            Lane smoothChange = gain * (pitchRate - state.SmoothPitchRate), smoothPitchRate = state.SmoothPitchRate + smoothChange;
            Lane attackRate = smoothPitchRate * (rate.HalfTravel * perStep);
            Lane accelerationChange = gain * ((pitchRate - state.PitchRate) * perStep - state.PitchAcceleration);
            Lane acceleration = state.PitchAcceleration + accelerationChange;
            now.Attack.Value = attack;
            now.AttackChange.Value = attackChange;
            now.AttackRate.Value = attackRate;

            // (1.18b), (1.19b) and (1.29); the normal force is (1.17).
            Lane attackLack = Lack<TPass>(ref state.AttackImpulse, attackRate - state.AttackRate, rate.AttackDecay);
            Lane byAttack = rate.AttackGain * (attackRate - attackLack);
            Lane byPitch = rate.PitchGain * (acceleration - Lack<TPass>(ref state.PitchImpulse, accelerationChange, rate.PitchDecay));
            Lane turning = acceleration - Lack<TPass>(ref state.MomentImpulse, accelerationChange, rate.MomentDecay);
            Lane momentWake = Lack<TPass>(ref state.MomentWake, smoothChange, rate.MomentWakeDecay);
            now.ImpulsiveNormal.Value = byAttack + byPitch;
            if (TPass.Reports)
            {
                // (1.27), and the circulatory moment (1.25, 1.26), whose factor c/U is dimensionally odd, but is what OpenFAST uses
                Lane circulatory = rate.NormalSlope * rate.ChordTime * (smoothPitchRate - Constants[at][A5] * momentWake);
                Lane impulsive = Fma(rate.MomentGain, turning, -0.25f * (gonzalez ? byAttack : byAttack + byPitch));
                now.AttachedMoment.Value = Fma(circulatory, -1f / 16, impulsive);
            }

            if (gonzalez)
            {
                // The pitch rate's circulatory lift (1.16)
                Lane slow = Lack<TPass>(ref state.SlowPitchWake, smoothChange, rate.SlowDecay);
                Lane fast = Lack<TPass>(ref state.FastPitchWake, smoothChange, rate.FastDecay);
                Lane pitchWake = Fma(Constants[at][A1], slow, Constants[at][A2] * fast);
                now.PitchingNormal.Value = 0.5f * rate.NormalSlope * smoothPitchRate - pitchWake;
            }

            if (TPass.Remembers)
            {
                state.Attack.Value = attack;
                state.PitchRate.Value = pitchRate;
                state.SmoothPitchRate.Value = smoothPitchRate;
                state.AttackRate.Value = attackRate;
                state.PitchAcceleration.Value = acceleration;
            }
        }
    }

    /// <summary>The shed wake's lag of the angle of attack, and then the pressure's lag of the normal force.</summary>
    [MethodImpl(Kernel)]
    private void FindCirculatoryLoads<TPass>() where TPass : struct, IPass
    {
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History state = ref memory[at];
            ref Rates rate = ref rates[at];
            ref StallBlock c = ref Constants[at];

            // α_e = ᾱ − α₀ − X₁ − X₂ (1.14, 1.15)
            Lane slowWake = Lack<TPass>(ref state.SlowWake, now.AttackChange, rate.SlowDecay);
            Lane fastWake = Lack<TPass>(ref state.FastWake, now.AttackChange, rate.FastDecay);
            Lane zeroLift = c[ZeroLiftAngle], slope = rate.NormalSlope;
            Lane effectiveAngle = now.Attack - zeroLift - Fma(c[A1], slowWake, c[A2] * fastWake);
            now.EffectiveAngle.Value = effectiveAngle;
            if (TPass.Reports && !gonzalez)
            {
                atEffectiveAngle.Aim(at, effectiveAngle + zeroLift);
            }

            // C′_n lags the potential flow's normal force (1.13, 1.20, 1.35); α_f is the angle that would give it at rest (1.34).
            Lane laggedNormal = Follow<TPass>(ref state.Pressure, Fma(slope, effectiveAngle, now.ImpulsiveNormal), rate.PressureDecay);
            Lane laggedAngle = Fma(laggedNormal, 1 / slope, zeroLift);
            now.LaggedNormal.Value = laggedNormal;
            now.LaggedAngle.Value = laggedAngle;
            atLaggedAngle.Aim(at, laggedAngle);
        }
    }
}
