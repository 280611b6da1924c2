using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.InductionSolver;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// Øye's two filters on the induced velocity, w₁ + τ₁ ẇ₁ = w_qs + 0.6 τ₁ ẇ_qs and w + τ₂ ẇ = w₁, with τ₂ = (0.39 − 0.26 (r/R)²) τ₁.
/// The time constants span hundreds of steps, so the trapezoidal rule is as good as the exact solution.
/// </summary>
internal sealed class DynamicInflow(AeroModel model, LaneBlocks<SectionBlock> sections, float timeStep)
{
    // A wind below this (m/s) has no induction factor.
    private const float Still = 1e-6f;

    // OpenFAST's bounds in τ₁: on the result (s), on the mean induction and on the wind (m/s)
    private const float LongestTime = 100, GreatestMeanInduction = 0.5f, LeastWind = 0.1f;
    private readonly InductionParameters parameters = model.Parameters.Induction;
    private readonly LaneBlocks<LaneField> sum = new(1);
    private float timeConstant;

    /// <summary>The last τ₁ (s).</summary>
    public float TimeConstant => timeConstant;

    public void Sync(StateArchive archive) => archive.Sync("inflow time constant", ref timeConstant);

    /// <summary>Replaces the steady induction factors by the filtered ones.</summary>
    /// <param name="wind">The mean wind along the shaft (m/s).</param>
    [MethodImpl(Kernel)]
    public void Filter(float radius, float wind, bool first)
    {
        bool constant = parameters.Dynamic is DynamicInflowModel.Constant or DynamicInflowModel.Continuous;
        timeConstant = constant ? (float)parameters.TimeConstant : VaryingTime(radius, wind);

        // The first filter's gains on its own lag and on the change of its input
        float step = timeStep / timeConstant;
        float lagGain = step / (1 + step / 2);
        float changeGain = 0.6f / (1 + step / 2) + lagGain / 2;
        for (int at = 0; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            Lane steadyX = section.Induction * section.WindX, steadyY = section.Swirl * section.WindY;
            if (first)
            {
                Hold(ref section.InducedX, steadyX);
                Hold(ref section.InducedY, steadyY);
                continue;
            }

            Lane relativeRadius = constant ? model.Nodes[at].RelativeRadius : section.Radius / radius;
            Lane secondGain = step / (0.39f + step / 2 - 0.26f * relativeRadius * relativeRadius);
            Advance(ref section.InducedX, steadyX, lagGain, changeGain, secondGain);
            Advance(ref section.InducedY, steadyY, lagGain, changeGain, secondGain);
            Lane isSolved = model.Nodes[at].IsSolved;
            Lane induction = Clamp(section.InducedX.Filtered / section.WindX, LeastInduction, GreatestInduction);
            Lane swirl = Clamp(section.InducedY.Filtered / section.WindY, -1, 1);
            section.Induction.Value = Select(isSolved, induction & (Abs(section.WindX) > Still), section.Induction);
            section.Swirl.Value = Select(isSolved, swirl & (Abs(section.WindY) > Still), section.Swirl);
        }
    }

    [MethodImpl(Inline)]
    private static void Hold(ref InducedVelocity induced, Lane steady)
    {
        induced.Steady.Value = steady;
        induced.Intermediate.Value = steady;
        induced.Filtered.Value = steady;
    }

    [MethodImpl(Inline)]
    private static void Advance(ref InducedVelocity induced, Lane steady, float lagGain, float changeGain, Lane secondGain)
    {
        Lane before = induced.Intermediate;
        Lane after = before + (lagGain * (induced.Steady - before) + changeGain * (steady - induced.Steady));
        induced.Steady.Value = steady;
        induced.Intermediate.Value = after;
        induced.Filtered.AddProduct(secondGain, 0.5f * (before + after) - induced.Filtered);
    }

    /// <summary>τ₁ = 1.1 R / ((1 − 1.3 ā) U).</summary>
    [MethodImpl(Kernel)]
    private float VaryingTime(float radius, float wind)
    {
        sum.Block(0) = default;
        for (int at = 0; at < sections.Length; at++)
        {
            sum.Common(at).AddProduct(model.Nodes[at].InductionWeight, sections[at].Induction);
        }

        float meanInduction = Math.Min(Vector512.Sum(sum.Block(0).Block), GreatestMeanInduction);
        return Math.Min(LongestTime, 1.1f * radius / ((1 - 1.3f * meanInduction) * Math.Max(wind, LeastWind)));
    }
}
