using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>What each lane has in common with the rest of its blade. Vectors are in the blade's pitched axes.</summary>
internal struct BladeMotion
{
    public Triple Deflection, Rate, Spin, ApexVelocity, Shaft;

    /// <summary>The blade's axes in the base frame.</summary>
    public WideFrame Axes;

    public Wide SinPitch, CosPitch;
}

/// <summary>Carries the structure's motion to the aerodynamic nodes, and their loads back.</summary>
internal sealed class BladeKinematics(AeroModel model, Pose pose, Blocks<SectionBlock> sections)
{
    private readonly Blocks<BladeMotion> motion = new(1);
    private readonly Blocks<NodeBlock> nodes = model.Nodes;
    private readonly bool polar = model.Parameters.Induction.Model == InductionModel.Polar;

    public ref BladeMotion Motion => ref motion[0];

    [MethodImpl(Kernel)]
    public void Update()
    {
        Spread();
        Deflect();
        Place();
        if (polar)
        {
            OrientInAnnulus();
        }
        else
        {
            OrientInCone();
        }
    }

    /// <summary>The sections' angular velocities about their spans. Pitch is a prescribed angle, and adds nothing.</summary>
    [MethodImpl(Kernel)]
    public void FindPitchRates()
    {
        ref BladeMotion blade = ref Motion;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            Triple spin = blade.Spin + new Triple(-nodes[block].SlopeY.Dot(blade.Rate), nodes[block].SlopeX.Dot(blade.Rate), default);
            section.PitchRate = spin.Dot(section.Axial.Cross(section.Tangential));
        }
    }

    /// <summary>Sums the loads of the nodes into each blade's force, moment about the apex, and modal forces.</summary>
    [MethodImpl(Kernel)]
    public void SumLoads(ref StructureInput loads)
    {
        Triple force = default, moment = default, modal = default;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            ref NodeBlock node = ref nodes[block];
            Triple lumped = node.Length * section.Force, pitching = node.Length * section.Moment * section.Normal.Cross(section.Chordwise);
            Triple arm = section.Position + node.Offset, offset = section.Offset;
            (arm.X, arm.Y) = (Fma(node.Offset.Z, section.SlopeX, arm.X), Fma(node.Offset.Z, section.SlopeY, arm.Y));
            force += lumped;
            moment += arm.Cross(lumped) + pitching;
            Wide aboutX = offset.Y * lumped.Z - offset.Z * lumped.Y + pitching.X;
            Wide aboutY = offset.Z * lumped.X - offset.X * lumped.Z + pitching.Y;
            modal = modal.Plus(section.Force.X, node.ModalX).Plus(section.Force.Y, node.ModalY).Plus(lumped.Z, section.Sinking);
            modal = modal.Plus(aboutY, node.SlopeX).Plus(-aboutX, node.SlopeY);
        }

        model.Gather(force, out loads.BladeForce);
        model.Gather(moment, out loads.BladeMoment);
        model.Gather(modal, out loads.BladeModal);
    }

    /// <summary>A vector turned by the small rotation that the slopes (u, v) stand for; cos is 1/√(1 + u² + v²).</summary>
    [MethodImpl(Inline)]
    private static Triple Turn(in Triple a, Wide u, Wide v, Wide cos, Wide half)
    {
        Wide along = Fma(u, a.X, v * a.Y), shift = cos * a.Z - half * along;
        return new(Fma(u, shift, a.X), Fma(v, shift, a.Y), cos * (a.Z - along));
    }

    [MethodImpl(Kernel)]
    private void Spread()
    {
        ref BladeMotion blade = ref Motion;
        blade.Deflection = model.Spread(pose.Deflection);
        blade.Rate = model.Spread(pose.DeflectionRate);
        blade.Axes.X = model.Spread(pose.Blade.X);
        blade.Axes.Y = model.Spread(pose.Blade.Y);
        blade.Axes.Z = model.Spread(pose.Blade.Z);
        (blade.SinPitch, blade.CosPitch) = (model.Spread(pose.SinPitch), model.Spread(pose.CosPitch));
        blade.Spin = blade.Axes.ToLocal(Triple.Of(pose.RotorSpin));
        blade.ApexVelocity = blade.Axes.ToLocal(Triple.Of(pose.ApexVelocity));
        blade.Shaft = blade.Axes.ToLocal(Triple.Of(pose.Shaft.X));
    }

    /// <summary>Each node rides on the blade's axis at a rigid offset.</summary>
    [MethodImpl(Kernel)]
    private void Deflect()
    {
        ref BladeMotion blade = ref Motion;
        Triple q = blade.Deflection, rate = blade.Rate;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            ref NodeBlock node = ref nodes[block];
            Wide u = section.SlopeX = node.SlopeX.Dot(q), v = section.SlopeY = node.SlopeY.Dot(q);
            Triple sinking = section.Sinking = new(
                -Fma(node.ShorteningOff.Y, q.Z, Fma(node.ShorteningOff.Z, q.Y, node.Shortening.X * q.X)),
                -Fma(node.ShorteningOff.X, q.Z, Fma(node.ShorteningOff.Z, q.X, node.Shortening.Y * q.Y)),
                -Fma(node.ShorteningOff.X, q.Y, Fma(node.ShorteningOff.Y, q.X, node.Shortening.Z * q.Z)));
            Wide along = Fma(u, node.Place.X, v * node.Place.Y), turnX = node.SlopeX.Dot(rate), turnY = node.SlopeY.Dot(rate);

            // The offset turns with the section; terms of third order in the slope are below a millimetre.
            Triple offset = section.Offset = new(
                Fma(u * along, All(-0.5f), node.Place.X), Fma(v * along, All(-0.5f), node.Place.Y), -along);
            Triple position = section.Position = offset + new Triple(
                node.ShapeX.Dot(q), node.ShapeY.Dot(q), Fma(sinking.Dot(q), All(0.5f), node.Place.Z));
            Triple drift = new(
                Fma(turnX, offset.Z, node.ShapeX.Dot(rate)), Fma(turnY, offset.Z, node.ShapeY.Dot(rate)),
                sinking.Dot(rate) - Fma(turnX, offset.X, turnY * offset.Y));
            section.Velocity = blade.ApexVelocity + blade.Spin.Cross(position) + drift;
        }
    }

    [MethodImpl(Kernel)]
    private void Place()
    {
        ref BladeMotion blade = ref Motion;
        Triple apex = Triple.Of(pose.Apex);
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            section.Place = apex + blade.Axes.ToOuter(section.Position);
            Triple radial = section.Position.Plus(-section.Position.Dot(blade.Shaft), blade.Shaft);
            section.Radius = Sqrt(Max(radial.Dot(radial), 1e-6f));
        }
    }

    /// <summary>The classic frame leans with the section's out-of-plane slope, and ignores its slope in the plane.</summary>
    [MethodImpl(Kernel)]
    private void OrientInCone()
    {
        Wide sin = Motion.SinPitch, cos = Motion.CosPitch;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            Wide u = section.SlopeX, v = section.SlopeY, secant = Sqrt(Fma(u, u, Fma(v, v, Wide.One)));
            Wide half = 1 / Fma(secant, secant, secant), along = Fma(u, cos, v * sin), shift = -half * along;

            // The coned x axis as the undeflected section would see it after the opposite turn.
            Triple seen = nodes[block].Section.ToLocal(new(Fma(u, shift, cos), Fma(v, shift, sin), along / secant));
            Wide cosCant = Sqrt(Fma(seen.X, seen.X, seen.Y * seen.Y)), scale = 1 / cosCant, cosPitch = seen.X * scale;
            Wide sinPitch = seen.Y * scale;
            Triple axial = section.Axial = new(cosCant * cos, cosCant * sin, -seen.Z);
            Triple tangential = section.Tangential = new(-sin, cos, default);
            section.Normal = (cosPitch * axial).Plus(-sinPitch, tangential);
            section.Chordwise = (sinPitch * axial).Plus(cosPitch, tangential);
            (section.Pitch, section.SinCant, section.CosCant) = (LaneMath.Atan2(seen.Y, seen.X), seen.Z, Wide.One);
        }
    }

    /// <summary>The polar frame has the shaft and the node's own radius for axes, and sees the section as it is.</summary>
    [MethodImpl(Kernel)]
    private void OrientInAnnulus()
    {
        Triple shaft = Motion.Shaft;
        for (int block = 0; block < sections.Length; block++)
        {
            ref SectionBlock section = ref sections[block];
            ref NodeBlock node = ref nodes[block];
            Wide u = section.SlopeX, v = section.SlopeY, cos = 1 / Sqrt(Fma(u, u, Fma(v, v, Wide.One))), half = cos * cos / (1 + cos);
            (section.Normal, section.Chordwise) = (Turn(node.Section.X, u, v, cos, half), Turn(node.Section.Y, u, v, cos, half));
            (section.Axial, section.Tangential) = (shaft, 1 / section.Radius * section.Position.Cross(shaft));
            Wide x = section.Normal.Dot(shaft), y = section.Chordwise.Dot(shaft);
            (section.Pitch, section.CosCant) = (LaneMath.Atan2(y, x), Sqrt(Fma(x, x, y * y)));
            section.SinCant = Turn(node.Tangent, u, v, cos, half).Dot(shaft);
        }
    }
}
