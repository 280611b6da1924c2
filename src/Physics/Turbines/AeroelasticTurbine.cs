using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Beams;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Dampers;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Physics.Turbines.Foundations;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Simd;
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
    private readonly ModalRotor? rotor;
    private readonly ExactRotor? exact;
    private readonly ModalTower? tower;
    private readonly ISupport support;
    private readonly Blocks<StructureInput> loads = new(1);
    private readonly TurbineTable<AeroelasticTurbine>? table;
    private readonly TurbineTerms<AeroelasticTurbine>? terms;
    private readonly float[] row;
    private readonly double timeStep;
    private readonly Vec3 restingApex;
    private readonly bool reacts;
    private ITurbineWind? wind;
    private long step;

    /// <summary>Makes a turbine, ready to be started or restored.</summary>
    /// <param name="controller">Made from the model's control parameters; the turbine disposes of it.</param>
    /// <param name="terms">Without them, no channel has a name.</param>
    public AeroelasticTurbine(
        TurbineModel model, Controller? controller, ISupport support, TurbineTable<AeroelasticTurbine>? table,
        TurbineTerms<AeroelasticTurbine>? terms = null)
    {
        (this.model, this.controller, this.support, this.table, this.terms) = (model, controller, support, table, terms);
        (integrator, timeStep, restingApex) = (model.NewIntegrator(), model.Coupling.Stepping.TimeStep, model.Structure.Parameters.Apex);
        rotor = model.RotorShapes is { } modes ? new(modes, integrator.Pose, loads) : null;
        exact = model.ExactRotor is { } beams ? new(beams, integrator, loads, timeStep) : null;
        tower = model.TowerShapes is { } shapes ? new(shapes, integrator.Pose, loads) : null;
        air = new(model.Aero, integrator.Pose, exact ?? (IRotor)rotor!, tower, timeStep);
        (support as Foundation)?.Base = integrator.Base!;
        Loads.Pitch = model.Structure.InitialPitch;
        Air = new(air, integrator.Pose, loads);
        Structure = new(model.Structure, integrator, Lump);
        Beams = exact is null ? null : new(exact, integrator.Pose, Structure);
        row = new float[(table?.Channels.Length ?? 0) + support.ChannelCount];
        (Wind, reacts) = (new(terms?.Wind), support.Reacts);
    }

    /// <summary>The structure's readings; its accelerations and loads are valid while a channel is being read.</summary>
    public StructureReadings Structure { get; }

    /// <summary>Those of exact blades; null if they move in assumed modes.</summary>
    public BeamReadings? Beams { get; }

    /// <summary>The aerodynamic readings.</summary>
    public AeroReadings Air { get; }

    /// <summary>The dampers, in the order of the structure's parameters.</summary>
    public IReadOnlyList<Damper> Dampers => integrator.Dynamics.Dampers?.All ?? [];

    /// <summary>The controller's commands; all zero without one.</summary>
    public Commands Commands => controller is null ? default : controller.Commands;

    /// <inheritdoc/>
    public PlatformMotion Platform => Structure.Platform;

    /// <summary>The wind at the hub and at the output points.</summary>
    public WindGauges Wind { get; }

    /// <summary>What acts on the structure at the present instant.</summary>
    private ref StructureInput Loads => ref loads[0];

    /// <summary>The same as the integrator takes it, which is the load on the hub where the blades are exact.</summary>
    private ref StructureInput Borne => ref exact is null ? ref Loads : ref exact.Borne();

    private Vec3 Hub => model.Coupling.HubWindMoves ? integrator.Pose.ToInertial(integrator.Pose.Apex).ToDouble() : restingApex;

    private HubMotion HubAxes => integrator.Pose.Hub is var axes ? new(Hub, default, Outer(axes.X), Outer(axes.Y), Outer(axes.Z)) : default;

    private double Time => step * timeStep;

    /// <inheritdoc/>
    public void Start(ITurbineWind wind)
    {
        this.wind = wind;
        LoadPlatform();
        integrator.Next.Platform = Loads.Platform;

        // Until the controller has answered there is no yaw moment, so the part that the structure applies by itself is cancelled.
        integrator.Next.YawMoment = (float)(integrator.Dynamics.YawHinge.Stiffness * Structure.Measure().Yaw);
        exact?.Start(model.Structure.Gravity);
        integrator.Evaluate();
        Couple(correcting: false);
        integrator.Accept(Borne, first: true);

        // As in OpenFAST, the first row's structural loads include the air's and the generator's only on a floating turbine.
        if (reacts)
        {
            integrator.Next = Borne;
        }

        Write();
        Wind.Keep(wind, step, Time, HubAxes);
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
                integrator.Next = Loads;
                integrator.Advance();
                Couple(correcting: true);
            }

            integrator.Accept(Borne);
            if (++sinceRow == interval)
            {
                sinceRow = 0;
                Write();
            }
        }

        integrator.Rest();
        Wind.Keep(wind, step, Time, HubAxes);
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
        archive.Sync("loads", ref Loads);
        archive.Sync("added mass", integrator.Dynamics.AddedMass);
        integrator.Sync(archive);
        air.Sync(archive);
        exact?.Sync(archive);
        controller?.Sync(archive);
        support.Sync(archive);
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

    private Vec3 Outer(Vector3 vector) => integrator.Pose.Base.ToOuter(vector).ToDouble();

    private Obstacle? Lacks(in TurbineCommand command)
    {
        StructureParameters structure = model.Structure.Parameters;
        bool slows = command.Curtails || command.Stops;
        return command.Yaw is not null && TurbineModel.YawObstacle(structure, model.Control) is { } obstacle ? obstacle
            : slows && !structure.IsFree(Coordinate.Generator) ? Obstacle.FixedSpeed
            : controller is not null ? controller.Lacks(command)
            : command.Yaw is not null || slows || command.Pitches ? Obstacle.NoController
            : null;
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

    private void RefreshStructure() => Structure.Refresh(step > 0 || reacts);

    [MethodImpl(Kernel)]
    private void Couple(bool correcting)
    {
        air.Command = controller is null ? default : controller.Commands.Aerofoil.AsVector128();
        air.Advance(wind!, step, Time);
        Loads.Nacelle = air.Inflow.NacelleLoad;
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
        (float stiffness, float damping) = integrator.Dynamics.YawHinge;
        Loads.Pitch = (model.Aero.Layout.BladeCount == 3 ? commands.Pitch : commands.Pitch with { Z = 0 }).AsVector128();
        (Loads.GeneratorTorque, Loads.BrakeTorque) = ((float)commands.GeneratorTorque, (float)commands.BrakeTorque);
        Loads.YawMoment = (float)(commands.YawMoment + stiffness * measured.Yaw + damping * measured.YawRate);
    }

    [MethodImpl(Kernel)]
    private void LoadPlatform()
    {
        if (reacts)
        {
            Loads.Platform = support.Advance(step, Time, Platform, integrator.Dynamics.AddedMass);
        }
    }

    private void Lump(int blade, Span<Wrench> nodes)
    {
        if (blade >= 0)
        {
            rotor!.Lump(air.Sections, blade, nodes);
        }
        else if (model.Aero.Parameters.Tower is { Drag: true })
        {
            tower!.Lump(air.Inflow.Tower!.Sections, nodes);
        }
    }

    private void Write()
    {
        if (table is null || Time < table.Start - timeStep / 1000)
        {
            return;
        }

        RefreshStructure();
        Wind.SampleListed(wind!, Time, HubAxes);
        int column = 0;
        foreach (Func<AeroelasticTurbine, double> channel in table.Channels)
        {
            row[column++] = (float)channel(this);
        }

        if (reacts)
        {
            support.ReadChannels(Platform, row.AsSpan(column));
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
