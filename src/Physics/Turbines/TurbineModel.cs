using ClusterFarm.Physics.Turbines.Aero;
using ClusterFarm.Physics.Turbines.Beams;
using ClusterFarm.Physics.Turbines.Control;
using ClusterFarm.Physics.Turbines.Parts;
using ClusterFarm.Physics.Turbines.Structure;

namespace ClusterFarm.Physics.Turbines;

/// <summary>How a turbine's parts are coupled in time.</summary>
/// <param name="Corrections">How often a step is repeated with the loads that it led to.</param>
/// <param name="Tight">
/// Whether the deck counts on an implicit solver. The yaw hinge then acts without delay, and the structure takes as many substeps as
/// its stiffest mode needs.
/// </param>
/// <param name="HubWindMoves">Whether the controller's wind is sampled at the moving hub rather than at its place at rest.</param>
public sealed record Coupling(Stepping Stepping, int Corrections = 0, bool Tight = false, bool HubWindMoves = false);

/// <summary>One kind of aero-servo-elastic turbine: what is derived once from its parameters, and shared by all of that kind.</summary>
public sealed class TurbineModel
{
    /// <summary>At this multiple of the <see cref="LongestStableStep"/>, a mode diverges whatever its damping.</summary>
    public const double SurelyUnstable = 1.6;

    /// <summary>Prepares a kind of turbine; one without control has a free yaw hinge, no generator torque and a fixed pitch.</summary>
    public TurbineModel(StructureParameters structure, AeroParameters aerodynamics, ControlParameters? control, Coupling coupling)
    {
        Structure = new(structure);
        (Aero, Control, Coupling) = (new(aerodynamics, structure.Rotor), control, coupling);
        ExactRotor = structure.Rotor.Exact is { } exact ? new(exact, Aero) : null;
        RotorShapes = ExactRotor is null ? new(Aero, Structure.Blades) : null;
        TowerShapes = aerodynamics.Tower is { } tower ? new(tower.Nodes, Structure.Tower) : null;
        if (structure.Free.Length > 0 && (coupling.Tight || structure.Foundation is not null))
        {
            (Coupling, FastestRate) = StepChoice.Choose(Structure, coupling, StartIntegrator);
        }
    }

    /// <summary>The coupling, with the substeps that the structure takes.</summary>
    public Coupling Coupling { get; }

    /// <summary>The rate (1/s) of the fastest mode that those substeps are for; 0 where the deck sets them.</summary>
    public double FastestRate { get; }

    /// <summary>The control, if there is any.</summary>
    public ControlParameters? Control { get; }

    /// <summary>Whether the platform can move.</summary>
    public bool Floats => Structure.PlatformMoves;

    internal StructureModel Structure { get; }

    internal AeroModel Aero { get; }

    /// <summary>Null for exact blades.</summary>
    internal ModalRotorShapes? RotorShapes { get; }

    internal ExactRotorModel? ExactRotor { get; }

    internal ModalTowerShapes? TowerShapes { get; }

    /// <summary>The highest natural frequency (Hz) of the free blade modes on a rigid hub at rest; 0 for rigid blades.</summary>
    public static double HighestFrequency(StructureParameters structure)
    {
        RotorParameters rotor = structure.Rotor;
        if (rotor.Exact is [var exact, ..])
        {
            // Its third mode is the second in flap, which is the highest of the assumed ones.
            return exact.Frequency(2);
        }

        ModalBeam blade = new(
            rotor.Blades[0].Beam, rotor.Elements, rotor.HubRadius, rotor.TipRadius - rotor.HubRadius, rotor.Blades[0].TipMass);
        double highest = 0;
        for (int mode = 0; mode < 3; mode++)
        {
            double mass = blade.Integral(node => node.ShapeX[mode] * node.ShapeX[mode] + node.ShapeY[mode] * node.ShapeY[mode]);
            highest = structure.IsFree(Coordinate.Flap1 + 4 * mode) ? Math.Max(highest, blade.Stiffness[mode, mode] / mass) : highest;
        }

        return Math.Sqrt(highest) / Math.Tau;
    }

    /// <summary>
    /// The longest step (s) of the structure at which its integration method is stable, from the fastest eigenvalue of the initial state.
    /// </summary>
    public static double LongestStableStep(StructureParameters structure, Stepping stepping)
    {
        // How far each method's region of stability reaches in its worst direction
        double reach = stepping.Method switch { IntegrationMethod.RungeKutta => 2.6, IntegrationMethod.AdamsBashforth => 0.3, _ => 0.9 };
        if (structure.Free.Length == 0)
        {
            return double.PositiveInfinity;
        }

        StructureModel model = new(structure);
        return reach / FastestMode.Rate(model, new(model, stepping));
    }

    /// <summary>What keeps such a turbine from taking yaw commands; null if nothing.</summary>
    public static Obstacle? YawObstacle(StructureParameters structure, ControlParameters? control) =>
        !structure.IsFree(Coordinate.Yaw) ? Obstacle.FixedYaw
        : control is null ? Obstacle.NoController
        : control.Yaw.Stiffness == 0 ? Obstacle.NoYawSpring
        : control.Yaw.Obstacle;

    /// <summary>An estimate of the processor time per simulated second (µs).</summary>
    public static double EstimateCost(StructureParameters structure, AeroParameters aerodynamics, Coupling coupling)
    {
        double machine = structure.Free.Length == 0 ? 0.1 : 0.8 * coupling.Stepping.Substeps;
        double perNode = aerodynamics.Unsteady.Model == UnsteadyModel.None ? 0.025 : 0.04;
        double air = perNode * aerodynamics.Blades.Length * aerodynamics.Blades[0].Length;
        double blades = structure.Rotor.Exact?.Sum(blade => 0.5 + 0.02 * blade.NodeCount) ?? 0;
        return (machine + air + blades) * (1 + coupling.Corrections) / coupling.Stepping.TimeStep;
    }

    internal Integrator NewIntegrator() => NewIntegrator(Coupling);

    private Integrator NewIntegrator(Coupling coupling)
    {
        Integrator integrator = new(Structure, coupling.Stepping);
        integrator.Dynamics.YawHinge = coupling.Tight && Control is { Yaw: var yaw } ? ((float)yaw.Stiffness, (float)yaw.Damping) : default;
        return integrator;
    }

    private Integrator StartIntegrator(Coupling coupling)
    {
        Integrator integrator = NewIntegrator(coupling);
        if (ExactRotor is not null)
        {
            new ExactRotor(ExactRotor, integrator, new(1), coupling.Stepping.TimeStep).Start(Structure.Gravity);
        }

        return integrator;
    }
}
