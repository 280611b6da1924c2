using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>A hull of slender members: Morison's equation, buoyancy, ballast and marine growth. Immutable once built.</summary>
internal sealed class StripHull
{
    // The waves' inertia and pressure forces f are tabulated already summed, as Σ f, Σ x f, Σ y f and Σ z f.
    // The water's velocity follows, forward and upward, for each strip that has drag.
    private const int FirstVelocity = 12;
    private readonly SeaParameters sea;
    private readonly (Strip Strip, SeaPoint Water)[] strips, dragged;
    private readonly List<Frustum> floats = [];

    /// <param name="members">The members at the heading about which the hull moves.</param>
    public StripHull(SeaParameters sea, IReadOnlyList<StripMember> members)
    {
        this.sea = sea;
        List<Strip> all = [];
        OrderedDictionary<StripJoint, List<EndPlate>> joints = new(ReferenceEqualityComparer.Instance);
        foreach (var member in members)
        {
            all.AddRange(Strip.Along(member, sea.Density, sea.Level));
            joints.TryAdd(member.Lower, []);
            joints.TryAdd(member.Upper, []);
            joints[member.Lower].Add(new(-member.Axis, member.Sections[member.PlatesExchanged ? ^1 : 0], member.InPotentialFlow));
            joints[member.Upper].Add(new(member.Axis, member.Sections[member.PlatesExchanged ? 0 : ^1], member.InPotentialFlow));
            AddContents(member);
        }

        foreach (var (joint, plates) in joints)
        {
            AddPlateGrowth(joint, plates);
            all.AddRange(joint.Position.Z <= sea.Level ? [Strip.At(joint, plates, sea.Density)] : []);
        }

        all.ForEach(strip => Mass.AddFluid(strip.AddedMass, strip.Node, strip.Centre));
        var sampled = all.ConvertAll(strip => (Strip: strip, Water: new SeaPoint(sea, strip.Node)));
        dragged = [.. sampled.FindAll(entry => entry.Strip.HasDrag)];
        strips = [.. dragged, .. sampled.FindAll(entry => !entry.Strip.HasDrag)];
    }

    /// <summary>The added mass, the ballast and the marine growth.</summary>
    public CarriedMass Mass { get; } = new();

    /// <summary>Tabulates what <see cref="Load"/> needs of the waves.</summary>
    public WaveTable Tabulate(WaveTrain train)
    {
        var spectra = new WaveSpectra(train, FirstVelocity + 2 * dragged.Length);
        foreach (var wave in strips.Length > 0 ? train.Waves.Concat(BoundWaves.Of(train)) : [])
        {
            var row = spectra[wave.Index];
            var rate = new Complex(0, wave.Frequency);
            for (var i = 0; i < strips.Length; i++)
            {
                var (strip, point) = strips[i];
                var water = point.Motion(wave);
                var (forward, upward) = (strip.Inertia * point.Heading, strip.Inertia * Vec3.UnitZ);
                for (var axis = 0; axis < 3; axis++)
                {
                    var force = rate * (forward[axis] * water.Forward + upward[axis] * water.Upward) + strip.Area[axis] * water.Pressure;
                    row[axis] += force;
                    row[3 + axis] += strip.Centre.X * force;
                    row[6 + axis] += strip.Centre.Y * force;
                    row[9 + axis] += strip.Centre.Z * force;
                }

                if (i < dragged.Length)
                {
                    row[FirstVelocity + 2 * i] += water.Forward;
                    row[FirstVelocity + 2 * i + 1] += water.Upward;
                }
            }
        }

        return new(spectra);
    }

    /// <summary>The load about the displaced reference point, without the inertia of <see cref="Mass"/>.</summary>
    /// <param name="waves">The tabulated series at the present instant.</param>
    public Vec6 Load(in PlatformMotion motion, ReadOnlySpan<float> waves)
    {
        var load = Mass.Weight(motion, sea.Gravity) + RigidMotion.ForceAt(motion.Arm(default), RigidMotion.ToVec3(waves));
        var (force, moment) = (load.Linear, load.Angular + motion.AxisX.Cross(RigidMotion.ToVec3(waves[3..]))
            + motion.AxisY.Cross(RigidMotion.ToVec3(waves[6..])) + motion.AxisZ.Cross(RigidMotion.ToVec3(waves[9..])));
        for (var i = 0; i < dragged.Length; i++)
        {
            ref readonly var strip = ref dragged[i].Strip;
            var (water, arm) = (dragged[i].Water, motion.Arm(strip.Node));
            var flow = water.Current + waves[FirstVelocity + 2 * i] * water.Heading + new Vec3(0, 0, waves[FirstVelocity + 2 * i + 1]);
            var drag = strip.DragForce(flow - motion.Velocity.Linear - motion.Velocity.Angular.Cross(arm));
            force += drag;
            moment += (arm + strip.Centre - strip.Node).Cross(drag);
        }

        var lift = sea.Density * sea.Gravity * Vec3.UnitZ;
        foreach (var frustum in floats)
        {
            var (volume, volumeMoment) = frustum.Immersion(motion, sea.Level);
            force += volume * lift;
            moment += volumeMoment.Cross(lift);
        }

        return new(force, moment);
    }

    private void AddContents(StripMember member)
    {
        var (axis, element) = (member.Axis, member.ElementLength);
        for (var i = 0; i < member.Elements; i++)
        {
            var (start, low, high) = (member.Node(i), member.Sections[i], member.Sections[i + 1]);
            var filled = axis.Z > 0
                ? Math.Clamp((member.FillLevel - start.Z) / axis.Z, 0, element)
                : start.Z <= member.FillLevel ? element : 0;
            AddTube(
                member.FillDensity, start, axis, filled, (0, 0),
                (low.InnerRadius, double.Lerp(low.InnerRadius, high.InnerRadius, filled / element)));
            if (member.InPotentialFlow)
            {
                continue;
            }

            AddTube(
                (low.GrowthDensity + high.GrowthDensity) / 2, start, axis, element, (low.Radius, high.Radius),
                (low.WettedRadius, high.WettedRadius));
            var taper = (high.BuoyantRadius - low.BuoyantRadius) / element;
            if (i > 0 && Math.Abs(taper - floats[^1].Taper) < 1e-9)
            {
                floats[^1] = floats[^1] with { Length = floats[^1].Length + element };
            }
            else
            {
                floats.Add(new(start, axis, element, low.BuoyantRadius, taper));
            }
        }
    }

    private void AddTube(
        double density, Vec3 start, Vec3 axis, double length, (double From, double To) inner, (double From, double To) outer)
    {
        var rule = Frustum.CoarseRule;
        for (var i = 0; i < rule.Length && density > 0; i += 2)
        {
            var (hole, rim) = (double.Lerp(inner.From, inner.To, rule[i]), double.Lerp(outer.From, outer.To, rule[i]));
            var mass = density * Math.PI * (rim * rim - hole * hole) * length * rule[i + 1];
            Mass.AddRing(mass, start + rule[i] * length * axis, axis, (rim * rim + hole * hole) / 4);
        }
    }

    private void AddPlateGrowth(StripJoint joint, List<EndPlate> plates)
    {
        var area = plates.Aggregate(default(Vec3), (sum, plate) => plate.InPotentialFlow ? sum : sum + plate.Area);
        var mass = plates[0].Section.GrowthDensity * plates[0].Section.Growth * area.Length;
        if (mass > 0)
        {
            Mass.AddRing(mass, joint.Position, area.Normalized(), area.Length / (4 * Math.PI));
        }
    }
}
