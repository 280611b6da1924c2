using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lane;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The rigid motion of the blade that each lane belongs to.</summary>
internal struct BladeMotion
{
    /// <summary>In the blade's pitched axes.</summary>
    public Lane3Field Spin, ApexVelocity, Shaft;

    /// <summary>Those axes in the base frame.</summary>
    public LaneFrame Axes;
}

/// <summary>Asks the rotor where its sections are and how they move, and sets up the axes of their momentum balance.</summary>
internal sealed class BladeKinematics(AeroModel model, Pose pose, IRotor rotor, LaneBlocks<SectionBlock> sections)
{
    // The square of the least radius (m²), which keeps a node at the apex finite
    private const float LeastRadiusSquared = 1e-6f;
    private readonly NodeLayout layout = model.Layout;
    private readonly LaneBlocks<Attitude> attitudes = new(model.Blocks);
    private readonly bool annulus = model.Parameters.Induction.IsProjectedOnAnnulus;
    private bool axesAreKnown;

    /// <summary>One block, which holds for all.</summary>
    public LaneBlocks<BladeMotion> Motion { get; } = new(1);

    [MethodImpl(Kernel)]
    public void Update()
    {
        Spread();
        rotor.Move(sections);
        Place();
        axesAreKnown = annulus;
        if (annulus)
        {
            rotor.FindAxes(sections, attitudes);
            OrientInAnnulus();
        }
        else
        {
            rotor.FindDownwind(sections, attitudes);
            OrientInCone();
        }
    }

    /// <summary>The sections' angular velocities about their spans. Pitch is a prescribed angle, and adds nothing.</summary>
    [MethodImpl(Kernel)]
    public void FindPitchRates()
    {
        rotor.FindSpins(attitudes);
        for (int at = 0; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            Lane3 spin = Motion.Common(at).Spin.Value + attitudes[at].Spin.Value;
            section.PitchRate.Value = spin.Dot(section.Axial.Value.Cross(section.Tangential));
        }
    }

    /// <summary>A section's own axes in its blade's.</summary>
    public Frame SectionAxes(int lane)
    {
        if (!axesAreKnown)
        {
            rotor.FindAxes(sections, attitudes);
            axesAreKnown = true;
        }

        return Frame.Of(attitudes.Node(lane).Normal.Vector, attitudes.Node(lane).Chordwise.Vector);
    }

    /// <summary>Takes note that the sections have been restored.</summary>
    public void Forget() => axesAreKnown = false;

    [MethodImpl(Kernel)]
    private void Spread()
    {
        for (int at = 0; at < Motion.Length; at++)
        {
            ref BladeMotion blade = ref Motion[at];
            blade.Axes.X.Value = layout.Spread(pose.Blade.X, at);
            blade.Axes.Y.Value = layout.Spread(pose.Blade.Y, at);
            blade.Axes.Z.Value = layout.Spread(pose.Blade.Z, at);
            blade.Spin.Value = blade.Axes.ToLocal(Lane3.Spread(pose.RotorSpin));
            blade.ApexVelocity.Value = blade.Axes.ToLocal(Lane3.Spread(pose.ApexVelocity));
            blade.Shaft.Value = blade.Axes.ToLocal(Lane3.Spread(pose.Shaft.X));
        }
    }

    /// <summary>Adds the blade's rigid motion.</summary>
    [MethodImpl(Kernel)]
    private void Place()
    {
        Lane3 apex = pose.Apex;
        for (int at = 0; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            ref BladeMotion blade = ref Motion.Common(at);
            Lane3 position = section.Position;
            Lane downwind = position.Dot(blade.Shaft);
            section.Radius.Value = Sqrt(Max(Fnma(downwind, downwind, position.Dot(position)), LeastRadiusSquared));
            section.Velocity.Value = (section.Velocity.Value + blade.ApexVelocity).PlusCross(blade.Spin, position);
            section.Place.Value = apex.Plus(position.X, blade.Axes.X).Plus(position.Y, blade.Axes.Y).Plus(position.Z, blade.Axes.Z);
        }
    }

    /// <summary>The classic frame leans with the section's slope out of the plane of rotation, and ignores that in it.</summary>
    [MethodImpl(Kernel)]
    private void OrientInCone()
    {
        for (int part = 0; part < Lane.Parts; part++)
        {
            Lane sinPitch = layout.Spread(pose.SinPitch, part), cosPitch = layout.Spread(pose.CosPitch, part);
            for (int block = 0; block < sections.Blocks; block++)
            {
                ref SectionBlock section = ref sections.Part(block, part);
                Lane3 downwind = attitudes.Part(block, part).Downwind;
                Lane cosCant = Sqrt(Fma(downwind.X, downwind.X, downwind.Y * downwind.Y));
                Lane3 axial = new(cosCant * cosPitch, cosCant * sinPitch, -downwind.Z);
                section.Axial.Value = axial;
                section.Tangential.Value = new(-sinPitch, cosPitch, 0);

                // The chord's angle θ from the plane of rotation is pitch plus twist.
                Lane secCant = 1 / cosCant, cos = downwind.X * secCant, sin = downwind.Y * secCant;
                section.Normal.Value = new(Fma(sin, sinPitch, cos * axial.X), Fnma(sin, cosPitch, cos * axial.Y), cos * axial.Z);
                section.Chordwise.Value = new(Fnma(cos, sinPitch, sin * axial.X), Fma(cos, cosPitch, sin * axial.Y), sin * axial.Z);
                section.Pitch.Value = LaneMath.Atan2(downwind.Y, downwind.X);
                section.SinCant.Value = downwind.Z;

                // The frame has leaned already, so the flow meets the section at no further cant.
                section.CosCant.Value = 1;
            }
        }
    }

    /// <summary>The polar frame has the shaft and the node's own radius for axes, and sees the section as it is.</summary>
    [MethodImpl(Kernel)]
    private void OrientInAnnulus()
    {
        for (int at = 0; at < sections.Length; at++)
        {
            ref SectionBlock section = ref sections[at];
            Lane3 shaft = Motion.Common(at).Shaft, normal = attitudes[at].Normal, chordwise = attitudes[at].Chordwise;
            section.Normal.Value = normal;
            section.Chordwise.Value = chordwise;
            section.Axial.Value = shaft;
            section.Tangential.Value = 1 / section.Radius * section.Position.Value.Cross(shaft);

            Lane alongNormal = normal.Dot(shaft), alongChord = chordwise.Dot(shaft);
            section.Pitch.Value = LaneMath.Atan2(alongChord, alongNormal);
            section.CosCant.Value = Sqrt(Fma(alongNormal, alongNormal, alongChord * alongChord));
            section.SinCant.Value = attitudes[at].Tangent.Dot(shaft);
        }
    }
}
