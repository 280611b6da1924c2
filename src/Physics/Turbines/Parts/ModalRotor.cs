using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Parts;

/// <summary>
/// Blades in assumed modes. Each aerodynamic node rides at a rigid offset on the bent axis, whose slopes (u, v) turn its section by a
/// small rotation. The blades do not twist.
/// </summary>
/// <param name="input">Takes the loads on the blades and on their modes.</param>
internal sealed class ModalRotor(ModalRotorShapes shapes, Pose pose, Blocks<StructureInput> input) : IRotor
{
    private readonly LaneBlocks<RidingNodes> nodes = shapes.Nodes;
    private readonly NodeLayout layout = shapes.Layout;
    private readonly LaneBlocks<Sums> sums = new(1);

    [MethodImpl(Kernel)]
    public void Move(LaneBlocks<SectionBlock> sections)
    {
        for (int at = 0; at < nodes.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            ref RidingNodes node = ref nodes[at];
            Lane3 q = layout.Spread(pose.Deflection, at);
            Lane u = node.SlopeX.Value.Dot(q), v = node.SlopeY.Value.Dot(q);

            // −S q, which is how fast each mode moves the node along the axis
            Lane3 sinking = new(
                -Fma(node.ShorteningOff.Y, q.Z, Fma(node.ShorteningOff.Z, q.Y, node.Shortening.X * q.X)),
                -Fma(node.ShorteningOff.X, q.Z, Fma(node.ShorteningOff.Z, q.X, node.Shortening.Y * q.Y)),
                -Fma(node.ShorteningOff.X, q.Y, Fma(node.ShorteningOff.Y, q.X, node.Shortening.Z * q.Z)));
            Lane3 axis = new(node.ShapeX.Value.Dot(q), node.ShapeY.Value.Dot(q), Fma(sinking.Dot(q), 0.5f, node.Place.Z));

            // The offset turns with the section; terms of third order in the slope are below a millimetre.
            Lane alongSlope = Fma(u, node.Place.X, v * node.Place.Y);
            Lane3 offset = new(Fma(u * alongSlope, -0.5f, node.Place.X), Fma(v * alongSlope, -0.5f, node.Place.Y), -alongSlope);
            section.SlopeX.Value = u;
            section.SlopeY.Value = v;
            section.Sinking.Value = sinking;
            section.Offset.Value = offset;
            section.Position.Value = offset + axis;
            FindVelocity(node, layout.Spread(pose.DeflectionRate, at), ref section);
        }
    }

    [MethodImpl(Kernel)]
    public void FindAxes(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes)
    {
        for (int at = 0; at < nodes.Length; at++)
        {
            ref RidingNodes node = ref nodes[at];
            ref Attitude attitude = ref attitudes[at];
            Lane u = sections[at].SlopeX, v = sections[at].SlopeY;
            Lane cos = 1 / Sqrt(Fma(u, u, Fma(v, v, 1)));
            Lane versine = cos * cos / (1 + cos);
            attitude.Normal.Value = Turn(node.Section.X, u, v, cos, versine);
            attitude.Chordwise.Value = Turn(node.Section.Y, u, v, cos, versine);
            attitude.Tangent.Value = Turn(node.Tangent, u, v, cos, versine);
        }
    }

    /// <summary>The turned section sees the coned axis as the undeflected one would after the opposite turn.</summary>
    [MethodImpl(Kernel)]
    public void FindDownwind(LaneBlocks<SectionBlock> sections, LaneBlocks<Attitude> attitudes)
    {
        for (int at = 0; at < nodes.Length; at++)
        {
            Lane sinPitch = layout.Spread(pose.SinPitch, at), cosPitch = layout.Spread(pose.CosPitch, at);
            Lane u = sections[at].SlopeX, v = sections[at].SlopeY;
            Lane secant = Sqrt(Fma(u, u, Fma(v, v, 1)));
            Lane versine = 1 / Fma(secant, secant, secant);
            Lane alongSlope = Fma(u, cosPitch, v * sinPitch);
            Lane shift = -versine * alongSlope;
            Lane3 turnedBack = new(Fma(u, shift, cosPitch), Fma(v, shift, sinPitch), alongSlope / secant);
            attitudes[at].Downwind.Value = nodes[at].Section.ToLocal(turnedBack);
        }
    }

    [MethodImpl(Kernel)]
    public void FindSpins(LaneBlocks<Attitude> attitudes)
    {
        for (int at = 0; at < nodes.Length; at++)
        {
            Lane3 rate = layout.Spread(pose.DeflectionRate, at);
            attitudes[at].Spin.Value = new(-nodes[at].SlopeY.Value.Dot(rate), nodes[at].SlopeX.Value.Dot(rate), 0);
        }
    }

