using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A straight member between two joints, which are counted from 0.</summary>
/// <param name="Elements">The section of each of its equal elements, from the first joint on; none for a rigid link.</param>
public sealed record FrameMember(int From, int To, IReadOnlyList<CrossSection> Elements)
{
    /// <summary>The turn of the sections about the member (rad), from an x axis that is level.</summary>
    public double Spin { get; init; }

    /// <summary>The sections' x and y axes, if they are given outright.</summary>
    public (Vec3 X, Vec3 Y)? Axes { get; init; }

    /// <summary>The mass per length of a rigid link (kg/m).</summary>
    public double LinkDensity { get; init; }

    /// <summary>Whether it is a rigid link.</summary>
    public bool IsRigid => Elements.Count == 0;

    /// <summary>The number of its nodes, joints included.</summary>
    public int Nodes => Math.Max(1, Elements.Count) + 1;
}

/// <summary>A rigid body at a joint (kg, kg·m², m).</summary>
/// <param name="Inertia">The diagonal of its inertia tensor, about its own centre.</param>
/// <param name="Products">The tensor's entries xy, xz and yz.</param>
/// <param name="Offset">Its centre, from the joint.</param>
public sealed record JointMass(int Joint, double Mass, Vec3 Inertia = default, Vec3 Products = default, Vec3 Offset = default);

/// <summary>A joint that the ground holds.</summary>
/// <param name="IsFixed">For each of the six coordinates, whether it cannot move.</param>
public sealed record GroundJoint(int Joint, bool[] IsFixed)
{
    /// <summary>The soil's stiffness, 6 × 6 by rows in global axes.</summary>
    public double[] Stiffness { get; init; } = new double[36];

    /// <summary>The soil's mass, likewise. It has no weight.</summary>
    public double[] Mass { get; init; } = new double[36];
}

/// <summary>A linear frame of beams between the ground and a turbine's platform (SI units).</summary>
/// <param name="Interface">The joints that are rigidly tied to the platform.</param>
/// <param name="Reference">The platform's reference point.</param>
public sealed record FrameParameters(
    IReadOnlyList<Vec3> Joints, IReadOnlyList<FrameMember> Members, IReadOnlyList<GroundJoint> Ground, IReadOnlyList<int> Interface,
    Vec3 Reference, double Gravity)
{
    /// <summary>The concentrated masses.</summary>
    public IReadOnlyList<JointMass> Masses { get; init; } = [];

    /// <summary>Whether the weight of a concentrated mass acts at its centre, and not at its joint.</summary>
    public bool WeighsOffsets { get; init; } = true;

    /// <summary>Whether the beams are Timoshenko's, and not Euler and Bernoulli's.</summary>
    public bool Shears { get; init; }

    /// <summary>The most modes of the frame with a clamped platform that are kept.</summary>
    public int Modes { get; init; }

    /// <summary>Their damping ratios; the last one repeats.</summary>
    public IReadOnlyList<double> ModalDamping { get; init; } = [0];

    /// <summary>The damping of the platform's coordinates, as factors on the frame's dry mass (1/s) and stiffness (s) there.</summary>
    public (double Mass, double Stiffness) RayleighDamping { get; init; }

    /// <summary>Further damping of those coordinates, 6 × 6 by rows.</summary>
    public double[] PlatformDamping { get; init; } = new double[36];

    /// <summary>Whether readings include the static deflection of the modes that are not kept.</summary>
    public bool StaticImprovement { get; init; }

    /// <summary>Whether forces act at the points to which the platform's motion displaces them.</summary>
    public bool LeverArms { get; init; }
}

/// <summary>A frame whose equations cannot be solved, because of what holds one of its joints.</summary>
/// <param name="joint">The joint, or one end of the member, at which this showed.</param>
/// <param name="isLoose">Whether nothing holds it. Otherwise rigid links tie it, fixed, to the platform or to another fixed joint.</param>
public sealed class UnsoundFrameException(int joint, bool isLoose) : Exception
{
    /// <summary>The joint, counted from 0.</summary>
    public int Joint => joint;

    /// <summary>Whether it is held too little, and not twice over.</summary>
    public bool IsLoose => isLoose;
}
