using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>
/// The lumped-mass line of Hall and Goupee (Ocean Engineering 104, 2015), in still water: M r̈ = T₊ − T₋ + weight + drag + seabed,
/// with the tension T = [EA max(0, λ/l − 1) + BA λ̇/l] e of a segment of length λ. SI units.
/// </summary>
internal static class LumpedMass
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
        if (measure || parameters.Seabed is { NormalFriction: > 0 } or { AxialFriction: > 0 })
        {
            Stage<Detailed>(nodes, parameters, from.Span, to.Span, step, dragScale);
        }
        else
        {
            Stage<Plain>(nodes, parameters, from.Span, to.Span, step, dragScale);
        }
    }

    /// <summary>Compiled twice, because a call in the loop, even one never made, would push the vectors out of their registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Stage<TKind>(
        LineNodes nodes, MooringParameters parameters, Span<NodeMotion> source, Span<NodeMotion> target, double step, double dragScale)
        where TKind : struct
    {
        var count = source.Length;
        var state = nodes.State.Span[..count];
        var properties = nodes.Properties.Span[..count];
        var forces = nodes.Force.Span[..count];
        var seabed = parameters.Seabed;
        var (floor, bedStiffness, bedDamping) = (-parameters.Depth, seabed.Stiffness, seabed.Damping);

        // The segments that lead from the last block into the next lane of the first.
        NodeMotion wrapped =
            new() { Position = WideVec3.FromNextLane(source[0].Position), Velocity = WideVec3.FromNextLane(source[0].Velocity) };
        Segment(in source[count - 1], in wrapped, in properties[count - 1], out var chordBefore, out var tensionBefore);
        chordBefore = WideVec3.FromPreviousLane(chordBefore);
        tensionBefore = WideVec3.FromPreviousLane(tensionBefore);
        for (var block = 0; block < source.Length; block++)
        {
            ref readonly var node = ref source[block];
            ref readonly var constants = ref properties[block];
            Segment(
                in node, in block + 1 < source.Length ? ref source[block + 1] : ref wrapped, in constants, out var chord, out var tension);

            // The tangent is left unnormalised, so that the two square roots of the drag do not wait for a third.
            var tangent = chordBefore + chord;
            var inverse = Vector512<double>.One / (WideVec3.Dot(tangent, tangent) + Vector512.Create(Tiny));
            var velocity = node.Velocity;
            var projection = WideVec3.Dot(velocity, tangent);
            var share = projection * inverse;
            var normal = WideVec3.MultiplyAdd(-share, tangent, velocity);
            var resistance = WideVec3.MultiplyAdd(
                constants.NormalDrag * dragScale * Vector512.Sqrt(WideVec3.Dot(normal, normal)), normal,
                constants.AxialDrag * dragScale * share * Vector512.Sqrt(share * projection) * tangent);
            var penetration = Vector512.Create(floor) - node.Position.Z;
            var support = (penetration * bedStiffness - velocity.Z * bedDamping) * constants.Footprint
                & Vector512.GreaterThan(penetration, Vector512<double>.Zero);
            var force = tension - tensionBefore - resistance;
            force.Z += support - constants.Weight;
            if (typeof(TKind) == typeof(Detailed))
            {
                force += Details(nodes, block, seabed, velocity, Vector512.Sqrt(inverse) * tangent, resistance, support);
            }

            forces[block] = force;
            ref var next = ref target[block];
            next.Position = WideVec3.MultiplyAdd(Vector512.Create(step), velocity, state[block].Position);
            next.Velocity = WideVec3.MultiplyAdd(
                constants.AxialMobility * step * inverse * WideVec3.Dot(force, tangent), tangent,
                WideVec3.MultiplyAdd(constants.Mobility * step, force, state[block].Velocity));
            chordBefore = chord;
            tensionBefore = tension;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Segment(in NodeMotion a, in NodeMotion b, in NodeProperties constants, out WideVec3 chord, out WideVec3 tension)
    {
        chord = (b.Position - a.Position) & constants.Joined;
        var length = Vector512.Sqrt(WideVec3.Dot(chord, chord) + Vector512.Create(Tiny));
        var inverse = Vector512<double>.One / length;
        var elastic = constants.Stiffness * Vector512.MaxNative(length - constants.Length, Vector512<double>.Zero);
        var viscous = constants.Damping * WideVec3.Dot(chord, b.Velocity - a.Velocity) * inverse;
        tension = ((elastic + viscous) * inverse * chord) & constants.Joined;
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
