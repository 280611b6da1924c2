using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>The absolute motion of each blade's root frame at the apex, in the blade's pitched axes.</summary>
internal struct RootMotion
{
    /// <summary>The acceleration includes gravity's opposite.</summary>
    public BladeTriple Spin, Acceleration, SpinRate;

    /// <summary>How far the root is turned about z from those axes, as it is while an actuator lags (rad).</summary>
    public PerBlade Turn;
}

/// <summary>Where sixteen sections are and how they move, from the apex and in their blades' pitched axes.</summary>
internal struct SectionMotion
{
    public Lane3Field Position;

    /// <summary>The absolute velocity less the apex's, and the absolute angular velocity.</summary>
    public Lane3Field Velocity, Spin;

    /// <summary>From the unloaded state.</summary>
    public RotationField Rotation;
}

/// <summary>A force and a moment in each of sixteen lanes.</summary>
internal struct WrenchField
{
    public Lane3Field Force, Moment;
}

/// <summary>One point of a chain, from the apex and in its blade's pitched axes.</summary>
/// <param name="Acceleration">With gravity's opposite.</param>
/// <param name="Load">The applied, gravity and inertial load of this section and all beyond it, about the apex.</param>
internal readonly record struct ChainPoint(
    Vector3 Position, Quaternion Rotation, Vector3 Velocity, Vector3 Spin, Vector3 Acceleration, Vector3 SpinRate, Wrench Load);

/// <summary>
/// The exact kinematics and the loads of blades whose strains are sums of shapes: a Newton-Euler recursion out along each chain and back.
/// A link is a hinge and a slide at its middle. Every recursion but that of the rotations is a running sum, so each kernel writes the
/// links' own shares, and <see cref="ChainSums"/> adds them up.
/// </summary>
internal sealed partial class Chain
{
    private readonly Blocks<Link> links;
    private readonly Blocks<RestingLink> resting;
    private readonly Blocks<Coordinates> spread;
    private readonly Blocks<RotationField> carried = new(1);
    private readonly ChainSums sums;
    private readonly PerBlade[] still;
    private readonly int rows;

    public Chain(ChainModel model)
    {
        (Model, rows, resting, sums) = (model, model.Rows, model.Links, new(model, Unsafe.SizeOf<Link>()));
        (links, Applied, spread, shares) = (new(rows), new(rows), new(model.Shapes), new(model.Shapes));
        (Forces, still) = (new PerBlade[model.Shapes], new PerBlade[model.Shapes]);
    }

    public ChainModel Model { get; }

    /// <summary>The first row's sections, and the floats from one row to the next.</summary>
    public ref SectionMotion Sections => ref links[0].Section;

    public static int Stride => Unsafe.SizeOf<Link>() / sizeof(float);

    public ChainPoint this[int blade, int point]
    {
        get
        {
            (int row, int lane) = Model.Locate(blade, point);
            ref Link link = ref links[row];
            return new(
                link.Section.Position.Get(lane), link.Section.Rotation.Get(lane), link.Section.Velocity.Get(lane),
                link.Section.Spin.Get(lane), link.Acceleration.Get(lane), link.SpinRate.Get(lane),
                new(link.Load.Force.Get(lane), link.Load.Moment.Get(lane)));
        }
    }

    /// <summary>Finds where the sections of blades that do not deform further are, and how they move.</summary>
    public void Place(PerBlade[] coordinates, in RootMotion root) => Place(coordinates, still, still, root);

    /// <summary>Finds where the sections are, and how they move.</summary>
    [MethodImpl(Kernel)]
    public void Place(PerBlade[] coordinates, PerBlade[] rates, PerBlade[] accelerations, in RootMotion root)
    {
        Spread(coordinates, rates, accelerations);
        Strain();
        RotateStretches();
        JoinStretches(root.Turn);
        Extend();
        sums.Outwards(ref links[0].Section.Position, default);
        sums.Outwards(ref links[0].Section.Spin, root.Spin);
        Move();
        sums.Outwards(ref links[0].Section.Velocity, default);
    }

    /// <summary>Replaces the accelerations of the coordinates: 1 for one shape, if there is such a one, and 0 for the others.</summary>
    [MethodImpl(Kernel)]
    public void Push(int shape)
    {
        for (int row = 0; row < rows; row++)
        {
            links[row].StrainAcceleration = shape < Model.Shapes ? Model.Strains[row * Model.Shapes + shape] : default;
        }
    }

    [MethodImpl(Kernel)]
    private void Spread(PerBlade[] coordinates, PerBlade[] rates, PerBlade[] accelerations)
    {
        for (nint part = 0; part < Lane.Parts; part++)
        {
            LaneInt blade = LaneInt.Truncate(Part(ref Model.BladeOfLane[0], part));
            for (int shape = 0; shape < coordinates.Length; shape++)
            {
                ref Coordinates target = ref Part(ref spread[shape], part);
                target.Position.Value = Pick(coordinates[shape], blade);
                target.Rate.Value = Pick(rates[shape], blade);
                target.Acceleration.Value = Pick(accelerations[shape], blade);
            }
        }
    }

