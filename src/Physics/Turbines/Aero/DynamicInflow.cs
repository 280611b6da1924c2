using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// Øye's two filters on the induced velocity, w₁ + τ₁ ẇ₁ = w_qs + 0.6 τ₁ ẇ_qs and w + τ₂ ẇ = w₁, with τ₂ = (0.39 − 0.26 (r/R)²) τ₁.
/// The time constants span hundreds of steps, so the trapezoidal rule is as good as the exact solution.
/// </summary>
internal sealed class DynamicInflow(AeroModel model, Blocks<SectionBlock> sections, float timeStep)
{
    private readonly InductionParameters parameters = model.Parameters.Induction;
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
        float steps = timeStep / TimeConstant, slow = steps / (1 + steps / 2), lead = 0.6f / (1 + steps / 2) + slow / 2;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            (section.SteadyInduction, section.SteadySwirl) = (section.Induction, section.Swirl);
            Wide x = section.Induction * section.WindX, y = section.Swirl * section.WindY;
            if (first)
            {
                (section.InducedX, section.InducedY) = (new(x, x, x), new(y, y, y));
                continue;
            }

            Wide share = constant ? model.Nodes[block].RelativeRadius : section.Radius / radius, solved = model.Nodes[block].IsSolved;
            Wide fast = steps / (0.39f + steps / 2 - 0.26f * share * share);
            Advance(ref section.InducedX, x, slow, lead, fast);
            Advance(ref section.InducedY, y, slow, lead, fast);
            section.Induction = Select(
                solved, Clamp(section.InducedX.Z / section.WindX, -1, 1.5f) & (Abs(section.WindX) > 1e-6f), section.Induction);
            section.Swirl = Select(solved, Clamp(section.InducedY.Z / section.WindY, -1, 1) & (Abs(section.WindY) > 1e-6f), section.Swirl);
        }
    }

    [MethodImpl(Inline)]
    private static void Advance(ref Triple induced, Wide steady, float slow, float lead, Wide fast)
    {
        Wide intermediate = induced.Y + (slow * (induced.X - induced.Y) + lead * (steady - induced.X));
        induced = new(steady, intermediate, Fma(fast, 0.5f * (induced.Y + intermediate) - induced.Z, induced.Z));
    }

    [MethodImpl(Kernel)]
    private float VaryingTime(float radius, float wind)
    {
        Wide sum = default;
        for (int block = 0; block < sections.Length; block++)
        {
            sum = Fma(model.Nodes[block].InductionWeight, sections[block].Induction, sum);
        }

        return Math.Min(100, 1.1f * radius / ((1 - 1.3f * Math.Min(Vector512.Sum(sum), 0.5f)) * Math.Max(wind, 0.1f)));
    }
}
