using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The momentum balance of sixteen nodes at trial inflow angles.</summary>
internal struct Balance
{
    public Wide Angle, Sin, Cos, Residual;

    /// <summary>Newton's step towards the root.</summary>
    public Wide Step;

    /// <summary>1/(1 − a) and a′/(1 + a′), and their derivatives with respect to the angle.</summary>
    public Wide Axial, AxialSlope, Swirl, SwirlSlope;

    /// <summary>Prandtl's factor F, and F′/F.</summary>
    public Wide Loss, LossSlope;

    /// <summary>The mask of the lanes in which a root here would be physical.</summary>
    public Wide IsValid;
}

/// <summary>One theory of the balance between blade-element loads and momentum, as a residual in the inflow angle.</summary>
internal abstract class MomentumBalance(AeroModel model, Blocks<SectionBlock> sections, TableSelection tables)
{
    protected readonly Blocks<SectionBlock> Sections = sections;
    protected readonly Blocks<NodeBlock> Nodes = model.Nodes;
    protected readonly PolarLookup Polars = new(tables);
    protected readonly float AxialDrag = model.Parameters.Induction.AxialDrag ? 1 : 0;
    protected readonly float TangentialDrag = model.Parameters.Induction.TangentialDrag ? 1 : 0;
    protected readonly float Rotation = model.Parameters.Induction.Tangential ? 1 : 0;

    /// <summary>A quarter of the local solidity, per chord over radius.</summary>
    protected readonly float Solidity = model.BladeCount / (8 * MathF.PI);

    /// <summary>Prepares for a step in which the wind meets the disk at a skew angle.</summary>
    public virtual void Begin(float skew)
    {
    }

    /// <summary>Evaluates consecutive blocks, from the first, at the angles in their balances.</summary>
    public abstract void Evaluate(int first, Span<Balance> balances);

    /// <summary>Prandtl's (2/π) acos e⁻ˣ for the tip and the hub, and its logarithmic derivative with respect to ln(1/|sin φ|).</summary>
    [MethodImpl(Inline)]
    protected static void Prandtl(in NodeBlock node, Wide cosecant, out Wide loss, out Wide slope)
    {
        Factor(node.TipLoss * cosecant, out loss, out slope);
        Wide exponent = node.HubLoss * cosecant;
        if (Any(exponent < 16))
        {
            Factor(exponent, out Wide hub, out Wide hubSlope);
            (loss, slope) = (loss * hub, slope + hubSlope);
        }

        loss = Max(loss, 1e-4f);
    }

    [MethodImpl(Inline)]
    private static void Factor(Wide exponent, out Wide factor, out Wide slope)
    {
        // The slope only steers Newton's method, so √(1 + x) may be a straight line.
        Wide decay = LaneMath.Decay(exponent), gap = Max(1 - decay, 1e-12f), series = LaneMath.AcosOverRoot(decay);
        factor = Sqrt(gap) * (series * (2 / MathF.PI));
        slope = exponent * decay / (gap * series * Fma(decay, All(0.42f), Wide.One));
    }
}

/// <summary>
/// Ning's residual (2014), sin φ/(1 − a) − (Vx/Vy)(1 − k′) cos φ, with Buhl's thrust above a = 0.4, and its exact derivative. Written
/// in m = 1/(1 − a), Buhl's parabola gives m = 5/3 − F + √(2Fk − F(4/3 − F)), which has no singular point.
/// </summary>
internal sealed class ClassicBalance(AeroModel model, Blocks<SectionBlock> sections, TableSelection tables)
    : MomentumBalance(model, sections, tables)
{
    [MethodImpl(Kernel)]
    public override void Evaluate(int first, Span<Balance> balances)
    {
        for (int index = 0; index < balances.Length; index++)
        {
            Polars[first + index].Angle = balances[index].Angle - Sections[first + index].Pitch;
        }

        Polars.Read(first, balances.Length);
        FindLosses(first, balances);
        FindResiduals(first, balances);
    }

    [MethodImpl(Kernel)]
    private void FindLosses(int first, Span<Balance> balances)
    {
        for (int index = 0; index < balances.Length; index++)
        {
            ref Balance balance = ref balances[index];
            LaneMath.SinCos(balance.Angle, out Wide sin, out Wide cos);
            Wide cosecant = 1 / sin;
            Prandtl(Nodes[first + index], Abs(cosecant), out Wide loss, out Wide slope);
            (balance.Sin, balance.Cos, balance.Loss, balance.LossSlope) = (sin, cos, loss, -slope * cos * cosecant);
        }
    }

    [MethodImpl(Kernel)]
    private void FindResiduals(int first, Span<Balance> balances)
    {
        for (int index = 0; index < balances.Length; index++)
        {
            ref Balance balance = ref balances[index];
            ref SectionBlock section = ref Sections[first + index];
            ref PolarCursor polar = ref Polars[first + index];
            Wide sin = balance.Sin, cos = balance.Cos, loss = balance.Loss, cosecant = 1 / sin, cotangent = cos * cosecant;
            Wide lift = polar.Value.X, drag = polar.Value.Y, liftSlope = polar.Slope.X, dragSlope = polar.Slope.Y;
            Wide scale = Solidity * Nodes[first + index].Chord / (section.Radius * loss), fall = balance.LossSlope + cotangent;

            // k = σ cx/(4F sin²φ), and swirl = k′ cos φ = σ cy/(4F sin φ).
            Wide k = scale * cosecant * Fma(lift, cotangent, AxialDrag * drag);
            Wide kSlope = scale * cosecant * (Fma(liftSlope, cotangent, AxialDrag * Fma(drag, cotangent, dragSlope)) - lift)
                - k * (fall + cotangent);
            scale = TimesSign(Rotation * scale, section.WindX);
            Wide swirl = scale * (lift - TangentialDrag * drag * cotangent);
            Wide swirlSlope = scale * (Fma(lift, cotangent, liftSlope) + TangentialDrag * (drag - dragSlope * cotangent)) - swirl * fall;

            Wide windmill = sin * section.WindX > 0, heavy = windmill & (k > 2f / 3);
            Wide m = 1 + Select(windmill, k, -k), mSlope = Select(windmill, kSlope, -kSlope);
            if (Any(heavy))
            {
                Wide root = Sqrt(Abs(loss * (k + k + loss - 4f / 3))), lossSlope = loss * balance.LossSlope;
                m = Select(heavy, 5f / 3 - loss + root, m);
                mSlope = Select(heavy, (loss * kSlope + lossSlope * (k + loss - 2f / 3)) / root - lossSlope, mSlope);
            }

            Wide ratio = section.WindX / section.WindY, residual = sin * m - ratio * (cos - swirl), secant = 1 / cos;
            (balance.Residual, balance.Step) = (residual, -residual / (Fma(cos, m, sin * mSlope) + ratio * (sin + swirlSlope)));
            (balance.Axial, balance.AxialSlope, balance.IsValid) = (m, mSlope, windmill ^ (m < 0));
            (balance.Swirl, balance.SwirlSlope) = (swirl * secant, Fma(swirl * sin, secant, swirlSlope) * secant);
        }
    }
}
