using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A strip, the water at its node, and the frame's node that carries it.</summary>
internal readonly record struct CarriedStrip(Strip Strip, SeaPoint Water, int Carrier);

/// <summary>
/// The water around and inside a frame. It has members of its own, each node of which rides rigidly on the frame's nearest node and
/// hands its load to that one. Nothing below the seabed carries a load.
/// </summary>
internal sealed class FrameWater
{
    private static readonly PlatformMotion AtRest = new(default, default, default, default, Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);
    private readonly FrameMesh mesh;
    private readonly (Ring Ring, int Carrier)[] rings;
    private readonly Tube[] tubes;

    // The members that are buried up to the seabed exactly, where the water presses on their upper plates.
    private readonly (StripMember Member, int Carrier)[] lids;

    public FrameWater(SeaParameters sea, IReadOnlyList<StripMember> members, FrameMesh mesh)
    {
        (Sea, this.mesh) = (sea, mesh);
        HullPieces pieces = new(sea, members, sea.Seabed);
        Strips = [.. pieces.Strips.OrderBy(strip => !strip.HasDrag)
            .Select(strip => new CarriedStrip(strip, new(sea, strip.Node), mesh.Nearest(strip.Node)))];
        Dragged = Strips.Count(entry => entry.Strip.HasDrag);
        rings = [.. pieces.Rings.Select(ring => (ring, mesh.Nearest(ring.Node)))];
        tubes = [.. members.Select(Clear).OfType<Tube>()];
        lids = [.. members.Where(member => !member.Upper.IsBelow(sea.Seabed) && Clear(member) is null)
            .Select(member => (member, mesh.Nearest(member.Upper.Position)))];
    }

    public SeaParameters Sea { get; }

    /// <summary>The strips, with those that have drag first.</summary>
    public CarriedStrip[] Strips { get; }

    /// <summary>The number of strips that have drag.</summary>
    public int Dragged { get; }

    /// <summary>The motion of the point at which a strip's force acts.</summary>
    public Vec3 MotionOf(in CarriedStrip entry, NodeField motion) => Motion(motion, entry.Carrier, entry.Strip.Centre);

    /// <summary>The loads that it takes to accelerate the added mass, the fill and the marine growth.</summary>
    public NodeField Inertial(NodeField acceleration)
    {
        NodeField loads = new(mesh.Nodes.Count);
        foreach ((Strip strip, _, int carrier) in Strips)
        {
            Vec3 force = strip.AddedMass * Motion(acceleration, carrier, strip.Node);
            loads[carrier] += RigidMotion.ForceAt(strip.Centre - mesh.Nodes[carrier], force);
        }

        foreach ((Ring ring, int carrier) in rings)
        {
            Axisymmetric rotary = new(ring.Axis, ring.Mass * ring.Spread, 2 * ring.Mass * ring.Spread);
            Vec6 load = new(ring.Mass * Motion(acceleration, carrier, ring.Centre), rotary * acceleration[carrier].Angular);
            loads[carrier] += RigidMotion.LoadAt(ring.Centre - mesh.Nodes[carrier], load);
        }

        return loads;
    }

