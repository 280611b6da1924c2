using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>An end node of a line: its slot and its neighbour's, and its masses across and along the line (kg).</summary>
internal readonly record struct EndNode(Slot Slot, Slot Neighbour, double NormalMass, double AxialMass)
{
    /// <summary>The force that it takes to accelerate the node, in the given state of the line.</summary>
    public Vec3 Inertia(AlignedArray<NodeMotion> motions, Vec3 acceleration)
    {
        var tangent = Tangent(motions);
        return NormalMass * acceleration + (AxialMass - NormalMass) * tangent.Dot(acceleration) * tangent;
    }

    public Vec3 Tangent(AlignedArray<NodeMotion> motions)
    {
        var chord = LineNodes.Get(motions, Slot).Position - LineNodes.Get(motions, Neighbour).Position;
        return chord == default ? default : chord.Normalized();
    }
}

/// <summary>A point while it runs. It takes over the end nodes of its lines, with their forces and masses.</summary>
internal sealed class LinePoint(MooringPoint description, MooringParameters water)
{
    /// <summary>The motion at the present instant.</summary>
    public PointMotion Motion = new(description.Position, default, default);

    public MooringPoint Description => description;

    public List<EndNode> Ends { get; } = [];

    /// <summary>A fairlead's motion at the end of the interval being integrated.</summary>
    public PointMotion Goal { get; set; }

    /// <summary>A free point's velocity in the middle of a step.</summary>
    public Vec3 MiddleVelocity { get; set; }

    public void Place(AlignedArray<NodeMotion> motions, Vec3 position, Vec3 velocity)
    {
        foreach (var end in Ends)
        {
            LineNodes.Set(motions, end.Slot, position, velocity);
        }
    }

    /// <summary>The net force (N) at the latest evaluation of the lines.</summary>
    public Vec3 Force(LineNodes nodes, Vec3 velocity, double dragScale)
    {
        var force = description.Force(water, velocity, dragScale);
        foreach (var end in Ends)
        {
            force += LineNodes.Get(nodes.Force, end.Slot);
        }

        return force;
    }

    /// <summary>Solves M a = f for a free point, by Cramer's rule.</summary>
    public Vec3 Accelerate(AlignedArray<NodeMotion> motions, Vec3 force)
    {
        var mass = description.Inertia(water);
        Vec3 x = default, y = default, z = default;
        foreach (var end in Ends)
        {
            var tangent = end.Tangent(motions);
            var along = (end.AxialMass - end.NormalMass) * tangent;
            (mass, x, y, z) = (mass + end.NormalMass, x + tangent.X * along, y + tangent.Y * along, z + tangent.Z * along);
        }

        (x, y, z) = (x + mass * Vec3.UnitX, y + mass * Vec3.UnitY, z + mass * Vec3.UnitZ);
        return new Vec3(force.Dot(y.Cross(z)), force.Dot(z.Cross(x)), force.Dot(x.Cross(y))) / x.Dot(y.Cross(z));
    }
}
