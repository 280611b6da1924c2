using System.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Simd;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines;

/// <summary>The momentum balance at one node, before dynamic inflow and skew. All zero while a rotor is too slow for one.</summary>
/// <param name="Loss">Prandtl's factor F.</param>
/// <param name="Load">k = σ c_x / (4 F sin² φ); <paramref name="SwirlLoad"/> is k′ = a′ / (1 + a′).</param>
public readonly record struct SteadyInduction(float Induction, float Swirl, float Loss, float Load, float SwirlLoad);

/// <summary>
/// A view of the present flow at one blade node (SI units, radians). Vectors and axes are given in the blade's pitched axes unless stated.
/// </summary>
public readonly struct SectionReading
{
    private readonly Aerodynamics air;
    private readonly Pose pose;
    private readonly int blade, lane;

    internal SectionReading(Aerodynamics air, Pose pose, int blade, int node)
    {
        (this.air, this.pose, this.blade) = (air, pose, blade);
        lane = air.Model.Layout.Locate(blade, node);
    }

    /// <summary>The axes of the momentum balance: downwind, against the rotation, outwards.</summary>
    public Frame Momentum => Frame.Of(Flow.Axial.Vector, Flow.Tangential.Vector);

    /// <summary>The inertial axes.</summary>
    public Frame Inertial => Frame.Of(Pitched.ToLocal(pose.Base.ToLocal(Vector3.UnitX)), Pitched.ToLocal(pose.Base.ToLocal(Vector3.UnitY)));

    /// <summary>The deflected section's axes: to the suction side, to the trailing edge, outwards.</summary>
    public Frame Aerofoil => air.Kinematics.SectionAxes(lane);

    /// <summary>The hub's axes, turned about the shaft so that z lies under this blade.</summary>
    public Frame Polar => Frame.Of(Shaft, Pitched.ToLocal(pose.Coned.Y.Get(blade)));

    /// <summary>The same with z under the deflected node.</summary>
    public Frame LocalPolar => Vector3.Cross(Position, Shaft) is var against && against != default
        ? Frame.Of(Shaft, Vector3.Normalize(against))
        : Polar;

    /// <summary>The node's position from the apex.</summary>
    public Vector3 Position => Flow.Position.Vector;

    /// <summary>The undisturbed wind.</summary>
    public Vector3 FreeWind => Pitched.ToLocal(Flow.FreeWind.Vector);

    /// <summary>The wind as disturbed by the tower.</summary>
    public Vector3 Wind => Pitched.ToLocal(Flow.Wind.Vector);

    /// <summary>The node's absolute velocity.</summary>
    public Vector3 Velocity => Flow.Velocity.Vector;

    /// <summary>The wind relative to the node, without induction, along the first two axes of <see cref="Momentum"/>.</summary>
    public Vector2 RelativeWind => new(Flow.WindX.Scalar, Flow.WindY.Scalar);

    /// <summary>The induced velocity, in the axes of <see cref="Momentum"/>.</summary>
    public Vector3 Induced => new(-Induction * RelativeWind.X, Swirl * RelativeWind.Y, 0);

    /// <summary>The axial induction factor a.</summary>
    public float Induction => Flow.Induction.Scalar;

    /// <summary>The tangential induction factor a′.</summary>
    public float Swirl => Flow.Swirl.Scalar;

    /// <summary>The quasi-steady solution.</summary>
    public SteadyInduction Steady => air.Induction?.Steady(lane) ?? default;

    /// <summary>The share of that solution that acts: 0 where there is none, and less than 1 on a slow rotor.</summary>
    public float InductionShare => air.Induction?.Share(lane) ?? 0;

    /// <summary>The wake's angle χ from the shaft.</summary>
    public float WakeSkew => air.Induction?.WakeSkew(lane, air.Skew) ?? air.Skew;

    /// <summary>The speed of the flow.</summary>
    public float Speed => Flow.Speed.Scalar;

    /// <summary>Its dynamic pressure.</summary>
    public float Pressure => (float)air.Model.Parameters.Density / 2 * Speed * Speed;

    /// <summary>Its Reynolds number.</summary>
    public double Reynolds => Speed * Chord / air.Model.Parameters.Viscosity;

    /// <summary>Its Mach number.</summary>
    public double Mach => Speed / air.Model.Parameters.SoundSpeed;

    /// <summary>The angle of attack.</summary>
    public float Attack => Flow.Attack.Scalar;

    /// <summary>The angle of the chord from the plane of rotation.</summary>
    public float Pitch => Flow.Pitch.Scalar;

    /// <summary>The angle of the flow from that plane.</summary>
    public float InflowAngle => Attack + Pitch;

    /// <summary>The section's lean out of that plane.</summary>
    public float Cant => air.Model.Parameters.Induction.IsProjectedOnAnnulus
        ? MathF.CopySign(MathF.Acos(Math.Min(1, Flow.CosCant.Scalar)), Flow.SinCant.Scalar)
        : MathF.Asin(Flow.SinCant.Scalar);

    /// <summary>Its lean within that plane, positive along the rotation.</summary>
    public float Toe => Momentum.ToLocal(Aerofoil.Z) is var span && air.Model.Parameters.Induction.IsProjectedOnAnnulus
        ? MathF.Atan2(-span.Y, span.Z)
        : MathF.Atan2(-span.Y, Aerofoil.Z.Z);

    /// <summary>The chord.</summary>
    public float Chord => air.Model.Nodes.Node(lane).Chord.Scalar;

    /// <summary>The coefficients of lift, drag and moment.</summary>
    public Vector3 Coefficients => Flow.Coefficients.Vector;

    /// <summary>The force's coefficients in the axes of <see cref="Momentum"/>; zero in still air.</summary>
    public Vector3 ForceCoefficient => Pressure * Chord < 1e-6f ? default : Momentum.ToLocal(Force) / (Pressure * Chord);

    /// <summary>The force per length.</summary>
    public Vector3 Force => Flow.Force.Vector;

    /// <summary>The pitching moment per length.</summary>
    public Vector3 Moment => Flow.Moment.Scalar * Vector3.Cross(Flow.Normal.Vector, Flow.Chordwise.Vector);

    /// <summary>The share of the unsteady model in the coefficients.</summary>
    public float UnsteadyShare => air.Unsteady?.Shares.Node(lane).Scalar ?? 0;

    /// <summary>The four states of Hansen, Gaunaa and Madsen's model or of Øye's.</summary>
    public Vector4 StallStates => (air.Unsteady as HansenGaunaaMadsen)?.StatesAt(lane) ?? default;

    /// <summary>The distance from the tower's surface; 0 without a tower.</summary>
    public float Clearance => air.Inflow.Tower?.Clearance(Flow.Place.Vector) ?? 0;

    private ref SectionBlock Flow => ref air.Sections.Node(lane);

    private Frame Pitched => pose.BladeFrame(blade);

    private Vector3 Shaft => Pitched.ToLocal(pose.Shaft.X);
}
