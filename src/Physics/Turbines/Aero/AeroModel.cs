using System.Numerics;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>What is constant about the flow at sixteen blade nodes.</summary>
internal struct NodeBlock
{
    public LaneField Chord;

    /// <summary>The numerators of the exponents in Prandtl's loss factors.</summary>
    public LaneField TipLoss, HubLoss;

    /// <summary>Masks: lanes that hold a node; those whose induction is not fixed; those with unsteady aerodynamics.</summary>
    public LaneField IsNode, IsSolved, IsUnsteady;

    /// <summary>The undeflected radius over the tip's, and the node's weight in the mean induction.</summary>
    public LaneField RelativeRadius, InductionWeight;
}

/// <summary>What the air derives once from an undeflected rotor, and shares among all turbines of its kind.</summary>
internal sealed class AeroModel
{
    /// <summary>A loss exponent so large that the factor is 1.</summary>
    public const float NoLoss = 1000;

    // A node with a smaller exponent lies at the very tip or root, where the induction is fixed at 1.
    private const float FullLoss = 1e-6f;
    private static readonly Aerofoil Idle = new([new(0, [0], [0], [0], null, new Dictionary<StallConstant, double>())]);

    public AeroModel(AeroParameters parameters, RotorParameters rotor)
    {
        (Parameters, HubRadius, Layout) = (parameters, rotor.HubRadius, new(parameters.Blades.Length, parameters.Blades[0].Length));
        (Nodes, Aerofoils, CosCone) = (new(Blocks), new Aerofoil[Blocks * Lanes.Count], Vector128<float>.One);
        Points = Array.ConvertAll(parameters.Blades, nodes => Array.ConvertAll(
            nodes, node => new Vector3((float)node.Prebend, (float)node.Sweep, (float)(rotor.HubRadius + node.Span))));
        for (int blade = 0; blade < Layout.BladeCount; blade++)
        {
            CosCone = CosCone.WithElement(blade, (float)Math.Cos(rotor.Blades[blade].Cone));
            AddBlade(blade, rotor.Blades[blade]);
        }

        FirstUnsteady =
            Enumerable.Range(0, Blocks).TakeWhile(block => !Lanes.Any(Nodes.Block(block).IsUnsteady.Block)).Count() * Lane.Parts;
        FirstInducedBlock = parameters.Induction is { Model: InductionModel.Classic, AxialDrag: false, TangentialDrag: false }
            ? Aerofoils.TakeWhile(aerofoil => aerofoil.Polars.All(polar => polar.Lift.All(lift => lift == 0))).Count() / Lanes.Count
            : 0;
        Tower = parameters.Tower is { } tower ? new(tower) : null;
    }

    public AeroParameters Parameters { get; }

    public NodeLayout Layout { get; }

    public int Blocks => Layout.Blocks;

    public double HubRadius { get; }

    /// <summary>The cosine of each blade's cone angle.</summary>
    public Vector128<float> CosCone { get; }

    /// <summary>Each blade's undeflected nodes, from the apex and in the blade's axes.</summary>
    public Vector3[][] Points { get; }

    public LaneBlocks<NodeBlock> Nodes { get; }

    /// <summary>The first vector of the first block that has an unsteady node. The cylinders at the root are none.</summary>
    public int FirstUnsteady { get; }

    /// <summary>The first block that can induce a velocity. Those cylinders have no lift, so they do only if their drag counts.</summary>
    public int FirstInducedBlock { get; }

    /// <summary>One for each lane.</summary>
    public Aerofoil[] Aerofoils { get; }

    public TowerModel? Tower { get; }

    private void AddBlade(int blade, BladeParameters mounting)
    {
        (Vector3[] points, int blades, float root) = (Points[blade], Layout.BladeCount, (float)HubRadius);
        Frame hub = Frame.Identity.AboutY(MathF.SinCos((float)mounting.Cone)).AboutZ(MathF.SinCos((float)-mounting.Pitch));
        float[] radii = Array.ConvertAll(points, point => (hub.ToOuter(point) with { X = 0 }).Length());
        float[] weights = Array.ConvertAll(radii, radius => InductionWeight(radius / radii[^1]));
        float[] arcs = new float[points.Length];
        float totalWeight = 0;
        for (int node = 0; node < points.Length; node++)
        {
            arcs[node] = node == 0
                ? root + Vector3.Distance(points[0], root * Vector3.UnitZ)
                : arcs[node - 1] + Vector3.Distance(points[node], points[node - 1]);
            totalWeight += weights[node];
        }

        for (int lane = 0; lane < Aerofoils.Length; lane++)
        {
            (int owner, int node, bool real) = Layout.Identify(lane);
            if (owner != blade)
            {
                continue;
            }

            // Prandtl's exponents are B (R − r) / (2 r sin φ) and B (r − R_hub) / (2 R_hub sin φ), with distances along the blade.
            float tipLoss = Parameters.Induction.TipLoss && arcs[node] > 0 ? blades * (arcs[^1] - arcs[node]) / (2 * arcs[node]) : NoLoss;
            float hubLoss = Parameters.Induction.HubLoss && root > 0 ? blades * (arcs[node] - root) / (2 * root) : NoLoss;
            bool solved = real && tipLoss > FullLoss && hubLoss > FullLoss;
            BladeNode section = Parameters.Blades[blade][node];
            ref NodeBlock target = ref Nodes.Node(lane);
            Aerofoils[lane] = real ? section.Aerofoil : Idle;
            target.Chord.Scalar = (float)section.Chord;
            target.TipLoss.Scalar = solved ? tipLoss : NoLoss;
            target.HubLoss.Scalar = solved ? hubLoss : NoLoss;
            target.IsNode.IsSet = real;
            target.IsSolved.IsSet = solved;
            target.IsUnsteady.IsSet = real && IsUnsteady(section.Aerofoil, radii[node] / radii[^1]);
            target.RelativeRadius.Scalar = radii[node] / radii[^1];
            target.InductionWeight.Scalar = real && totalWeight > 0 ? weights[node] / (totalWeight * blades) : 0;
        }
    }

    /// <summary>The outboard mean is a triweight kernel over 60 to 80 % of the radius.</summary>
    private float InductionWeight(float radius) => Parameters.Induction.Dynamic == DynamicInflowModel.VaryingOutboard
        ? MathF.Pow(Math.Max(0, 1 - 100 * (radius - 0.7f) * (radius - 0.7f)), 3)
        : 1;

    private bool IsUnsteady(Aerofoil aerofoil, float radius)
    {
        (UnsteadyModel model, double start, double end, _) = Parameters.Unsteady;
        StallConstant slope = model >= UnsteadyModel.HansenGaunaaMadsen ? StallConstant.LiftSlope : StallConstant.NormalSlope;
        return model != UnsteadyModel.None && radius >= start && radius <= end
            && Array.TrueForAll(aerofoil.Constants, set => set[slope] * aerofoil.Constants[0][slope] > 0);
    }
}
