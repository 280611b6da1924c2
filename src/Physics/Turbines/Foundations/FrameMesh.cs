using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A member once it is cut: its axes, and its elements from the first joint on.</summary>
internal sealed record MeshedMember(Vec3[] Axes, FramePart[] Elements)
{
    /// <summary>The mesh's number of a node of this member, counted from 0.</summary>
    public int Node(int index) => index == 0 ? Elements[0].Nodes[0] : Elements[index - 1].Nodes[1];
}

/// <summary>A frame's finite elements, with nothing holding them yet. The joints are the first nodes.</summary>
internal sealed class FrameMesh
{
    // A member whose level extent is less than this share of its length is upright.
    private const double Upright = 1e-12;
    private readonly List<FramePart> parts = [];
    private readonly List<Vec3> nodes;
    private readonly Vec3 gravity;

    public FrameMesh(FrameParameters frame)
    {
        (nodes, gravity) = ([.. frame.Joints], -frame.Gravity * Vec3.UnitZ);
        Weight = new(nodes.Count + frame.Members.Sum(member => member.Nodes - 2));
        Members = [.. frame.Members.Select(member => Cut(member, frame.Shears))];
        parts.AddRange(frame.Ground.Select(joint => new FramePart([joint.Joint], joint.Stiffness, joint.Mass)));
        foreach (JointMass body in frame.Masses)
        {
            parts.Add(FramePart.Body(body));
            Weight[body.Joint] += RigidMotion.ForceAt(frame.WeighsOffsets ? body.Offset : default, body.Mass * gravity);
        }
    }

    /// <summary>The nodes' undisplaced positions.</summary>
    public IReadOnlyList<Vec3> Nodes => nodes;

    public IReadOnlyList<FramePart> Parts => parts;

    public MeshedMember[] Members { get; }

    /// <summary>The nodal loads that do the same work as the frame's weight.</summary>
    public NodeField Weight { get; }

    /// <summary>The first of the nodes that are nearest to a point.</summary>
    public int Nearest(Vec3 point)
    {
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int node = 0; node < nodes.Count; node++)
        {
            Vec3 offset = nodes[node] - point;
            double square = offset.Dot(offset);
            (nearest, least) = square < least ? (node, square) : (nearest, least);
        }

        return nearest;
    }

    /// <summary>The loads that hold a displacement.</summary>
    public NodeField Elastic(NodeField displacement) => Multiply(displacement, part => part.Stiffness);

    /// <summary>The loads that give an acceleration.</summary>
    public NodeField Inertial(NodeField acceleration) => Multiply(acceleration, part => part.Mass);

    private static Vec3[] AxesOf(FrameMember member, Vec3 along)
    {
        if (member.Axes is var (givenX, givenY))
        {
            return [givenX, givenY, givenX.Cross(givenY)];
        }

        Vec3 level = along.Cross(Vec3.UnitZ);
        Vec3 x = level.Length < Upright ? Vec3.UnitX : level.Normalized(), y = along.Cross(x);
        (double sin, double cos) = Math.SinCos(member.Spin);
        return [cos * x + sin * y, cos * y - sin * x, along];
    }

    private NodeField Multiply(NodeField motion, Func<FramePart, double[]> matrix)
    {
        NodeField loads = new(nodes.Count);
        foreach (FramePart part in parts)
        {
            for (int end = 0; end < part.Nodes.Length; end++)
            {
                part.AddLoads(matrix(part), end, motion[part.Nodes[end]], loads);
            }
        }

        return loads;
    }

    private MeshedMember Cut(FrameMember member, bool shears)
    {
        (Vec3 start, Vec3 span) = (nodes[member.From], nodes[member.To] - nodes[member.From]);
        Vec3[] axes = AxesOf(member, span.Normalized());
        var elements = new FramePart[member.Nodes - 1];
        double length = span.Length / elements.Length;
        for (int index = 0, from = member.From; index < elements.Length; index++)
        {
            int to = member.To;
            if (index + 1 < elements.Length)
            {
                to = nodes.Count;
                nodes.Add(start + (index + 1.0) / elements.Length * span);
            }

            CrossSection? section = member.IsRigid ? null : member.Elements[index];
            double mass = length * (section is null ? member.LinkDensity : section.Material.Density * section.Area);
            elements[index] = section is null ? FramePart.Link(from, to, mass) : FramePart.Beam(from, to, length, axes, section, shears);
            Vec3 half = mass / 2 * gravity, moment = length / 6 * axes[2].Cross(half);
            Weight[from] += new Vec6(half, moment);
            Weight[to] += new Vec6(half, -moment);
            from = to;
        }

        parts.AddRange(elements);
        return new(axes, elements);
    }
}
