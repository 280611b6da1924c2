using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Beams;

/// <summary>A point of a blade's reference line, from the root in its pitched axes (m), and its twist in the sense of pitch.</summary>
public readonly record struct KeyPoint(Vec3 Position, double Twist);

/// <summary>
/// A cross-section's 6 × 6 matrices per length, in its twisted axes and about the reference line. Their order is shear along x and y,
/// extension, bending about x and y, and torsion.
/// </summary>
/// <param name="Fraction">Its place, from 0 at the root to 1 at the tip.</param>
public sealed record BeamStation(double Fraction, double[,] Stiffness, double[,] Mass);

/// <summary>A filter between the pitch command and the root: J θ̈ + C θ̇ + K (θ − command) = 0.</summary>
public sealed record PitchActuator(double Inertia, double Damping, double Stiffness);

/// <summary>A geometrically exact blade.</summary>
public sealed class ExactBlade(KeyPoint[][] members, int order, int? refinement, BeamStation[] stations)
{
    /// <summary>The key points of each element, by rising z. Neighbours share one.</summary>
    public KeyPoint[][] Members => members;

    /// <summary>The degree of an element's polynomials.</summary>
    public int Order => order;

    /// <summary>The parts between two stations of the trapezoidal rule, which takes one member; null for Gauss's rule.</summary>
    public int? Refinement => refinement;

    /// <summary>From the root to the tip. Their matrices are linear between them.</summary>
    public BeamStation[] Stations => stations;

    /// <summary>For each row of the stiffness, the time (s) that turns it into damping.</summary>
    public double[] StrainDamping { get; init; } = new double[6];

    /// <summary>Fractions of critical damping for the lowest clamped modes. Beyond them it grows in proportion to the frequency.</summary>
    public double[] ModalDamping { get; init; } = [];

    /// <summary>Whether it starts bent by its weight and the centrifugal force, rather than unloaded.</summary>
    public bool StartsInEquilibrium { get; init; }

    /// <summary>Null if the root follows the command at once.</summary>
    public PitchActuator? Actuator { get; init; }

    /// <summary>How far the tip lies from the root along the pitch axis (m).</summary>
    public double Span => Members[^1][^1].Position.Z;

    /// <summary>The places that channels can name: the points of the trapezoidal rule, or else the elements' nodes.</summary>
    public int NodeCount => 1 + (Refinement is { } parts ? (Stations.Length - 1) * parts : Members.Length * Order);

    /// <summary>All its modes, found when first needed.</summary>
    internal StrainShapes Modes => field ??= StrainShapes.Complete(this);

    /// <summary>The fewer shapes in which it is stepped.</summary>
    internal StrainShapes Shapes => field ??= Modes.Reduced();

    /// <summary>Null where its elements are too many to differ from the chain.</summary>
    internal ElementRipples? Ripples => field ??= Modes.Count <= ElementRipples.MostCoordinates ? new(Shapes) : null;

    /// <summary>A natural frequency (Hz) of the clamped blade at rest, counted from 0.</summary>
    /// <exception cref="ModelFailureException">Its elements can deform without straining any quadrature point.</exception>
    public double Frequency(int mode) => 1 / (Math.Tau * Math.Sqrt(Modes.Masses[mode]));
}
