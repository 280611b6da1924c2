using System.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>What is constant about sixteen tower nodes.</summary>
internal struct TowerBlock
{
    public Wide Height, Radius, Drag, Turbulence;

    /// <summary>The two fore-aft and the two side-side shapes.</summary>
    public Wide ShapeX1, ShapeX2, ShapeY1, ShapeY2;

    /// <summary>Per unit load: the force, the moment about the origin, and the force on each mode.</summary>
    public Wide Length, Lever, ModalX1, ModalX2, ModalY1, ModalY2;
}

/// <summary>The tower's aerodynamic nodes in lanes. Idle lanes repeat the top node and carry no load.</summary>
internal sealed class TowerModel
{
    public TowerModel(TowerAeroParameters parameters, ModalBeam beam)
    {
        Parameters = parameters;
        TowerNode[] nodes = parameters.Nodes;
        float[] heights = Array.ConvertAll(nodes, node => (float)node.Height);
        Transfer = new(beam, Array.ConvertAll(heights, height => height * Vector3.UnitZ));
        Nodes = Sections(nodes);
        for (int index = 0; index < Nodes.Length * Count; index++)
        {
            int lane = index % Count;
            ref TowerBlock block = ref Nodes[index / Count];
            BeamNode shapes = beam.Follow(nodes[Math.Min(index, nodes.Length - 1)].Height);
            (At(ref block.ShapeX1, lane), At(ref block.ShapeX2, lane)) = (shapes.ShapeX.X, shapes.ShapeX.Y);
            (At(ref block.ShapeY1, lane), At(ref block.ShapeY2, lane)) = (shapes.ShapeY.Z, shapes.ShapeY.W);
            if (index < nodes.Length)
            {
                float length = At(ref block.Length, lane) = Transfer.Length[index];
                At(ref block.Lever, lane) = length * (heights[index] + Transfer.Offset[index].Z);
                (At(ref block.ModalX1, lane), At(ref block.ModalX2, lane)) = (Transfer.ModalX[index].X, Transfer.ModalX[index].Y);
                (At(ref block.ModalY1, lane), At(ref block.ModalY2, lane)) = (Transfer.ModalY[index].Z, Transfer.ModalY[index].W);
            }
        }
    }

    public TowerAeroParameters Parameters { get; }

    public Blocks<TowerBlock> Nodes { get; }

    public LoadTransfer Transfer { get; }

    /// <summary>Blocks with what the wind meets, and nothing of the structure.</summary>
    public static Blocks<TowerBlock> Sections(TowerNode[] nodes)
    {
        Blocks<TowerBlock> blocks = new((nodes.Length + Count - 1) / Count);
        for (int index = 0; index < blocks.Length * Count; index++)
        {
            (int lane, TowerNode node) = (index % Count, nodes[Math.Min(index, nodes.Length - 1)]);
            ref TowerBlock block = ref blocks[index / Count];
            (At(ref block.Height, lane), At(ref block.Radius, lane)) = ((float)node.Height, (float)node.Diameter / 2);
            (At(ref block.Drag, lane), At(ref block.Turbulence, lane)) = ((float)node.Drag, (float)node.Turbulence);
        }

        return blocks;
    }
}
