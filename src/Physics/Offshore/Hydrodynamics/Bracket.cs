using System.Numerics;

namespace ClusterFarm.Physics.Offshore.Hydrodynamics;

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
