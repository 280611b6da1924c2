using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>What a gauge on a foundation measures, in SI units and radians. All but the modes have six components.</summary>
public enum FrameQuantity
{
    /// <summary>Zero: a channel that is not known.</summary>
    None,

    /// <summary>At a member's node and in its axes, the elastic load of the side towards its second joint on the other.</summary>
    ElasticLoad,

    /// <summary>Likewise the elements' mass times their acceleration.</summary>
    InertialLoad,

    /// <summary>That node's displacement in global axes, and its rotation in the member's.</summary>
    NodeDisplacement,

    /// <summary>Its acceleration in the member's axes.</summary>
    NodeAcceleration,

    /// <summary>The ground's load on the frame, about the gauge's point.</summary>
    Reaction,

    /// <summary>The platform's load on the frame.</summary>
    InterfaceLoad,

    /// <summary>The platform's displacement.</summary>
    Interface,

    /// <summary>A dry mode's coordinate; the component is its number from 0.</summary>
    Mode,

    /// <summary>All the water's loads, about the platform's point that rests at the origin.</summary>
    WaterLoad,

    /// <summary>The displacement of the gauge's point, which the nearest node carries.</summary>
    Point,
}

/// <summary>A reading of a foundation.</summary>
public readonly record struct FrameGauge(FrameQuantity Quantity, int Component = 0)
{
    /// <summary>The member, counted from 0.</summary>
    public int Member { get; init; }

    /// <summary>The node of that member, counted from 0 at its first joint.</summary>
    public int Node { get; init; }

    /// <summary>An undisplaced point.</summary>
    public Vec3 Point { get; init; }

    /// <summary>How often the motion of the interface, a mode or a point is differentiated in time: 0, 1 or 2.</summary>
    public int Derivative { get; init; }
}
