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
        var pieces = new HullPieces(sea, members);
        pieces.Rings.ForEach(Mass.AddRing);
        pieces.Strips.ForEach(strip => Mass.AddFluid(strip.AddedMass, strip.Node, strip.Centre));
        foreach (var member in members.Where(member => !member.InPotentialFlow))
        {
            AddFloats(member);
        }

        var sampled = pieces.Strips.ConvertAll(strip => (Strip: strip, Water: new SeaPoint(sea, strip.Node)));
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
            var (rate, diffracted) = (new Complex(0, wave.Frequency), sea.DiffractedInertia(wave.Wavenumber));
            for (var i = 0; i < strips.Length; i++)
            {
                var (strip, point) = strips[i];
                var water = point.Motion(wave);
                var inertia = strip.InertiaFor(diffracted);
                var (forward, upward) = (inertia * point.Heading, inertia * Vec3.UnitZ);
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

    /// <summary>Elements of one taper float as one cone.</summary>
    private void AddFloats(StripMember member)
    {
        var element = member.ElementLength;
        for (var i = 0; i < member.Elements; i++)
        {
            var (low, high) = (member.Sections[i], member.Sections[i + 1]);
            var taper = (high.BuoyantRadius - low.BuoyantRadius) / element;
            if (i > 0 && Math.Abs(taper - floats[^1].Taper) < 1e-9)
            {
                floats[^1] = floats[^1] with { Length = floats[^1].Length + element };
            }
            else
            {
                floats.Add(new(member.Node(i), member.Axis, element, low.BuoyantRadius, taper));
            }
        }
    }
}
