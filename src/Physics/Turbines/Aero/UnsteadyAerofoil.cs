using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>A model of how the sections' coefficients lag their angle of attack.</summary>
internal abstract class UnsteadyAerofoil(AeroModel model, LaneBlocks<SectionBlock> sections, TableSelection tables, double timeStep)
{
    /// <summary>The least speed that the models see, and the speed from which they act in full (m/s).</summary>
    protected const float LeastSpeed = 0.01f, FullSpeed = 1;

    protected readonly LaneBlocks<SectionBlock> Sections = sections;
    protected readonly LaneBlocks<NodeBlock> Nodes = model.Nodes;
    protected readonly LaneBlocks<StallBlock> Constants = tables.Constants;
    protected readonly int First = model.FirstUnsteady, Substeps = model.Parameters.Unsteady.Substeps;
    protected readonly float TimeStep = (float)(timeStep / model.Parameters.Unsteady.Substeps);

    /// <summary>The whole state, as plain numbers.</summary>
    public abstract Span<float> Memory { get; }

    /// <summary>The share of the unsteady coefficients in the result: it fades out towards deep stall and in still air.</summary>
    public LaneBlocks<LaneField> Shares { get; } = new(model.Blocks);

    /// <summary>How far the wind's lead has moved the angle of attack at the step's start. It moves that of each substep as far.</summary>
    public LaneBlocks<LaneField> Leads { get; } = new(model.Blocks);

    /// <summary>
    /// Advances to the sections' present flow, and writes their coefficients and the <see cref="Shares"/>. Returns false if the
    /// coefficients are still to be static.
    /// </summary>
    /// <param name="step">The number of steps since t = 0.</param>
    public abstract bool Advance(long step);

    /// <summary>Takes note that the sections have been restored.</summary>
    public virtual void Recall()
    {
    }

    /// <summary>The angle of attack at a fraction of the turbine's step.</summary>
    [MethodImpl(Inline)]
    protected Lane AttackAt(int at, float fraction)
    {
        ref SectionBlock section = ref Sections[at];
        if (fraction == 1)
        {
            return section.Attack;
        }

        Lane between = Fma(1 - fraction, LaneMath.Wrap(section.StartAttack - section.Attack), section.Attack);
        return fraction == 0 ? between : Fma(fraction, Leads[at], between);
    }

    [MethodImpl(Inline)]
    protected static Lane SpeedAt(in SectionBlock section, float fraction) =>
        Max(fraction == 1 ? section.Speed : Fma(1 - fraction, section.StartSpeed - section.Speed, section.Speed), LeastSpeed);

    /// <summary>Writes the shares, and returns whether any node of the model has less than all.</summary>
    [MethodImpl(Kernel)]
    protected bool FindShares()
    {
        bool fades = false;
        for (int at = First; at < Sections.Length; at++)
        {
            Lane isUnsteady = Nodes[at].IsUnsteady, speed = Sections[at].Speed;
            Lane range = Abs(Constants[at][CutOutRange]);
            Lane intoRange = Abs(Sections[at].Attack) - Abs(Constants[at][CutOut]) + range;
            Lane share = 1;
            if (Any(isUnsteady & ((intoRange > 0) | (speed < FullSpeed))))
            {
                Lane byAngle = 1 - LaneMath.Blend(intoRange / Max(range, 1e-6f));
                share = byAngle * LaneMath.Blend((speed - LeastSpeed) / (FullSpeed - LeastSpeed));
                fades |= Any(isUnsteady & (share < 1));
            }

            Shares[at].Value = share & isUnsteady;
        }

        return fades;
    }
}
