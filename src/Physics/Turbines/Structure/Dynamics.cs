using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Structure.Form;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>The equations of motion: a Newton-Euler recursion up the structure and down again, on all coefficients at once.</summary>
internal sealed class Dynamics
{
    private readonly StructureModel model;
    private readonly Pose pose;
    private readonly BeamNode tip;
    private readonly Blocks<Forms> forms = new(1);

    public Dynamics(StructureModel model, Pose pose)
    {
        (this.model, this.pose, tip) = (model, pose, model.Tower.Tip);
        Rotor = new(model.BladeIntegrals, pose);
        Forms.Base = Unit(Constant) * Triple.Of(model.Gravity * pose.Up);
    }

    public RotorInertia Rotor { get; }

    public ref Forms Forms => ref forms[0];

    /// <summary>The platform's added mass about its reference point, 6 × 6 by rows.</summary>
    public float[] AddedMass { get; } = new float[36];

    /// <summary>A yaw spring and damper that act without delay, besides the input's yaw moment.</summary>
    public (float Stiffness, float Damping) YawHinge { get; set; }

    /// <summary>The value of a vector form at the last solution.</summary>
    [MethodImpl(Inline)]
    public Vector3 Solved(in Triple form) => (Forms.Solution * form).Sum();

    /// <summary>Computes the derivative of a state.</summary>
    [MethodImpl(Kernel)]
    public void Evaluate(ref State state, in StructureInput input, in ShaftCondition shaft, ref State derivative)
    {
        pose.Update(ref state, input.Pitch);
        Rotor.Update(input);
        if (model.PlatformMoves)
        {
            AccelerateBase();
            AccelerateTopWithBase();
        }
        else
        {
            AccelerateTop();
        }

        AccelerateRotor();
        LoadRotor();
        LoadNacelle(input);
        BalanceJoints(input, shaft, (float)state[Coordinate.Yaw]);
        BalanceTower(input);
        if (model.PlatformMoves)
        {
            BalancePlatform(input);
        }

        Elimination.Solve(ref Forms, shaft.IsHeld ? model.FreeShared & ~(1u << (int)Coordinate.Generator) : model.FreeShared);
        Differentiate(ref state, ref derivative);
    }

    /// <summary>The platform's linear and angular acceleration at its reference point, in inertial axes.</summary>
    [MethodImpl(Kernel)]
    private void PlatformAcceleration(out Triple linear, out Triple angular)
    {
        linear = new(Unit(Coordinate.Surge), Unit(Coordinate.Sway), Unit(Coordinate.Heave));
        Triple angles = new(Unit(Coordinate.PlatformRoll), Unit(Coordinate.PlatformPitch), Unit(Coordinate.PlatformYaw));
        angular = PlusConstant(TransposeTimes(pose.PlatformAxes, angles), pose.PlatformBias);
    }

    [MethodImpl(Kernel)]
    private void AccelerateBase()
    {
        ref Forms f = ref Forms;
        PlatformAcceleration(out Triple linear, out Triple angular);
        f.BaseAngular = Times(pose.Base, angular);
        f.Base = Carry(PlusConstant(Times(pose.Base, linear), model.Gravity * pose.Up), f.BaseAngular, pose.BaseSpin, -model.Reference);
    }

    [MethodImpl(Kernel)]
    private void AccelerateTop()
    {
        ref Forms f = ref Forms;
        float sinking = Vector4.Dot(Vector4.Transform(pose.TowerRate, tip.Shortening), pose.TowerRate);
        f.Top = f.Base + new Triple(PerMode(tip.ShapeX), PerMode(tip.ShapeY), PerMode(pose.TopLift) - sinking * Unit(Constant));
        f.TopAngular = new(PerMode(-tip.SlopeY), PerMode(tip.SlopeX), default);
    }

    [MethodImpl(Kernel)]
    private void AccelerateTopWithBase()
    {
        AccelerateTop();
        ref Forms f = ref Forms;
        f.Top = PlusConstant(Carry(f.Top, f.BaseAngular, pose.BaseSpin, pose.Top), 2 * Vector3.Cross(pose.BaseSpin, pose.TopDrift));
        f.TopAngular = PlusConstant(f.TopAngular + f.BaseAngular, Vector3.Cross(pose.BaseSpin, pose.TopSpin));
    }

    [MethodImpl(Kernel)]
    private void AccelerateRotor()
    {
        ref Forms f = ref Forms;
        Triple nacelle = PlusConstant(
            f.TopAngular.Plus(Unit(Coordinate.Yaw), Triple.Of(pose.Nacelle.Z)), Vector3.Cross(pose.TopSpin, pose.NacelleSpin));
        f.NacelleAngular = nacelle;
        f.Apex = Carry(f.Top, nacelle, pose.NacelleSpin, pose.Arm);
        Triple spun = nacelle.Plus(Unit(Coordinate.Generator) + Unit(Coordinate.Drivetrain), Triple.Of(pose.Shaft.X));
        f.RotorAngular = PlusConstant(spun, Vector3.Cross(pose.NacelleSpin, pose.RotorSpin));
    }

