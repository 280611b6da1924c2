using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>What is constant about sixteen tower nodes.</summary>
internal struct TowerBlock
{
    public LaneField Height, Radius, Drag, Turbulence;
}

/// <summary>The tower's aerodynamic nodes in lanes. Idle lanes repeat the top node.</summary>
internal sealed class TowerModel
{
    public TowerModel(TowerAeroParameters parameters)
    {
        int lanes = Lanes.RoundUp(parameters.Nodes.Length);
        (Parameters, Nodes) = (parameters, new(lanes / Lanes.Count));
        for (int lane = 0; lane < lanes; lane++)
        {
            TowerNode node = parameters.Nodes[Math.Min(lane, parameters.Nodes.Length - 1)];
            ref TowerBlock block = ref Nodes.Node(lane);
            block.Height.Scalar = (float)node.Height;
            block.Radius.Scalar = (float)node.Diameter / 2;
            block.Drag.Scalar = (float)node.Drag;
            block.Turbulence.Scalar = (float)node.Turbulence;
        }
    }

    public TowerAeroParameters Parameters { get; }

    public LaneBlocks<TowerBlock> Nodes { get; }
}
