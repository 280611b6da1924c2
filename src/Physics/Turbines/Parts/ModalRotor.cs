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
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane3 q = layout.Spread(pose.Deflection, part), rate = layout.Spread(pose.DeflectionRate, part);
            for (int block = 0; block < nodes.Blocks; block++)
            {
                Move(nodes.Part(block, part), q, rate, ref sections.Part(block, part));
            }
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
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane sinPitch = layout.Spread(pose.SinPitch, part), cosPitch = layout.Spread(pose.CosPitch, part);
            for (int block = 0; block < nodes.Blocks; block++)
            {
                ref SectionBlock section = ref sections.Part(block, part);
                Lane u = section.SlopeX, v = section.SlopeY, alongSlope = Fma(u, cosPitch, v * sinPitch);
                Lane secantSquared = Fma(u, u, Fma(v, v, 1)), secant = Sqrt(secantSquared);
                Lane shift = alongSlope / (secantSquared + secant);
                Lane3 turnedBack = new(Fnma(u, shift, cosPitch), Fnma(v, shift, sinPitch), Fma(shift, secant, shift));
                attitudes.Part(block, part).Downwind.Value = nodes.Part(block, part).Section.ToLocal(turnedBack);
            }
        }
    }

    [MethodImpl(Kernel)]
    public void FindSpins(LaneBlocks<Attitude> attitudes)
    {
        for (int at = 0; at < nodes.Length; at++)
        {
            Lane3 rate = layout.Spread(pose.DeflectionRate, at);
            attitudes[at].Spin.Value = new(-nodes[at].SlopeY.Dot(rate), nodes[at].SlopeX.Dot(rate), 0);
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
    private static void Move(in RidingNodes node, in Lane3 q, in Lane3 rate, ref SectionBlock section)
    {
        // −S q, which is how fast each mode moves the node along the axis
        Lane3 off = node.LengtheningOff, sinking = new(
            Fma(off.Y, q.Z, Fma(off.Z, q.Y, q.X * node.Lengthening.X)),
            Fma(off.X, q.Z, Fma(off.Z, q.X, q.Y * node.Lengthening.Y)),
            Fma(off.X, q.Y, Fma(off.Y, q.X, q.Z * node.Lengthening.Z)));
        section.Sinking.Value = sinking;
        Lane height = Fma(sinking.Dot(q), 0.5f, node.Place.Z), rise = sinking.Dot(rate);
        Lane u = node.SlopeX.Dot(q), v = node.SlopeY.Dot(q);
        section.SlopeX.Value = u;
        section.SlopeY.Value = v;

        // The offset turns with the section; terms of third order in the slope are below a millimetre.
        Lane prebend = node.Place.X, sweep = node.Place.Y, drop = -Fma(u, prebend, v * sweep), halfDrop = drop * 0.5f;
        Lane3 offset = new(Fma(u, halfDrop, prebend), Fma(v, halfDrop, sweep), drop);
        section.Offset.Value = offset;
        section.Position.Value = offset + new Lane3(node.ShapeX.Dot(q), node.ShapeY.Dot(q), height);
        Lane uRate = node.SlopeX.Dot(rate), vRate = node.SlopeY.Dot(rate);
        section.Velocity.Value = new(
            Fma(uRate, drop, node.ShapeX.Dot(rate)), Fma(vRate, drop, node.ShapeY.Dot(rate)),
            Fnma(uRate, offset.X, Fnma(vRate, offset.Y, rise)));
    }

    /// <summary>Sums each lane over the blocks. A mode's force is the loads' work per unit of its coordinate.</summary>
    [MethodImpl(Kernel)]
    private void SumLoads(LaneBlocks<SectionBlock> sections)
    {
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane3 force = default, moment = default, modal = default;
            for (int block = 0; block < nodes.Blocks; block++)
            {
                ref SectionBlock section = ref sections.Part(block, part);
                ref RidingNodes node = ref nodes.Part(block, part);
                Lane length = node.Length;
                Lane3 pitching = length * section.Moment * section.Normal.Value.Cross(section.Chordwise);
                moment += pitching;
                modal = modal.Plus(section.Force.X, node.ModalX).Plus(section.Force.Y, node.ModalY);
                Lane3 lumped = length * section.Force;
                force += lumped;

                // The moment about the blade's axis works on its slopes.
                Lane drop = section.Offset.Z;
                Lane onSlopeX = Fnma(lumped.Z, section.Offset.X, Fma(drop, lumped.X, pitching.Y));
                Lane onSlopeY = Fnma(lumped.Z, section.Offset.Y, drop * lumped.Y) - pitching.X;
                modal = modal.Plus(lumped.Z, section.Sinking).Plus(onSlopeX, node.SlopeX).Plus(onSlopeY, node.SlopeY);

                Lane3 arm = section.Position.Value + node.Offset;
                arm.X = Fma(node.Offset.Z, section.SlopeX, arm.X);
                arm.Y = Fma(node.Offset.Z, section.SlopeY, arm.Y);
                moment = moment.PlusCross(arm, lumped);
            }

            ref Sums sum = ref sums.Part(0, part);
            sum.Force.Value = force;
            sum.Moment.Value = moment;
            sum.Modal.Value = modal;
        }
    }

    private struct Sums
    {
        public Lane3Field Force, Moment, Modal;
    }
}