    [MethodImpl(Kernel)]
    private void Strain()
    {
        for (int row = 0; row < rows; row++)
        {
            for (nint part = 0; part < Lane.Parts; part++)
            {
                ref Link link = ref Part(ref links[row], part);
                ref LinkStrain shapes = ref Part(ref Model.Strains[row * Model.Shapes], part);
                Combine(ref shapes.Turn, part, ref link.Strain.Turn, ref link.StrainRate.Turn, ref link.StrainAcceleration.Turn);
                Combine(ref shapes.Shift, part, ref link.Strain.Shift, ref link.StrainRate.Shift, ref link.StrainAcceleration.Shift);
            }
        }
    }

    /// <summary>Sums the turns or the shifts of all shapes, which alternate in memory.</summary>
    [MethodImpl(Inline)]
    private void Combine(ref Lane3Field first, nint part, ref Lane3Field strain, ref Lane3Field rate, ref Lane3Field acceleration)
    {
        Lane3 strains = default, rates = default, accelerations = default;
        ref Coordinates weights = ref Part(ref spread[0], part);
        for (int left = spread.Length; left > 0; left--)
        {
            Lane3 shape = first;
            strains = strains.Plus(weights.Position, shape);
            rates = rates.Plus(weights.Rate, shape);
            accelerations = accelerations.Plus(weights.Acceleration, shape);
            first = ref Unsafe.Add(ref first, 2);
            weights = ref Unsafe.Add(ref weights, 1);
        }

        strain.Value = strains;
        rate.Value = rates;
        acceleration.Value = accelerations;
    }

    /// <summary>Composes the links' turns within each stretch.</summary>
    [MethodImpl(Kernel)]
    private void RotateStretches()
    {
        for (nint part = 0; part < Lane.Parts; part++)
        {
            LaneRotation rotation = new(default, 1);
            for (int row = 0; row < rows; row++)
            {
                ref Link link = ref Part(ref links[row], part);
                LaneRotation half = LaneRotation.Half(link.Strain.Turn), middle = rotation * half;
                rotation = middle * half;
                link.Middle.Value = middle;
                link.Section.Rotation.Value = rotation;
            }
        }
    }

    /// <summary>Turns each stretch by the root and all the stretches before it.</summary>
    [MethodImpl(Kernel)]
    private void JoinStretches(PerBlade rootTurn)
    {
        ref RotationField start = ref carried[0];
        int blades = Model.Blades.Length;
        for (int blade = 0; blade < blades; blade++)
        {
            Quaternion rotation =
                rootTurn[blade] == 0 ? Quaternion.Identity : Quaternion.CreateFromAxisAngle(Vector3.UnitZ, rootTurn[blade]);
            for (int lane = blade; lane < Count; lane += blades)
            {
                start.Vector.Set(lane, rotation.AsVector4().AsVector3());
                start.Scalar.At(lane) = rotation.W;
                rotation *= links[rows - 1].Section.Rotation.Get(lane);
            }
        }

        for (nint part = 0; part < Lane.Parts; part++)
        {
            LaneRotation before = Part(ref start, part).Value;
            for (int row = 0; row < rows; row++)
            {
                ref Link link = ref Part(ref links[row], part);
                link.Middle.Value = before * link.Middle.Value;
                link.Section.Rotation.Value = before * link.Section.Rotation.Value;
            }
        }
    }

    /// <summary>Each link's chord, and the rates of its hinge and its slide.</summary>
    [MethodImpl(Kernel)]
    private void Extend()
    {
        for (int row = 0; row < rows; row++)
        {
            for (nint part = 0; part < Lane.Parts; part++)
            {
                ref Link link = ref Part(ref links[row], part);
                LaneRotation middle = link.Middle.Value;
                Lane3 chord = middle.Turn(Part(ref resting[row], part).Chord.Value + link.Strain.Shift);
                link.Chord.Value = chord;
                link.Section.Position.Value = chord;
                Lane3 hinge = middle.Turn(link.StrainRate.Turn);
                link.StrainRate.Turn.Value = hinge;
                link.Section.Spin.Value = hinge;
                link.StrainRate.Shift.Value = middle.Turn(link.StrainRate.Shift);
            }
        }
    }

    /// <summary>Δv = ω × chord + slide, and the part of Δa that no acceleration causes, with the spin ω of the link's middle.</summary>
    [MethodImpl(Kernel)]
    private void Move()
    {
        for (int row = 0; row < rows; row++)
        {
            for (nint part = 0; part < Lane.Parts; part++)
            {
                ref Link link = ref Part(ref links[row], part);
                Lane3 spin = link.Section.Spin.Value.Plus(-0.5f, link.StrainRate.Turn), slide = link.StrainRate.Shift;
                Lane3 drift = spin.Cross(link.Chord) + slide;
                link.Section.Velocity.Value = drift;
                link.StrainRate.Shift.Value = spin.Cross(drift + slide);
                link.StrainRate.Turn.Value = spin.Cross(link.StrainRate.Turn);
            }
        }
    }

    /// <summary>One shape's coordinate and its derivatives, each lane having its blade's.</summary>
    private struct Coordinates
    {
        public LaneField Position, Rate, Acceleration;
    }

    /// <summary>Sixteen links, each with the section at its outer end.</summary>
    private struct Link
    {
        public SectionMotion Section;

        /// <summary>Once the chain is placed, the rate holds what it adds to the section's angular and linear acceleration.</summary>
        public LinkStrain Strain, StrainRate, StrainAcceleration;

        public RotationField Middle;
        public Lane3Field Chord, Acceleration, SpinRate;

        /// <summary>See <see cref="ChainPoint.Load"/>.</summary>
        public WrenchField Load;
    }
}
