using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>What a mooring channel shows, in SI units.</summary>
public enum MooringQuantity
{
    /// <summary>Zero: a channel that is not known, or a quantity that still water and limp lines do not have.</summary>
    None,

    /// <summary>A node's position.</summary>
    Position,

    /// <summary>A node's velocity.</summary>
    Velocity,

    /// <summary>The net force on a node.</summary>
    Force,

    /// <summary>The drag on a node.</summary>
    Drag,

    /// <summary>The seabed's force on a node.</summary>
    Contact,

    /// <summary>A node's weight in water, positive up.</summary>
    Weight,

    /// <summary>The net force on an end node, or the mean of the tensions on either side of an inner one.</summary>
    Tension,

    /// <summary>The elastic tension of the segment that ends at a node.</summary>
    SegmentTension,

    /// <summary>Its damping force.</summary>
    SegmentDamping,

    /// <summary>Its strain.</summary>
    Strain,

    /// <summary>Its strain rate.</summary>
    StrainRate,

    /// <summary>Its stretched length.</summary>
    Length,

    /// <summary>The acceleration of the point at an end node.</summary>
    PointAcceleration,

    /// <summary>The net force on the point at an end node, from all its lines.</summary>
    PointForce,
}

/// <summary>A mooring channel: a quantity at a node of a line, both counted from 0.</summary>
/// <param name="Axis">The component of a vector, or <see cref="Magnitude"/>.</param>
public readonly record struct MooringChannel(MooringQuantity Quantity, int Line = 0, int Node = 0, int Axis = MooringChannel.Magnitude)
{
    /// <summary>The axis that stands for a vector's length.</summary>
    public const int Magnitude = 3;
}

public sealed partial class MooringSystem
{
    /// <summary>Writes the present values of channels on this system's lines.</summary>
    public void Read(IReadOnlyList<MooringChannel> channels, Span<float> destination)
    {
        for (var i = 0; i < channels.Count; i++)
        {
            destination[i] = Read(channels[i]);
        }
    }

    /// <summary>The present value of a channel on one of this system's lines.</summary>
    public float Read(MooringChannel channel) => channel.Quantity == MooringQuantity.None ? 0 : (float)Evaluate(channel);

    private double Evaluate(MooringChannel channel)
    {
        var (line, node) = (parameters.Lines[channel.Line], channel.Node);
        var slot = nodes[places[channel.Line], node];
        var point = points[line.Point(node == 0 ? 0 : 1)]!;
        double Pick(Vec3 vector) => channel.Axis == MooringChannel.Magnitude ? vector.Length : vector[channel.Axis];
        Stretch Before(int end) => new(
            line, LineNodes.Get(nodes.State, nodes[places[channel.Line], end - 1]),
            LineNodes.Get(nodes.State, nodes[places[channel.Line], end]));
        return channel.Quantity switch
        {
            MooringQuantity.Position => Pick(LineNodes.Get(nodes.State, slot).Position),
            MooringQuantity.Velocity => Pick(LineNodes.Get(nodes.State, slot).Velocity),
            MooringQuantity.Drag => Pick(LineNodes.Get(nodes.Drag, slot)),
            MooringQuantity.Contact => Pick(LineNodes.Get(nodes.Contact, slot)),
            MooringQuantity.Weight => -LineNodes.Lane(ref nodes.Properties.Span[slot.Block].Weight, slot.Lane),
            MooringQuantity.Tension when node > 0 && node < line.Segments => (Before(node).Force + Before(node + 1).Force).Length / 2,
            MooringQuantity.Tension or MooringQuantity.Force => Pick(LineNodes.Get(nodes.Force, slot)),
            MooringQuantity.SegmentTension => Before(node).Elastic,
            MooringQuantity.SegmentDamping => Before(node).Viscous,
            MooringQuantity.Strain => Before(node).Strain,
            MooringQuantity.StrainRate => Before(node).Rate,
            MooringQuantity.Length => Before(node).Chord.Length,
            MooringQuantity.PointAcceleration => Pick(point.Motion.Acceleration),
            _ => Pick(point.Force(nodes, point.Motion.Velocity, 1)),
        };
    }

    /// <summary>The state of the segment between two nodes.</summary>
    private readonly record struct Stretch(MooringLine Line, (Vec3 Position, Vec3 Velocity) A, (Vec3 Position, Vec3 Velocity) B)
    {
        public Vec3 Chord => B.Position - A.Position;

        public Vec3 Direction => Chord == default ? default : Chord.Normalized();

        public double Strain => Chord.Length / Line.SegmentLength - 1;

        public double Rate => Direction.Dot(B.Velocity - A.Velocity) / Line.SegmentLength;

        public double Elastic => Line.Type.Stiffness * Math.Max(0, Strain);

        public double Viscous => Line.Damping * Rate;

        public Vec3 Force => (Elastic + Viscous) * Direction;
    }
}
