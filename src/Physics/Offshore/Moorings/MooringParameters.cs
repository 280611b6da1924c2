using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>What a line is made of (SI units).</summary>
/// <param name="Diameter">The diameter of a cylinder of the same volume.</param>
/// <param name="Stiffness">EA (N).</param>
/// <param name="Damping">BA (N s), or the negative of a segment's damping ratio.</param>
/// <param name="AxialDrag">The coefficient on the circumference; <paramref name="NormalDrag"/> is on the diameter.</param>
public sealed record LineType(
    double Diameter, double MassPerLength, double Stiffness, double Damping,
    double NormalDrag, double NormalAddedMass, double AxialDrag, double AxialAddedMass)
{
    internal double Area => Math.PI / 4 * Diameter * Diameter;
}

/// <summary>What holds a point.</summary>
public enum PointKind
{
    /// <summary>The ground.</summary>
    Fixed,

    /// <summary>Only its lines.</summary>
    Free,

    /// <summary>A platform.</summary>
    Fairlead,
}

/// <summary>A point at which lines end.</summary>
/// <param name="Position">Its place, a first guess of it, or for a fairlead its undisplaced place in its turbine's coordinates (m).</param>
/// <param name="Turbine">A fairlead's turbine, from 0.</param>
public sealed record MooringPoint(PointKind Kind, Vec3 Position, int Turbine = 0)
{
    /// <summary>The mass (kg).</summary>
    public double Mass { get; init; }

    /// <summary>The volume (m³).</summary>
    public double Volume { get; init; }

    /// <summary>The drag coefficient times the area (m²).</summary>
    public double DragArea { get; init; }

    /// <summary>The added-mass coefficient.</summary>
    public double AddedMass { get; init; }

    /// <summary>A constant force from outside (N).</summary>
    public Vec3 AppliedForce { get; init; }

    internal double Inertia(MooringParameters water) => Mass + water.Density * Volume * AddedMass;

    /// <summary>The applied force, and its own weight, buoyancy and drag, which goes by components.</summary>
    internal Vec3 Force(MooringParameters water, Vec3 v, double dragScale = 1) =>
        AppliedForce + (water.Density * Volume - Mass) * water.Gravity * Vec3.UnitZ
        - dragScale * water.Density * DragArea / 2 * new Vec3(Math.Abs(v.X) * v.X, Math.Abs(v.Y) * v.Y, Math.Abs(v.Z) * v.Z);
}

/// <summary>A line from point A to point B, counted from 0, with its unstretched length (m).</summary>
public sealed record MooringLine(LineType Type, int PointA, int PointB, double Length, int Segments)
{
    internal double SegmentLength => Length / Segments;

    /// <summary>BA (N s).</summary>
    internal double Damping =>
        Type.Damping < 0 ? -Type.Damping * SegmentLength * Math.Sqrt(Type.Stiffness * Type.MassPerLength) : Type.Damping;

    /// <summary>The point at end 0, which is A, or 1.</summary>
    public int Point(int end) => end == 0 ? PointA : PointB;
}

/// <summary>A flat seabed: its pressure per penetration (Pa/m) and per speed (Pa s/m), and its friction.</summary>
/// <param name="StaticRatio">The ratio of static to kinetic friction.</param>
/// <param name="Creep">The slope of the friction per unit coefficient before a node slides (N s/m).</param>
public sealed record Seabed(
    double Stiffness = 3e6, double Damping = 3e5, double NormalFriction = 0, double AxialFriction = 0, double StaticRatio = 1,
    double Creep = 200);

/// <summary>How the lines settle before a run.</summary>
/// <param name="Window">The time over which tensions must stay steady (s).</param>
/// <param name="Tolerance">The fraction within which they must stay.</param>
public sealed record RelaxationSettings(double Window = 2, double Duration = 60, double DragScale = 4, double Tolerance = 0.01)
{
    /// <summary>Whether the lines are first hung from the fairleads' undisplaced places, as from version 2 of MoorDyn on.</summary>
    public bool HangsAsTyped { get; init; } = true;
}

/// <summary>A mooring system in still water (SI units).</summary>
/// <param name="MaxStep">The longest step of the integrator (s).</param>
public sealed record MooringParameters(
    IReadOnlyList<MooringPoint> Points, IReadOnlyList<MooringLine> Lines, double Gravity, double Density, double Depth, double MaxStep)
{
    // Measured: the processor time of one node in one step of the integrator (µs).
    private const double NodeStepCost = 0.006;

    /// <summary>The seabed.</summary>
    public Seabed Seabed { get; init; } = new();

    /// <summary>The settling before the run.</summary>
    public RelaxationSettings Relaxation { get; init; } = new();

    /// <summary>The ends, of the given lines and in their order, that platforms hold.</summary>
    public LineEnd[] FairleadEnds(IEnumerable<int> lines) =>
        [.. lines.SelectMany(line => (LineEnd[])[new(line, 0), new(line, 1)]).Where(end => PointAt(end).Kind == PointKind.Fairlead)];

    /// <summary>The point that holds an end.</summary>
    public MooringPoint PointAt(LineEnd end) => Points[Lines[end.Line].Point(end.End)];

    /// <summary>An estimate of a line's processor time per simulated second (µs), at a coupling interval (s).</summary>
    internal double Cost(MooringLine line, double interval) => NodeStepCost * (line.Segments + 1) / LineStability.Step(this, interval);
}

/// <summary>End 0 (A) or 1 (B) of a line.</summary>
public readonly record struct LineEnd(int Line, int End);
