using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Disks;

/// <summary>What a disk's coefficients can depend on.</summary>
public enum DiskVariable
{
    /// <summary>The tip speed over the wind normal to the disk.</summary>
    TipSpeedRatio,

    /// <summary>The rotor speed (rpm).</summary>
    RotorSpeed,

    /// <summary>The wind normal to the disk (m/s).</summary>
    NormalWind,

    /// <summary>The first blade's pitch (deg).</summary>
    Pitch,

    /// <summary>The angle between the wind and the disk's normal (deg).</summary>
    Skew,
}

/// <summary>One dimension of a disk's table, with at least two rising values.</summary>
/// <param name="Name">What messages call it.</param>
public sealed record DiskAxis(DiskVariable Variable, string Name, double[] Values);

/// <summary>A disk's force and moment coefficients on a grid of conditions, the last axis fastest.</summary>
public sealed record DiskTable(DiskAxis[] Axes, (Vec3 Force, Vec3 Moment)[] Coefficients)
{
    // How far outside the table a condition may be, which allows for rounding at its ends
    private const double Tolerance = 1e-4;

    /// <summary>Whether the table covers skew itself.</summary>
    public bool HasSkew { get; } = Array.Exists(Axes, axis => axis.Variable == DiskVariable.Skew);

    /// <summary>Whether the table has an axis for a variable.</summary>
    public bool DependsOn(DiskVariable variable) => Array.Exists(Axes, axis => axis.Variable == variable);

    /// <summary>Whether it has that axis, and the axis spans a value.</summary>
    public bool Covers(DiskVariable variable, double value) => Array.Exists(Axes, axis => axis.Variable == variable && Spans(axis, value));

    /// <summary>The first axis beyond whose ends its condition lies, and that condition; null within the table.</summary>
    public (DiskAxis Axis, double Value)? Beyond(ReadOnlySpan<double> conditions)
    {
        foreach (var axis in Axes)
        {
            if (!Spans(axis, conditions[(int)axis.Variable]))
            {
                return (axis, conditions[(int)axis.Variable]);
            }
        }

        return null;
    }

    /// <summary>
    /// Interpolates linearly along each axis. Where a lull or a storm leads beyond an end, that end's coefficients hold. A pitch beyond the
    /// table is a model failure, since the rotor would run away from its controller.
    /// </summary>
    /// <param name="conditions">The value of every <see cref="DiskVariable"/>.</param>
    public (Vec3 Force, Vec3 Moment) At(ReadOnlySpan<double> conditions) => Interpolate(conditions, 0, 0);

    private static bool Spans(DiskAxis axis, double value) => value >= axis.Values[0] - Tolerance && value <= axis.Values[^1] + Tolerance;

    private (Vec3 Force, Vec3 Moment) Interpolate(ReadOnlySpan<double> conditions, int dimension, int index)
    {
        if (dimension == Axes.Length)
        {
            return Coefficients[index];
        }

        var (variable, name, values) = Axes[dimension];
        var condition = conditions[(int)variable];
        if (double.IsNaN(condition) || (variable == DiskVariable.Pitch && !Spans(Axes[dimension], condition)))
        {
            throw new ModelFailureException(
                $"{name} = {condition:G5} lies outside the disk's table, which covers {values[0]:G5} to {values[^1]:G5}; extend the table");
        }

        var found = Array.BinarySearch(values, condition);
        var cell = Math.Clamp(found >= 0 ? found : ~found - 1, 0, values.Length - 2);
        var share = Math.Clamp((condition - values[cell]) / (values[cell + 1] - values[cell]), 0, 1);
        var below = Interpolate(conditions, dimension + 1, index * values.Length + cell);
        var above = Interpolate(conditions, dimension + 1, index * values.Length + cell + 1);
        return (Vec3.Lerp(below.Force, above.Force, share), Vec3.Lerp(below.Moment, above.Moment, share));
    }
}
