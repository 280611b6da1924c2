using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;
using MathNet.Numerics.LinearAlgebra;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>An internal mode in water, at unit modal mass.</summary>
/// <param name="Stiffness">The square of its angular frequency (1/s²).</param>
/// <param name="Damping">Twice that frequency times its damping ratio (1/s).</param>
/// <param name="Coupling">Its entries of the mass matrix with the platform's six coordinates.</param>
internal sealed record WetMode(double Stiffness, double Damping, double[] Coupling);

/// <summary>
/// A fixed foundation, reduced to the platform's six coordinates and some internal modes, with all that the turbines of one deck share.
/// The modes are chosen and damped dry, and then recombined so that they stay apart when the water's mass is added.
/// </summary>
public sealed class FoundationModel
{
    /// <summary>The most internal modes that move; any beyond them can only deflect statically.</summary>
    public const int MaxModes = 64;

    // Measured: the processor time in one step (µs) of the rest, and of one coordinate at one strip.
    private const double StepCost = 0.5, StripCost = 0.0003;
    private readonly ClampedFrame statics;
    private readonly ClampedModes dry;
    private readonly Matrix<double>? dryFromWet;

    /// <summary>Reduces a frame, which stands in a sea if one is given.</summary>
    /// <param name="members">What the water meets.</param>
    /// <exception cref="UnsoundFrameException">A joint is loose, or held twice.</exception>
    public FoundationModel(FrameParameters frame, SeaParameters? sea = null, IReadOnlyList<StripMember>? members = null)
    {
        (Frame, Mesh) = (frame, new(frame));
        statics = new(frame, Mesh);
        dry = ClampedModes.Find(Mesh, statics, Math.Min(frame.Modes, MaxModes));
        NodeField[] guyan = [.. Enumerable.Range(0, 6).Select(statics.Follow)];
        FrameWater? water = sea is null ? null : new(sea, members ?? [], Mesh);
        (Loads, Drag) = (new(Mesh, water, guyan, frame.LeverArms), water is null ? null : new(water));
        NodeField WaterMass(NodeField shape) => water?.Inertial(shape) ?? new(Mesh.Nodes.Count);

        (dryFromWet, double[] stiffness) = dry.Shapes.Length == 0 ? (null, []) : Submerge(Array.ConvertAll(dry.Shapes, WaterMass));
        Shapes = [.. guyan, .. stiffness.Select((_, mode) => NodeField.Combine(dry.Shapes, old => dryFromWet![old, mode]))];
        WaterInertia = Array.ConvertAll(Shapes, WaterMass);
        Work = Array.ConvertAll(Shapes, shape => new LoadSum(shape, shape));
        DragShapes = Loads.DragWeights(Work);

        NodeField[] elastic = Array.ConvertAll(guyan, Mesh.Elastic), inertial = Array.ConvertAll(guyan, Mesh.Inertial);
        double WetMass(int row, int column) => Shapes[row].Dot(inertial[column]) + Symmetric(Shapes, WaterInertia, row, column);
        Stiffness = Square((row, column) => Symmetric(guyan, elastic, row, column));
        Mass = Square(WetMass);
        Damping = Square((row, column) => frame.PlatformDamping[6 * row + column]
            + frame.RayleighDamping.Mass * guyan[row].Dot(inertial[column])
            + frame.RayleighDamping.Stiffness * Stiffness[6 * row + column]);
        Modes = [.. stiffness.Select((square, mode) =>
            new WetMode(square, WetDamping(mode), [.. Enumerable.Range(0, 6).Select(column => WetMass(6 + mode, column))]))];
    }

    /// <summary>The frame's stiffness at the platform's reference point, 6 × 6 by rows.</summary>
    public double[] Stiffness { get; }

    /// <summary>Its mass there, the water's included.</summary>
    public double[] Mass { get; }

    /// <summary>The number of internal modes that move.</summary>
    public int ModeCount => Modes.Length;

