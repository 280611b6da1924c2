using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Dampers;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane3;
using static ClusterFarm.Physics.Numerics.Lanes;
using static ClusterFarm.Physics.Turbines.Structure.Forms;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>The equations of motion: a Newton-Euler recursion up the structure and down again, on all coefficients at once.</summary>
internal sealed partial class Dynamics
{
    private readonly StructureModel model;
    private readonly Pose pose;
    private readonly BeamNode tip;
    private readonly Blocks<Forms> forms = new(1);
    private readonly Blocks<Solver> solver = new(1);

    public Dynamics(StructureModel model, Pose pose)
    {
        (this.model, this.pose, tip) = (model, pose, model.Tower.Tip);
        Rotor = new(model.BladeIntegrals, pose);
        Forms.SetUnits();
        for (int part = 0; part < Lane.Parts; part++)
        {
            ref Forms f = ref Lane.Part(ref Forms, part);
            f.Base.Value = f.One * (Lane3)(model.Gravity * pose.Up);
        }
    }

    public RotorInertia Rotor { get; }

    /// <summary>Null if there are none.</summary>
    public DamperSet? Dampers { get; set; }

    public ref Forms Forms => ref forms[0];

    /// <summary>The platform's added mass about its reference point, 6 × 6 by rows.</summary>
    public float[] AddedMass { get; } = new float[36];

    /// <summary>A foundation's load on the platform, besides the input's.</summary>
    public Wrench BaseLoad { get; set; }

    /// <summary>A yaw spring and damper that act without delay, besides the input's yaw moment.</summary>
    public (float Stiffness, float Damping) YawHinge { get; set; }

    /// <summary>Without a platform, the lanes after the constant stay zero.</summary>
    private int LaneCount => model.PlatformMoves ? Count : Constant + 1;

    /// <summary>The value of a vector form at the last solution. Adding zero hides the signs of the zeros in idle lanes.</summary>
    [MethodImpl(Inline)]
    public Vector3 Solved(in Lane3Field form) => Vector3.Zero + Value(form, Forms.Solution);

    /// <summary>Computes the derivative of a state.</summary>
    [MethodImpl(Kernel)]
    public void Evaluate(ref State state, in StructureInput input, in ShaftCondition shaft, ref State derivative)
    {
        pose.Update(ref state, input.Pitch);
        Rotor.Update(input);
        for (int part = 0; part * Lane.Width < LaneCount; part++)
        {
            Balance(ref Lane.Part(ref Forms, part), part, input, shaft, (float)state[Coordinate.Yaw]);
        }

        ref Solver of = ref solver[0];
        of.Elimination.Solve(ref Forms, shaft.IsHeld ? model.FreeShared & ~(1u << (int)Coordinate.Generator) : model.FreeShared);
        of.Blades = Rotor.Accelerations(Solved(Forms.Apex), Solved(Forms.RotorAngular), Rotor.Yielding);
        derivative.SetDerivative(ref state, Forms.Solution, of.Blades);
    }

    [MethodImpl(Inline)]
    private static Vector3 Value(in Lane3Field form, in Vector512<float> solution) =>
        new BladeTriple(Fold(form.X.Block, solution), Fold(form.Y.Block, solution), Fold(form.Z.Block, solution)).Sum();

    /// <summary>The products of the lanes, summed to four.</summary>
    [MethodImpl(Inline)]
    private static Vector128<float> Fold(in Vector512<float> form, in Vector512<float> solution)
    {
        ref Vector256<float> a = ref Unsafe.As<Vector512<float>, Vector256<float>>(ref Unsafe.AsRef(in form));
        ref Vector256<float> b = ref Unsafe.As<Vector512<float>, Vector256<float>>(ref Unsafe.AsRef(in solution));
        Vector256<float> products = Fma(Unsafe.Add(ref a, 1), Unsafe.Add(ref b, 1), a * b);
        return products.GetLower() + products.GetUpper();
    }

    [MethodImpl(Inline)]
    private float HingeMoment(float yaw, float rate, in StructureInput input) =>
        input.YawMoment - YawHinge.Stiffness * yaw - YawHinge.Damping * rate;

