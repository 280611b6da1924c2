using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>A quantity with one value across an axis and another along it.</summary>
internal readonly record struct Axisymmetric(Vec3 Axis, double Across, double Along)
{
    public static Vec3 operator *(Axisymmetric tensor, Vec3 vector) =>
        tensor.Across * vector + (tensor.Along - tensor.Across) * tensor.Axis.Dot(vector) * tensor.Axis;
}

/// <summary>
/// A lumped piece of Morison's equation, for a length of a member or for the plates at a joint. With the water's velocity v relative to
/// the node, its acceleration a_f, its dynamic pressure p and the node's acceleration a_s, the force is
/// Drag (|v| v, across and along apart) + Inertia a_f + Area p − AddedMass a_s. Axes stay as they are at rest.
/// </summary>
/// <param name="Node">Where the water and the hull are sampled, undisplaced.</param>
/// <param name="Centre">Where the force acts, undisplaced.</param>
internal readonly record struct Strip(
    Vec3 Node, Vec3 Centre, Axisymmetric Drag, Axisymmetric AddedMass, Axisymmetric Inertia, Vec3 Area, bool LeeSideOnly = false)
{
    /// <summary>The displaced mass (kg) whose inertia force across the axis depends on the wave, and so is kept apart.</summary>
    public double Diffracting { get; init; }

    public bool HasDrag => Drag.Across != 0 || Drag.Along != 0;

    /// <summary>The strips of a member's nodes between the seabed and the still-water level.</summary>
    public static IEnumerable<Strip> Along(StripMember member, double density, double level, double seabed)
    {
        var (axis, element, last) = (member.Axis, member.ElementLength, member.Elements);
        double Slope(int i) => (member.Sections[i + 1].WettedRadius - member.Sections[i].WettedRadius) / element;
        for (var i = 0; i <= last && member.Node(i).Z <= level; i++)
        {
            var buried = member.BuriedShare(Math.Max(i - 1, 0), seabed);
            if (i == 0 ? buried > 0 : buried == 1)
            {
                continue;
            }

            // The first node above the seabed stands for all the length down to it.
            var node = member.Node(i);
            var isFirstClear = i > 0 && member.Lower.IsBelow(seabed) && member.Node(i - 1).Z <= seabed;
            var below = i == 0 ? 0 : isFirstClear ? (1 - buried) * element : element / 2;
            var above = i == last ? 0 : member.Node(i + 1).Z > level ? (level - node.Z) / axis.Z : element / 2;
            var length = below + above;
            var (slopeBelow, slopeAbove) = (Slope(Math.Max(i - 1, 0)), Slope(Math.Min(i, last - 1)));
            var taper = (Math.Abs(slopeBelow) + Math.Abs(slopeAbove)) / 2;
            var (radius, across, along) = (member.Sections[i].WettedRadius, member.Sections[i].Transverse, member.Sections[i].Axial);
            var solid = member.InPotentialFlow ? 0 : length;
            var displaced = density * Math.PI * radius * radius * solid;
            yield return new(
                node,
                node + (above - below) / 2 * axis,
                new(axis, density * across.Drag * radius * length, density / 2 * along.Drag * Math.PI * radius * taper * length),
                new(axis, displaced * across.AddedMass, displaced * 2 * along.AddedMass * taper),
                new(axis, across.Diffracts ? 0 : displaced * (across.AddedMass + across.Pressure), displaced * 2 * along.AddedMass * taper),
                Math.PI * along.Pressure * radius * (slopeBelow + slopeAbove) * solid * axis)
            {
                Diffracting = across.Diffracts ? displaced : 0,
            };
        }
    }

    /// <summary>The end plates that meet at a joint. Opposed ones cancel, so that a step in diameter leaves an annulus.</summary>
    public static Strip At(StripJoint joint, IEnumerable<EndPlate> plates, double density)
    {
        Vec3 dragArea = default, area = default, volume = default;
        foreach (var plate in plates)
        {
            dragArea += plate.Area;
            area += plate.InPotentialFlow ? default : plate.Area;
            volume += plate.InPotentialFlow ? default : 2.0 / 3 * plate.Section.WettedRadius * plate.Area;
        }

        static Axisymmetric Normal(Vec3 sum, double factor) => sum.Length > 1e-20 ? new(sum.Normalized(), 0, factor * sum.Length) : default;
        var mass = Normal(volume, density * joint.Plate.AddedMass);
        var drag = Normal(dragArea, density * joint.Plate.Drag / (joint.DragOnLeeSideOnly ? 2 : 4));
        return new(joint.Position, joint.Position, drag, mass, mass, -joint.Plate.Pressure * area, joint.DragOnLeeSideOnly);
    }

    /// <summary>The inertia for a wave that has some <see cref="Waves.SeaParameters.DiffractedInertia"/>.</summary>
    public Axisymmetric InertiaFor(double diffracted) => Inertia with { Across = Inertia.Across + diffracted * Diffracting };

    /// <summary>The drag (N) for the water's velocity relative to the node.</summary>
    public Vec3 DragForce(Vec3 flow)
    {
        var along = flow.Dot(Drag.Axis);
        var across = flow - along * Drag.Axis;
        var axialSpeed = LeeSideOnly ? Math.Max(along, 0) : Math.Abs(along);
        return Drag.Across * across.Length * across + Drag.Along * axialSpeed * along * Drag.Axis;
    }
}

/// <summary>One end of a member, with its outward normal.</summary>
internal readonly record struct EndPlate(Vec3 Normal, StripSection Section, bool InPotentialFlow)
{
    public Vec3 Area => Math.PI * Section.WettedRadius * Section.WettedRadius * Normal;
}