    /// <summary>The dry frequencies (Hz) of those modes, and of the next one if any moves and there is a next.</summary>
    public IEnumerable<double> DryFrequencies => dry.Frequencies.Select(frequency => frequency / Math.Tau);

    /// <summary>The frequencies (Hz) of those modes in water.</summary>
    public IEnumerable<double> WetFrequencies => Modes.Select(mode => Math.Sqrt(mode.Stiffness) / Math.Tau);

    /// <summary>Whether more modes were asked for than <see cref="MaxModes"/>, and the frame has more.</summary>
    public bool LeavesModesStatic => Math.Min(Frame.Modes, statics.Size) > MaxModes;

    /// <summary>An estimate of the processor time per step (µs).</summary>
    public double Cost => StepCost + StripCost * Shapes.Length * (Loads.Water?.Dragged ?? 0);

    internal FrameParameters Frame { get; }

    internal FrameMesh Mesh { get; }

    internal double[] Damping { get; }

    internal WetMode[] Modes { get; }

    /// <summary>The frame's shape for each coordinate: the platform's six, and then the wet modes.</summary>
    internal NodeField[] Shapes { get; }

    /// <summary>The loads that it takes to give the water a unit acceleration of each coordinate.</summary>
    internal NodeField[] WaterInertia { get; }

    /// <summary>The generalised force of each coordinate.</summary>
    internal LoadSum[] Work { get; }

    internal FrameLoads Loads { get; }

    internal StripDrag? Drag { get; }

    internal StripVectors DragShapes { get; }

    /// <summary>How much of a dry mode a unit of a wet one holds.</summary>
    internal double DryShare(int dryMode, int wetMode) => dryFromWet![dryMode, wetMode];

    /// <summary>The static deflection under some loads that the moving modes lack: (K⁻¹ − Φ ω⁻² Φᵀ) F; zero unless it is wanted.</summary>
    internal NodeField Improvement(NodeField loads)
    {
        if (!Frame.StaticImprovement && !LeavesModesStatic)
        {
            return new(Mesh.Nodes.Count);
        }

        NodeField deflection = statics.Deflect(loads);
        foreach ((NodeField shape, double frequency) in dry.Shapes.Zip(dry.Frequencies))
        {
            deflection.Add(-shape.Dot(loads) / (frequency * frequency), shape);
        }

        return deflection;
    }

    private static double[] Square(Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, 36).Select(index => entry(index / 6, index % 6))];

    /// <summary>An entry of a projected matrix, made symmetric: an end strip pushes a little off the node that it follows.</summary>
    private static double Symmetric(NodeField[] shapes, NodeField[] loads, int row, int column) =>
        (shapes[row].Dot(loads[column]) + shapes[column].Dot(loads[row])) / 2;

    /// <summary>Solves ω² x = Ω² (1 + A) x, with the water's mass A among the dry modes, as an eigenproblem for 1/Ω².</summary>
    private (Matrix<double>? DryFromWet, double[] Stiffness) Submerge(NodeField[] waterMass)
    {
        (double[] flexibility, Matrix<double> turn) = ClampedModes.Diagonalise(waterMass.Length, (row, column) =>
            ((row == column ? 1 : 0) + Symmetric(dry.Shapes, waterMass, row, column)) / (dry.Frequencies[row] * dry.Frequencies[column]));
        turn.MapIndexedInplace((row, mode, share) => share / (dry.Frequencies[row] * Math.Sqrt(flexibility[mode])));
        return (turn, Array.ConvertAll(flexibility, value => 1 / value));
    }

    /// <summary>A wet mode's damping of itself. What it passes to the other modes is left out, as is usual for light damping.</summary>
    private double WetDamping(int mode) => Enumerable.Range(0, dry.Shapes.Length).Sum(old =>
        2 * Frame.ModalDamping[Math.Min(old, Frame.ModalDamping.Count - 1)] * dry.Frequencies[old] * Math.Pow(DryShare(old, mode), 2));
}
