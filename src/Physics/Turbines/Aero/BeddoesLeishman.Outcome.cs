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
    /// <summary>Until the vortex is added, the sections hold the normal and the chordwise force, and González's static moment.</summary>
    [MethodImpl(Kernel)]
    private void FindCoefficients()
    {
        if (gonzalez)
        {
            SumGonzalez();
        }
        else
        {
            for (int at = First; at < instants.Length; at++)
            {
                ref Instant now = ref instants[at];
                LaneMath.SinCos(now.EffectiveAngle + Constants[at][ZeroLiftAngle], out Lane sin, out Lane cos);
                now.Sin.Value = sin;
                now.Cos.Value = cos;
            }

            atEffectiveAngle.Seek();
            SumMinnemaPierce();
            atMomentAngle.Seek();
        }

        AddVortex();
    }

    [MethodImpl(Kernel)]
    private void SumMinnemaPierce()
    {
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref Lane3Field coefficients = ref Sections[at].Coefficients;
            Lane3 polar = atEffectiveAngle.Columns(at);
            Lane sin = now.Sin, cos = now.Cos, attached = rates[at].NormalSlope * now.EffectiveAngle;

            // The static normal force is split into that of attached and of fully separated flow, and mixed again with f″ (1.38).
            Lane staticNormal = Fma(polar.X, cos, (polar.Y - Constants[at][ZeroLiftDrag]) * sin);
            Lane staticSeparation = SeparationPoint(staticNormal, attached);
            Lane separated = ((staticNormal - attached * staticSeparation) / (1 - staticSeparation)) & (staticSeparation < 1 - 1e-5f);
            coefficients.X.Value = now.ImpulsiveNormal + Lerp(separated, attached, now.Separation);

            // (1.21, 1.40)
            coefficients.Y.Value = attached * sin / cos * (Sqrt(Max(now.ChordwiseSeparation, 0)) - SuctionShift);
        }
    }

    [MethodImpl(Kernel)]
    private void SumGonzalez()
    {
        for (int at = First; at < instants.Length; at++)
        {
            ref Instant now = ref instants[at];
            ref StallBlock c = ref Constants[at];
            ref Lane3Field coefficients = ref Sections[at].Coefficients;
            Lane attached = rates[at].NormalSlope * now.EffectiveAngle;

            // (1.39)
            Lane normal = now.ImpulsiveNormal + now.PitchingNormal + attached * now.KirchhoffFactor;
            coefficients.X.Value = normal;

            // (1.40), and (1.45)
            coefficients.Y.Value = attached * Sections[at].Attack * (Sqrt(Max(now.ChordwiseSeparation, 0)) - SuctionShift);
            coefficients.Z.Value = c[ZeroLiftMoment] + normal * now.LeverArm;
        }
    }

    /// <summary>Adds the vortex's loads, and turns the section's coefficients into lift and drag.</summary>
    [MethodImpl(Kernel)]
    private void AddVortex()
    {
        for (int at = First; at < instants.Length; at++)
        {
            ref SectionBlock section = ref Sections[at];
            Lane normal = section.Coefficients.X, chordwise = section.Coefficients.Y, vortexLift = instants[at].VortexLift;

            // (1.44)
            Lane moment = instants[at].AttachedMoment + (gonzalez ? section.Coefficients.Z : atMomentAngle.Columns(at).Z);
            Lane chordsTravelled = memory[at].VortexAge / Constants[at][VortexTravelTime];
            if (!gonzalez)
            {
                // (1.55), with α_e for its tangent
                chordwise = Fma(vortexLift * instants[at].EffectiveAngle, 1 - chordsTravelled, chordwise);
            }

            // Once shed, it adds its lift (1.53), at a centre of pressure that moves aft (1.57).
            Lane isShed = chordsTravelled > 0;
            if (Any(isShed))
            {
                LaneMath.SinCos(MathF.PI * chordsTravelled, out _, out Lane cos);
                normal += vortexLift & isShed;
                moment -= Constants[at][VortexCentre] * (1 - cos) * vortexLift;
            }

            // (1.2)
            section.Coefficients.X.Value = Fma(normal, section.CosAttack, chordwise * section.SinAttack);
            section.Coefficients.Y.Value = normal * section.SinAttack - chordwise * section.CosAttack + Constants[at][ZeroLiftDrag];
            section.Coefficients.Z.Value = moment;
        }
    }
}
