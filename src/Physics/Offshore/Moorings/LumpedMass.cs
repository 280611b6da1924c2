using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>
/// The lumped-mass line of Hall and Goupee (Ocean Engineering 104, 2015), in still water: M r̈ = T₊ − T₋ + weight + drag + seabed,
/// with the tension T = [EA max(0, λ/l − 1) + BA λ̇/l] e of a segment of length λ. SI units.
/// </summary>
internal static unsafe class LumpedMass
{
    // Keeps a segment of no length from dividing by zero, and is lost in the rounding of any other.
    private const double Tiny = 1e-200;

    /// <summary>
    /// Evaluates the forces on the motion <paramref name="from"/>, and writes the present state plus its rates times a step.
    /// </summary>
    /// <param name="to">Not <paramref name="from"/>. Its end nodes are left for the points to set.</param>
    /// <param name="measure">Whether the drag and the seabed's force are stored apart as well.</param>
    public static void Stage(
        LineNodes nodes, MooringParameters parameters, AlignedArray<NodeMotion> from, AlignedArray<NodeMotion> to,
        double step, double dragScale, bool measure = false)
    {
        // Short loops: without AVX-512, one long one is too large for the compiler to inline, and runs eight times slower.
        var motion = from.Pointer;
        var work = nodes.Work.Pointer;

        // The segments of the last block lead into the next lane of the first.
        NodeMotion wrapped;
        NextLane(motion, &wrapped);
        Segments(motion, &wrapped, nodes.Properties.Pointer, work + 1, from.Length);
        PreviousLane(work + from.Length, work);
        if (measure || parameters.Seabed is { NormalFriction: > 0 } or { AxialFriction: > 0 })
        {
            Forces<Detailed>(nodes, parameters, motion, dragScale);
        }
        else
        {
            Forces<Plain>(nodes, parameters, motion, dragScale);
        }

        Advance(nodes, motion, to.Pointer, step);
    }

    [MethodImpl(Lanes.Kernel)]
    private static void NextLane(NodeMotion* from, NodeMotion* to)
    {
        to->Position = WideVec3.FromNextLane(from->Position);
        to->Velocity = WideVec3.FromNextLane(from->Velocity);
    }

    [MethodImpl(Lanes.Kernel)]
    private static void PreviousLane(NodeWork* from, NodeWork* to)
    {
        to->Chord = WideVec3.FromPreviousLane(from->Chord);
        to->Tension = WideVec3.FromPreviousLane(from->Tension);
    }

    [MethodImpl(Lanes.Kernel)]
    private static void Segments(NodeMotion* node, NodeMotion* afterLast, NodeProperties* constants, NodeWork* segment, int count)
    {
        for (; count > 0; count--, node++, constants++, segment++)
        {
            var next = count > 1 ? node + 1 : afterLast;
            var chord = (next->Position - node->Position) & constants->Joined;
            var length = Vector512.Sqrt(WideVec3.Dot(chord, chord) + Vector512.Create(Tiny));
            var inverse = Vector512<double>.One / length;
            var elastic = constants->Stiffness * Vector512.MaxNative(length - constants->Length, Vector512<double>.Zero);
            var viscous = constants->Damping * WideVec3.Dot(chord, next->Velocity - node->Velocity) * inverse;
            segment->Chord = chord;
            segment->Tension = ((elastic + viscous) * inverse * chord) & constants->Joined;
        }
    }

    /// <summary>Compiled twice, because a call in the loop, even one never made, would push the vectors out of their registers.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void Forces<TKind>(LineNodes nodes, MooringParameters parameters, NodeMotion* node, double dragScale)
        where TKind : struct
    {
        var seabed = parameters.Seabed;
        var (floor, bedStiffness, bedDamping) = (-parameters.Depth, seabed.Stiffness, seabed.Damping);
        var constants = nodes.Properties.Pointer;
        var work = nodes.Work.Pointer;
        var forces = nodes.Force.Pointer;
        for (int block = 0, count = nodes.Force.Length; block < count; block++, node++, constants++, work++)
        {
            // The tangent is left unnormalised, so that the two square roots of the drag do not wait for a third.
            var tangent = work->Tangent = work[0].Chord + work[1].Chord;
            var inverse = work->InverseSquare = Vector512<double>.One / (WideVec3.Dot(tangent, tangent) + Vector512.Create(Tiny));
            var velocity = node->Velocity;
            var projection = WideVec3.Dot(velocity, tangent);
            var share = projection * inverse;
            var normal = WideVec3.MultiplyAdd(-share, tangent, velocity);
            var resistance = WideVec3.MultiplyAdd(
                constants->NormalDrag * dragScale * Vector512.Sqrt(WideVec3.Dot(normal, normal)), normal,
                constants->AxialDrag * dragScale * share * Vector512.Sqrt(share * projection) * tangent);
            var penetration = Vector512.Create(floor) - node->Position.Z;
            var support = (penetration * bedStiffness - velocity.Z * bedDamping) * constants->Footprint
                & Vector512.GreaterThan(penetration, Vector512<double>.Zero);
            var force = work[1].Tension - work[0].Tension - resistance;
            force.Z += support - constants->Weight;
            if (typeof(TKind) == typeof(Detailed))
            {
                force += Details(nodes, block, seabed, velocity, Vector512.Sqrt(inverse) * tangent, resistance, support);
            }

            forces[block] = force;
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private static void Advance(LineNodes nodes, NodeMotion* node, NodeMotion* next, double step)
    {
        var state = nodes.State.Pointer;
        var constants = nodes.Properties.Pointer;
        var work = nodes.Work.Pointer;
        for (WideVec3* force = nodes.Force.Pointer, end = force + nodes.Force.Length; force < end; force++)
        {
            next->Position = WideVec3.MultiplyAdd(Vector512.Create(step), node->Velocity, state->Position);
            next->Velocity = WideVec3.MultiplyAdd(
                constants->AxialMobility * step * work->InverseSquare * WideVec3.Dot(*force, work->Tangent), work->Tangent,
                WideVec3.MultiplyAdd(constants->Mobility * step, *force, state->Velocity));
            node++;
            next++;
            state++;
            constants++;
            work++;
        }
    }

    /// <summary>Stores the drag and the seabed's force apart, and returns the friction, which most decks do without.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WideVec3 Details(
        LineNodes nodes, int block, Seabed seabed, WideVec3 velocity, WideVec3 tangent, WideVec3 resistance, Vector512<double> support)
    {
        velocity.Z = Vector512<double>.Zero;
        var axial = WideVec3.Dot(velocity, tangent) * tangent;
        var friction = Friction(axial, seabed.AxialFriction, seabed, support)
            + Friction(velocity - axial, seabed.NormalFriction, seabed, support);
        nodes.Drag.Span[block] = default(WideVec3) - resistance;
        nodes.Contact.Span[block] = friction with { Z = friction.Z + support };
        return friction;
    }

    /// <summary>Viscous while the node creeps, and Coulomb's once that would exceed the static limit.</summary>
    private static WideVec3 Friction(WideVec3 sliding, double coefficient, Seabed seabed, Vector512<double> support)
    {
        var speed = Vector512.Sqrt(WideVec3.Dot(sliding, sliding) + Vector512.Create(Tiny));
        var pressure = Vector512.Abs(support);
        var slides = Vector512.GreaterThanOrEqual(speed * seabed.Creep, pressure * seabed.StaticRatio);
        return Vector512.ConditionalSelect(slides, pressure / speed, Vector512.Create(seabed.Creep)) * -coefficient * sliding;
    }

    private struct Plain;

    private struct Detailed;
}
