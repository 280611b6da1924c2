using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines;

/// <summary>
/// A running aero-servo-elastic turbine. In each step the structure advances under extrapolated loads and commands; then the air, the
/// water and the controller see its new state, and their answers join the history that is extrapolated.
/// </summary>
public sealed class AeroelasticTurbine : IFloatingTurbine, ILoadSensors
{
    private readonly TurbineModel model;
    private readonly Integrator integrator;
    private readonly Aerodynamics air;
    private readonly Controller? controller;
    private readonly IPlatformLoad[] platformLoads;
    private readonly TurbineTable<AeroelasticTurbine>? table;
    private readonly TurbineTerms<AeroelasticTurbine>? terms;
    private readonly float[] row;
    private readonly double timeStep;
    private readonly Vec3 restingApex;
    private ITurbineWind? wind;
    private long step;

    /// <summary>Makes a turbine, ready to be started or restored.</summary>
    /// <param name="controller">Made from the model's control parameters; the turbine disposes of it.</param>
    /// <param name="terms">Without them, no channel has a name.</param>
    public AeroelasticTurbine(
        TurbineModel model, Controller? controller, IPlatformLoad[] platformLoads, TurbineTable<AeroelasticTurbine>? table,
        TurbineTerms<AeroelasticTurbine>? terms = null)
    {
        (this.model, this.controller, this.platformLoads, this.table, this.terms) = (model, controller, platformLoads, table, terms);
        (integrator, timeStep, restingApex) = (model.NewIntegrator(), model.Coupling.Stepping.TimeStep, model.Structure.Parameters.Apex);
        air = new(model.Aero, integrator.Pose, timeStep);
        air.Loads.Pitch = model.Structure.InitialPitch;
        Air = new(air, integrator.Pose);
        Structure = new(model.Structure, integrator);
        int columns = table?.Channels.Length ?? 0;
        Array.ForEach(platformLoads, load => columns += load.ChannelCount);
        row = new float[columns];
        Wind = new(terms?.WindPoints ?? []);
    }

    /// <summary>The structure's readings; its accelerations and loads are valid while a channel is being read.</summary>
    public StructureReadings Structure { get; }

    /// <summary>The aerodynamic readings.</summary>
    public AeroReadings Air { get; }

    /// <summary>The controller's commands; all zero without one.</summary>
    public Commands Commands => controller is null ? default : controller.Commands;

    /// <inheritdoc/>
    public PlatformMotion Platform => Structure.Platform;

    /// <summary>The wind at the hub and at the output points.</summary>
    public WindGauges Wind { get; }

    private Vec3 Hub => model.Coupling.HubWindMoves ? integrator.Pose.ToInertial(integrator.Pose.Apex).ToDouble() : restingApex;

    private double Time => step * timeStep;

    /// <inheritdoc/>
    public void Start(ITurbineWind wind)
    {
        this.wind = wind;
        LoadPlatform();
        integrator.Next.Platform = air.Loads.Platform;

        // Until the controller has answered there is no yaw moment, so the part that the structure applies by itself is cancelled.
        integrator.Next.YawMoment = (float)(integrator.Dynamics.YawHinge.Stiffness * Structure.Measure().Yaw);
        integrator.Evaluate();
        Couple(correcting: false);
        integrator.Accept(air.Loads, first: true);

        // As in OpenFAST, the first row's structural loads include the air's and the generator's only on a floating turbine.
        if (platformLoads.Length > 0)
        {
            integrator.Next = air.Loads;
        }

        Write();
        Wind.Sample(wind, Time, Hub);
    }

    /// <inheritdoc/>
    [MethodImpl(Kernel)]
    public void Advance(int steps, ITurbineWind wind)
    {
        this.wind = wind;
        int corrections = model.Coupling.Corrections, interval = table?.Interval ?? int.MaxValue, sinceRow = (int)(step % interval);
        for (long last = step + steps; step < last;)
        {
            step++;
            integrator.Predict();
            if (corrections > 0)
            {
                integrator.Mark();
                air.Mark();
            }

            integrator.Advance();
            LoadPlatform();
            Couple(correcting: false);
            for (int correction = 0; correction < corrections; correction++)
            {
                integrator.Rewind();
                air.Rewind();
                integrator.Next = air.Loads;
                integrator.Advance();
                Couple(correcting: true);
            }

            integrator.Accept(air.Loads);
            if (++sinceRow == interval)
            {
                sinceRow = 0;
                Write();
            }
        }

        Wind.Sample(wind, Time, Hub);
    }