    /// <summary>Sums the loads of the nodes into each blade's force, moment about the apex, and modal forces.</summary>
    [MethodImpl(Kernel)]
    public void TakeLoads(LaneBlocks<SectionBlock> sections)
    {
        SumLoads(sections);
        ref Sums lanes = ref sums.Block(0);
        layout.Gather(lanes.Force, out input[0].BladeForce);
        layout.Gather(lanes.Moment, out input[0].BladeMoment);
        layout.Gather(lanes.Modal, out input[0].BladeModal);
    }

    /// <summary>Adds the loads on a blade's sections to its structural nodes, in its pitched axes.</summary>
    public void Lump(LaneBlocks<SectionBlock> sections, int blade, Span<Wrench> structure)
    {
        foreach ((int from, int to, float length, float lever) in shapes.Transfers[blade].Shares)
        {
            ref SectionBlock section = ref sections.Node(layout.Locate(blade, from));
            Vector3 force = section.Force.Vector;
            Vector3 arm = length * section.Offset.Vector + lever * new Vector3(section.SlopeX.Scalar, section.SlopeY.Scalar, 1);
            Vector3 pitching = section.Moment.Scalar * Vector3.Cross(section.Normal.Vector, section.Chordwise.Vector);
            structure[to] += new Wrench(length * force, Vector3.Cross(arm, force) + length * pitching);
        }
    }

    /// <summary>A vector turned by the rotation that tilts z to the slopes (u, v).</summary>
    /// <param name="cos">That of the rotation's angle, 1/√(1 + u² + v²).</param>
    /// <param name="versine">(1 − cos)/(u² + v²).</param>
    [MethodImpl(Inline)]
    private static Lane3 Turn(in Lane3Field a, Lane u, Lane v, Lane cos, Lane versine)
    {
        Lane alongSlope = Fma(u, a.X, v * a.Y);
        Lane shift = cos * a.Z - versine * alongSlope;
        return new(Fma(u, shift, a.X), Fma(v, shift, a.Y), cos * (a.Z - alongSlope));
    }

    [MethodImpl(Inline)]
    private static void FindVelocity(in RidingNodes node, in Lane3 rate, ref SectionBlock section)
    {
        Lane uRate = node.SlopeX.Value.Dot(rate), vRate = node.SlopeY.Value.Dot(rate);
        section.Velocity.X.Value = Fma(uRate, section.Offset.Z, node.ShapeX.Value.Dot(rate));
        section.Velocity.Y.Value = Fma(vRate, section.Offset.Z, node.ShapeY.Value.Dot(rate));
        section.Velocity.Z.Value = section.Sinking.Value.Dot(rate) - Fma(uRate, section.Offset.X, vRate * section.Offset.Y);
    }

    /// <summary>Sums each lane over the blocks. A mode's force is the loads' work per unit of its coordinate.</summary>
    [MethodImpl(Kernel)]
    private void SumLoads(LaneBlocks<SectionBlock> sections)
    {
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane3 force = default, moment = default, modal = default;
            for (int at = part; at < nodes.Length; at += Lane.Parts)
            {
                ref SectionBlock section = ref sections[at];
                ref RidingNodes node = ref nodes[at];
                Lane3 lumped = node.Length.Value * section.Force.Value;
                Lane3 pitching = node.Length * section.Moment * section.Normal.Value.Cross(section.Chordwise);
                Lane3 arm = section.Position.Value + node.Offset.Value;
                arm.X = Fma(node.Offset.Z, section.SlopeX, arm.X);
                arm.Y = Fma(node.Offset.Z, section.SlopeY, arm.Y);
                force += lumped;
                moment += arm.Cross(lumped) + pitching;

                Lane aboutX = section.Offset.Y * lumped.Z - section.Offset.Z * lumped.Y + pitching.X;
                Lane aboutY = section.Offset.Z * lumped.X - section.Offset.X * lumped.Z + pitching.Y;
                modal = modal.Plus(section.Force.X, node.ModalX).Plus(section.Force.Y, node.ModalY).Plus(lumped.Z, section.Sinking);
                modal = modal.Plus(aboutY, node.SlopeX).Plus(-aboutX, node.SlopeY);
            }

            sums[part].Force.Value = force;
            sums[part].Moment.Value = moment;
            sums[part].Modal.Value = modal;
        }
    }

    private struct Sums
    {
        public Lane3Field Force, Moment, Modal;
    }
}
