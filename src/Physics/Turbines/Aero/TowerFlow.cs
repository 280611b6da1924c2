using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The motion of the tower's sections, and their drag. The tower bends by under a degree, so they are taken as level.</summary>
internal sealed class TowerFlow(TowerModel model, Pose pose, float density) : TowerInfluence(model.Parameters, model.Nodes)
{
    private readonly Blocks<TowerBlock> nodes = model.Nodes;

    [MethodImpl(Kernel)]
    public void Move()
    {
        Vector4 q = pose.Tower, rate = pose.TowerRate;
        for (int block = 0; block < nodes.Length; block++)
        {
            ref TowerBlock node = ref nodes[block];
            Triple place = Sections[block].Place = new(
                q.X * node.ShapeX1 + q.Y * node.ShapeX2, q.Z * node.ShapeY1 + q.W * node.ShapeY2, node.Height);
            Triple drift = new(rate.X * node.ShapeX1 + rate.Y * node.ShapeX2, rate.Z * node.ShapeY1 + rate.W * node.ShapeY2, default);
            Sections[block].Velocity = Triple.Of(pose.BaseVelocity) + Triple.Of(pose.BaseSpin).Cross(place) + drift;
        }
    }

    /// <summary>Finds the flow across the tower from the wind at its nodes, and the drag ½ ρ C D |W| W.</summary>
    [MethodImpl(Kernel)]
    public void Load(ref StructureInput loads)
    {
        Triple alongX = default, alongY = default;
        Wide secondX = default, secondY = default;
        for (int block = 0; block < nodes.Length; block++)
        {
            ref TowerSection section = ref Sections[block];
            ref TowerBlock node = ref nodes[block];
            Wide x = section.FlowX = section.Wind.X - section.Velocity.X, y = section.FlowY = section.Wind.Y - section.Velocity.Y;
            Wide scale = (model.Parameters.Drag ? density : 0) * node.Drag * node.Radius * Sqrt(Fma(x, x, y * y));
            (section.ForceX, section.ForceY) = (x *= scale, y *= scale);
            (alongX, alongY) =
                (alongX.Plus(x, new(node.Length, node.Lever, node.ModalX1)), alongY.Plus(y, new(node.Length, node.Lever, node.ModalY1)));
            (secondX, secondY) = (Fma(x, node.ModalX2, secondX), Fma(y, node.ModalY2, secondY));
        }

        Vector3 foreAft = alongX.Sum(), sideSide = alongY.Sum();
        (loads.TowerForce, loads.TowerMoment) = (new(foreAft.X, sideSide.X), new(-sideSide.Y, foreAft.Y));
        loads.TowerModal = new(foreAft.Z, Vector512.Sum(secondX), sideSide.Z, Vector512.Sum(secondY));
    }

    /// <summary>Adds the disturbance at blade nodes to their wind. A node inside the tower ends the run.</summary>
    public void Disturb(in Triple place, ref Triple wind)
    {
        if (!AddDisturbance(place, ref wind))
        {
            throw new ModelFailureException("a blade has struck the tower; check the wind, the controller and the blades' stiffness");
        }
    }
}
