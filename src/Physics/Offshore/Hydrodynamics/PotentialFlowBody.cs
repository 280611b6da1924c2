using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Waves;
using ClusterFarm.Physics.Turbines;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

/// <summary>How second-order loads are formed from a quadratic transfer function.</summary>
public enum DriftModel
{
    /// <summary>The mean alone, from the diagonal.</summary>
    Mean,

    /// <summary>Newman's approximation, from the diagonal.</summary>
    Newman,

    /// <summary>Every pair of waves.</summary>
    Full,
}

/// <summary>A difference-frequency transfer function at the sea's heading (N/m², N·m/m²).</summary>
/// <param name="Frequencies">Rising (rad/s).</param>
/// <param name="Values">Six components for each pair of frequencies, by rows; only the diagonal, unless the model is the full one.</param>
/// <param name="Band">The difference frequencies that the full model keeps.</param>
public sealed record DriftTransfer(DriftModel Model, double[] Frequencies, Complex[] Values, Band Band);

/// <summary>A hull described by a panel code's results, in SI units. Matrices are 6 × 6 by rows, about <see cref="Point"/>.</summary>
public sealed record PotentialFlowBody
{
    /// <summary>The undisplaced point that the data refer to.</summary>
    public Vec3 Point { get; init; }

    /// <summary>The buoyancy at rest.</summary>
    public Vec6 Buoyancy { get; init; }

    /// <summary>The hydrostatic stiffness, without the weight's part.</summary>
    public double[] Hydrostatics { get; init; } = new double[36];

    /// <summary>The added mass at infinite frequency.</summary>
    public double[] AddedMass { get; init; } = new double[36];

    /// <summary>The frequencies of the damping and the excitation, rising (rad/s).</summary>
    public double[] Frequencies { get; init; } = [];

    /// <summary>A radiation damping matrix for each frequency.</summary>
    public double[] Damping { get; init; } = [];

    /// <summary>How long the radiated waves are remembered (s); 0 for not at all.</summary>
    public double Memory { get; init; }

    /// <summary>Six loads per metre of amplitude for each frequency, at the sea's heading; empty for no excitation.</summary>
    public Complex[] Excitation { get; init; } = [];

    /// <summary>The second-order loads, if any.</summary>
    public DriftTransfer? Drift { get; init; }

    /// <summary>An additional constant load.</summary>
    public Vec6 Preload { get; init; }

    /// <summary>An additional stiffness.</summary>
    public double[] Stiffness { get; init; } = new double[36];

    /// <summary>An additional linear damping.</summary>
    public double[] LinearDamping { get; init; } = new double[36];

    /// <summary>An additional damping of each velocity component times its own magnitude.</summary>
    public double[] QuadraticDamping { get; init; } = new double[36];
}

/// <summary>A place between two entries of a rising table, for linear interpolation.</summary>
public readonly record struct Bracket(int Lower, int Upper, double Fraction)
{
    /// <summary>Finds a value in a table that is not empty; beyond either end, that end.</summary>
    public static Bracket Find(double[] table, double value)
    {
        var at = Array.BinarySearch(table, value);
        var upper = Math.Min(at < 0 ? ~at : at, table.Length - 1);
        return at >= 0 || upper == 0 || value > table[^1]
            ? new(upper, upper, 0)
            : new(upper - 1, upper, (value - table[upper - 1]) / (table[upper] - table[upper - 1]));
    }

    /// <summary>Interpolates one column of a table whose rows have <paramref name="stride"/> values.</summary>
    internal T Of<T>(T[] values, int stride, int column) where T : INumberBase<T> =>
        values[Lower * stride + column] * T.CreateChecked(1 - Fraction) + values[Upper * stride + column] * T.CreateChecked(Fraction);
}