    [MethodImpl(Kernel)]
    private void LoadRotor()
    {
        ref Forms f = ref Forms;
        f.RotorForce = PlusConstant(Times(Rotor.Mass, f.Apex) + Times(Rotor.Coupling, f.RotorAngular), Rotor.Force);
        f.RotorMoment = PlusConstant(TransposeTimes(Rotor.Coupling, f.Apex) + Times(Rotor.Rotary, f.RotorAngular), Rotor.Moment);
    }

    /// <summary>Adds the nacelle, which has rotary inertia about its yaw axis only, and the generator, about the shaft only.</summary>
    [MethodImpl(Kernel)]
    private void LoadNacelle(in StructureInput input)
    {
        ref Forms f = ref Forms;
        Vector3 spin = pose.NacelleSpin, up = pose.Nacelle.Z, axis = pose.Shaft.X, centre = pose.Nacelle.ToOuter(model.NacelleCentre);
        Triple force = All(model.NacelleMass) * Carry(f.Top, f.NacelleAngular, spin, centre);
        f.Generator = model.GeneratorInertia * (f.NacelleAngular.Dot(axis) + model.GearRatio * Unit(Coordinate.Generator));
        f.NacelleForce = PlusConstant(f.RotorForce + force, -input.Nacelle.Force);
        Vector3 momentum = model.NacelleInertia * Vector3.Dot(spin, up) * up
            + model.GeneratorInertia * (Vector3.Dot(spin, axis) + model.GearRatio * pose.GeneratorRate) * axis;
        Triple moment = f.RotorMoment + Triple.Of(pose.Arm).Cross(f.RotorForce) + Triple.Of(centre).Cross(force);
        moment = moment.Plus(model.NacelleInertia * f.NacelleAngular.Dot(up), Triple.Of(up)).Plus(f.Generator, Triple.Of(axis));
        f.NacelleMoment = PlusConstant(moment, Vector3.Cross(spin, momentum) - input.Nacelle.Moment);
    }

    [MethodImpl(Kernel)]
    private void BalanceJoints(in StructureInput input, in ShaftCondition shaft, float yaw)
    {
        ref Forms f = ref Forms;
        Wide torque = f.RotorMoment.Dot(pose.Shaft.X), one = Unit(Constant);
        float resistance = input.GeneratorTorque + shaft.Direction * MathF.Abs(input.BrakeTorque);
        float hinge = input.YawMoment - YawHinge.Stiffness * yaw - YawHinge.Damping * pose.YawRate;
        f.Rows[(int)Coordinate.Yaw] = f.NacelleMoment.Dot(pose.Nacelle.Z) - hinge * one;
        f.Rows[(int)Coordinate.Generator] = torque + model.GearRatio / shaft.Efficiency * (f.Generator + resistance * one);
        f.Rows[(int)Coordinate.Drivetrain] = torque + (model.ShaftStiffness * pose.Twist + model.ShaftDamping * pose.TwistRate) * one;
    }

    [MethodImpl(Kernel)]
    private void BalanceTower(in StructureInput input)
    {
        ref Forms f = ref Forms;
        TowerIntegrals of = model.TowerIntegrals;
        Triple top = f.NacelleForce.Plus(All(model.BearingMass), f.Top);
        Vector3 spin = pose.BaseSpin;
        Vector4 bias = Vector4.Transform(pose.Tower, of.Stiffness) + Vector4.Transform(pose.TowerRate, of.Damping) - input.TowerModal
            + spin.Z * (spin.X * of.XZ + spin.Y * of.YZ);
        Vector4 lift = -Vector4.Transform(pose.Tower, of.Shortening), topLift = pose.TopLift, first = of.X + of.Y, second = of.XZ - of.YZ;
        Vector4 slope = tip.SlopeX - tip.SlopeY;
        Wide one = Unit(Constant), a = f.Base.Z;
        f.Rows[0] = top.X + slope.X * f.NacelleMoment.Y + topLift.X * top.Z + PerMode(of.ModalMass.X)
            + (first.X * f.Base.X + second.X * f.BaseAngular.Y + lift.X * a + bias.X * one);
        f.Rows[1] = top.X + slope.Y * f.NacelleMoment.Y + topLift.Y * top.Z + PerMode(of.ModalMass.Y)
            + (first.Y * f.Base.X + second.Y * f.BaseAngular.Y + lift.Y * a + bias.Y * one);
        f.Rows[2] = top.Y + slope.Z * f.NacelleMoment.X + topLift.Z * top.Z + PerMode(of.ModalMass.Z)
            + (first.Z * f.Base.Y + second.Z * f.BaseAngular.X + lift.Z * a + bias.Z * one);
        f.Rows[3] = top.Y + slope.W * f.NacelleMoment.X + topLift.W * top.Z + PerMode(of.ModalMass.W)
            + (first.W * f.Base.Y + second.W * f.BaseAngular.X + lift.W * a + bias.W * one);
    }

