using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

// The loads of attached flow, and the lag of the leading edge's pressure behind them.
internal sealed partial class BeddoesLeishman
{
    [MethodImpl(Kernel)]
    private void FollowAttachedFlow<TPass>(float fraction) where TPass : struct, IPass
    {
        Lane perStep = 1 / TimeStep;
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History state = ref memory[at];
            ref Rates rate = ref rates[at];
            ref StallBlock c = ref Constants[at];

            // The low-pass filter on the angle of attack (1.8)
            Lane attackChange = (AttackAt(at, fraction) - state.Attack) * rate.FilterGain, attack = attackChange + state.Attack;
            (TPass.Remembers ? ref state.Attack : ref now.Attack).Value = attack;
            Lane impulsiveNormal = FollowRates<TPass>(ref now, ref state, ref rate, ref c, attackChange, perStep);

            // The shed wake's lag: α_e = ᾱ − α₀ − X₁ − X₂ (1.14, 1.15)
            Lane slowWake = Lack<TPass>(ref state.SlowWake, attackChange, rate.SlowDecay);
            Lane fastWake = Lack<TPass>(ref state.FastWake, attackChange, rate.FastDecay);
            Lane zeroLift = c[ZeroLiftAngle], slope = rate.NormalSlope;
            Lane effectiveAngle = Fnma(slowWake, c[A1], Fnma(fastWake, c[A2], attack - zeroLift)), attached = slope * effectiveAngle;
            now.AttachedNormal.Value = attached;
            if (TPass.Reports)
            {
                now.EffectiveAngle.Value = effectiveAngle;
            }

            // C′_n lags the potential flow's normal force (1.13, 1.20, 1.35); α_f is the angle that would give it at rest (1.34).
            Lane laggedNormal = Follow<TPass>(ref state.Pressure, attached + impulsiveNormal, rate.PressureDecay);
            Lane laggedAngle = Fma(laggedNormal, 1 / slope, zeroLift);
            now.LaggedNormal.Value = laggedNormal;
            now.LaggedAngle.Value = laggedAngle;
            atLaggedAngle.Aim(at, laggedAngle);
        }
    }

    /// <summary>
    /// Infers the pitch rate from the filtered angle's change (1.8), and follows the lags of the rates in the non-circulatory loads, which
    /// die away in about the time T_I = c/a that sound takes to cross the chord, and in the shed wake. Returns their normal force.
    /// </summary>
    [MethodImpl(Inline)]
    private Lane FollowRates<TPass>(ref Instant now, ref History state, ref Rates rate, ref StallBlock c, Lane attackChange, Lane perStep)
        where TPass : struct, IPass
    {
        // q = (Δᾱ/Δt) c/U, and K_α = q̄ U/c
        Lane gain = rate.FilterGain, pitchRate = attackChange * (perStep * rate.ChordTime);
        Lane smoothChange = gain * (pitchRate - state.SmoothPitchRate), smoothPitchRate = smoothChange + state.SmoothPitchRate;
        Lane attackRate = smoothPitchRate * (perStep * rate.HalfTravel);
        Lane accelerationChange = gain * ((pitchRate - state.PitchRate) * perStep - state.PitchAcceleration);
        Lane acceleration = accelerationChange + state.PitchAcceleration;

        // (1.18b), (1.19b) and (1.29); the normal force is (1.17).
        Lane attackLack = Lack<TPass>(ref state.AttackImpulse, attackRate - state.AttackRate, rate.AttackDecay);
        Lane byAttack = (attackRate - attackLack) * rate.AttackGain;
        Lane pitchLack = Lack<TPass>(ref state.PitchImpulse, accelerationChange, rate.PitchDecay);
        Lane normal = Fma(acceleration - pitchLack, rate.PitchGain, byAttack);
        Lane turning = acceleration - Lack<TPass>(ref state.MomentImpulse, accelerationChange, rate.MomentDecay);
        Lane momentWake = Lack<TPass>(ref state.MomentWake, smoothChange, rate.MomentWakeDecay);
        (TPass.Remembers ? ref state.AttackRate : ref now.AttackRate).Value = attackRate;
        if (TPass.Remembers)
        {
            state.PitchRate.Value = pitchRate;
            state.SmoothPitchRate.Value = smoothPitchRate;
            state.PitchAcceleration.Value = acceleration;
        }

        if (TPass.Reports)
        {
            // (1.27), and the circulatory moment (1.25, 1.26), whose factor c/U is dimensionally odd, but is what OpenFAST uses
            Lane circulatory = Fnma(momentWake, c[A5], smoothPitchRate) * rate.NormalSlope * rate.ChordTime;
            Lane moment = Fma(circulatory, -1f / 16, Fma(gonzalez ? byAttack : normal, -0.25f, turning * rate.MomentGain));
            now.AttachedMoment.Value = moment;
            now.ImpulsiveNormal.Value = normal;
        }

        if (gonzalez)
        {
            // The pitch rate's circulatory lift (1.16)
            Lane slow = Lack<TPass>(ref state.SlowPitchWake, smoothChange, rate.SlowDecay);
            Lane fast = Lack<TPass>(ref state.FastPitchWake, smoothChange, rate.FastDecay);
            now.PitchingNormal.Value = 0.5f * rate.NormalSlope * smoothPitchRate - Fma(slow, c[A1], fast * c[A2]);
        }

        return normal;
    }
}
