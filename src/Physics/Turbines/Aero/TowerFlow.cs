using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Parts;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The flow across a turbine's tower, and its drag.</summary>
internal sealed class TowerFlow(TowerModel model, ITower tower, float density) : TowerInfluence(model)
{
    private readonly float dragDensity = model.Parameters.Drag ? density : 0;

    public void Move() => tower.Move(Sections);

    /// <summary>Finds the flow W across the tower from the wind at its nodes, and hands it the drag ½ ρ C D |W| W.</summary>
    [MethodImpl(Kernel)]
    public void Load()
    {
        for (int at = 0; at < Sections.Length; at++)
        {
            ref TowerSection section = ref Sections[at];
            Lane flowX = section.Wind.X - section.Velocity.X, flowY = section.Wind.Y - section.Velocity.Y;
            Lane dragPerFlow = dragDensity * Nodes[at].Drag * Nodes[at].Radius * Sqrt(Fma(flowX, flowX, flowY * flowY));
            section.FlowX.Value = flowX;
            section.FlowY.Value = flowY;
            section.ForceX.Value = flowX * dragPerFlow;
            section.ForceY.Value = flowY * dragPerFlow;
        }

        tower.TakeLoads(Sections);
    }

    /// <summary>Adds the disturbance at blade nodes to their wind. A node inside the tower ends the run.</summary>
    public void Disturb(in Lane3Field place, ref Lane3Field wind)
    {
        if (!AddDisturbance(place, ref wind))
        {
            throw new ModelFailureException("a blade has struck the tower; check the wind, the controller and the blades' stiffness");
        }
    }
}
