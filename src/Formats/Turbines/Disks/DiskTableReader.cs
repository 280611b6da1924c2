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
        var counts = dimensions.Wholes(variables.Length, Bounds.NonNegative);
        var used = UsedColumns(variables, counts, dimensions);
        var rows = used.Aggregate(1.0, (product, column) => product * counts[column]);
        if (rows > Entry.MaxCount)
        {
            throw new InputException(dimensions.Where, $"InColDims asks for {rows:G} rows, but a table may have {Entry.MaxCount}");
        }

        var table = dimensions.Table("the table of coefficients (InColDims)", (int)rows).WarnOfSpareRows();
        List<DiskAxis> axes = [];
        var places = new int[table.Rows.Count];
        foreach (var column in used)
        {
            var name = Variables[(int)variables[column]];
            var values = table.ColumnAt(column, name);
            double[] distinct = [.. values.Distinct().Order()];
            if (distinct.Length != counts[column])
            {
                throw new InputException(
                    dimensions.Where, $"InColDims gives {counts[column]} values of {name}, but the table holds {distinct.Length}");
            }

            axes.Add(new(variables[column], name, distinct));
            for (var row = 0; row < places.Length; row++)
            {
                places[row] = places[row] * counts[column] + Array.BinarySearch(distinct, values[row]);
            }
        }

        // A single pitch or skew holds for that angle alone, so its rows serve both ends of an axis without width.
        var coefficients = ReadCoefficients(table, variables.Length, places);
        foreach (var axis in axes.FindAll(axis => axis.Values.Length == 1))
        {
            axes.Remove(axis);
            axes.Insert(0, axis with { Values = [axis.Values[0], Math.BitIncrement(axis.Values[0])] });
            coefficients = [.. coefficients, .. coefficients];
        }

        return new([.. axes], coefficients);
    }

    /// <summary>The columns that the coefficients depend on. A count of 0 passes over a column, and so does 1 for a speed.</summary>
    private static int[] UsedColumns(DiskVariable[] variables, int[] counts, Entry dimensions)
    {
        int[] used = [.. Enumerable.Range(0, counts.Length)
            .Where(column => counts[column] > (variables[column] is DiskVariable.Pitch or DiskVariable.Skew ? 0 : 1))];
        bool Uses(DiskVariable variable) => Array.Exists(used, column => variables[column] == variable);
        var byRatio = Uses(DiskVariable.TipSpeedRatio);
        return Uses(DiskVariable.RotorSpeed) != byRatio && Uses(DiskVariable.NormalWind) != byRatio
            ? used
            : throw new InputException(
                dimensions.Where,
                "InColNames and InColDims must give two or more values of TSR, or of both RtSpd and VRel; use 0 for the others");
    }

    private static DiskVariable[] ReadVariables(Entry entry)
    {
        var words = entry.Value.Quoted
            ? new DeckLine(entry.Value.Text, entry.Where).Tokens
            : entry.Line.Tokens.Where(word => !word.Is(entry.Keyword)).TakeWhile(word => word.Text is not ['-', ..]);
        DiskVariable[] variables = [.. words.Select(word => (DiskVariable)Array.FindIndex(Variables, word.Is))];
        entry.Note(string.Join(", ", variables));
        return variables.Any(variable => variable < 0) || variables.Distinct().Count() < variables.Length
            ? throw entry.Failure($"must list some of {string.Join(", ", Variables)}, each once")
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
