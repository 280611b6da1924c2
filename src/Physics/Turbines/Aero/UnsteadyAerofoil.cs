using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>A model of how the sections' coefficients lag their angle of attack.</summary>
internal abstract class UnsteadyAerofoil(AeroModel model, Blocks<SectionBlock> sections, TableSelection tables, double timeStep)
{
    /// <summary>The least speed that the models see (m/s).</summary>
    protected const float LeastSpeed = 0.01f;

    protected readonly Blocks<SectionBlock> Sections = sections;
    protected readonly Blocks<NodeBlock> Nodes = model.Nodes;
    protected readonly Blocks<StallBlock> Constants = tables.Constants;
    protected readonly int Substeps = model.Parameters.Unsteady.Substeps;
    protected readonly float TimeStep = (float)(timeStep / model.Parameters.Unsteady.Substeps);

    /// <summary>The whole state, as plain numbers.</summary>
    public abstract Span<float> Memory { get; }

    /// <summary>
    /// Advances to the sections' present flow, and writes their coefficients. Returns false if these are still to be static.
    /// </summary>
    /// <param name="step">The number of steps since t = 0.</param>
    public abstract bool Advance(long step);

    /// <summary>The share of the unsteady coefficients in the result: it fades out towards deep stall and in still air.</summary>
    [MethodImpl(Inline)]
    public Wide Share(int block, Wide attack, Wide speed)
    {
        Wide range = Abs(Constants[block][(int)StallConstant.CutOutRange]), on = Nodes[block].IsUnsteady;
        Wide beyond = Abs(attack) - Abs(Constants[block][(int)StallConstant.CutOut]) + range;
        return !Any(on & ((beyond > 0) | (speed < 1)))
            ? Wide.One & on
            : ((1 - LaneMath.Blend(beyond / Max(range, 1e-6f))) * LaneMath.Blend((speed - LeastSpeed) / (1 - LeastSpeed))) & on;
    }

    /// <summary>The angle of attack and the speed at a fraction of the turbine's step.</summary>
    [MethodImpl(Inline)]
    protected static void Flow(in SectionBlock section, float fraction, out Wide attack, out Wide speed)
    {
        Wide back = Vector512.Create(1 - fraction);
        attack = Fma(back, LaneMath.Wrap(section.StartAttack - section.Attack), section.Attack);
        speed = Max(Fma(back, section.StartSpeed - section.Speed, section.Speed), LeastSpeed);
    }
}
