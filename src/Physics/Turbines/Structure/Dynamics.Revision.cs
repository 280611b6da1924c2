using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lane3;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Structure;

// The derivative of a state next to the one last evaluated, at a sixth of the cost.
internal sealed partial class Dynamics
{
    /// <summary>
    /// Computes the derivative of a state that differs from the last evaluated one by no more than a step's error. The mass matrix,
    /// gravity and the inertial forces stay as they were. The springs, the dampers and the input act in full, so the fast modes, which
    /// decide the method's stability, respond as they would in an evaluation.
    /// </summary>
    /// <param name="change">The state less the evaluated one.</param>
    /// <param name="input">Likewise the input, with the change of the foundation's load. Pitch and brake must not have changed.</param>
    [MethodImpl(Kernel)]
    public void Revise(ref State state, ref State change, in StructureInput input, in ShaftCondition shaft, ref State derivative)
    {
        Rotor.Revise(ref change, input, out Wrench rotor, out BladeTriple yielding);
        ref Solver of = ref solver[0];
        for (int part = 0; part * Lane.Width < LaneCount; part++)
        {
            ref Forms f = ref Lane.Part(ref Forms, part);
            Lane work = ReviseJoints(ref f, ref change, input, shaft) + ReviseWork(ref f, rotor, input);
            Lane.Part(ref of.Terms, part).Value = work;
        }

        of.Elimination.Respond(of.Terms.Block, out of.Gain);
        BladeTriple blades = of.Blades + Rotor.Accelerations(Value(Forms.Apex, of.Gain), Value(Forms.RotorAngular, of.Gain), yielding);
        of.Gain += Forms.Solution;
        derivative.SetDerivative(ref state, of.Gain, blades);
    }

    /// <summary>A form's coefficients are partial velocities, so its product with a load is that load's share in each equation.</summary>
    [MethodImpl(Inline)]
    private Lane ReviseWork(ref Forms f, in Wrench rotor, in StructureInput input)
    {
        Lane work = f.Apex.Dot(Spread(rotor.Force)) + f.RotorAngular.Dot(Spread(rotor.Moment))
            - (f.Top.Dot(Spread(input.Nacelle.Force)) + f.NacelleAngular.Dot(Spread(input.Nacelle.Moment)));
        if (model.PlatformMoves)
        {
            work -= f.Platform.Dot(Spread(input.Platform.Force)) + f.PlatformAngular.Dot(Spread(input.Platform.Moment));
            work -= f.Base.X * input.TowerForce.X + f.Base.Y * input.TowerForce.Y
                + (f.BaseAngular.X * input.TowerMoment.X + f.BaseAngular.Y * input.TowerMoment.Y);
        }

        return work;
    }

    [MethodImpl(Inline)]
    private Lane ReviseJoints(ref Forms f, ref State change, in StructureInput input, in ShaftCondition shaft)
    {
        Vector4 tower = TowerBias(change.Four(Coordinate.ForeAft1).AsVector4(), change.FourRates(Coordinate.ForeAft1).AsVector4(), input);
        float hinge = HingeMoment((float)change[Coordinate.Yaw], (float)change.Rate(Coordinate.Yaw), input);
        float twisting = ShaftTorque((float)change[Coordinate.Drivetrain], (float)change.Rate(Coordinate.Drivetrain));
        return f.PerMode(tower) - hinge * f.Unit(Coordinate.Yaw) + twisting * f.Unit(Coordinate.Drivetrain)
            + model.GearRatio / shaft.Efficiency * input.GeneratorTorque * f.Unit(Coordinate.Generator);
    }
}
