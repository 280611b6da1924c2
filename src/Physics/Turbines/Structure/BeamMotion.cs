using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>The motion of a point of a blade or the tower, in the base frame (SI units, radians).</summary>
/// <param name="Deflection">From its place on the rigid beam.</param>
/// <param name="Rotation">The section's small rotation from the beam's root.</param>
/// <param name="Acceleration">Absolute, without gravity.</param>
/// <param name="Section">The deflected section's axes, structural twist included.</param>
public readonly record struct PointMotion(
    Vector3 Position, Vector3 Deflection, Vector3 Rotation, Vector3 Velocity, Vector3 Acceleration, Frame Section);

/// <summary>A beam with its solved accelerations, for sums over its nodes. Vectors are in the beam's axes.</summary>
/// <param name="Axes">Those axes, and <paramref name="Origin"/> their origin, in the base frame.</param>
/// <param name="Acceleration">The origin's, gravity's opposite included.</param>
internal readonly record struct BeamMotion(
    ModalBeam Beam, Frame Axes, Vector3 Origin, Vector3 Velocity, Vector3 Acceleration, Vector3 Spin, Vector3 SpinRate,
    Vector4 Modes, Vector4 Rates, Vector4 Accelerations)
{
    /// <param name="gravity">Gravity's opposite, in the base frame.</param>
    public PointMotion Point(int index, Vector3 gravity)
    {
        BeamNode node = Beam.Nodes[index];
        Vector3 position = node.Position(Modes), rotation = node.Rotation(Modes);
        Frame section = Frame.SmallRotation(rotation).AboutZ(MathF.SinCos(-node.Twist));
        return new(
            Origin + Axes.ToOuter(position), Axes.ToOuter(position - node.Height * Vector3.UnitZ), Axes.ToOuter(rotation),
            Axes.ToOuter(Velocity + Vector3.Cross(Spin, position) + node.Velocity(Modes, Rates)),
            Axes.ToOuter(Accelerate(node, position)) - gravity,
            new(Axes.ToOuter(section.X), Axes.ToOuter(section.Y), Axes.ToOuter(section.Z)));
    }

    /// <summary>
    /// The applied, gravity and inertial loads of everything beyond a node, about that node and in the base frame. Half of the node's
    /// own element counts, a quarter of an element away.
    /// </summary>
    /// <param name="applied">The load at each node, in the beam's axes.</param>
    [MethodImpl(Lanes.Kernel)]
    public Wrench Beyond(int index, ReadOnlySpan<Wrench> applied)
    {
        Vector3 cut = Beam.Nodes[index].Position(Modes), force = default, moment = default;
        for (int outer = Math.Max(index, 1); outer < Beam.Nodes.Length; outer++)
        {
            BeamNode node = Beam.Nodes[outer];
            Vector3 position = node.Position(Modes);
            (float share, Vector3 arm) = outer == index ? (0.5f, Beam.ElementLength / 4 * Vector3.UnitZ) : (1, position - cut);
            Vector3 load = share * (applied[outer].Force - node.Mass * Accelerate(node, position));
            (force, moment) = (force + load, moment + share * applied[outer].Moment + Vector3.Cross(arm, load));
        }

        return new(Axes.ToOuter(force), Axes.ToOuter(moment));
    }

    [MethodImpl(Lanes.Inline)]
    private Vector3 Accelerate(BeamNode node, Vector3 position) =>
        Acceleration + Vector3.Cross(SpinRate, position)
        + Vector3.Cross(Spin, Vector3.Cross(Spin, position) + 2 * node.Velocity(Modes, Rates))
        + node.Velocity(Modes, Accelerations) + node.Velocity(Rates, Rates).Z * Vector3.UnitZ;
}
