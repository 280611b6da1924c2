using System.Numerics;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>An actuator disk on a rigid machine, with its time step (s).</summary>
/// <param name="Corrections">How often a step is repeated with the torque that it led to.</param>
public sealed record DiskTurbineModel(RigidMachine Machine, DiskParameters Disk, double TimeStep, int Corrections = 0);

/// <summary>
/// A running actuator disk. Its one equation of motion, (J_rotor + G² J_generator) dΩ/dt = Q_aero − G (Q_generator + Q_brake), is
/// advanced by the second-order Adams-Bashforth rule, and corrected by the trapezoidal one. Pitch and yaw follow their commands at once.
/// </summary>
public sealed class DiskTurbine : ITurbine, ILoadSensors
{
    private readonly DiskTurbineModel model;
    private readonly RigidMachine machine;
    private readonly DiskAerodynamics air;
    private readonly Controller? controller;
    private readonly TurbineTable<DiskTurbine> table;
    private readonly TurbineTerms<DiskTurbine>? terms;
    private readonly float[] row;
    private ITurbineWind? wind;
    private State state;
    private bool hasWarned;

    /// <summary>Makes a turbine, ready to be started or restored. It disposes of the controller.</summary>
    /// <param name="terms">Without them, no channel has a name.</param>
    public DiskTurbine(
        DiskTurbineModel model, Controller? controller, TurbineTable<DiskTurbine> table, TurbineTerms<DiskTurbine>? terms = null)
    {
        (this.model, this.controller, this.table, this.terms, machine) = (model, controller, table, terms, model.Machine);
        (air, row) = (new(model.Disk), new float[table.Channels.Length]);
        var (azimuth, speed, pitch, yaw) = machine.Initial;
        state = new() { Azimuth = azimuth, Speed = speed, Pitch = new((float)pitch), Yaw = yaw, Hub = machine.Hub(azimuth, yaw, 0) };
        Wind = new(terms?.Wind);
    }

    /// <summary>The wind at the hub and at the output points.</summary>
    public WindGauges Wind { get; }

    /// <summary>Is told once when the flow first leaves the table of coefficients.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The speeds and angles of the machine.</summary>
    public Measurements Motion => new(
        machine.GearRatio * state.Speed, state.Speed, state.Azimuth - Math.Tau * Math.Floor(state.Azimuth / Math.Tau),
        state.Yaw, state.YawRate, state.Pitch);

    /// <summary>The hub's place and velocity.</summary>
    public HubMotion Hub => state.Hub;

    /// <summary>The flow through the disk, and its loads.</summary>
    public DiskFlow Flow => state.Flow;

    /// <summary>The controller's commands; all zero without one.</summary>
    public Commands Commands => controller is null ? default : controller.Commands;

    /// <summary>The generator's speed over the rotor's.</summary>
    public double GearRatio => machine.GearRatio;

    /// <summary>The rotor's acceleration (rad/s²).</summary>
    public double Acceleration => machine.SpeedIsFree ? (state.Torque - GearRatio * BrakeTorque) / machine.Inertia : 0;

    /// <summary>
    /// The torque in the slow shaft (N·m). The generator's inertia enters with OpenFAST's factor of 30G/π, where mechanics has G²,
    /// so that loads agree with FAST.Farm's.
    /// </summary>
    public double ShaftTorque =>
        GearRatio * (Commands.GeneratorTorque + BrakeTorque + 30 / Math.PI * machine.GeneratorInertia * Acceleration);

    /// <summary>The whole machine's fixed lean, as a platform's pitch.</summary>
    public PlatformMotion Platform => new(
        default, new(default, new(0, machine.Lean, 0)), default, default, new(Math.Cos(machine.Lean), 0, -Math.Sin(machine.Lean)),
        new(0, 1, 0), new(Math.Sin(machine.Lean), 0, Math.Cos(machine.Lean)));

    private double Time => state.Step * model.TimeStep;

    // At rest, the brake gives only what it takes to hold the rotor.
    private double BrakeTorque => state.Speed == 0
        ? Math.Clamp(state.Torque / GearRatio, -Math.Abs(Commands.BrakeTorque), Math.Abs(Commands.BrakeTorque))
        : Math.CopySign(Commands.BrakeTorque, state.Speed);

    /// <inheritdoc/>
    public void Start(ITurbineWind wind)
    {
        this.wind = wind;
        Couple(correcting: false);
        state.EarlierTorque = state.Torque;
        Write();
        Wind.Keep(wind, state.Step, Time, state.Hub);
    }

    /// <inheritdoc/>
    public void Advance(int steps, ITurbineWind wind)
    {
        this.wind = wind;
        for (var end = state.Step + steps; state.Step < end;)
        {
            var (azimuth, speed, torque) = (state.Azimuth, state.Speed, state.Torque);
            state.Step++;
            Turn(azimuth, speed, 1.5 * torque - 0.5 * state.EarlierTorque);
            Couple(correcting: false);
            for (var correction = 0; correction < model.Corrections; correction++)
            {
                Turn(azimuth, speed, (torque + state.Torque) / 2);
                Couple(correcting: true);
            }

            state.EarlierTorque = torque;
            Write();
        }

        Wind.Keep(wind, state.Step, Time, state.Hub);
    }

