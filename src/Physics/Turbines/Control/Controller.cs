using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Control;

/// <summary>One turbine's pitch, torque, brake and yaw control: measurements in, commands out. Disposing it ends its library.</summary>
public sealed class Controller : IDisposable
{
    // Times are multiples of the step, and a deck's are typed in decimals: this much (s) earlier counts as on time.
    private const double Punctual = 1e-7;
    private readonly ControlParameters parameters;
    private readonly BladedController? bladed;
    private readonly PitchRegulator? regulator;
    private readonly Supervisor supervisor;
    private Memory memory;

    /// <summary>Makes a controller, ready for step 0 or to be restored.</summary>
    /// <param name="library">The turbine's own copy, if the parameters call for one.</param>
    /// <param name="floats">Whether the platform can move.</param>
    public Controller(
        ControlParameters parameters, IControllerLibrary? library = null, SuperControllerLink? link = null, bool floats = false)
    {
        this.parameters = parameters;
        bladed = library is null ? null : new(parameters, library, link, floats);
        regulator = parameters.Pitch.Regulator is { } builtIn ? new(builtIn) : null;
        supervisor = new(parameters);
        memory = new() { PitchAtStart = new(float.NaN), YawAtStart = double.NaN, BrakeStart = double.NaN };
        memory.YawDemand = parameters.Yaw.Neutral;
    }

    /// <summary>The commands at the present instant.</summary>
    public ref readonly Commands Commands => ref memory.Commands;

    internal ControlParameters Parameters => parameters;

    /// <summary>The first blade's pitch below rated wind (rad).</summary>
    internal double FinePitch =>
        parameters.Pitch.Regulator is { } builtIn ? double.DegreesToRadians(builtIn.Minimum) : parameters.Pitch.Neutral.X;

    /// <summary>The pitch of a stopped rotor (rad).</summary>
    internal double Feather => supervisor.Feather;

    /// <summary>What the pitch and the generator lack for an operator's command; null if nothing.</summary>
    internal Obstacle? Lacks(in TurbineCommand command) =>
        supervisor.Lacks(command, isManoeuvring: !Vector3.AllWhereAllBitsSet(Vector3.IsNaN(memory.PitchAtStart)));

    /// <summary>Takes an operator's command for which it lacks nothing.</summary>
    internal void Take(in TurbineCommand command) => supervisor.Take(command);

    /// <summary>Advances to a step, counted from 0, and computes the commands. Steps must come one by one.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Advance(long step, in Measurements measured, ILoadSensors sensors)
    {
        double time = step * parameters.TimeStep, due = time + Punctual;
        bladed?.Advance(step, measured, memory.Commands, sensors);
        if (supervisor.IsActive && step > 0)
        {
            supervisor.Advance(measured, memory.Commands);
        }

        if (regulator is not null && due >= parameters.Pitch.Start)
        {
            regulator.Advance(time, measured, memory.Commands.Power, supervisor.Pitch, sensors);
        }

        GeneratorParameters generator = parameters.Generator;
        memory.IsOffForGood |= memory.IsOnLine && due >= generator.StopTime;
        memory.IsOnLine |= generator.StartTime is { } start ? due >= start : measured.GeneratorSpeed >= generator.StartSpeed;
        memory.YawRate = step > 0 && due >= parameters.Yaw.LibraryStart ? bladed!.YawRate : 0;
        memory.YawDemand += memory.YawRate * parameters.TimeStep;
        if (parameters.Brake is { } brake)
        {
            memory.BrakeStart = brake.Start ?? double.NaN;
        }

        Correct(step, measured);
        memory.IsOffForGood |= memory.IsOnLine && generator.StopTime is null && memory.Commands.Power <= 0 && !supervisor.HasCutPower;
    }

    /// <summary>Computes the present step's commands again from better measurements, without calling the library.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Correct(long step, in Measurements measured)
    {
        double time = step * parameters.TimeStep;
        CommandPitch(time, measured.Pitch);
        CommandGenerator(measured.GeneratorSpeed);
        CommandYaw(time, measured);
        if (parameters.Brake is { } brake)
        {
            double applied = time + Punctual - memory.BrakeStart;
            memory.Commands.BrakeTorque = applied >= 0 ? brake.Torque * Math.Min(1, applied / brake.Duration)
                : brake.Start is null ? bladed!.BrakeTorque
                : 0;
        }

        if (parameters.Aerofoils is { } cycle)
        {
            Vector3 angles = new Vector3((float)(measured.Azimuth + cycle.Phase)) + MathF.Tau / parameters.Blades * new Vector3(0, 1, 2);
            memory.Commands.Aerofoil = cycle.FromLibrary
                ? bladed!.Aerofoil
                : new Vector3((float)cycle.Mean) + (float)cycle.Amplitude * Vector3.Cos(angles);
        }
    }

