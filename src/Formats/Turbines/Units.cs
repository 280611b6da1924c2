using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Turbines;

/// <summary>Reads the units and the kinds of value that turbine decks share.</summary>
internal static class Units
{
    public const double Degree = Math.PI / 180, Rpm = Math.PI / 30;

    /// <summary>The most nodes, rows or stations that a turbine's table may have.</summary>
    public const int MaxRows = 10_000;

    private const int MaxSubsteps = 1000;

    public static double Radians(this Entry entry, Bounds bounds = default) => entry.Real(bounds) * Degree;

    public static double[] Scaled(this double[] values, double factor) => Array.ConvertAll(values, value => value * factor);

    public static Vec3 Point(this Deck deck, string x, string y, string z) => new(deck[x].Real(), deck[y].Real(), deck[z].Real());

    public static Vec3 Point(this Entry entry, Bounds bounds = default) =>
        entry.Reals(3, bounds) is var values ? new(values[0], values[1], values[2]) : default;

    public static int Rows(this Entry entry, int minimum) => entry.Whole(Bounds.Between(minimum, MaxRows));

    /// <summary>How many of a module's own steps make one of the turbine's.</summary>
    public static int Substeps(this Entry entry, double step)
    {
        double ratio = step / entry.Real(Bounds.Positive, step), whole = Math.Clamp(Math.Round(ratio), 1, MaxSubsteps);
        entry.Require(
            Math.Abs(ratio / whole - 1) < 1e-4,
            $"must go 1 to {MaxSubsteps} times into the main file's DT = {step}; use DEFAULT or {step / whole:G7}");
        return (int)whole;
    }

    /// <summary>How many of the turbine's steps make an interval.</summary>
    public static int Steps(this Entry entry, double step, double? byDefault = null)
    {
        double ratio = entry.Real(Bounds.Positive, byDefault ?? step) / step, whole = Math.Clamp(Math.Round(ratio), 1, int.MaxValue);
        entry.Require(
            Math.Abs(ratio / whole - 1) < 1e-4,
            $"must be a whole multiple of the main file's DT = {step}; use {step * whole:G7}");
        return (int)whole;
    }

    /// <summary>Throws unless a column of a table rises from row to row.</summary>
    public static double[] Rising(this DeckTable table, double[] values, string column)
    {
        for (int row = 1; row < values.Length; row++)
        {
            if ((float)values[row] <= (float)values[row - 1])
            {
                throw new InputException(
                    table.Rows[row].Where,
                    $"{column} = {values[row]} must be above the {values[row - 1]} of the row before");
            }
        }

        return values;
    }
}
