using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Parts;

/// <summary>The modes of a <see cref="ModalTower"/> at the aerodynamic nodes, shared by all turbines of its kind.</summary>
internal sealed class ModalTowerShapes
{
    public ModalTowerShapes(TowerNode[] nodes, ModalBeam beam)
    {
        Transfer = new(beam, Array.ConvertAll(nodes, node => (float)node.Height * Vector3.UnitZ));
        Nodes = new(RoundUp(nodes.Length) / Count);
        for (int lane = 0; lane < RoundUp(nodes.Length); lane++)
        {
            ref Block block = ref Nodes.Node(lane);
            double height = nodes[Math.Min(lane, nodes.Length - 1)].Height;
            BeamNode shapes = beam.Follow(height);
            block.Height.Scalar = (float)height;
            (block.ForeAft.Shape1.Scalar, block.ForeAft.Shape2.Scalar) = (shapes.ShapeX.X, shapes.ShapeX.Y);
            (block.SideSide.Shape1.Scalar, block.SideSide.Shape2.Scalar) = (shapes.ShapeY.Z, shapes.ShapeY.W);
            if (lane < nodes.Length)
            {
                block.Length.Scalar = Transfer.Length[lane];
                block.Lever.Scalar = Transfer.Length[lane] * ((float)height + Transfer.Offset[lane].Z);
                (block.ForeAft.Force1.Scalar, block.ForeAft.Force2.Scalar) = (Transfer.ModalX[lane].X, Transfer.ModalX[lane].Y);
                (block.SideSide.Force1.Scalar, block.SideSide.Force2.Scalar) = (Transfer.ModalY[lane].Z, Transfer.ModalY[lane].W);
            }
        }
    }

    /// <summary>Idle lanes repeat the top node, and carry no load.</summary>
    public LaneBlocks<Block> Nodes { get; }

    public LoadTransfer Transfer { get; }

    /// <summary>The two modes of one direction: their displacements, and the forces on them per unit load.</summary>
    public struct Modes
    {
        public LaneField Shape1, Shape2, Force1, Force2;
    }

    public struct Block
    {
        public Modes ForeAft, SideSide;
        public LaneField Height;

        /// <summary>Per unit load: the force, and the moment about the origin.</summary>
        public LaneField Length, Lever;
    }
}

/// <summary>A tower in assumed modes. It bends by under a degree, so its sections are taken as level.</summary>
/// <param name="input">Takes the loads on the tower and on its modes.</param>
internal sealed class ModalTower(ModalTowerShapes shapes, Pose pose, Blocks<StructureInput> input) : ITower
{
    private readonly LaneBlocks<ModalTowerShapes.Block> nodes = shapes.Nodes;
    private readonly LaneBlocks<Sums> sums = new(2);

    [MethodImpl(Kernel)]
    public void Move(LaneBlocks<TowerSection> sections)
    {
        Vector4 q = pose.Tower, rate = pose.TowerRate;
        Lane3 baseVelocity = pose.BaseVelocity, baseSpin = pose.BaseSpin;
        for (int at = 0; at < nodes.Length; at++)
        {
            ref ModalTowerShapes.Block node = ref nodes[at];
            Lane3 place = new(Bend(node.ForeAft, q.X, q.Y), Bend(node.SideSide, q.Z, q.W), node.Height);
            Lane3 drift = new(Bend(node.ForeAft, rate.X, rate.Y), Bend(node.SideSide, rate.Z, rate.W), 0);
            sections[at].Place.Value = place;
            sections[at].Velocity.Value = baseVelocity + baseSpin.Cross(place) + drift;
        }
    }

    [MethodImpl(Kernel)]
    public void TakeLoads(LaneBlocks<TowerSection> sections)
    {
        sums.Span.Clear();
        for (int at = 0; at < nodes.Length; at++)
        {
            ref ModalTowerShapes.Block node = ref nodes[at];
            Add(ref sums[at % Lane.Parts], sections[at].ForceX, node, node.ForeAft);
            Add(ref sums[Lane.Parts + at % Lane.Parts], sections[at].ForceY, node, node.SideSide);
        }

        ref Sums foreAft = ref sums.Block(0), sideSide = ref sums.Block(1);
        input[0].TowerForce = new(Sum(foreAft.Force), Sum(sideSide.Force));
        input[0].TowerMoment = new(-Sum(sideSide.Moment), Sum(foreAft.Moment));
        input[0].TowerModal = new(Sum(foreAft.Mode1), Sum(foreAft.Mode2), Sum(sideSide.Mode1), Sum(sideSide.Mode2));
    }

    /// <summary>Adds the drag of the sections to the structural nodes.</summary>
    public void Lump(LaneBlocks<TowerSection> sections, Span<Wrench> structure)
    {
        foreach ((int from, int to, float length, float lever) in shapes.Transfer.Shares)
        {
            Vector3 force = new(sections.Node(from).ForceX.Scalar, sections.Node(from).ForceY.Scalar, 0);
            structure[to] += new Wrench(length * force, lever * Vector3.Cross(Vector3.UnitZ, force));
        }
    }

    [MethodImpl(Inline)]
    private static Lane Bend(in ModalTowerShapes.Modes modes, float first, float second) => first * modes.Shape1 + second * modes.Shape2;

    [MethodImpl(Inline)]
    private static float Sum(in LaneField lanes) => Vector512.Sum(lanes.Block);

    [MethodImpl(Inline)]
    private static void Add(ref Sums sums, Lane drag, in ModalTowerShapes.Block node, in ModalTowerShapes.Modes modes)
    {
        sums.Force.AddProduct(drag, node.Length);
        sums.Moment.AddProduct(drag, node.Lever);
        sums.Mode1.AddProduct(drag, modes.Force1);
        sums.Mode2.AddProduct(drag, modes.Force2);
    }

    private struct Sums
    {
        public LaneField Force, Moment, Mode1, Mode2;
    }
}
