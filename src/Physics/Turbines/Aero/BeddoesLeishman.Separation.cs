using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

// Separation from the trailing edge, and the vortex that leaves the leading edge.
internal sealed partial class BeddoesLeishman
{
    // González's shift of √f_c, which lets separated flow pull backwards (1.40); f_c is then at most (1 + 0.2)².
    private const float SuctionShift = 0.2f, GreatestChordwiseSeparation = 1.44f;

    // A smaller normal force has no centre of pressure.
    private const float LeastNormal = 0.01f;

    /// <summary>Kirchhoff's C_n = C_n,attached ((1 + √f)/2)² solved for f (1.32a); González has ((1 + 2√f)/3)².</summary>
    [MethodImpl(Inline)]
    private Lane SeparationPoint(Lane normal, Lane attached)
    {
        Lane rootOfRatio = Sqrt(Max(normal / attached, 0) & (Abs(attached) > 1e-6f));
        Lane root = gonzalez ? Fma(rootOfRatio, 1.5f, -0.5f) : Fma(rootOfRatio, 2, -1);
        return Min(root * root, 1);
    }

    [MethodImpl(Kernel)]
    private void FindSines<TPass>() where TPass : struct, IPass
    {
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            LaneMath.SinCos(now.LaggedAngle, out Lane sin, out Lane cos);
            now.Sin.Value = sin;
            now.Cos.Value = cos;
            if (TPass.Reports && !gonzalez)
            {
                Lane angle = Constants[at][ZeroLiftAngle] + now.EffectiveAngle;
                atEffectiveAngle.Aim(at, angle);
                LaneMath.SinCos(angle, out sin, out cos);
                now.EffectiveSin.Value = sin;
                now.EffectiveCos.Value = cos;
            }
        }
    }

    /// <summary>The static separation points at the lagged angle, and the boundary layer's lag of them (1.36).</summary>
    [MethodImpl(Kernel)]
    private void FollowSeparation<TPass>() where TPass : struct, IPass
    {
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History state = ref memory[at];
            ref Rates rate = ref rates[at];
            ref StallBlock c = ref Constants[at];
            Lane3 polar = atLaggedAngle.Columns(at);
            Lane sin = now.Sin, cos = now.Cos, lift = polar.X, pressureDrag = polar.Y - c[ZeroLiftDrag];
            Lane normal = Fma(lift, cos, pressureDrag * sin), chordwise = Fnma(pressureDrag, cos, lift * sin);
            Lane switchedDecay = rate.SeparationDecay, plainDecay = rate.ChordwiseDecay;
            Lane separation = Max(Follow<TPass>(ref state.Separation, SeparationPoint(normal, now.LaggedNormal), switchedDecay), 0);
            now.Separation.Value = separation;

            // C_c = C′_n tan α (√f_c − 0.2) solved for f_c (1.32b); González has α for its tangent.
            Lane suction = gonzalez ? now.LaggedAngle * now.LaggedNormal : sin * now.LaggedNormal;
            Lane root = (gonzalez ? chordwise : chordwise * cos) / suction + SuctionShift;
            Lane point = Select(Abs(suction) > 1e-12f, Min(root * root, GreatestChordwiseSeparation), GreatestChordwiseSeparation);
            Lane chordwiseSeparation = Follow<TPass>(ref state.ChordwiseSeparation, point, plainDecay), rootOfFactor;
            if (TPass.Reports)
            {
                now.ChordwiseSeparation.Value = chordwiseSeparation;
            }

            if (gonzalez)
            {
                Lane leverArm = ((polar.Z - c[ZeroLiftMoment]) / normal) & (Abs(normal) > LeastNormal);
                now.LeverArm.Value = Follow<TPass>(ref state.MomentSeparation, leverArm, plainDecay);
                rootOfFactor = Fma(Sqrt(separation), 2f / 3, 1f / 3);
                now.KirchhoffFactor.Value = rootOfFactor * rootOfFactor;
            }
            else
            {
                // The angle for the moment lags by a tenth of T_f (1.43). The floor keeps the tenth power clear of subnormal numbers.
                Lane square = Max(switchedDecay * switchedDecay, 1e-3f), fourth = square * square;
                Lane momentAngle = Follow<TPass>(ref state.MomentSeparation, now.LaggedAngle, fourth * fourth * square);
                if (TPass.Reports)
                {
                    atMomentAngle.Aim(at, momentAngle);
                }

                rootOfFactor = Fma(Sqrt(separation), 0.5f, 0.5f);
            }

            FeedVortex<TPass>(ref now, ref state, Fnma(rootOfFactor, rootOfFactor, 1) * now.AttachedNormal, rate.VortexDecay, ref c);
        }
    }

    /// <summary>The vortex stores the lift C_V that separation takes (1.49, 1.50), and loses it again (1.47).</summary>
    [MethodImpl(Inline)]
    private void FeedVortex<TPass>(ref Instant now, ref History state, Lane lostLift, Lane decay, ref StallBlock c)
        where TPass : struct, IPass
    {
        Lane feed = lostLift - state.Vortex.Input, isPast = state.VortexAge > c[VortexTravelTime];
        if (Any(isPast))
        {
            // Past the trailing edge, with the angle still growing, it only decays (1.52); for González twice as fast.
            Lane attack = TPass.Remembers ? state.Attack : now.Attack, attackRate = TPass.Remembers ? state.AttackRate : now.AttackRate;
            Lane isSpent = isPast & (attackRate * (attack - c[ZeroLiftAngle]) > 0);
            feed &= ~isSpent;
            decay = gonzalez ? Select(isSpent, decay * decay, decay) : decay;
        }

        Lane lift = Max(Deficiency(state.Vortex.Deficiency, feed, decay), 0);
        if (TPass.Reports)
        {
            now.VortexLift.Value = lift;
        }

        if (TPass.Remembers)
        {
            state.Vortex.Deficiency.Value = lift;
            state.Vortex.Input.Value = lostLift;
        }
    }

    /// <summary>Sets the next step's σ₁ and σ₃, and ages the vortex. The switches are masks here.</summary>
    [MethodImpl(Kernel)]
    private void Switch()
    {
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History state = ref memory[at];
            ref StallBlock c = ref Constants[at];
            Lane isStalled = ((now.LaggedNormal > c[PositiveStall]) | (now.LaggedNormal < c[NegativeStall])) & Nodes[at].IsUnsteady;
            if (!gonzalez && !Any(isStalled | (state.VortexAge > 0)))
            {
                SwitchWithoutVortex(ref state, now.Separation, state.Attack - c[ZeroLiftAngle]);
                continue;
            }

            // τ_V grows by Δs (1.51). The next vortex comes T_sh = 2 (1 − f″)/St after this one has crossed the chord (1.54).
            Vortex vortex;
            vortex.Age = state.VortexAge;
            vortex.NextAge = Fma(rates[at].HalfTravel, 2, vortex.Age);
            vortex.Crossing = c[VortexTravelTime];
            vortex.Period = vortex.Crossing + 2 * (1 - now.Separation) / c[Strouhal];
            vortex.IsOnChord = (vortex.Age > 0) & (vortex.Age <= vortex.Crossing);
            if (gonzalez)
            {
                SwitchGonzalez(ref state, Abs(now.LaggedNormal), isStalled, vortex);
            }
            else
            {
                SwitchMinnemaPierce(ref state, now.Separation, state.Attack - c[ZeroLiftAngle], isStalled, vortex);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void SwitchGonzalez(ref History state, Lane normal, Lane isStalled, in Vortex vortex)
    {
        Lane isSeparating = normal > state.Trend;
        Lane isDriven = isStalled | ((vortex.Age > 0.001f) & (vortex.Age < vortex.Crossing));
        state.SeparationRate.Value = Select(isSeparating, Select(isDriven, 2, 1), Select(isStalled, 1, 0.5f));
        state.Trend.Value = normal;

        Lane isUnbornOrGone = (vortex.Age < 1e-4f) | (vortex.NextAge > vortex.Crossing + vortex.Crossing);
        Lane lives = (isStalled | vortex.IsOnChord) & (isSeparating | ~isUnbornOrGone);
        Lane isShedAgain = isSeparating & (vortex.NextAge >= vortex.Period);
        state.VortexAge.Value = (vortex.NextAge - (vortex.Period & isShedAgain)) & lives;
    }

    /// <param name="angle">ᾱ − α₀.</param>
    [MethodImpl(Inline)]
    private static void SwitchMinnemaPierce(ref History state, Lane separation, Lane angle, Lane isStalled, in Vortex vortex)
    {
        Lane isRising = state.AttackRate * angle > 0;
        Lane isFalling = state.AttackRate * angle < 0;
        Lane isSeparating = separation < state.Trend;

        // The boundary layer separates faster than it reattaches.
        Lane whileSeparating = Select(isFalling, 2, Select(isStalled, Select(state.Trend > 0.7f, 1.75f, 2), 1));
        Lane whileReattaching = Select(isRising, 0.75f, Select(vortex.IsOnChord, 0.25f, Select(isStalled, 1, 0.5f)));
        state.SeparationRate.Value = Select(isSeparating, whileSeparating, whileReattaching);
        state.Trend.Value = separation;

        // The vortex's lift decays faster once it is in the wake, or while the angle falls.
        Lane isInWake = (vortex.Age >= vortex.Crossing) & (vortex.Age <= vortex.Crossing + vortex.Crossing);
        Lane isSlowingAndReattaching = (state.PitchAcceleration * angle < 0) & ~isSeparating;
        Lane vortexRate = Select(isInWake, Select(isSeparating, 3, 4), Select(isFalling, Select(vortex.IsOnChord, 2, 4), 1));
        state.VortexRate.Value = Select(isSlowingAndReattaching, 1, vortexRate);

        Lane lives = (vortex.Age > 0) | isStalled;
        Lane isShedAgain = isSeparating & (vortex.NextAge >= vortex.Period);
        state.VortexAge.Value = vortex.NextAge & lives & ~isShedAgain;
    }

    /// <summary>What is left of those switches in flow that has not stalled, which is nearly all flow.</summary>
    [MethodImpl(Inline)]
    private static void SwitchWithoutVortex(ref History state, Lane separation, Lane angle)
    {
        Lane growth = state.AttackRate * angle, isSeparating = separation < state.Trend;
        Lane isSlowingAndReattaching = (state.PitchAcceleration * angle < 0) & ~isSeparating;
        state.SeparationRate.Value = Select(isSeparating, 1 + ((growth < 0) & 1), 0.5f + ((growth > 0) & 0.25f));
        state.VortexRate.Value = 1 + ((growth < 0) & ~isSlowingAndReattaching & 3);
        state.Trend.Value = separation;
    }

    /// <summary>In semi-chords: τ_V now and after this step, T_VL, and T_VL + T_sh.</summary>
    private struct Vortex
    {
        public Lane Age, NextAge, Crossing, Period, IsOnChord;
    }
}
