using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// What is constant about sixteen blade nodes. Vectors are in the blade's axes; a modal triple has a value for each mode.
/// </summary>
internal struct NodeBlock
{
    /// <summary>Prebend, sweep, and the distance from the apex along the blade's axis (m).</summary>
    public Triple Place;

    /// <summary>
    /// Modal: the displacements and slopes of the blade's axis, and the diagonal and the elements yz, xz, xy of its shortening.
    /// </summary>
    public Triple ShapeX, ShapeY, SlopeX, SlopeY, Shortening, ShorteningOff;

    /// <summary>The undeflected section: x to the suction side, y to the trailing edge.</summary>
    public WideFrame Section;

    /// <summary>The members of <see cref="LoadTransfer"/>.</summary>
    public Triple Offset, ModalX, ModalY;

    public Wide Length, Chord;

    /// <summary>The numerators of the exponents in Prandtl's loss factors.</summary>
    public Wide TipLoss, HubLoss;

    /// <summary>Masks: lanes that hold a node; those whose induction is not fixed; those with unsteady aerodynamics.</summary>
    public Wide IsNode, IsSolved, IsUnsteady;

    /// <summary>The undeflected radius over the tip's, and the node's weight in the mean induction.</summary>
    public Wide RelativeRadius, InductionWeight;

    /// <summary>The direction of the line of nodes.</summary>
    public Triple Tangent;
}

/// <summary>
/// What is derived once from a rotor's parameters. Lanes run through the blades first and then outwards, so that a lane belongs to
/// the same blade in every block, and a block's nodes are alike. With three blades the last lane of each block is idle.
/// </summary>
internal sealed class AeroModel
{
    /// <summary>A loss exponent so large that the factor is 1.</summary>
    public const float NoLoss = 1000;

    private static readonly Aerofoil Idle = new([new(0, [0], [0], [0], null, new Dictionary<StallConstant, double>())]);
    private readonly Vector512<int> bladeOfLane, firstHalf, secondHalf;
    private readonly Wide firstMask, secondMask;
    private readonly int perBlock;

    public AeroModel(AeroParameters parameters, StructureModel structure)
    {
        (Parameters, Structure, BladeCount, NodeCount) = (parameters, structure, parameters.Blades.Length, parameters.Blades[0].Length);
        perBlock = Count / BladeCount;
        Blocks = (NodeCount + perBlock - 1) / perBlock;
        (Nodes, Aerofoils, Transfers) = (new(Blocks), new Aerofoil[Blocks * Count], new LoadTransfer[BladeCount]);
        for (int lane = 0; lane < Count; lane++)
        {
            (int group, int blade) = Math.DivRem(lane, 4);
            bladeOfLane = bladeOfLane.WithElement(lane, lane % BladeCount);
            (firstHalf, secondHalf) =
                (firstHalf.WithElement(lane, group * BladeCount + blade), secondHalf.WithElement(lane, (group + 4) * BladeCount + blade));
            firstMask = firstMask.WithElement(lane, Mask(blade < BladeCount));
            secondMask = secondMask.WithElement(lane, Mask(blade < BladeCount && group + 4 < perBlock));
        }

        for (int blade = 0; blade < BladeCount; blade++)
        {
            AddBlade(blade);
        }

        Tower = parameters.Tower is { } tower ? new(tower, structure.Tower) : null;
    }

    public AeroParameters Parameters { get; }

    public StructureModel Structure { get; }

    public int BladeCount { get; }

    /// <summary>The nodes of one blade.</summary>
    public int NodeCount { get; }

    public int Blocks { get; }

    public Blocks<NodeBlock> Nodes { get; }

    /// <summary>One for each lane.</summary>
    public Aerofoil[] Aerofoils { get; }

    public LoadTransfer[] Transfers { get; }

    public TowerModel? Tower { get; }

    public (int Block, int Lane) Locate(int blade, int node) => (node / perBlock, node % perBlock * BladeCount + blade);

    /// <summary>Gives each lane its blade's value.</summary>
    [MethodImpl(Inline)]
    public Wide Spread(Vector128<float> perBlade) => Permute(perBlade.ToVector256Unsafe().ToVector512Unsafe(), bladeOfLane);

    [MethodImpl(Inline)]
    public Triple Spread(in BladeTriple perBlade) => new(Spread(perBlade.X), Spread(perBlade.Y), Spread(perBlade.Z));

    /// <summary>Sums the lanes of each blade.</summary>
    [MethodImpl(Inline)]
    public Vector128<float> Gather(Wide values)
    {
        Wide groups = (Permute(values, firstHalf) & firstMask) + (Permute(values, secondHalf) & secondMask);
        Vector256<float> half = groups.GetLower() + groups.GetUpper();
        return half.GetLower() + half.GetUpper();
    }

