using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>
/// The statics of a frame between the ground and a platform that is held. Nodes that rigid links join are one body, which moves with
/// one of them, its leader. The platform is the leader after the last node.
/// </summary>
internal sealed class ClampedFrame
{
    private readonly FrameMesh mesh;
    private readonly int platform;
    private readonly int[] leaders;
    private readonly Vec3[] arms;

    // For each leader and coordinate, its equation; −1 if it is held.
    private readonly int[] equations;
    private readonly SkylineMatrix stiffness;

    /// <exception cref="UnsoundFrameException">A joint is loose, or held twice.</exception>
    public ClampedFrame(FrameParameters frame, FrameMesh mesh)
    {
        (this.mesh, platform) = (mesh, mesh.Nodes.Count);
        leaders = FindLeaders(frame);
        arms = [.. mesh.Nodes.Select((place, node) => place - (leaders[node] == platform ? frame.Reference : mesh.Nodes[leaders[node]]))];
        equations = NumberEquations(frame);
        stiffness = Assemble();
        if (stiffness.Factor() is { } singular)
        {
            int node = Array.IndexOf(equations, singular) / 6;
            int Joint(MeshedMember member) => member.Elements.Any(element => element.Nodes[1] == node) ? member.Node(0) : -1;
            throw new UnsoundFrameException(node < frame.Joints.Count ? node : mesh.Members.Max(Joint), isLoose: true);
        }
    }

    /// <summary>The number of coordinates that can move.</summary>
    public int Size => stiffness.Size;

    /// <summary>The static deflection under nodal loads.</summary>
    public NodeField Deflect(NodeField loads)
    {
        double[] values = new double[Size];
        for (int node = 0; node < platform; node++)
        {
            Vec6 load = RigidMotion.LoadAt(arms[node], loads[node]);
            foreach ((int component, int equation) in Free(node))
            {
                values[equation] += load[component];
            }
        }

        stiffness.Solve(values);
        NodeField deflection = new(platform);
        for (int node = 0; node < platform; node++)
        {
            foreach ((int component, int equation) in Free(node))
            {
                deflection.Components[6 * node + component] = values[equation];
            }

            deflection[node] = NodeField.Carried(deflection[node], arms[node]);
        }

        return deflection;
    }

    /// <summary>The unloaded frame's shape when one of the platform's coordinates is 1 (Guyan 1965).</summary>
    public NodeField Follow(int coordinate)
    {
        NodeField shape = new(platform);
        for (int node = 0; node < platform; node++)
        {
            shape[node] = leaders[node] == platform ? NodeField.Carried(NodeField.Unit(coordinate), arms[node]) : default;
        }

        return shape.Add(-1, Deflect(mesh.Elastic(shape)));
    }

    private IEnumerable<(int Component, int Equation)> Free(int node)
    {
        for (int component = 0; component < 6; component++)
        {
            if (equations[6 * leaders[node] + component] is >= 0 and int equation)
            {
                yield return (component, equation);
            }
        }
    }

    /// <summary>The platform leads whatever it is tied to, and else a joint that is fixed in some way.</summary>
    private int[] FindLeaders(FrameParameters frame)
    {
        (int, int)[] ties =
        [
            .. frame.Members.Where(member => member.IsRigid).Select(link => (link.From, link.To)),
            .. frame.Interface.Select(joint => (joint, platform)),
        ];
        ILookup<int, int> tied = ties.Concat(ties.Select(tie => (tie.Item2, tie.Item1))).ToLookup(tie => tie.Item1, tie => tie.Item2);
        int[] fixedJoints = [.. frame.Ground.Where(joint => joint.IsFixed.Contains(true)).Select(joint => joint.Joint)];
        int[] found = new int[platform + 1];
        HashSet<int> seen = [];
        foreach (int leader in (int[])[platform, .. fixedJoints, .. Enumerable.Range(0, platform)])
        {
            Reach(leader, tied, seen).ForEach(node => found[node] = leader);
        }

        return Array.FindIndex(fixedJoints, joint => found[joint] != joint) is >= 0 and int twice
            ? throw new UnsoundFrameException(fixedJoints[twice], isLoose: false)
            : found;
    }

    /// <summary>Numbers the bodies towards the platform, which keeps the matrix's outline narrow (reverse Cuthill-McKee).</summary>
    private int[] NumberEquations(FrameParameters frame)
    {
        ILookup<int, int> neighbours = mesh.Parts
            .SelectMany(part => part.Nodes.Select((node, end) => (From: leaders[node], To: leaders[part.Nodes[^(end + 1)]])))
            .ToLookup(edge => edge.From, edge => edge.To);
        HashSet<int> seen = [];
        List<int> order = [.. leaders.Prepend(platform).SelectMany(leader => Reach(leader, neighbours, seen))];
        HashSet<int> held =
            [.. frame.Ground.SelectMany(joint => Enumerable.Range(6 * joint.Joint, 6).Where(index => joint.IsFixed[index % 6]))];
        int[] numbers = [.. Enumerable.Repeat(-1, 6 * leaders.Length)];
        for (int place = order.Count - 1, count = 0; place > 0; place--)
        {
            for (int index = 6 * order[place]; index < 6 * order[place] + 6; index++)
            {
                numbers[index] = held.Contains(index) ? -1 : count++;
            }
        }

        return numbers;
    }

    /// <summary>The nodes, not seen before, that can be reached from one, nearest first.</summary>
    private static List<int> Reach(int start, ILookup<int, int> neighbours, HashSet<int> seen)
    {
        List<int> reached = seen.Add(start) ? [start] : [];
        for (int index = 0; index < reached.Count; index++)
        {
            reached.AddRange(neighbours[reached[index]].Where(seen.Add));
        }

        return reached;
    }

    private SkylineMatrix Assemble()
    {
        int[] first = [.. Enumerable.Range(0, equations.Max() + 1)];
        foreach (FramePart part in mesh.Parts)
        {
            int[] joined = [.. part.Nodes.SelectMany(Free).Select(free => free.Equation)];
            Array.ForEach(joined, row => first[row] = Math.Min(first[row], joined.Min()));
        }

        SkylineMatrix matrix = new(first);
        foreach (FramePart part in mesh.Parts)
        {
            for (int pair = 0; pair < part.Nodes.Length * part.Nodes.Length; pair++)
            {
                (int end, int movedEnd) = Math.DivRem(pair, part.Nodes.Length);
                (int node, int moved) = (part.Nodes[end], part.Nodes[movedEnd]);
                foreach ((int coordinate, int column) in Free(moved))
                {
                    Vec6 motion = NodeField.Carried(NodeField.Unit(coordinate), arms[moved]);
                    Vec6 load = RigidMotion.LoadAt(arms[node], part.Load(part.Stiffness, end, movedEnd, motion));
                    foreach ((int component, int row) in Free(node).Where(free => free.Equation >= column))
                    {
                        matrix[row, column] += load[component];
                    }
                }
            }
        }

        return matrix;
    }
}
