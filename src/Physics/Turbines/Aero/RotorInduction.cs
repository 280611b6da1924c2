using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Aero.InductionSolver;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The induction that acts: the steady one, then dynamic inflow, then Pitt and Peters's skew, then a slow rotor's fade.</summary>
internal sealed class RotorInduction
{
    /// <summary>A wind below this (m/s) has no direction.</summary>
    public const float Still = 1e-9f;

    private readonly AeroModel model;
    private readonly InductionParameters parameters;
    private readonly Pose pose;
    private readonly LaneBlocks<SectionBlock> sections;
    private readonly InductionSolver solver;
    private float fade;

    public RotorInduction(AeroModel model, Pose pose, LaneBlocks<SectionBlock> sections, TableSelection tables, double timeStep)
    {
        (this.model, this.pose, this.sections, parameters) = (model, pose, sections, model.Parameters.Induction);
        MomentumBalance theory = parameters.Model == InductionModel.Polar
            ? new PolarBalance(model, sections, tables)
            : new ClassicBalance(model, sections, tables);
        solver = new(model, sections, theory);
        DynamicInflow = parameters.Dynamic == DynamicInflowModel.None ? null : new(model, sections, (float)timeStep);
    }

    public DynamicInflow? DynamicInflow { get; }

    private bool IsSolved => fade > 0 || DynamicInflow is not null;

    /// <param name="wind">The mean relative wind, in the base frame.</param>
    /// <param name="skew">Its angle χ₀ from the shaft.</param>
    [MethodImpl(Kernel)]
    public void Induce(Vector3 wind, float skew, float radius, bool first)
    {
        // Momentum theory fails on a slow rotor, so its induction fades out between tip-speed ratios of 2 and 1.
        Vector3 shaft = pose.Shaft.X;
        float axialWind = Vector3.Dot(wind, shaft);
        float tipSpeedRatio = Math.Abs(axialWind) < Still ? 0 : Math.Abs(Vector3.Dot(pose.RotorSpin, shaft) * radius / axialWind);
        fade = tipSpeedRatio >= 2 ? 1 : tipSpeedRatio <= 1 ? 0 : (1 - MathF.Cos(MathF.PI * (tipSpeedRatio - 1))) / 2;
        if (IsSolved || first)
        {
            solver.Solve(skew, first);
        }

        DynamicInflow?.Filter(radius, axialWind, first);
        Vector3 crosswind = wind - axialWind * shaft;
        Redistribute(crosswind.Length() is >= Still and var speed ? crosswind / speed : default, skew);
    }

    /// <summary>The quasi-steady solution in a lane.</summary>
    public SteadyInduction Steady(int lane)
    {
        ref SectionBlock section = ref sections.Node(lane);
        ref Solution solution = ref solver.Solutions.Node(lane);
        float loss = solution.IsFound.IsSet ? solver.Loss(lane) : 1;
        return IsSolved
            ? new(section.SteadyInduction.Scalar, section.SteadySwirl.Scalar, loss, solution.Load.Scalar, solution.SwirlLoad.Scalar)
            : default;
    }

    /// <summary>The share of that solution that acts.</summary>
    public float Share(int lane) => solver.Solutions.Node(lane).IsFound.IsSet || !model.Nodes.Node(lane).IsSolved.IsSet ? fade : 0;

    /// <summary>χ in a lane, where the wake's skew redistributes the induction; χ₀ elsewhere.</summary>
    public float WakeSkew(int lane, float skew)
    {
        ref SectionBlock section = ref sections.Node(lane);
        float induction = DynamicInflow is null || section.WindX.Scalar == 0
            ? Steady(lane).Induction
            : Math.Clamp(section.InducedX.Filtered.Scalar / section.WindX.Scalar, LeastInduction, GreatestInduction);
        return parameters.SkewFactor != 0 && model.Nodes.Node(lane).IsSolved.IsSet ? (1 + 0.6f * induction) * skew : skew;
    }

    /// <summary>What only channels read between steps.</summary>
    public void Sync(StateArchive archive)
    {
        archive.Sync("steady induction", solver.Solutions.Span);
        archive.Sync("share of induction", ref fade);
        DynamicInflow?.Sync(archive);
    }

    /// <summary>a ← a [1 + K (r/R) tan(χ/2) cos ψ] with χ = (1 + 0.6 a) χ₀, ψ being measured from where the wind leaves the disk.</summary>
    [MethodImpl(Kernel)]
    private void Redistribute(Vector3 crosswind, float skew)
    {
        Vector128<float> cosAzimuth = pose.Coned.Z.Dot(BladeTriple.Of(crosswind)) / model.CosCone;
        ref LaneField radii = ref sections.Block(sections.Blocks - 1).Radius;
        (LaneBlocks<NodeBlock> nodes, bool isPolar) = (model.Nodes, parameters.Model == InductionModel.Polar);
        Lane gain = 0.3f * skew, halfSkew = 0.5f * skew, share = fade;
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane amplitude = (float)parameters.SkewFactor * model.Layout.Spread(cosAzimuth, part) / model.Layout.AtTip(radii, part);
            for (int block = 0; block < sections.Blocks; block++)
            {
                // χ counts up to a right angle, where a Padé approximant still gives the tangent.
                ref SectionBlock section = ref sections.Part(block, part);
                Lane induction = section.Induction, angle = Min(Fma(induction, gain, halfSkew), MathF.PI / 4), square = angle * angle;
                Lane tangent = angle * Fma(square, -10, 105) / Fma(square - 45, square, 105);
                Lane change = amplitude * section.Radius * (isPolar ? tangent * section.Loss : tangent);
                section.Induction.Value = share * Fma(induction, change & nodes.Part(block, part).IsSolved, induction);
                section.Swirl.Value = share * section.Swirl;
            }
        }
    }
}
