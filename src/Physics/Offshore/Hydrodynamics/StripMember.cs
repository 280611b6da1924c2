using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>The coefficients of Morison's equation: of drag, of added mass, and of the undisturbed wave's pressure.</summary>
public readonly record struct MorisonCoefficients(double Drag, double AddedMass, double Pressure)
{
    /// <summary>Stands for the pressure's coefficient where diffraction gives the waves' whole inertia force, wave by wave.</summary>
    public const double ByDiffraction = double.NaN;

    /// <summary>Whether that is so here.</summary>
    public bool Diffracts => double.IsNaN(Pressure);
}

/// <summary>A member's cross-section at one node (m, kg/m³).</summary>
/// <param name="Radius">The outer radius, without marine growth.</param>
/// <param name="Axial">The coefficients that act along a tapered member.</param>
/// <param name="Buoyancy">The share of the section's area that displaces water.</param>
public readonly record struct StripSection(
    double Radius, double InnerRadius, double Growth, double GrowthDensity, MorisonCoefficients Transverse, MorisonCoefficients Axial,
    double Buoyancy = 1)
{
    internal double BuoyantRadius => WettedRadius * Math.Sqrt(Buoyancy);

    /// <summary>The radius that the water meets.</summary>
    public double WettedRadius => Radius + Growth;
}

/// <summary>A point at which members end, undisplaced, with the coefficients of their end plates.</summary>
public sealed record StripJoint(Vec3 Position, MorisonCoefficients Plate)
{
    /// <summary>Whether the plates feel drag only while the flow leaves them, and then twice as much.</summary>
    public bool DragOnLeeSideOnly { get; init; }

    /// <summary>Whether it lies under the seabed (m) by more than the round-off of that height.</summary>
    internal bool IsBelow(double seabed) => Position.Z < seabed - 1e-9;
}

/// <summary>A tapered circular cylinder between two joints, of which the first is not the higher.</summary>
/// <param name="Sections">The section at each of two or more equally spaced nodes, from the first joint to the second.</param>
public sealed record StripMember(StripJoint Lower, StripJoint Upper, IReadOnlyList<StripSection> Sections)
{
    /// <summary>Whether potential flow covers this member, which leaves it only its drag and its ballast.</summary>
    public bool InPotentialFlow { get; init; }

    /// <summary>Whether each end plate has the other end's section, as OpenFAST gives it to a member that is listed top first.</summary>
    public bool PlatesExchanged { get; init; }

    /// <summary>The density of the fluid inside (kg/m³); 0 for none.</summary>
    public double FillDensity { get; init; }

    /// <summary>The undisplaced height that the fluid reaches (m).</summary>
    public double FillLevel { get; init; }

    /// <summary>
    /// Whether the fill's pressure acts on all of the element that crosses the seabed, though only the part above has weight, as in
    /// OpenFAST from release 4.1. That lifts the member by the weight of the fill in the buried part.
    /// </summary>
    public bool LiftsBuriedFill { get; init; }

    internal Vec3 Axis => (Upper.Position - Lower.Position).Normalized();

    internal int Elements => Sections.Count - 1;

    internal double ElementLength => (Upper.Position - Lower.Position).Length / Elements;

    /// <summary>The undisplaced position of the node that has a section.</summary>
    public Vec3 Node(int index) => Vec3.Lerp(Lower.Position, Upper.Position, (double)index / Elements);

    /// <summary>The share of an element's length that lies under the seabed (m).</summary>
    internal double BuriedShare(int element, double seabed)
    {
        var (low, high) = (Node(element).Z, Node(element + 1).Z);
        return !Lower.IsBelow(seabed) ? 0 : high <= seabed ? 1 : Math.Max(0, (seabed - low) / (high - low));
    }

    /// <summary>The members turned about the vertical through the origin. Those that shared a joint still do.</summary>
    internal static StripMember[] Turn(IReadOnlyList<StripMember> members, Heading heading)
    {
        Dictionary<StripJoint, StripJoint> joints = new(ReferenceEqualityComparer.Instance);
        StripJoint Turned(StripJoint joint) =>
            joints.GetValueOrDefault(joint) ?? (joints[joint] = joint with { Position = heading.Turn(joint.Position) });
        return [.. members.Select(member => member with { Lower = Turned(member.Lower), Upper = Turned(member.Upper) })];
    }
}