    /// <summary>The loads of still water, of the fill and of the growth's weight on a displaced frame.</summary>
    public NodeField Hydrostatic(NodeField displacement)
    {
        NodeField loads = new(mesh.Nodes.Count);
        Vec3 Displaced(int carrier, Vec3 point) => point + Motion(displacement, carrier, point);
        void Hand(int carrier, Vec3 point, Vec6 load) =>
            loads[carrier] += RigidMotion.LoadAt(point - mesh.Nodes[carrier] - displacement[carrier].Linear, load);

        foreach ((Ring ring, int carrier) in rings)
        {
            Hand(carrier, Displaced(carrier, ring.Centre), new(-ring.Mass * Sea.Gravity * Vec3.UnitZ, default));
        }

        foreach ((StripMember member, int carrier) in lids)
        {
            Vec3 top = Displaced(carrier, member.Upper.Position), normal = member.Axis + displacement[carrier].Angular.Cross(member.Axis);
            Hand(carrier, default, OnDisc(Sea.Density, Sea.Level - top.Z, member.Sections[^1].BuoyantRadius, top, normal));
        }

        // The pressure on an element's side is Archimedes' load less that on the two discs that would close it. Only a member's ends
        // have such discs, and one that enters the seabed has no lower one.
        Vec3 lift = Sea.Density * Sea.Gravity * Vec3.UnitZ;
        foreach ((Station[] stations, bool isOpen, double buriedLift) in tubes)
        {
            loads[stations[0].Carrier] += RigidMotion.ForceAt(stations[0].Place - mesh.Nodes[stations[0].Carrier], buriedLift * Vec3.UnitZ);
            for (int index = 0; index + 1 < stations.Length; index++)
            {
                (Station low, Station high) = (stations[index], stations[index + 1]);
                (Vec3 start, Vec3 end) = (Displaced(low.Carrier, low.Place), Displaced(high.Carrier, high.Place));
                (Vec3 axis, double length) = ((end - start).Normalized(), (end - start).Length);
                (double volume, Vec3 moment) =
                    new Frustum(start, axis, length, low.Radius, (high.Radius - low.Radius) / length).Immersion(AtRest, Sea.Level);
                (double lowDepth, double highDepth) = (Math.Max(0, Sea.Level - start.Z), Math.Max(0, Sea.Level - end.Z));
                Vec6 seaBelow = OnDisc(Sea.Density, lowDepth, low.Radius, start, -axis);
                Vec6 seaAbove = OnDisc(Sea.Density, highDepth, high.Radius, end, axis);
                Vec6 fillBelow = OnDisc(-low.FillDensity, low.Head, low.Bore, start, -axis);
                Vec6 fillAbove = OnDisc(-high.FillDensity, high.Head, high.Bore, end, axis);

                // As in HydroDyn, the nodes share the sea's load by the lever rule about the element's centroid, weighted with the cubes
                // of their depths so that a dry one gets none.
                double centroid = Centroid(low.Radius, high.Radius);
                double upper = highDepth > 0 ? centroid / (centroid + (1 - centroid) * Math.Pow(lowDepth / highDepth, 3)) : 0;
                Share(new Vec6(volume * lift, moment.Cross(lift)) - seaBelow - seaAbove, upper);
                Share(default(Vec6) - fillBelow - fillAbove, 0.5);
                Hand(low.Carrier, default, index == 0 && !isOpen ? seaBelow + fillBelow : default);
                Hand(high.Carrier, default, index + 2 == stations.Length ? seaAbove + fillAbove : default);

                void Share(Vec6 load, double ofHigh)
                {
                    (Vec3 force, Vec3 couple) = RigidMotion.LoadAt(-Vec3.Lerp(start, end, ofHigh), load);
                    Hand(low.Carrier, start, new((1 - ofHigh) * force, (1 - ofHigh) * couple));
                    Hand(high.Carrier, end, new(ofHigh * force, ofHigh * couple));
                }
            }
        }

        return loads;
    }

    /// <summary>The share of a frustum's length at which its centroid lies.</summary>
    private static double Centroid(double from, double to) =>
        from == to ? 0.5 : (from * from + 2 * from * to + 3 * to * to) / (4 * (from * from + from * to + to * to));

    private Vec3 Motion(NodeField motion, int carrier, Vec3 point) =>
        NodeField.Carried(motion[carrier], point - mesh.Nodes[carrier]).Linear;

    /// <summary>The load, about the origin, of a fluid's pressure on a disc that faces it; one behind it has a negative density.</summary>
    /// <param name="head">The fluid's height above the disc's centre (m).</param>
    private Vec6 OnDisc(double density, double head, double radius, Vec3 centre, Vec3 normal)
    {
        double weight = head > 0 ? density * Sea.Gravity * Math.PI * radius * radius : 0;
        return RigidMotion.LoadAt(centre, new(-weight * head * normal, weight * radius * radius / 4 * Vec3.UnitZ.Cross(normal)));
    }

    /// <summary>A member's part above the seabed, if it has one.</summary>
    private Tube? Clear(StripMember member)
    {
        Station At(int element, double share)
        {
            (StripSection low, StripSection high) = (member.Sections[element], member.Sections[element + 1]);
            Vec3 place = Vec3.Lerp(member.Node(element), member.Node(element + 1), share);
            return new(
                place, mesh.Nearest(place), double.Lerp(low.BuoyantRadius, high.BuoyantRadius, share),
                double.Lerp(low.InnerRadius, high.InnerRadius, share), member.FillDensity, member.FillLevel - place.Z);
        }

        int[] clear = [.. Enumerable.Range(0, member.Elements).Where(element => member.BuriedShare(element, Sea.Seabed) < 1)];
        if (clear is not [int first, ..])
        {
            return null;
        }

        double buried = member.BuriedShare(first, Sea.Seabed);
        Station lowest = At(first, buried);
        double fill = member.LiftsBuriedFill && lowest.Head > 0 ? member.FillDensity * Math.PI * lowest.Bore * lowest.Bore : 0;
        return new(
            [lowest, .. clear.Select(element => At(element, 1))], member.Lower.IsBelow(Sea.Seabed),
            fill * buried * member.ElementLength * Sea.Gravity);
    }

    /// <param name="IsOpen">Whether it comes out of the seabed, at its first station.</param>
    /// <param name="BuriedLift">See <see cref="StripMember.LiftsBuriedFill"/> (N).</param>
    private sealed record Tube(Station[] Stations, bool IsOpen, double BuriedLift);

    /// <param name="Radius">The radius that displaces water; <paramref name="Bore"/> is that of the fill (m).</param>
    /// <param name="Head">The height of the fill above this point (m).</param>
    private readonly record struct Station(Vec3 Place, int Carrier, double Radius, double Bore, double FillDensity, double Head);
}
