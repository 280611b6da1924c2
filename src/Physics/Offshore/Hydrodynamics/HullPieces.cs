using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>A thin ring of ballast or marine growth, undisplaced.</summary>
/// <param name="Node">The member's node that it belongs to.</param>
/// <param name="Spread">The mean square distance of its mass from any diameter (m²).</param>
internal readonly record struct Ring(double Mass, Vec3 Node, Vec3 Centre, Vec3 Axis, double Spread);

/// <summary>Slender members cut into the strips of Morison's equation, and into rings of the mass that they carry.</summary>
internal sealed class HullPieces
{
    /// <param name="seabed">The height below which nothing counts (m).</param>
    public HullPieces(SeaParameters sea, IReadOnlyList<StripMember> members, double seabed = double.NegativeInfinity)
    {
        OrderedDictionary<StripJoint, List<EndPlate>> joints = new(ReferenceEqualityComparer.Instance);
        foreach (var member in members)
        {
            Strips.AddRange(Strip.Along(member, sea.Density, sea.Level, seabed));
            joints.TryAdd(member.Lower, []);
            joints.TryAdd(member.Upper, []);
            joints[member.Lower].Add(new(-member.Axis, member.Sections[member.PlatesExchanged ? ^1 : 0], member.InPotentialFlow));
            joints[member.Upper].Add(new(member.Axis, member.Sections[member.PlatesExchanged ? 0 : ^1], member.InPotentialFlow));
            AddContents(member, seabed);
        }

        foreach (var (joint, plates) in joints.Where(entry => !entry.Key.IsBelow(seabed)))
        {
            AddPlateGrowth(joint, plates);
            Strips.AddRange(joint.Position.Z <= sea.Level ? [Strip.At(joint, plates, sea.Density)] : []);
        }
    }

    public List<Strip> Strips { get; } = [];

    public List<Ring> Rings { get; } = [];

    private void AddContents(StripMember member, double seabed)
    {
        var axis = member.Axis;
        for (var i = 0; i < member.Elements; i++)
        {
            var (buried, bottom, high) = (member.BuriedShare(i, seabed), member.Sections[i], member.Sections[i + 1]);
            if (buried == 1)
            {
                continue;
            }

            var (start, length) = (Vec3.Lerp(member.Node(i), member.Node(i + 1), buried), (1 - buried) * member.ElementLength);
            var low = bottom with
            {
                Radius = double.Lerp(bottom.Radius, high.Radius, buried),
                InnerRadius = double.Lerp(bottom.InnerRadius, high.InnerRadius, buried),
            };
            var filled = axis.Z > 0
                ? Math.Clamp((member.FillLevel - start.Z) / axis.Z, 0, length)
                : start.Z <= member.FillLevel ? length : 0;
            AddTube(member.FillDensity, filled, (0, 0), (low.InnerRadius, double.Lerp(low.InnerRadius, high.InnerRadius, filled / length)));

            // As in HydroDyn, an element's growth has the density of its lower node, also where the growth begins or ends.
            var growth = member.InPotentialFlow ? 0 : low.GrowthDensity;
            AddTube(growth, length, (low.Radius, high.Radius), (low.WettedRadius, high.WettedRadius));

            void AddTube(double density, double reach, (double From, double To) inner, (double From, double To) outer)
            {
                // Each half belongs to its own node, unless the seabed or the fill's surface cuts the element.
                var rule = Frustum.CoarseRule;
                for (var half = 0; half < 2 && density > 0; half++)
                {
                    var node = member.Node(buried > 0 ? i + 1 : reach < length ? i : i + half);
                    for (var at = 0; at < rule.Length; at += 2)
                    {
                        var along = (half + rule[at]) / 2;
                        var (hole, rim) = (double.Lerp(inner.From, inner.To, along), double.Lerp(outer.From, outer.To, along));
                        var mass = density * Math.PI * (rim * rim - hole * hole) * reach * rule[at + 1] / 2;
                        Rings.Add(new(mass, node, start + along * reach * axis, axis, (rim * rim + hole * hole) / 4));
                    }
                }
            }
        }
    }

    private void AddPlateGrowth(StripJoint joint, List<EndPlate> plates)
    {
        var area = plates.Aggregate(default(Vec3), (sum, plate) => plate.InPotentialFlow ? sum : sum + plate.Area);
        var mass = plates[0].Section.GrowthDensity * plates[0].Section.Growth * area.Length;
        if (mass > 0)
        {
            Rings.Add(new(mass, joint.Position, joint.Position, area.Normalized(), area.Length / (4 * Math.PI)));
        }
    }
}