    /// <inheritdoc/>
    public void ReadRotor(RotorState destination) => DiskAerodynamics.ReadRotor(state.Flow, state.Hub, destination);

    /// <inheritdoc/>
    public LoadMeasurements MeasureLoads()
    {
        var torque = (float)ShaftTorque * Vector3.UnitX;
        return new(wind!.Sample(Time, state.Hub.Position), Shaft: new Wrench(default, torque), RotatingMoment: torque);
    }

    /// <inheritdoc/>
    public string? Refusal(in TurbineCommand command) => Refusals.Word(command, Lacks(command), terms);

    /// <inheritdoc/>
    public void Command(in TurbineCommand command)
    {
        this.RequireAble(command);
        controller?.Take(command);
    }

    /// <inheritdoc/>
    public TurbineChannel? FindChannel(string name) =>
        terms?.FindChannel(name) is var (unit, read) ? new(unit, () => (float)read(this)) : null;

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
        archive.Sync("disk turbine", ref state);
        controller?.Sync(archive);
        if (archive.Version >= 2)
        {
            Wind.Sync(archive);
        }
    }

    /// <inheritdoc/>
    public void Dispose() => controller?.Dispose();

    private Obstacle? Lacks(in TurbineCommand command)
    {
        bool slows = command.Curtails || command.Stops;
        return command.Yaw is not null && machine.YawObstacle(controller?.Parameters) is { } obstacle ? obstacle
            : slows && !machine.SpeedIsFree ? Obstacle.FixedSpeed
            : controller is null ? slows || command.Pitches ? Obstacle.NoController : null
            : controller.Lacks(command) ?? (CoversPitch(command, controller) ? null : Obstacle.PitchBeyondTable);
    }

    /// <summary>How far a power limit pitches depends on the wind, so it only needs a table that knows of pitch.</summary>
    private bool CoversPitch(in TurbineCommand command, Controller control)
    {
        DiskTable coefficients = model.Disk.Table;
        return (!command.Curtails || coefficients.DependsOn(DiskVariable.Pitch))
            && (!command.Pitches || Covers(control.FinePitch + command.PitchOffset!.Value))
            && (!command.Stops || Covers(control.Feather));

        bool Covers(double pitch) => coefficients.Covers(DiskVariable.Pitch, double.RadiansToDegrees(pitch));
    }

    private void Turn(double azimuth, double speed, double meanTorque)
    {
        // The brake can stop the rotor, but not turn it back.
        var response = machine.SpeedIsFree ? model.TimeStep / machine.Inertia : 0;
        var unbraked = speed + response * meanTorque;
        state.Speed = Math.CopySign(Math.Max(0, Math.Abs(unbraked) - response * GearRatio * Math.Abs(Commands.BrakeTorque)), unbraked);
        state.Azimuth = (azimuth + model.TimeStep * (speed + state.Speed) / 2) % Math.Tau;
    }

    private void Couple(bool correcting)
    {
        if (controller is not null)
        {
            if (correcting)
            {
                controller.Correct(state.Step, Motion);
            }
            else
            {
                controller.Advance(state.Step, Motion, this);
            }

            state.Pitch = Commands.Pitch;
            (state.Yaw, state.YawRate) = machine.FollowsYawCommand ? (Commands.Yaw, Commands.YawRate) : (state.Yaw, 0);
        }

        state.Hub = machine.Hub(state.Azimuth, state.Yaw, state.YawRate);
        state.Flow = air.Evaluate(wind!, Time, state.Hub, state.Speed, state.Pitch.X);
        state.Torque = state.Flow.ToInertial(state.Flow.Moment).Dot(state.Hub.AxisX) - GearRatio * Commands.GeneratorTorque;
        if (!hasWarned && air.Excursion is ((_, var name, var values), var value))
        {
            hasWarned = true;
            Warn?.Invoke(
                $"{name} = {value:G5} at t = {Time:0.##} s lies outside the disk's table, which covers {values[0]:G5} to {values[^1]:G5}; "
                + "its nearest coefficients are used, so extend it if such conditions matter");
        }
    }

    private void Write()
    {
        if (state.Step % table.Interval != 0 || Time < table.Start - model.TimeStep / 1000)
        {
            return;
        }

        Wind.SampleListed(wind!, Time, state.Hub);
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = (float)table.Channels[column](this);
        }

        table.Sink.Write(Time, row);
    }

    private struct State
    {
        public long Step;
        public double Azimuth, Speed, Yaw, YawRate;

        // On the slow shaft, the air's less the generator's: now, and a step ago
        public double Torque, EarlierTorque;
        public HubMotion Hub;
        public DiskFlow Flow;
        public Vector3 Pitch;
    }
}
