using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

// The accelerations of the placed chain, and the loads that its sections pass inwards.
internal sealed partial class Chain
{
    /// <summary>The load of each blade on the hub, about the apex.</summary>
    public BladeTriple RootForce, RootMoment;

    // Spinning stiffens a blade's lowest shapes by less than this many times their mass and the square of the spin.
    private const float Stiffening = 2;
    private readonly Blocks<LaneField> shares;

    /// <summary>For each row, the load applied to its sections, about their points.</summary>
    public Blocks<WrenchField> Applied { get; }

    /// <summary>All forces on each coordinate but those of its linear stiffness and damping.</summary>
    public PerBlade[] Forces { get; }

    public void Apply(int blade, int point, Wrench load)
    {
        (int row, int lane) = Model.Locate(blade, point);
        Applied[row].Force.Set(lane, load.Force);
        Applied[row].Moment.Set(lane, load.Moment);
    }

    public Wrench AppliedAt(int blade, int point) =>
        Model.Locate(blade, point) is var (row, lane) ? new(Applied[row].Force.Get(lane), Applied[row].Moment.Get(lane)) : default;

    /// <summary>The applied, gravity and inertial load of one section, about its point.</summary>
    public Wrench OwnLoad(int blade, int point)
    {
        ChainPoint here = this[blade, point];
        Wrench beyond = point + 1 < Model.Blades[blade].Mesh.Points.Count ? this[blade, point + 1].Load : default;
        return new Wrench(here.Load.Force - beyond.Force, here.Load.Moment - beyond.Moment).From(-here.Position);
    }

    /// <summary>Finds <see cref="Forces"/> and the root's load.</summary>
    /// <param name="share">1 for the whole; 0 for inertia alone.</param>
    [MethodImpl(Kernel)]
    public void Balance(in RootMotion root, float share = 1)
    {
        AccelerateHinges();
        sums.Outwards(ref links[0].SpinRate, root.SpinRate);
        AccelerateChords();
        sums.Outwards(ref links[0].Acceleration, root.Acceleration);
        ResistTurning();
        Resist(share);
        RootForce = sums.Inwards(ref links[0].Load.Force);
        RootMoment = sums.Inwards(ref links[0].Load.Moment);
        shares.Span.Clear();
        for (int row = 0; row < rows; row++)
        {
            Project(row, share);
        }

        for (int shape = 0; shape < Forces.Length; shape++)
        {
            Forces[shape] = sums.Across(ref shares[shape]);
        }
    }

