using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>What holds for the drivetrain throughout a step.</summary>
/// <param name="Direction">The sense of rotation that the brake opposes, ±1.</param>
/// <param name="Efficiency">The gearbox's efficiency, or its inverse while the generator drives the rotor.</param>
/// <param name="IsHeld">Whether the brake holds the generator still.</param>
internal record struct ShaftCondition(float Direction, float Efficiency, bool IsHeld)
{
    /// <summary>
    /// Finds the condition after a step. The gearbox loses power in the direction in which it flows, and a brake holds a stopped shaft
    /// instead of reversing it. Returns whether the brake has gripped or let go, so that earlier derivatives no longer continue.
    /// </summary>
    /// <param name="dynamics">With the step's last solution.</param>
    /// <param name="rate">The generator's, which is zeroed when the brake grips.</param>
    [MethodImpl(Lanes.Inline)]
    public bool Follow(StructureModel model, Dynamics dynamics, Pose pose, in StructureInput input, ref double rate)
    {
        float torque = 0, brake = MathF.Abs(input.BrakeTorque);
        if (model.Efficiency != 1 || IsHeld)
        {
            torque = -Vector3.Dot(dynamics.Solved(dynamics.Forms.RotorMoment), pose.Shaft.X);
            Efficiency = torque < 0 ? 1 / model.Efficiency : model.Efficiency;
        }

        if (IsHeld)
        {
            float excess = torque * Efficiency / model.GearRatio - input.GeneratorTorque;
            (IsHeld, Direction) = (MathF.Abs(excess) <= brake, excess < 0 ? -1 : 1);
            return !IsHeld;
        }

        if (brake == 0)
        {
            Direction = rate < 0 ? -1 : 1;
        }
        else if (rate * Direction <= 0)
        {
            (rate, IsHeld) = (0, true);
        }

        return IsHeld;
    }
}