    /// <inheritdoc/>
    public void ReadRotor(RotorState destination)
    {
        Air.ReadRotor(destination);
        if (!double.IsFinite(destination.ThrustCoefficient[^1] + destination.RelativeSpeed))
        {
            throw NotFinite();
        }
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
    public TurbineChannel? FindChannel(string name) => terms?.FindChannel(name) is var (unit, read) ? new(unit, () => Read(read)) : null;

    /// <inheritdoc/>
    public void Sync(StateArchive archive)
    {
        archive.Sync("turbine step", ref step);
        archive.Sync("loads", ref air.Loads);
        archive.Sync("added mass", integrator.Dynamics.AddedMass);
        integrator.Sync(archive);
        air.Sync(archive);
        controller?.Sync(archive);
        Array.ForEach(platformLoads, load => load.Sync(archive));
        if (archive.Version >= 2)
        {
            Wind.Sync(archive);
        }
    }

    /// <inheritdoc/>
    public void Dispose() => controller?.Dispose();

    /// <inheritdoc/>
    [MethodImpl(Kernel)]
    public LoadMeasurements MeasureLoads()
    {
        integrator.EvaluateRoughly();
        return Structure.MeasureLoads(wind!.Sample(Time, Hub));
    }

    private static ModelFailureException NotFinite() =>
        new("its loads are no longer finite numbers; check the wind at the rotor, the aerofoil tables and the time step");

    private Obstacle? Lacks(in TurbineCommand command)
    {
        bool yaws = command.Yaw is not null, slows = command.Curtails || command.Stops;
        return yaws && !model.Structure.Parameters.IsFree(Coordinate.Yaw) ? Obstacle.FixedYaw
            : slows && !model.Structure.Parameters.IsFree(Coordinate.Generator) ? Obstacle.FixedSpeed
            : controller is null ? yaws || slows || command.Pitches ? Obstacle.NoController : null
            : yaws && model.Control!.Yaw.Stiffness == 0 ? Obstacle.NoYawSpring
            : controller.Lacks(command);
    }

    private float Read(Func<AeroelasticTurbine, double> channel)
    {
        // Moorings see the accelerations that the step left, whether or not anyone has looked since.
        State accelerations = integrator.Derivative;
        RefreshStructure();
        float value = (float)channel(this);
        integrator.Derivative = accelerations;
        return value;
    }

    private void RefreshStructure() => Structure.Refresh(step > 0 || platformLoads.Length > 0 ? Air : null);

    [MethodImpl(Kernel)]
    private void Couple(bool correcting)
    {
        air.Command = Commands.Aerofoil.AsVector128();
        air.Advance(wind!, step, Time);
        if (controller is null)
        {
            return;
        }

        Measurements measured = Structure.Measure();
        if (correcting)
        {
            controller.Correct(step, measured);
        }
        else
        {
            controller.Advance(step, measured, this);
        }

        // Whatever part of the yaw moment the structure applies by itself is taken out of its input.
        ref readonly Commands commands = ref controller.Commands;
        ref StructureInput loads = ref air.Loads;
        (float stiffness, float damping) = integrator.Dynamics.YawHinge;
        loads.Pitch = (model.Aero.BladeCount == 3 ? commands.Pitch : commands.Pitch with { Z = 0 }).AsVector128();
        (loads.GeneratorTorque, loads.BrakeTorque) = ((float)commands.GeneratorTorque, (float)commands.BrakeTorque);
        loads.YawMoment = (float)(commands.YawMoment + stiffness * measured.Yaw + damping * measured.YawRate);
    }

    [MethodImpl(Kernel)]
    private void LoadPlatform()
    {
        if (platformLoads.Length == 0)
        {
            return;
        }

        PlatformMotion motion = Platform;
        Vec6 total = default;
        float[] addedMass = integrator.Dynamics.AddedMass;
        Array.Clear(addedMass);
        foreach (IPlatformLoad load in platformLoads)
        {
            total += step == 0 ? load.Start(motion) : load.Advance(Time, motion);
            ReadOnlySpan<double> mass = load.AddedMass;
            for (int index = 0; index < mass.Length; index++)
            {
                addedMass[index] += (float)mass[index];
            }
        }

        air.Loads.Platform = new(total.Linear.ToSingle(), total.Angular.ToSingle());
    }

    private void Write()
    {
        if (table is null || Time < table.Start - timeStep / 1000)
        {
            return;
        }

        RefreshStructure();
        if (table.ReadsWind)
        {
            Wind.Sample(wind!, Time, Hub);
        }

        int column = 0;
        foreach (Func<AeroelasticTurbine, double> channel in table.Channels)
        {
            row[column++] = (float)channel(this);
        }

        foreach (IPlatformLoad load in platformLoads)
        {
            load.ReadChannels(Platform, row.AsSpan(column, load.ChannelCount));
            column += load.ChannelCount;
        }

        foreach (float value in row)
        {
            if (!float.IsFinite(value))
            {
                throw NotFinite();
            }
        }

        table.Sink.Write(Time, row);
    }
}