    [MethodImpl(Inline)]
    private float ShaftTorque(float twist, float rate) => model.ShaftStiffness * twist + model.ShaftDamping * rate;

    /// <summary>The tower's elastic and damping forces, less the air's.</summary>
    [MethodImpl(Inline)]
    private Vector4 TowerBias(Vector4 modes, Vector4 rates, in StructureInput input) =>
        Vector4.Transform(modes, model.TowerIntegrals.Stiffness) + Vector4.Transform(rates, model.TowerIntegrals.Damping)
        - input.TowerModal;

    /// <summary>Finds one vector of the coefficients of all equations.</summary>
    [MethodImpl(Inline)]
    private void Balance(ref Forms f, int part, in StructureInput input, in ShaftCondition shaft, float yaw)
    {
        if (model.PlatformMoves)
        {
            AccelerateBase(ref f);
            BendTower(ref f);
            CarryTop(ref f);
        }
        else
        {
            BendTower(ref f);
        }

        AccelerateRotor(ref f);
        LoadRotor(ref f);
        LoadNacelle(ref f, input);
        Dampers?.LoadNacelle(ref f, part);
        BalanceJoints(ref f, input, shaft, yaw);
        BalanceTower(ref f, input);
        if (model.PlatformMoves)
        {
            LoadBase(ref f, input);
            Dampers?.LoadBase(ref f, part);
            BalancePlatform(ref f, input);
            BalanceWater(ref f);
        }
        else
        {
            Dampers?.LoadBase(ref f, part);
        }
    }

    [MethodImpl(Kernel)]
    private void AccelerateBase(ref Forms f)
    {
        Lane3 angles = new(f.Unit(Coordinate.PlatformRoll), f.Unit(Coordinate.PlatformPitch), f.Unit(Coordinate.PlatformYaw));
        f.Platform.Value = new(f.Unit(Coordinate.Surge), f.Unit(Coordinate.Sway), f.Unit(Coordinate.Heave));
        f.PlatformAngular.Value = f.PlusConstant(TransposeTimes(pose.PlatformAxes, angles), pose.PlatformBias);
        f.BaseAngular.Value = Times(pose.Base, f.PlatformAngular);
        Lane3 atReference = f.PlusConstant(Times(pose.Base, f.Platform), model.Gravity * pose.Up);
        f.Base.Value = f.Carry(atReference, f.BaseAngular, pose.BaseSpin, -model.Reference);
    }

    [MethodImpl(Kernel)]
    private void BendTower(ref Forms f)
    {
        float sinking = Vector4.Dot(Vector4.Transform(pose.TowerRate, tip.Shortening), pose.TowerRate);
        f.Top.Value = f.Base.Value + new Lane3(f.PerMode(tip.ShapeX), f.PerMode(tip.ShapeY), f.PerMode(pose.TopLift) - sinking * f.One);
        f.TopAngular.Value = new(f.PerMode(-tip.SlopeY), f.PerMode(tip.SlopeX), 0);
    }

    [MethodImpl(Kernel)]
    private void CarryTop(ref Forms f)
    {
        Lane3 carried = f.Carry(f.Top, f.BaseAngular, pose.BaseSpin, pose.Top);
        f.Top.Value = f.PlusConstant(carried, 2 * Vector3.Cross(pose.BaseSpin, pose.TopDrift));
        f.TopAngular.Value = f.PlusConstant(f.TopAngular.Value + f.BaseAngular, Vector3.Cross(pose.BaseSpin, pose.TopSpin));
    }

    [MethodImpl(Kernel)]
    private void AccelerateRotor(ref Forms f)
    {
        Lane3 yawed = f.TopAngular.Value.Plus(f.Unit(Coordinate.Yaw), Spread(pose.Nacelle.Z));
        Lane3 nacelle = f.PlusConstant(yawed, Vector3.Cross(pose.TopSpin, pose.NacelleSpin));
        f.NacelleAngular.Value = nacelle;
        f.Apex.Value = f.Carry(f.Top, nacelle, pose.NacelleSpin, pose.Arm);
        Lane3 spun = nacelle.Plus(f.Unit(Coordinate.Generator) + f.Unit(Coordinate.Drivetrain), Spread(pose.Shaft.X));
        f.RotorAngular.Value = f.PlusConstant(spun, Vector3.Cross(pose.NacelleSpin, pose.RotorSpin));
    }

