using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

// What follows from the chain of lags: the coefficients.
internal sealed partial class BeddoesLeishman
{
    [MethodImpl(Kernel)]
    private void FindCoefficients()
    {
        if (!gonzalez)
        {
            atEffectiveAngle.Seek();
            atMomentAngle.Seek();
        }

        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref SectionBlock section = ref Sections[at];
            ref StallBlock c = ref Constants[at];
            Lane attached = now.AttachedNormal, vortexLift = now.VortexLift, normal, chordwise, moment;
            Lane chordsTravelled = memory[at].VortexAge / c[VortexTravelTime];
            Lane suction = attached * (Sqrt(Max(now.ChordwiseSeparation, 0)) - SuctionShift);
            if (gonzalez)
            {
                // (1.39), (1.40) and (1.45)
                normal = now.ImpulsiveNormal + now.PitchingNormal + attached * now.KirchhoffFactor;
                chordwise = suction * section.Attack;
                moment = Fma(normal, now.LeverArm, c[ZeroLiftMoment]);
            }
            else
            {
                // The static normal force is split into that of attached and of fully separated flow, and mixed again with f″ (1.38).
                Lane3 polar = atEffectiveAngle.Columns(at);
                Lane sin = now.EffectiveSin, cos = now.EffectiveCos;
                Lane staticNormal = Fma(polar.X, cos, (polar.Y - c[ZeroLiftDrag]) * sin), point = SeparationPoint(staticNormal, attached);
                Lane separated = (Fnma(attached, point, staticNormal) / (1 - point)) & (point < 1 - 1e-5f);
                normal = Lerp(separated, attached, now.Separation) + now.ImpulsiveNormal;

                // (1.21, 1.40); and the vortex's part (1.55), with α_e for its tangent
                chordwise = Fma(vortexLift * now.EffectiveAngle, 1 - chordsTravelled, sin / cos * suction);
                moment = atMomentAngle.Columns(at).Z;
            }

            // Once shed, the vortex adds its lift (1.53), at a centre of pressure that moves aft (1.57).
            Lane isShed = chordsTravelled > 0;
            if (Any(isShed))
            {
                LaneMath.SinCos(MathF.PI * chordsTravelled, out _, out Lane cos);
                normal += vortexLift & isShed;
                moment -= (1 - cos) * c[VortexCentre] * vortexLift;
            }

            // (1.2) and (1.44)
            Lane sinAttack = section.SinAttack, cosAttack = section.CosAttack;
            section.Coefficients.Value = new(
                Fma(normal, cosAttack, chordwise * sinAttack), Fnma(chordwise, cosAttack, Fma(normal, sinAttack, c[ZeroLiftDrag])),
                moment + now.AttachedMoment);
        }
    }
}
