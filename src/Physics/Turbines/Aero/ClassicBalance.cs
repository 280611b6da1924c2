using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// Ning's residual (2014), sin φ/(1 − a) − (Vx/Vy)(1 − k′) cos φ, with Buhl's thrust above a = 0.4, and its exact derivative. Written
/// in m = 1/(1 − a), Buhl's parabola gives m = 5/3 − F + √(2Fk − F(4/3 − F)), which has no singular point.
/// </summary>
internal sealed class ClassicBalance(AeroModel model, LaneBlocks<SectionBlock> sections, TableSelection tables)
    : MomentumBalance(model, sections, tables)
{
    // The load k at which a = 0.4
    private const float BuhlLoad = 2f / 3;

    [MethodImpl(Kernel)]
    public override void Evaluate(LaneBlocks<Balance> balances, int first, int end)
    {
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            LaneMath.SinCos(balance.Angle, out Lane sin, out Lane cos);
            balance.Sin.Value = sin;
            balance.Cos.Value = cos;
            balance.Cosecant.Value = Abs(1 / sin);
            Polars.Aim(at, balance.Angle - Sections[at].Pitch);
        }

        FindLosses(balances, first, end);
        Polars.Seek(first, end);
        FindResiduals(balances, first, end);
    }

    /// <summary>A slope is a derivative with respect to φ.</summary>
    [MethodImpl(Kernel)]
    private void FindResiduals(LaneBlocks<Balance> balances, int first, int end)
    {
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            ref SectionBlock section = ref Sections[at];
            Lane3 polar = Polars.Columns(at), slopes = Polars.Slopes(at);
            Lane lift = polar.X, drag = polar.Y, liftSlope = slopes.X, dragSlope = slopes.Y;
            Lane sin = balance.Sin, cos = balance.Cos, loss = balance.Loss;
            Lane cosecant = TimesSign(balance.Cosecant, sin);
            Lane cotangent = cos * cosecant;

            // σ/4F; −F′/F; and the rate at which 1/(F sin φ) falls
            Lane solidity = Solidity * Nodes[at].Chord / (section.Radius * loss);
            Lane lossFall = cotangent * balance.LossSlope, fall = cotangent - lossFall;

            // k′ cos φ = σ c_y / (4 F sin φ), with c_y = C_l sin φ − C_d cos φ
            Lane tangentialDrag = TangentialDrag, swirlScale = TimesSign(Rotation * solidity, section.WindX);
            Lane swirl = swirlScale * Fnma(tangentialDrag * drag, cotangent, lift);
            Lane tangentialSlope = Fma(tangentialDrag, Fnma(dragSlope, cotangent, drag), Fma(lift, cotangent, liftSlope));
            Lane swirlSlope = Fnma(swirl, fall, swirlScale * tangentialSlope);
            Lane secant = 1 / cos, swirlFactor = swirl * secant;
            balance.Swirl.Value = swirlFactor;
            balance.SwirlSlope.Value = Fma(swirlFactor, sin, swirlSlope) * secant;
            Lane ahead = cos - swirl, aheadFall = sin + swirlSlope;

            // k = σ c_x / (4 F sin² φ), with c_x = C_l cos φ + C_d sin φ
            Lane axialDrag = AxialDrag, loadScale = solidity * cosecant, k = loadScale * Fma(lift, cotangent, axialDrag * drag);
            Lane axialSlope = Fma(liftSlope, cotangent, axialDrag * Fma(drag, cotangent, dragSlope)) - lift;
            Lane kSlope = Fnma(k, fall + cotangent, loadScale * axialSlope);

            // Momentum gives m = 1 + k for a windmill, and 1 − k for a rotor that brakes the wind.
            Lane isWindmill = sin * section.WindX > 0;
            Lane m = 1 + Select(isWindmill, k, -k);
            Lane mSlope = Select(isWindmill, kSlope, -kSlope);
            Lane isHeavy = isWindmill & (k > BuhlLoad);
            if (Any(isHeavy))
            {
                Lane root = Sqrt(Abs(loss * (k + k + loss - 4f / 3)));
                Lane lossSlope = -(loss * lossFall);
                m = Select(isHeavy, 5f / 3 - loss + root, m);
                mSlope = Select(isHeavy, (loss * kSlope + lossSlope * (k + loss - BuhlLoad)) / root - lossSlope, mSlope);
            }

            Lane windRatio = section.WindX / section.WindY;
            Lane residual = Fnma(windRatio, ahead, sin * m);
            Lane residualSlope = Fma(windRatio, aheadFall, Fma(cos, m, sin * mSlope));
            balance.Residual.Value = residual;
            balance.Step.Value = -residual / residualSlope;
            balance.Load.Value = k;
            balance.Axial.Value = m;
            balance.AxialSlope.Value = mSlope;
            balance.IsValid.Value = isWindmill ^ (m < 0);
        }
    }
}