    [MethodImpl(Kernel)]
    private void LoadRotor(ref Forms f)
    {
        RotorInertia rotor = Rotor;
        f.RotorForce.Value = (Times(rotor.Mass, f.Apex) + Times(rotor.Coupling, f.RotorAngular)).Plus(f.One, Spread(rotor.Force));
        f.RotorMoment.Value =
            (TransposeTimes(rotor.Coupling, f.Apex) + Times(rotor.Rotary, f.RotorAngular)).Plus(f.One, Spread(rotor.Moment));
    }

    /// <summary>Adds the nacelle, which has rotary inertia about its yaw axis only, and the generator, about the shaft only.</summary>
    [MethodImpl(Kernel)]
    private void LoadNacelle(ref Forms f, in StructureInput input)
    {
        Vector3 spin = pose.NacelleSpin, up = pose.Nacelle.Z, axis = pose.Shaft.X;
        Lane3 force = model.NacelleMass * f.Carry(f.Top, f.NacelleAngular, spin, pose.NacelleCentre);
        Lane turning = f.NacelleAngular.Dot(Spread(pose.Shaft.X));
        f.Generator.Value = model.GeneratorInertia * (turning + model.GearRatio * f.Unit(Coordinate.Generator));
        f.NacelleForce.Value = f.PlusConstant(f.RotorForce.Value + force, -input.Nacelle.Force);
        Vector3 momentum = model.NacelleInertia * Vector3.Dot(spin, up) * up
            + model.GeneratorInertia * (Vector3.Dot(spin, axis) + model.GearRatio * pose.GeneratorRate) * axis;
        Lane3 moment = f.RotorMoment.Value.PlusCross(Spread(pose.Arm), f.RotorForce).PlusCross(Spread(pose.NacelleCentre), force);
        moment = moment.Plus(model.NacelleInertia * f.NacelleAngular.Dot(Spread(pose.Nacelle.Z)), Spread(pose.Nacelle.Z));
        moment = moment.Plus(f.Generator, Spread(pose.Shaft.X));
        f.NacelleMoment.Value = f.PlusConstant(moment, Vector3.Cross(spin, momentum) - input.Nacelle.Moment);
    }

    [MethodImpl(Kernel)]
    private void BalanceJoints(ref Forms f, in StructureInput input, in ShaftCondition shaft, float yaw)
    {
        Lane torque = f.RotorMoment.Dot(Spread(pose.Shaft.X)), one = f.One;
        float resistance = input.GeneratorTorque + shaft.Direction * MathF.Abs(input.BrakeTorque);
        float hinge = HingeMoment(yaw, pose.YawRate, input), twisting = ShaftTorque(pose.Twist, pose.TwistRate);
        f.Rows[(int)Coordinate.Yaw].Value = f.NacelleMoment.Dot(Spread(pose.Nacelle.Z)) - hinge * one;
        f.Rows[(int)Coordinate.Generator].Value = torque + model.GearRatio / shaft.Efficiency * (f.Generator + resistance * one);
        f.Rows[(int)Coordinate.Drivetrain].Value = torque + twisting * one;
    }

