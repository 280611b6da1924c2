using System.Numerics;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>A section of an exact blade (SI units, radians). Vectors are in the base frame.</summary>
/// <param name="Position">From the turbine's origin on the platform.</param>
/// <param name="FromRoot">From the blade's root.</param>
/// <param name="Deflection">From its place on the unloaded blade.</param>
/// <param name="Rotation">From its unloaded attitude, through φ about n, as the Wiener-Milenković parameters 4 tan(φ/4) n.</param>
/// <param name="Axes">Its own, twist included.</param>
/// <param name="Velocity">Absolute, as are the spin and both accelerations. Those are without gravity.</param>
/// <param name="Applied">The air's load per length.</param>
public readonly record struct BeamSection(
    Vector3 Position, Vector3 FromRoot, Vector3 Deflection, Vector3 Rotation, Frame Axes, Vector3 Velocity, Vector3 Spin,
    Vector3 Acceleration, Vector3 SpinRate, Wrench Applied);

/// <summary>What can be read off exact blades while a channel is being read.</summary>
public sealed class BeamReadings
{
    private readonly ExactRotor rotor;
    private readonly Pose pose;
    private readonly StructureReadings structure;
    private readonly ElementRipples?[] ripples;
    private readonly ElementLoads[] loads;
    private bool areSummed;

    internal BeamReadings(ExactRotor rotor, Pose pose, StructureReadings structure)
    {
        (this.rotor, this.pose, this.structure) = (rotor, pose, structure);
        ripples = Array.ConvertAll(rotor.Chain.Model.Blades, shapes => shapes.Mesh.Blade.Ripples);
        loads = [.. Enumerable.Range(0, ripples.Length).Select(blade => new ElementLoads(rotor.Chain, blade))];
    }

    /// <summary>The axes in which a blade's root is clamped. They differ from the pitched ones by an actuator's lag.</summary>
    public Frame Root(int blade) => pose.BladeFrame(blade).AboutZ(MathF.SinCos(rotor.Pitch.Lag[blade]));

    /// <summary>The pitch of a blade's root, its rate and its acceleration.</summary>
    public Vector3 Pitch(int blade) =>
        new(pose.Pitch[blade] - rotor.Pitch.Lag[blade], rotor.Pitch.Rate[blade], rotor.Pitch.Acceleration[blade]);

    /// <summary>The section at one of a blade's nodes, counted from 0 at the root; −1 is the tip.</summary>
    public BeamSection Section(int blade, int node)
    {
        areSummed &= !rotor.Settle();
        ChainModel model = rotor.Chain.Model;
        BeamMesh mesh = model.Blades[blade].Mesh;
        node = node < 0 ? mesh.Nodes.Count - 1 : node;
        int index = mesh.Nodes[node];
        ChainPoint point = rotor.Chain[blade, index];
        (Frame pitched, Frame root) = (pose.BladeFrame(blade), Root(blade));
        Vector3 Turned(Numerics.Vec3 axis) => pitched.ToOuter(Vector3.Transform(axis.ToSingle(), point.Rotation));
        Quaternion elastic = point.Rotation * Quaternion.Conjugate(rotor.Chain[blade, 0].Rotation);
        (Vector3 shift, Vector3 turn) = ripples[blade]?.At(node, rotor.Coordinates, blade) ?? default;
        Vector3 position = pitched.ToOuter(point.Position) + root.ToOuter(shift), fromRoot = position - model.HubRadius * pitched.Z;
        Wrench applied = Applied(blade, mesh, index);
        SectionAxes axes = mesh.Points[index].Axes;
        return new(
            pose.Apex + position, fromRoot, fromRoot - root.ToOuter(mesh.Points[index].Position.ToSingle()),
            pitched.ToOuter(ElementRipples.Parameters(elastic)) + root.ToOuter(turn),
            new(Turned(axes.X), Turned(axes.Y), Turned(axes.Z)),
            pose.ApexVelocity + pitched.ToOuter(point.Velocity), pitched.ToOuter(point.Spin),
            pitched.ToOuter(point.Acceleration) - structure.Gravity, pitched.ToOuter(point.SpinRate),
            new(pitched.ToOuter(applied.Force), pitched.ToOuter(applied.Moment)));
    }

    /// <summary>The load of all that lies beyond a node's section, about that section.</summary>
    public Wrench Load(int blade, int node)
    {
        if (rotor.Settle() || !areSummed)
        {
            Array.ForEach(loads, sums => sums.Update());
            areSummed = true;
        }

        (Frame pitched, Wrench load) = (pose.BladeFrame(blade), loads[blade].At(rotor.Chain.Model.Blades[blade].Mesh.Nodes[node]));
        return new(pitched.ToOuter(load.Force), pitched.ToOuter(load.Moment));
    }

    private static Wrench Lerp(Wrench a, Wrench b, float share) =>
        new(Vector3.Lerp(a.Force, b.Force, share), Vector3.Lerp(a.Moment, b.Moment, share));

    /// <summary>The load per length, which is linear between the quadrature points and holds beyond the outermost.</summary>
    private Wrench Applied(int blade, BeamMesh mesh, int index)
    {
        int Nearest(int step)
        {
            int point = index;
            while ((uint)point < mesh.Points.Count && mesh.Points[point].Length == 0)
            {
                point += step;
            }

            return (uint)point < mesh.Points.Count ? point : Nearest(-step);
        }

        Wrench PerLength(int point) => Lerp(default, rotor.Chain.AppliedAt(blade, point), (float)(1 / mesh.Points[point].Length));
        (int inner, int outer) = (Nearest(-1), Nearest(1));
        (double from, double to) = (mesh.Points[inner].Position.Z, mesh.Points[outer].Position.Z);
        return Lerp(PerLength(inner), PerLength(outer), inner == outer ? 0 : (float)((mesh.Points[index].Position.Z - from) / (to - from)));
    }
}
