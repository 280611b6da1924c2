using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Formats.Turbines.Disks;

/// <summary>Reads AeroDisk's table of coefficients, whose rows may come in any order.</summary>
internal static class DiskTableReader
{
    // In the order of DiskVariable
    private static readonly string[] Variables = ["TSR", "RtSpd", "VRel", "Pitch", "Skew"];
    private static readonly string[] Coefficients = ["C_Fx", "C_Fy", "C_Fz", "C_Mx", "C_My", "C_Mz"];

    public static DiskTable Read(Deck deck)
    {
        var variables = ReadVariables(deck["InColNames"]);
        var dimensions = deck["InColDims"];
        var counts = dimensions.Wholes(variables.Length, Bounds.AtLeast(2));
        var rows = counts.Aggregate(1.0, (product, count) => product * count);
        if (rows > Entry.MaxCount)
        {
            throw new InputException(dimensions.Where, $"InColDims asks for {rows:G} rows, but a table may have {Entry.MaxCount}");
        }

        var table = dimensions.Table("the table of coefficients (InColDims)", (int)rows);
        var axes = new DiskAxis[variables.Length];
        var places = new int[table.Rows.Count];
        for (var column = 0; column < axes.Length; column++)
        {
            var name = Variables[(int)variables[column]];
            var values = table.ColumnAt(column, name);
            axes[column] = new(variables[column], name, [.. values.Distinct().Order()]);
            if (axes[column].Values.Length != counts[column])
            {
                throw new InputException(
                    dimensions.Where,
                    $"InColDims gives {counts[column]} values of {name}, but the table holds {axes[column].Values.Length}");
            }

            for (var row = 0; row < places.Length; row++)
            {
                places[row] = places[row] * counts[column] + Array.BinarySearch(axes[column].Values, values[row]);
            }
        }

        return new(axes, ReadCoefficients(table, axes.Length, places));
    }

    private static DiskVariable[] ReadVariables(Entry entry)
    {
        var words = entry.Value.Quoted
            ? new DeckLine(entry.Value.Text, entry.Where).Tokens
            : entry.Line.Tokens.Where(word => !word.Is(entry.Keyword)).TakeWhile(word => word.Text is not ['-', ..]);
        DiskVariable[] variables = [.. words.Select(word => (DiskVariable)Array.FindIndex(Variables, word.Is))];
        entry.Note(string.Join(", ", variables));
        var speeds = variables.Count(variable => variable is DiskVariable.RotorSpeed or DiskVariable.NormalWind);
        return variables.Any(variable => variable < 0) || variables.Distinct().Count() < variables.Length
            || speeds != (variables.Contains(DiskVariable.TipSpeedRatio) ? 0 : 2)
                ? throw entry.Failure("must list TSR, or both RtSpd and VRel, and may add Pitch and Skew")
                : variables;
    }

    private static (Vec3 Force, Vec3 Moment)[] ReadCoefficients(DeckTable table, int firstColumn, int[] places)
    {
        var columns = Coefficients.Select((name, index) => table.ColumnAt(firstColumn + index, name)).ToArray();
        var coefficients = new (Vec3, Vec3)[places.Length];
        var lineOf = new int[places.Length];
        for (var row = 0; row < places.Length; row++)
        {
            var where = table.Rows[row].Where;
            lineOf[places[row]] = lineOf[places[row]] == 0
                ? where.Line
                : throw new InputException(where,
                    $"this row repeats the conditions of line {lineOf[places[row]]}; give each combination once");
            coefficients[places[row]] =
                (new(columns[0][row], columns[1][row], columns[2][row]), new(columns[3][row], columns[4][row], columns[5][row]));
        }

        return coefficients;
    }
}