    [MethodImpl(Kernel)]
    private void BalanceTower(ref Forms f, in StructureInput input)
    {
        TowerIntegrals of = model.TowerIntegrals;
        Lane3 top = f.NacelleForce.Value.Plus(model.BearingMass, f.Top);
        Vector3 spin = pose.BaseSpin;
        Vector4 bias = TowerBias(pose.Tower, pose.TowerRate, input) + spin.Z * (spin.X * of.XZ + spin.Y * of.YZ);
        Vector4 lift = -Vector4.Transform(pose.Tower, of.Shortening), topLift = pose.TopLift, first = of.X + of.Y, second = of.XZ - of.YZ;
        Vector4 slope = tip.SlopeX - tip.SlopeY;
        Lane one = f.One, a = f.Base.Z;
        f.Rows[0].Value = top.X + slope.X * f.NacelleMoment.Y + topLift.X * top.Z + f.PerMode(of.ModalMass.X)
            + (first.X * f.Base.X + second.X * f.BaseAngular.Y + lift.X * a + bias.X * one);
        f.Rows[1].Value = top.X + slope.Y * f.NacelleMoment.Y + topLift.Y * top.Z + f.PerMode(of.ModalMass.Y)
            + (first.Y * f.Base.X + second.Y * f.BaseAngular.Y + lift.Y * a + bias.Y * one);
        f.Rows[2].Value = top.Y + slope.Z * f.NacelleMoment.X + topLift.Z * top.Z + f.PerMode(of.ModalMass.Z)
            + (first.Z * f.Base.Y + second.Z * f.BaseAngular.X + lift.Z * a + bias.Z * one);
        f.Rows[3].Value = top.Y + slope.W * f.NacelleMoment.X + topLift.W * top.Z + f.PerMode(of.ModalMass.W)
            + (first.W * f.Base.Y + second.W * f.BaseAngular.X + lift.W * a + bias.W * one);
    }

    [MethodImpl(Kernel)]
    private void LoadBase(ref Forms f, in StructureInput input)
    {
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
        f.BaseForce.Value = f.PlusConstant(f.BaseAngular.Value.Cross(centre).Plus(of.Mass, f.Base), biasForce)
            + new Lane3(f.PerMode(of.X), f.PerMode(of.Y), f.PerMode(lift));
        f.BaseMoment.Value = f.PlusConstant(((Lane3)centre).Cross(f.Base) + Times(inertia, f.BaseAngular), biasMoment)
            + new Lane3(f.PerMode(-of.YZ), f.PerMode(of.XZ), 0);
    }

    /// <summary>Starts the platform's six equations with the load on it, in inertial axes.</summary>
    [MethodImpl(Kernel)]
    private void BalancePlatform(ref Forms f, in StructureInput input)
    {
        Lane3 top = f.NacelleForce.Value.Plus(model.BearingMass, f.Top);
        Lane3 force = f.BaseForce.Value + top;
        Lane3 moment = f.BaseMoment.Value + (f.NacelleMoment.Value + Spread(pose.Top).Cross(top) - Spread(model.Reference).Cross(force));
        f.ThreeRows(Coordinate.Surge).Value = f.PlusConstant(TransposeTimes(pose.Base, force), -(input.Platform.Force + BaseLoad.Force));
        f.ThreeRows(Coordinate.PlatformRoll).Value =
            f.PlusConstant(TransposeTimes(pose.Base, moment), -(input.Platform.Moment + BaseLoad.Moment));
    }

    /// <summary>Adds the added mass to that load, and turns the moment to the axes of the platform's angles.</summary>
    [MethodImpl(Kernel)]
    private void BalanceWater(ref Forms f)
    {
        ReadOnlySpan<Wrench> masses = MemoryMarshal.Cast<float, Wrench>(AddedMass.AsSpan(0, 36));
        Lane3 linear = f.Platform, angular = f.PlatformAngular;
        for (int row = 0; row < 6; row++)
        {
            f.Rows[(int)Coordinate.Surge + row] += linear.Dot(Spread(masses[row].Force)) + angular.Dot(Spread(masses[row].Moment));
        }

        ref Lane3Field turning = ref f.ThreeRows(Coordinate.PlatformRoll);
        turning.Value = Times(pose.PlatformAxes, turning);
    }

    private struct Solver
    {
        public Elimination Elimination;

        /// <summary>The blades' accelerations at the last evaluation.</summary>
        public BladeTriple Blades;

        /// <summary>In a revision, what the equations' constant terms gain, and what the solution does.</summary>
        public LaneField Terms;

        public Vector512<float> Gain;
    }
}
