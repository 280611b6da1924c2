using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>
/// Some gauges on one kind of foundation. Each is linear in the coordinates' motion and in the nodal loads, so its weights are worked
/// out once, and no reading ever solves the frame. The interface's load is the exception, and has no weights here. Immutable.
/// </summary>
public sealed class FrameGauges
{
    private readonly FoundationModel model;
    private readonly Dictionary<FrameGauge, int> places = [];
    private readonly double[] constants;
    private readonly double[][] ofMotion;

    /// <summary>Works out the weights.</summary>
    public FrameGauges(FoundationModel model, IEnumerable<FrameGauge> gauges)
    {
        this.model = model;
        FrameGauge[] distinct = [.. gauges.Where(gauge => places.TryAdd(gauge, places.Count))];
        ofMotion = Array.ConvertAll(distinct, _ => new double[3 * model.Shapes.Length]);
        Sums = [.. distinct.Zip(ofMotion, Weigh)];
        constants = Array.ConvertAll(Sums, model.Loads.AtRest);
        DragWeights = model.Loads.DragWeights(Sums);
        foreach ((LoadSum sum, double[] weights) in Sums.Zip(ofMotion))
        {
            for (int coordinate = 0; coordinate < model.Shapes.Length; coordinate++)
            {
                weights[coordinate] += coordinate < 6 ? model.Loads.Slope(sum, coordinate) : 0;
                weights[2 * model.Shapes.Length + coordinate] -= sum.OfWater.Dot(model.WaterInertia[coordinate]);
            }
        }
    }

    internal LoadSum[] Sums { get; }

    internal StripVectors DragWeights { get; }

    private FrameMesh Mesh => model.Mesh;

    /// <summary>A gauge's place among these, or −1.</summary>
    internal int PlaceOf(in FrameGauge gauge) => places.GetValueOrDefault(gauge, -1);

    /// <summary>A reading without the part of waves and drag.</summary>
    /// <param name="motion">The displacements, the rates and the accelerations of all coordinates.</param>
    internal double InStillWater(int place, ReadOnlySpan<double> motion) => constants[place] + NodeField.Dot(ofMotion[place], motion);

    /// <summary>The unit vector of a component in a member's axes, times a factor.</summary>
    private static Vec6 Along(MeshedMember member, int component, double factor = 1) =>
        component < 3 ? new(factor * member.Axes[component], default) : new(default, factor * member.Axes[component - 3]);

    /// <summary>Fills in a gauge's weights of the motion, and returns those of the loads.</summary>
    private LoadSum Weigh(FrameGauge gauge, double[] weights)
    {
        int count = model.Shapes.Length;
        NodeField ofNodes = new(Mesh.Nodes.Count), ofWater = new(Mesh.Nodes.Count);
        Span<double> own = weights.AsSpan(count * (
            gauge.Quantity is FrameQuantity.InertialLoad or FrameQuantity.NodeAcceleration ? 2 : gauge.Derivative), count);
        switch (gauge.Quantity)
        {
            case FrameQuantity.ElasticLoad or FrameQuantity.InertialLoad:
                WeighSection(gauge, ofNodes);
                break;
            case FrameQuantity.NodeDisplacement or FrameQuantity.NodeAcceleration:
                MeshedMember member = Mesh.Members[gauge.Member];
                bool isGlobal = gauge is { Quantity: FrameQuantity.NodeDisplacement, Component: < 3 };
                ofNodes[member.Node(gauge.Node)] = isGlobal ? NodeField.Unit(gauge.Component) : Along(member, gauge.Component);
                break;
            case FrameQuantity.Reaction:
                WeighReaction(gauge, ofNodes, ofWater);
                break;
            case FrameQuantity.Interface:
                own[gauge.Component] = 1;
                break;
            case FrameQuantity.Mode:
                for (int mode = 0; mode < model.ModeCount; mode++)
                {
                    own[6 + mode] = model.DryShare(gauge.Component, mode);
                }

                break;
            case FrameQuantity.WaterLoad:
                WeighWater(gauge.Component, ofWater, own);
                break;
            case FrameQuantity.Point:
                int carrier = Mesh.Nearest(gauge.Point);
                ofNodes[carrier] = Offshore.RigidMotion.LoadAt(gauge.Point - Mesh.Nodes[carrier], NodeField.Unit(gauge.Component));
                break;
        }

        for (int coordinate = 0; coordinate < count; coordinate++)
        {
            own[coordinate] += ofNodes.Dot(model.Shapes[coordinate]);
        }

        // The flexibility is symmetric, so the deflection under the weights themselves is what each load adds to the reading.
        bool improves = gauge.Quantity is FrameQuantity.ElasticLoad or FrameQuantity.NodeDisplacement or FrameQuantity.Reaction;
        NodeField ofLoads = improves ? model.Improvement(ofNodes) : new(Mesh.Nodes.Count);
        return new(ofLoads, ofWater.Add(1, ofLoads));
    }

    /// <summary>At an inner node, the mean of the elements on its two sides.</summary>
    private void WeighSection(FrameGauge gauge, NodeField ofNodes)
    {
        MeshedMember member = Mesh.Members[gauge.Member];
        double share = gauge.Node > 0 && gauge.Node < member.Elements.Length ? 0.5 : 1;
        for (int end = 0; end < 2; end++)
        {
            if (member.Elements.ElementAtOrDefault(gauge.Node - end) is { } element)
            {
                double[] matrix = gauge.Quantity == FrameQuantity.ElasticLoad ? element.Stiffness : element.Mass;
                element.AddLoads(matrix, end, Along(member, gauge.Component, end == 0 ? -share : share), ofNodes);
            }
        }
    }

    /// <summary>The elastic loads of the elements at the ground's joints, less the water's load on those joints.</summary>
    private void WeighReaction(FrameGauge gauge, NodeField ofNodes, NodeField ofWater)
    {
        foreach (int joint in model.Frame.Ground.Select(ground => ground.Joint))
        {
            Vec6 weight = NodeField.Carried(NodeField.Unit(gauge.Component), Mesh.Nodes[joint] - gauge.Point);
            ofWater[joint] -= weight;
            foreach (FramePart element in Mesh.Members.SelectMany(member => member.Elements).Where(part => part.Nodes.Contains(joint)))
            {
                element.AddLoads(element.Stiffness, Array.IndexOf(element.Nodes, joint), weight, ofNodes);
            }
        }
    }

    /// <summary>The resultant, in which the hydrostatic forces have arms that change as the platform moves.</summary>
    private void WeighWater(int component, NodeField ofWater, Span<double> ofDisplacement)
    {
        Vec6 unit = NodeField.Unit(component);
        for (int node = 0; node < Mesh.Nodes.Count; node++)
        {
            ofWater[node] = NodeField.Carried(unit, Mesh.Nodes[node]);
            for (int coordinate = 0; coordinate < 6; coordinate++)
            {
                Vec3 origin = NodeField.Carried(NodeField.Unit(coordinate), -model.Frame.Reference).Linear;
                Vec3 arm = model.Shapes[coordinate][node].Linear - origin;
                ofDisplacement[coordinate] += unit.Angular.Dot(arm.Cross(model.Loads.StillWater[node].Linear));
            }
        }
    }
}
