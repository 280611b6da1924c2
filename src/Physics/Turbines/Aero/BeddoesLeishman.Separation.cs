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
        Lane root = gonzalez ? 1.5f * rootOfRatio - 0.5f : rootOfRatio + rootOfRatio - 1;
        return Min(root * root, 1);
    }

    /// <summary>The static separation points at the lagged angle, for the normal force, the chordwise force and the moment.</summary>
    [MethodImpl(Kernel)]
    private void FindStaticSeparation()
    {
        for (int at = 0; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref Lane3Field polar = ref atLaggedAngle[at].Columns;
            LaneMath.SinCos(now.LaggedAngle, out Lane sin, out Lane cos);
            Lane lift = polar.X, pressureDrag = polar.Y - Constants[at][ZeroLiftDrag], moment = polar.Z;
            Lane normal = Fma(lift, cos, pressureDrag * sin);
            Lane chordwise = lift * sin - pressureDrag * cos;
            now.Separation.Value = SeparationPoint(normal, now.LaggedNormal);

            // C_c = C′_n tan α (√f_c − 0.2) solved for f_c (1.32b); González has α for its tangent.
            Lane suction = now.LaggedNormal * (gonzalez ? now.LaggedAngle : sin);
            Lane root = (gonzalez ? chordwise : chordwise * cos) / suction + SuctionShift;
            now.ChordwiseSeparation.Value =
                Select(Abs(suction) > 1e-12f, Min(root * root, GreatestChordwiseSeparation), GreatestChordwiseSeparation);

            now.MomentSeparation.Value = gonzalez
                ? ((moment - Constants[at][ZeroLiftMoment]) / normal) & (Abs(normal) > LeastNormal)
                : now.LaggedAngle;
        }
    }

    /// <summary>The boundary layer's lag of the separation points (1.36), with T_f = T_f0/σ₁ (1.37).</summary>
    [MethodImpl(Kernel)]
    private void LagSeparation(LaneBlocks<History> after)
    {
        for (int at = 0; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History old = ref memory[at], next = ref after[at];
            Lane halfStep = now.HalfTravel / Constants[at][SeparationTime];
            Lane plainDecay = LaneMath.Decay(halfStep);
            Lane switchedDecay = LaneMath.Decay(halfStep * old.SeparationRate);
            Lane separation = Max(Follow(old.Separation, ref next.Separation, now.Separation, switchedDecay), 0);
            now.Separation.Value = separation;
            now.ChordwiseSeparation.Value =
                Follow(old.ChordwiseSeparation, ref next.ChordwiseSeparation, now.ChordwiseSeparation, plainDecay);

            // Minnema's angle for the moment lags by a tenth of T_f (1.43). The floor keeps the tenth power clear of subnormal numbers.
            Lane square = Max(switchedDecay * switchedDecay, 1e-3f), fourth = square * square;
            Lane momentDecay = gonzalez ? plainDecay : fourth * fourth * square;
            now.MomentSeparation.Value = Follow(old.MomentSeparation, ref next.MomentSeparation, now.MomentSeparation, momentDecay);

            Lane rootOfFactor = gonzalez ? 1f / 3 + 2f / 3 * Sqrt(separation) : 0.5f + 0.5f * Sqrt(separation);
            now.KirchhoffFactor.Value = rootOfFactor * rootOfFactor;
            FeedVortex(now, old, ref next, ref Constants[at]);
        }
    }

    /// <summary>The vortex stores the lift C_V that separation takes (1.49, 1.50), and loses it with T_V = T_V0/σ₃ (1.47, 1.48).</summary>
    [MethodImpl(Inline)]
    private void FeedVortex(in Instant now, in History old, ref History next, ref StallBlock c)
    {
        Lane lostLift = now.NormalSlope * now.EffectiveAngle * (1 - now.KirchhoffFactor);
        Lane decay = LaneMath.Decay(now.HalfTravel * old.VortexRate / c[VortexDecayTime]);

        // Past the trailing edge, with the angle still growing, it only decays (1.52); for González twice as fast.
        Lane isSpent = (old.VortexAge > c[VortexTravelTime]) & (next.AttackRate * (next.Attack - c[ZeroLiftAngle]) > 0);
        Lane feed = (lostLift - old.Vortex.Input) & ~isSpent;
        decay = gonzalez ? Select(isSpent, decay * decay, decay) : decay;
        next.Vortex.Deficiency.Value = Max(Deficiency(old.Vortex.Deficiency, feed, decay), 0);
        next.Vortex.Input.Value = lostLift;
    }

    /// <summary>Sets the next step's σ₁ and σ₃, and ages the vortex. The switches are masks here.</summary>
    [MethodImpl(Kernel)]
    private void Switch()
    {
        for (int at = 0; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref History state = ref memory[at];
            ref StallBlock c = ref Constants[at];
            Lane isStalled = ((now.LaggedNormal > c[PositiveStall]) | (now.LaggedNormal < c[NegativeStall])) & Nodes[at].IsUnsteady;

            // τ_V grows by Δs (1.51). The next vortex comes T_sh = 2 (1 − f″)/St after this one has crossed the chord (1.54).
            Vortex vortex;
            vortex.Age = state.VortexAge;
            vortex.NextAge = vortex.Age + now.HalfTravel + now.HalfTravel;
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

    /// <summary>In semi-chords: τ_V now and after this step, T_VL, and T_VL + T_sh.</summary>
    private struct Vortex
    {
        public Lane Age, NextAge, Crossing, Period, IsOnChord;
    }
}