    [MethodImpl(Kernel)]
    public void Gather(in Triple values, out BladeTriple sums) => sums = new(Gather(values.X), Gather(values.Y), Gather(values.Z));

    private void AddBlade(int blade)
    {
        BladeNode[] nodes = Parameters.Blades[blade];
        RotorParameters rotor = Structure.Parameters.Rotor;
        Vector3[] points = Array.ConvertAll(
            nodes, node => new Vector3((float)node.Prebend, (float)node.Sweep, (float)(rotor.HubRadius + node.Span)));
        Transfers[blade] = new(Structure.Blades[blade], points);
        Frame hub = Frame.Identity.AboutY(MathF.SinCos((float)rotor.Blades[blade].Cone))
            .AboutZ(MathF.SinCos((float)-rotor.Blades[blade].Pitch));
        float[] radii = Array.ConvertAll(points, point => (hub.ToOuter(point) with { X = 0 }).Length()), arcs = new float[points.Length];
        float[] weights = Array.ConvertAll(radii, radius => InductionWeight(radius / radii[^1]));
        float root = (float)rotor.HubRadius, total = 0;
        for (int node = 0; node < points.Length; node++)
        {
            arcs[node] = node == 0
                ? root + Vector3.Distance(points[0], root * Vector3.UnitZ)
                : arcs[node - 1] + Vector3.Distance(points[node], points[node - 1]);
            total += weights[node];
        }

        // An idle lane copies a real node's place, since wind is sampled there too.
        for (int index = 0; index < Aerofoils.Length; index++)
        {
            (int block, int lane) = Math.DivRem(index, Count);
            int wanted = block * perBlock + lane / BladeCount, node = Math.Min(wanted, nodes.Length - 1);
            if (lane % BladeCount != blade)
            {
                continue;
            }

            bool real = wanted == node && lane < perBlock * BladeCount;
            ref NodeBlock target = ref Nodes[block];
            Aerofoils[index] = real ? nodes[node].Aerofoil : Idle;
            Shape(ref target, lane, nodes[node], Structure.Blades[blade].Follow(points[node].Z));
            target.Place.Set(lane, points[node]);
            target.Tangent.Set(lane, Vector3.Normalize(points[Math.Max(node, 1)] - points[Math.Max(node, 1) - 1]));
            float tip = Parameters.Induction.TipLoss && arcs[node] > 0 ? BladeCount * (arcs[^1] - arcs[node]) / (2 * arcs[node]) : NoLoss;
            float inner = Parameters.Induction.HubLoss && root > 0 ? BladeCount * (arcs[node] - root) / (2 * root) : NoLoss;
            bool solved = real && tip > 1e-6f && inner > 1e-6f;
            (At(ref target.TipLoss, lane), At(ref target.HubLoss, lane)) = solved ? (tip, inner) : (NoLoss, NoLoss);
            (At(ref target.IsNode, lane), At(ref target.IsSolved, lane)) = (Mask(real), Mask(solved));
            At(ref target.RelativeRadius, lane) = radii[node] / radii[^1];
            if (real)
            {
                At(ref target.IsUnsteady, lane) = Mask(IsUnsteady(nodes[node].Aerofoil, radii[node] / radii[^1]));
                At(ref target.InductionWeight, lane) = total > 0 ? weights[node] / (total * BladeCount) : 0;
                At(ref target.Length, lane) = Transfers[blade].Length[node];
                target.Offset.Set(lane, Transfers[blade].Offset[node]);
                target.ModalX.Set(lane, Transfers[blade].ModalX[node].AsVector3());
                target.ModalY.Set(lane, Transfers[blade].ModalY[node].AsVector3());
            }
        }
    }

    private static void Shape(ref NodeBlock target, int lane, BladeNode node, BeamNode beam)
    {
        Matrix4x4 shortening = beam.Shortening;
        target.ShapeX.Set(lane, beam.ShapeX.AsVector3());
        target.ShapeY.Set(lane, beam.ShapeY.AsVector3());
        target.SlopeX.Set(lane, beam.SlopeX.AsVector3());
        target.SlopeY.Set(lane, beam.SlopeY.AsVector3());
        target.Shortening.Set(lane, new(shortening.M11, shortening.M22, shortening.M33));
        target.ShorteningOff.Set(lane, new(shortening.M23, shortening.M13, shortening.M12));
        Frame section = Frame.Identity.AboutY(MathF.SinCos((float)node.Curve)).AboutZ(MathF.SinCos((float)-node.Twist));
        target.Section.X.Set(lane, section.X);
        target.Section.Y.Set(lane, section.Y);
        target.Section.Z.Set(lane, section.Z);
        At(ref target.Chord, lane) = (float)node.Chord;
    }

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
