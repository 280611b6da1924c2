using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Parts;

/// <summary>How sixteen aerodynamic nodes ride on their blades' modes. A modal triple has a value for each of the three modes.</summary>
internal struct RidingNodes
{
    /// <summary>Prebend, sweep, and the distance from the apex along the blade's axis (m).</summary>
    public Lane3Field Place;

    /// <summary>Modal: the displacements and the slopes of the blade's axis.</summary>
    public Lane3Field ShapeX, ShapeY, SlopeX, SlopeY;

    /// <summary>Modal: the diagonal, and the elements yz, xz and xy, of −S, where the axis shortens by qᵀ S q / 2.</summary>
    public Lane3Field Lengthening, LengtheningOff;

    /// <summary>The undeflected section: x to the suction side, y to the trailing edge.</summary>
    public LaneFrame Section;

    /// <summary>The direction of the line of nodes.</summary>
    public Lane3Field Tangent;

    /// <summary>The members of <see cref="LoadTransfer"/>; zero in an idle lane.</summary>
    public Lane3Field Offset, ModalX, ModalY;

    public LaneField Length;
}

/// <summary>The modes of a <see cref="ModalRotor"/> at the aerodynamic nodes, shared by all turbines of its kind.</summary>
internal sealed class ModalRotorShapes
{
    public ModalRotorShapes(AeroModel air, ModalBeam[] blades)
    {
        (Layout, Nodes) = (air.Layout, new(air.Blocks));
        Transfers = [.. blades.Select((beam, blade) => new LoadTransfer(beam, air.Points[blade]))];
        for (int lane = 0; lane < air.Blocks * Lanes.Count; lane++)
        {
            (int blade, int node, bool real) = Layout.Identify(lane);
            Vector3[] points = air.Points[blade];
            ref RidingNodes target = ref Nodes.Node(lane);
            target.Place.Vector = points[node];
            target.Tangent.Vector = Vector3.Normalize(points[Math.Max(node, 1)] - points[Math.Max(node, 1) - 1]);
            Shape(ref target, air.Parameters.Blades[blade][node], blades[blade].Follow(points[node].Z));
            if (real)
            {
                target.Length.Scalar = Transfers[blade].Length[node];
                target.Offset.Vector = Transfers[blade].Offset[node];
                target.ModalX.Vector = Transfers[blade].ModalX[node].AsVector3();
                target.ModalY.Vector = Transfers[blade].ModalY[node].AsVector3();
            }
        }
    }

    public NodeLayout Layout { get; }

    public LaneBlocks<RidingNodes> Nodes { get; }

    /// <summary>One for each blade.</summary>
    public LoadTransfer[] Transfers { get; }

    private static void Shape(ref RidingNodes target, BladeNode node, BeamNode beam)
    {
        Matrix4x4 lengthening = -beam.Shortening;
        target.ShapeX.Vector = beam.ShapeX.AsVector3();
        target.ShapeY.Vector = beam.ShapeY.AsVector3();
        target.SlopeX.Vector = beam.SlopeX.AsVector3();
        target.SlopeY.Vector = beam.SlopeY.AsVector3();
        target.Lengthening.Vector = new(lengthening.M11, lengthening.M22, lengthening.M33);
        target.LengtheningOff.Vector = new(lengthening.M23, lengthening.M13, lengthening.M12);
        Frame section = Frame.Identity.AboutY(MathF.SinCos((float)node.Curve)).AboutZ(MathF.SinCos((float)-node.Twist));
        target.Section.X.Vector = section.X;
        target.Section.Y.Vector = section.Y;
        target.Section.Z.Vector = section.Z;
    }
}