    /// <summary>Saves or restores the state. A library's is restored by calling it again with all its inputs so far.</summary>
    public void Sync(StateArchive archive)
    {
        archive.Sync("controller", ref memory);
        regulator?.Sync(archive);
        bladed?.Sync(archive);
        if (archive.Version >= 2)
        {
            supervisor.Sync(archive);
        }
    }

    /// <inheritdoc/>
    public void Dispose() => bladed?.Dispose();

    [MethodImpl(Lanes.Inline)]
    private void CommandPitch(double time, Vector3 present)
    {
        PitchParameters pitch = parameters.Pitch;
        Vector3 command = time + Punctual < pitch.Start ? Unregulated()
            : pitch.FromLibrary ? bladed!.Pitch
            : regulator is not null ? new((float)regulator.Demand)
            : Unregulated();
        memory.Commands.Pitch = command;
        for (int blade = 0; blade < pitch.Manoeuvres.Length; blade++)
        {
            if (time + Punctual >= pitch.Manoeuvres[blade].Start)
            {
                float initial = float.IsNaN(memory.PitchAtStart[blade]) ? present[blade] : memory.PitchAtStart[blade];
                memory.PitchAtStart = memory.PitchAtStart.WithElement(blade, initial);
                memory.Commands.Pitch = memory.Commands.Pitch.WithElement(blade, (float)pitch.Manoeuvres[blade].At(time, initial).Angle);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Vector3 Unregulated() => supervisor.IsActive
        ? Vector3.Max(parameters.Pitch.Neutral + new Vector3((float)supervisor.Pitch.Offset), new((float)supervisor.Pitch.Floor))
        : parameters.Pitch.Neutral;

    [MethodImpl(Lanes.Inline)]
    private void CommandGenerator(double speed)
    {
        GeneratorParameters generator = parameters.Generator;
        (double torque, double power) = (0, 0);
        if (memory.IsOnLine && !memory.IsOffForGood && !supervisor.IsDisconnected)
        {
            torque = generator.Law?.Torque(speed) ?? (bladed!.IsGenerating ? bladed.Torque : 0);
            torque = torque > supervisor.TorqueCeiling ? supervisor.TorqueCeiling : torque;
            power = generator.Law?.Power(speed, torque, generator.Efficiency)
                ?? GeneratorLaw.ConvertedPower(speed, torque, generator.Efficiency);
        }

        (memory.Commands.GeneratorTorque, memory.Commands.Power) = generator.StopTime is null && power <= 0 ? (0, 0) : (torque, power);
    }

    [MethodImpl(Lanes.Inline)]
    private void CommandYaw(double time, in Measurements measured)
    {
        YawParameters yaw = parameters.Yaw;
        (double angle, double rate) = (memory.YawDemand + memory.YawRate * parameters.TimeStep, memory.YawRate);
        bool followsLibrary = double.IsFinite(yaw.LibraryStart) && time + Punctual < yaw.Manoeuvre.Start;
        if (supervisor.Yaw is { } commanded)
        {
            (angle, rate) = commanded;
        }
        else if (time + Punctual >= yaw.Manoeuvre.Start)
        {
            memory.YawAtStart = double.IsNaN(memory.YawAtStart) ? angle : memory.YawAtStart;
            (angle, rate) = yaw.Manoeuvre.At(time, memory.YawAtStart);
        }

        (memory.Commands.Yaw, memory.Commands.YawRate) = (angle, rate);
        memory.Commands.YawMoment = (followsLibrary ? bladed!.YawMoment : null)
            ?? -yaw.Stiffness * (measured.Yaw - angle) - yaw.Damping * (measured.YawRate - rate);
    }

    /// <summary>What has not begun is NaN.</summary>
    private struct Memory
    {
        public Commands Commands;
        public Vector3 PitchAtStart;
        public double YawAtStart, YawDemand, YawRate, BrakeStart;
        public bool IsOnLine, IsOffForGood;
    }
}
