using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>
/// Which lane holds which blade node. Lanes run through the blades first and then outwards, so that a lane belongs to the same blade in
/// every block, and a block's nodes are alike. With three blades the last lane of each block is idle. The lanes that are left over
/// come first, so that they share a block with the root's cylinders, which the stall models can then pass over.
/// </summary>
internal sealed class NodeLayout
{
    private readonly int perBlock, leftOver;
    private readonly LaneBlocks<Indices> indices = new(1);

    public NodeLayout(int blades, int nodes)
    {
        (BladeCount, NodeCount, perBlock) = (blades, nodes, Count / blades);
        Blocks = (nodes + perBlock - 1) / perBlock;
        leftOver = Blocks * perBlock - nodes;
        for (int lane = 0; lane < Count; lane++)
        {
            ref Indices at = ref indices.Node(lane);
            at.Blade.Scalar = BitConverter.Int32BitsToSingle(lane % blades);
            at.Tip.Scalar = BitConverter.Int32BitsToSingle(Locate(lane % blades, nodes - 1) % Count);
        }
    }

    public int BladeCount { get; }

    /// <summary>The nodes of one blade.</summary>
    public int NodeCount { get; }

    public int Blocks { get; }

    /// <summary>The lane of a node, counted through all blocks.</summary>
    public int Locate(int blade, int node) => LaneOf(blade, leftOver + node);

    /// <summary>The node in a lane. An idle lane stands at a real node's place, since wind is sampled there too.</summary>
    public (int Blade, int Node, bool IsReal) Identify(int index)
    {
        (int block, int lane) = Math.DivRem(index, Count);
        int node = block * perBlock + lane / BladeCount - leftOver;
        return (lane % BladeCount, Math.Clamp(node, 0, NodeCount - 1), node >= 0 && lane < perBlock * BladeCount);
    }

    /// <summary>Moves the nodes of records from a checkpoint of format 1, which has the lanes that are left over last.</summary>
    public void Rearrange(Span<float> records)
    {
        int record = records.Length / Blocks;
        for (int index = NodeCount * BladeCount - 1; index >= 0; index--)
        {
            (int node, int blade) = Math.DivRem(index, BladeCount);
            (int from, int to) = (LaneOf(blade, node), Locate(blade, node));
            for (int field = 0; field < record; field += Count)
            {
                records[to / Count * record + field + to % Count] = records[from / Count * record + field + from % Count];
            }
        }
    }

    /// <summary>Gives each lane of a vector its blade's value.</summary>
    [MethodImpl(Inline)]
    public Lane Spread(Vector128<float> perBlade, int vector) => Lane.Pick(perBlade, LaneInt.BitsOf(indices.Common(vector).Blade));

    [MethodImpl(Inline)]
    public Lane3 Spread(in BladeTriple perBlade, int vector)
    {
        LaneInt blade = LaneInt.BitsOf(indices.Common(vector).Blade);
        return new(Lane.Pick(perBlade.X, blade), Lane.Pick(perBlade.Y, blade), Lane.Pick(perBlade.Z, blade));
    }

    /// <summary>Gives each lane of a vector the value at its blade's tip, from a field of the last block.</summary>
    [MethodImpl(Inline)]
    public Lane AtTip(in LaneField last, int vector) => Lane.Pick(in last.Block, LaneInt.BitsOf(indices.Common(vector).Tip));

    /// <summary>Sums the lanes of each blade in one block.</summary>
    [MethodImpl(Inline)]
    public void Gather(in Lane3Field block, out BladeTriple sums)
    {
        sums.X = Gather(block.X);
        sums.Y = Gather(block.Y);
        sums.Z = Gather(block.Z);
    }

    private int LaneOf(int blade, int place) => place / perBlock * Count + place % perBlock * BladeCount + blade;

    /// <summary>Each load of four lanes starts with the first blade. The order of the sums is the same at every width.</summary>
    [MethodImpl(Inline)]
    private Vector128<float> Gather(in LaneField block)
    {
        ref float lanes = ref Unsafe.As<LaneField, float>(ref Unsafe.AsRef(in block));
        if (BladeCount == 3)
        {
            Vector128<float> inner = Vector128.LoadUnsafe(ref lanes) + Vector128.LoadUnsafe(ref lanes, 3);
            Vector128<float> outer = Vector128.LoadUnsafe(ref lanes, 6) + Vector128.LoadUnsafe(ref lanes, 9);
            return (inner + outer + Vector128.LoadUnsafe(ref lanes, 12)).WithElement(3, 0);
        }

        Vector256<float> half = block.Block.GetLower() + block.Block.GetUpper();
        Vector128<float> pairs = half.GetLower() + half.GetUpper();
        return Vector128.Create(pairs[0] + pairs[2], pairs[1] + pairs[3], 0, 0);
    }

    /// <summary>Whole numbers, as the bits of floats.</summary>
    private struct Indices
    {
        public LaneField Blade, Tip;
    }
}
