using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>
/// The pitch of each blade's root, with its rate and acceleration, which an exact blade feels. An actuator follows the command as a
/// spring and a damper. Without one the root is where the command says, and a fast critically damped filter gives its derivatives: a
/// command has corners and steps, which plain differences would turn into spikes.
/// </summary>
internal sealed class PitchMotion
{
    // The backward Euler steps in one of the turbine's, and the filter's frequency (rad per step). It delays the rate by one step.
    // A slower one would spoil the damping of the drivetrain, and a faster one leaves spikes in the root's torque.
    private const int Substeps = 16;
    private const float Smoothing = 2;
    private readonly float step;
    private readonly PerBlade stiffness, damping, hasActuator;
    private Memory memory;

    public PitchMotion(ExactBlade[] blades, PerBlade pitch, double timeStep)
    {
        (step, memory.Command) = ((float)timeStep, pitch);
        double frequency = Smoothing / timeStep;
        for (int blade = 0; blade < blades.Length; blade++)
        {
            PitchActuator actuator = blades[blade].Actuator ?? new(1, 2 * frequency, frequency * frequency);
            stiffness = stiffness.WithElement(blade, (float)(actuator.Stiffness / actuator.Inertia));
            damping = damping.WithElement(blade, (float)(actuator.Damping / actuator.Inertia));
            hasActuator = hasActuator.WithElement(blade, Lanes.Mask(blades[blade].Actuator is not null));
        }
    }

    /// <summary>The command less the root's pitch (rad).</summary>
    public PerBlade Lag => memory.Lag & hasActuator;

    public PerBlade Rate => memory.Rate;

    /// <summary>The mean over the last step.</summary>
    public PerBlade Acceleration => memory.Acceleration;

    [MethodImpl(Lanes.Kernel)]
    public void Advance(PerBlade command)
    {
        // Once the command rests the filter decays into denormal numbers, which are slow; far below any rate, it stops instead.
        const float Negligible = 1e-12f;
        float substep = step / Substeps;
        PerBlade rise = (command - memory.Command) / Substeps, lag = memory.Lag, rate = memory.Rate;
        PerBlade spring = substep * stiffness, scale = PerBlade.One / (PerBlade.One + substep * (damping + spring));
        for (int index = 0; index < Substeps; index++)
        {
            rate = scale * (rate + spring * (lag + rise));
            lag += rise - substep * rate;
        }

        PerBlade moves = Vector128.GreaterThan(Vector128.Abs(rate) + Vector128.Abs(lag), Vector128.Create(Negligible));
        memory = new() { Command = command, Lag = lag & moves, Rate = rate & moves, Acceleration = (rate - memory.Rate) / step };
    }

    public void Sync(StateArchive archive) => archive.Sync("root pitch", ref memory);

    private struct Memory
    {
        public PerBlade Command, Lag, Rate, Acceleration;
    }
}