    /// <summary>Steps the coordinates towards those at which blades that move with their roots bear their loads.</summary>
    public void Relax(PerBlade[] coordinates, in RootMotion root, int iterations)
    {
        PerBlade spin = Stiffening * root.Spin.Dot(root.Spin);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            Place(coordinates, root);
            Balance(root);
            for (int shape = 0; shape < coordinates.Length; shape++)
            {
                coordinates[shape] += (Forces[shape] - coordinates[shape]) / (PerBlade.One + spin * Model.Masses[shape]);
            }
        }
    }

    [MethodImpl(Kernel)]
    private void AccelerateHinges()
    {
        for (int row = 0; row < rows; row++)
        {
            for (nint part = 0; part < Lane.Parts; part++)
            {
                ref Link link = ref Part(ref links[row], part);
                LaneRotation middle = link.Middle.Value;
                Lane3 hinge = middle.Turn(link.StrainAcceleration.Turn) + link.StrainRate.Turn;
                link.SpinRate.Value = hinge;

                // The chord's middle has half of the hinge's angular acceleration less than the section at its end.
                link.Acceleration.Value =
                    (middle.Turn(link.StrainAcceleration.Shift) + link.StrainRate.Shift).Plus(-0.5f, hinge.Cross(link.Chord));
            }
        }
    }

    [MethodImpl(Kernel)]
    private void AccelerateChords()
    {
        for (int row = 0; row < rows; row++)
        {
            for (nint part = 0; part < Lane.Parts; part++)
            {
                ref Link link = ref Part(ref links[row], part);
                link.Acceleration += link.SpinRate.Value.Cross(link.Chord);
            }
        }
    }

    [MethodImpl(Inline)]
    private static Lane3 Momentum(in RestingLink body, in Lane3 spin) => new(
        Fma(body.Inertia.X, spin.X, Fma(body.Products.Z, spin.Y, body.Products.Y * spin.Z)),
        Fma(body.Inertia.Y, spin.Y, Fma(body.Products.Z, spin.X, body.Products.X * spin.Z)),
        Fma(body.Inertia.Z, spin.Z, Fma(body.Products.Y, spin.X, body.Products.X * spin.Y)));

    /// <summary>Euler's J α + ω × J ω for each section, in the axes in which its inertia is constant.</summary>
    [MethodImpl(Kernel)]
    private void ResistTurning()
    {
        for (int row = 0; row < rows; row++)
        {
            for (nint part = 0; part < Lane.Parts; part++)
            {
                ref Link link = ref Part(ref links[row], part);
                ref RestingLink body = ref Part(ref resting[row], part);
                LaneRotation rotation = link.Section.Rotation.Value;
                Lane3 spin = rotation.TurnBack(link.Section.Spin);
                link.Load.Moment.Value = rotation.Turn(Momentum(body, rotation.TurnBack(link.SpinRate)) + spin.Cross(Momentum(body, spin)));
            }
        }
    }

    /// <summary>Each section's applied load less its inertia, about the apex. Its centre of mass is offset from its point.</summary>
    [MethodImpl(Kernel)]
    private void Resist(float share)
    {
        for (int row = 0; row < rows; row++)
        {
            for (nint part = 0; part < Lane.Parts; part++)
            {
                ref Link link = ref Part(ref links[row], part);
                ref RestingLink body = ref Part(ref resting[row], part);
                ref WrenchField applied = ref Part(ref Applied[row], part);
                Lane3 centre = link.Section.Rotation.Value.Turn(body.FirstMoment), spin = link.Section.Spin;
                Lane3 force = (centre.Cross(link.SpinRate) + spin.Cross(centre.Cross(spin)))
                    .Plus(-body.Mass, link.Acceleration).Plus(share, applied.Force);
                link.Load.Force.Value = force;
                Lane3 own = link.Acceleration.Value.Cross(centre) - link.Load.Moment;
                link.Load.Moment.Value = (own + link.Section.Position.Value.Cross(force)).Plus(share, applied.Moment);
            }
        }
    }

    /// <summary>
    /// Adds the work of a row's loads in each shape. The trapeze effect takes its part of them first: with S the sum of both bending
    /// stiffnesses, an extension γ and a twist κ per length need the further force S κ²/2 and torque S γ κ.
    /// </summary>
    [MethodImpl(Kernel)]
    private void Project(int row, float share)
    {
        for (nint part = 0; part < Lane.Parts; part++)
        {
            ref Link link = ref Part(ref links[row], part);
            ref RestingLink rest = ref Part(ref resting[row], part);
            LaneRotation middle = link.Middle.Value;
            Lane3 hinge = link.Section.Position.Value.Plus(-0.5f, link.Chord), chord = rest.Chord;
            Lane twist = chord.Dot(link.Strain.Turn), trapeze = -share * rest.Trapeze * twist;
            Lane3 moment = middle.TurnBack(link.Load.Moment.Value - hinge.Cross(link.Load.Force))
                .Plus(trapeze * chord.Dot(link.Strain.Shift), chord);
            Lane3 force = middle.TurnBack(link.Load.Force).Plus(0.5f * trapeze * twist, chord);
            ref LinkStrain shape = ref Part(ref Model.Strains[row * Model.Shapes], part);
            ref LaneField work = ref Part(ref shares[0], part);
            for (int left = shares.Length; left > 0; left--)
            {
                work += moment.Dot(shape.Turn) + force.Dot(shape.Shift);
                shape = ref Unsafe.Add(ref shape, 1);
                work = ref Unsafe.Add(ref work, 1);
            }
        }
    }
}