    /// <summary>The load that moves the platform and the tower themselves, about the origin.</summary>
    [MethodImpl(Kernel)]
    private void LoadBase(in StructureInput input, out Triple force, out Triple moment)
    {
        ref Forms f = ref Forms;
        TowerIntegrals of = model.TowerIntegrals;
        Vector4 q = pose.Tower, rate = pose.TowerRate, lift = -Vector4.Transform(q, of.Shortening);
        Vector3 spin = pose.BaseSpin;
        Vector3 centre = of.Centre + new Vector3(Vector4.Dot(of.X, q), Vector4.Dot(of.Y, q), Vector4.Dot(lift, q) / 2);
        Vector3 drift = new(Vector4.Dot(of.X, rate), Vector4.Dot(of.Y, rate), Vector4.Dot(lift, rate));
        Vector3 lean = new(Vector4.Dot(of.XZ, q), Vector4.Dot(of.YZ, q), 0);
        Vector3 leaning = new(Vector4.Dot(of.XZ, rate), Vector4.Dot(of.YZ, rate), 0);
        Frame inertia = new(of.Inertia.X - lean.X * Vector3.UnitZ, of.Inertia.Y - lean.Y * Vector3.UnitZ, of.Inertia.Z - lean);
        Vector3 biasForce = Vector3.Cross(spin, Vector3.Cross(spin, centre) + 2 * drift) - new Vector3(input.TowerForce, 0);
        Vector3 biasMoment = Vector3.Cross(spin, inertia.ToLocal(spin)) - 2 * spin.Z * leaning - new Vector3(input.TowerMoment, 0);
        force = PlusConstant(f.BaseAngular.Cross(Triple.Of(centre)).Plus(All(of.Mass), f.Base), biasForce)
            + new Triple(PerMode(of.X), PerMode(of.Y), PerMode(lift));
        moment = PlusConstant(Triple.Of(centre).Cross(f.Base) + Times(inertia, f.BaseAngular), biasMoment)
            + new Triple(PerMode(-of.YZ), PerMode(of.XZ), default);
    }

    [MethodImpl(Kernel)]
    private void BalancePlatform(in StructureInput input)
    {
        ref Forms f = ref Forms;
        LoadBase(input, out Triple force, out Triple moment);
        Triple top = f.NacelleForce.Plus(All(model.BearingMass), f.Top);
        force += top;
        moment += f.NacelleMoment + Triple.Of(pose.Top).Cross(top) - Triple.Of(model.Reference).Cross(force);
        force = PlusConstant(TransposeTimes(pose.Base, force), -input.Platform.Force);
        moment = PlusConstant(TransposeTimes(pose.Base, moment), -input.Platform.Moment);
        BalanceWater(force, moment);
    }

    /// <summary>Adds the added mass to the load on the platform, which is in inertial axes.</summary>
    [MethodImpl(Kernel)]
    private void BalanceWater(in Triple force, in Triple moment)
    {
        PlatformAcceleration(out Triple linear, out Triple angular);
        Span<Wide> rows = Forms.Rows[(int)Coordinate.Surge..];
        (rows[0], rows[1], rows[2], rows[3], rows[4], rows[5]) = (force.X, force.Y, force.Z, moment.X, moment.Y, moment.Z);
        for (int row = 0; row < 6; row++)
        {
            rows[row] += linear.Dot(Vector3.LoadUnsafe(ref AddedMass[6 * row]))
                + angular.Dot(Vector3.LoadUnsafe(ref AddedMass[6 * row + 3]));
        }

        Triple turning = Times(pose.PlatformAxes, new(rows[3], rows[4], rows[5]));
        (rows[3], rows[4], rows[5]) = (turning.X, turning.Y, turning.Z);
    }

    [MethodImpl(Kernel)]
    private void Differentiate(ref State state, ref State derivative)
    {
        BladeTriple blades = Rotor.Accelerations(Solved(Forms.Apex), Solved(Forms.RotorAngular));
        (derivative.Parts[0], derivative.Parts[1]) = (state.Parts[4], state.Parts[5]);
        (derivative.Parts[2], derivative.Parts[3]) = (state.Parts[6], state.Parts[7]);
        (derivative.Parts[4], derivative.Parts[5]) = Vector512.Widen(Forms.Solution - Unit(Constant));
        (derivative.Parts[6], derivative.Parts[7]) =
            Vector512.Widen(Vector512.Create(Vector256.Create(blades.X, blades.Y), blades.Z.ToVector256()));
    }
}
