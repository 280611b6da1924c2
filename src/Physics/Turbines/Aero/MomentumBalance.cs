using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The momentum balance of sixteen nodes at trial inflow angles φ.</summary>
internal struct Balance
{
    public LaneField Angle, Sin, Cos, Residual;

    /// <summary>Newton's step towards the root.</summary>
    public LaneField Step;

    /// <summary>m = 1/(1 − a) and k′ = a′/(1 + a′), and their derivatives with respect to the angle.</summary>
    public LaneField Axial, AxialSlope, Swirl, SwirlSlope;

    /// <summary>The axial load k = σ c_x / (4 F sin² φ).</summary>
    public LaneField Load;

    /// <summary>1/|sin φ| of the wake's helix; Prandtl's factor F; and d ln F / d ln of that cosecant.</summary>
    public LaneField Cosecant, Loss, LossSlope;

    /// <summary>Masks: where a root here would be physical; where one is at hand; and where that is also the first choice.</summary>
    public LaneField IsValid, IsNear, IsConverged;
}

/// <summary>One theory of the balance between blade-element loads and momentum, as a residual in the inflow angle.</summary>
internal abstract class MomentumBalance(AeroModel model, LaneBlocks<SectionBlock> sections, TableSelection tables)
{
    protected readonly LaneBlocks<SectionBlock> Sections = sections;
    protected readonly LaneBlocks<NodeBlock> Nodes = model.Nodes;
    protected readonly PolarLookup Polars = new(tables);

    /// <summary>1 or 0: whether drag counts in the axial balance and in the tangential one, and whether the wake rotates.</summary>
    protected readonly float AxialDrag = model.Parameters.Induction.AxialDrag ? 1 : 0,
        TangentialDrag = model.Parameters.Induction.TangentialDrag ? 1 : 0, Rotation = model.Parameters.Induction.Tangential ? 1 : 0;

    /// <summary>A quarter of the local solidity σ, per chord over radius.</summary>
    protected readonly float Solidity = model.Layout.BladeCount / (8 * MathF.PI);

    // Beyond this exponent a loss factor is 1 to single precision. The least factor keeps k finite.
    private const float NegligibleLoss = 16, LeastLoss = 1e-4f;

    // The vectors from here on are so far from the hub that no angle gives them a loss.
    private readonly int hubEnd = Lane.Parts * Enumerable.Range(1, model.Blocks)
        .LastOrDefault(blocks => Lanes.Any(model.Nodes.Block(blocks - 1).HubLoss.Block < NegligibleLoss));

    /// <summary>Prandtl's factor of one node, from the exponents for the tip and the hub.</summary>
    public static float LossFactor(float tip, float hub) =>
        Math.Max(MathF.Acos(MathF.Exp(-tip)) * MathF.Acos(MathF.Exp(-hub)) * (4 / (MathF.PI * MathF.PI)), LeastLoss);

    /// <summary>Prepares for a step in which the wind meets the disk at a skew angle.</summary>
    public virtual void Begin(float skew)
    {
    }

    /// <summary>Evaluates a range of vectors, which is made of whole blocks, at the angles in their balances.</summary>
    public abstract void Evaluate(LaneBlocks<Balance> balances, int first, int end);

    /// <summary>Prandtl's factors for the tip and the hub, from the cosecants.</summary>
    [MethodImpl(Kernel)]
    protected void FindLosses(LaneBlocks<Balance> balances, int first, int end)
    {
        // In two short loops the processor overlaps more vectors than in one long one.
        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            Lane exponent = Nodes[at].TipLoss * balance.Cosecant;
            balance.LossSlope.Value = exponent;
            balance.Loss.Value = LaneMath.Decay(exponent);
        }

        for (int at = first; at < end; at++)
        {
            ref Balance balance = ref balances[at];
            Prandtl(balance.LossSlope, balance.Loss, out Lane loss, out Lane slope);
            balance.Loss.Value = Max(loss, LeastLoss);
            balance.LossSlope.Value = slope;
        }

        // The whole block decides, so that a lane's last bit does not depend on the processor's width.
        for (int start = first; start < Math.Min(end, hubEnd); start += Lane.Parts)
        {
            Lane isNearHub = default;
            for (int at = start; at < start + Lane.Parts; at++)
            {
                isNearHub |= Nodes[at].HubLoss * balances[at].Cosecant < NegligibleLoss;
            }

            for (int at = start; at < start + Lane.Parts && Any(isNearHub); at++)
            {
                ref Balance balance = ref balances[at];
                Lane exponent = Nodes[at].HubLoss * balance.Cosecant;
                Prandtl(exponent, LaneMath.Decay(exponent), out Lane loss, out Lane slope);
                balance.Loss.Value = Max(balance.Loss * loss, LeastLoss);
                balance.LossSlope += slope;
            }
        }
    }

    /// <summary>F = (2/π) acos e⁻ˣ, and d ln F / d ln x.</summary>
    /// <param name="decay">e⁻ˣ.</param>
    [MethodImpl(Inline)]
    private static void Prandtl(Lane exponent, Lane decay, out Lane factor, out Lane slope)
    {
        Lane gap = Max(1 - decay, 1e-12f);
        Lane acosOverRoot = LaneMath.AcosOverRoot(decay);
        factor = Sqrt(gap) * (acosOverRoot * (2 / MathF.PI));

        // The slope only steers Newton's method, so √(1 + e⁻ˣ) may be a straight line.
        slope = exponent * decay / (gap * acosOverRoot * Fma(decay, 0.42f, 1));
    }
}
